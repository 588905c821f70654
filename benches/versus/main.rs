//! One machine out of order, beside the usual ways in order: a buffer and `regex`, or a queue and
//! Hyperscan.
//!
//! `cargo bench --bench versus --features hyperscan [FILTER]` prints the tables of
//! docs/performance.md, and draws its plots into the folder that `OOO_PLOTS` names. With `OOO_ROWS`
//! set, it lists each row in more digits instead, for comparing two builds.

mod delivery;
mod letters;
mod memory;
mod packets;
mod peer;
mod plots;
mod run_time;
mod scaling;
mod searches;
mod sums;
mod tables;

use common::packets::{PACKET_BYTES, SHORT_PACKET_BYTES};
use common::recorder::Recorder;

/// A shared machine is slow for seconds at a time. Rounds give every row a chance of a quiet moment.
const ROUNDS: usize = 2;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let real_text = searches::text();
    let mut recorder = Recorder::new();
    for _ in 0..ROUNDS {
        recorder.start_round();
        packets::streams(&mut recorder, "stream", PACKET_BYTES);
        packets::kernels(&mut recorder);
        packets::strategies(&mut recorder);
        letters::shuffled(&mut recorder);
        packets::streams(&mut recorder, "short", SHORT_PACKET_BYTES);
        searches::in_real_text(&mut recorder, &real_text);
        sums::in_packets(&mut recorder);
        packets::limits(&mut recorder);
        scaling::sizes(&mut recorder);
        scaling::finishing(&mut recorder);
        scaling::pieces(&mut recorder);
    }
    if std::env::var_os("OOO_ROWS").is_some() {
        recorder.print();
    } else {
        tables::print(&recorder);
    }
    if let Some(folder) = common::plot::folder() {
        plots::draw(&recorder, &folder)?;
    }
    Ok(())
}
