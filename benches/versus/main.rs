//! Out of order, beside the usual way in order: copy into a buffer, then run `regex`.
//!
//! `cargo bench --bench versus [FILTER]` prints a table for each group, and draws the plots of
//! docs/performance.md into the folder that `OOO_PLOTS` names.

mod inputs;
mod letters;
mod packets;
mod peer;
mod plots;
mod scaling;
mod session;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut session = session::Session::new();
    packets::streams(&mut session, "stream", 1460);
    packets::kernels(&mut session);
    packets::strategies(&mut session);
    letters::shuffled(&mut session);
    packets::streams(&mut session, "short", 64);
    packets::limits(&mut session);
    scaling::sizes(&mut session);
    scaling::finishing(&mut session);
    scaling::pieces(&mut session);
    session.print();
    std::env::var_os("OOO_PLOTS").map_or(Ok(()), |folder| plots::draw(&session, folder.as_ref()))
}
