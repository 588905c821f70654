//! Out of order, beside the usual way in order: copy into a buffer, then run `regex`.
//!
//! `cargo bench --bench versus [FILTER]` prints a table for each group, and draws the plots of
//! docs/performance.md into the folder that `OOO_PLOTS` names.

mod letters;
mod packets;
mod peer;
mod plots;
mod scaling;

use std::path::Path;

use common::packets::{PACKET_BYTES, SHORT_PACKET_BYTES};
use common::recorder::Recorder;

/// A shared machine is slow for seconds at a time. Rounds give every row a chance of a quiet moment.
const ROUNDS: usize = 3;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut recorder = Recorder::new();
    for _ in 0..ROUNDS {
        recorder.start_round();
        packets::streams(&mut recorder, "stream", PACKET_BYTES);
        packets::kernels(&mut recorder);
        packets::strategies(&mut recorder);
        letters::shuffled(&mut recorder);
        packets::streams(&mut recorder, "short", SHORT_PACKET_BYTES);
        packets::limits(&mut recorder);
        scaling::sizes(&mut recorder);
        scaling::finishing(&mut recorder);
        scaling::pieces(&mut recorder);
    }
    recorder.print();
    if let Some(folder) = std::env::var_os("OOO_PLOTS") {
        // Cargo runs a benchmark in its package's folder, one below the workspace.
        plots::draw(&recorder, &Path::new("..").join(folder))?;
    }
    Ok(())
}
