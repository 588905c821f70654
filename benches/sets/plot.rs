//! The plot of docs/performance.md: speed and memory, beside a queue and Hyperscan.

use std::path::Path;

use common::plot::{BLUE, Drawn, GREY, ORANGE, Panel, SKY, Series, bars, side_by_side};
use common::recorder::{Recorder, Row};

use crate::memory::Peaks;
use crate::subject::Subject;
use crate::traffic::Traffic;
use crate::{LATE, SHUFFLED};

const OURS_LATE: &str = "ooo, 1 packet in 100 late";
const OURS_SHUFFLED: &str = "ooo, shuffled in windows of 32";

pub fn draw(
    folder: &Path,
    recorder: &Recorder,
    subjects: &[Subject],
    traffic: [&Traffic; 2],
) -> Drawn {
    let names: Vec<_> = subjects.iter().map(|subject| subject.rules.name.as_str()).collect();
    let [late, shuffled] = traffic.map(|traffic| -> Vec<_> {
        subjects.iter().map(|subject| Peaks::of(subject, traffic)).collect()
    });
    side_by_side(
        &folder.join("sets.svg"),
        |panel| speed(panel, &names, recorder),
        |panel| memory(panel, &names, &late, &shuffled),
    )
}

fn speed(panel: &Panel, names: &[&str], recorder: &Recorder) -> Drawn {
    let series = |label, colour, group, seconds: fn(&Row) -> Option<f64>| {
        let rows = recorder.rows.iter().filter(|row| row.group == group);
        Series { label, colour, values: rows.map(|row| Some(row.rate(seconds(row)?))).collect() }
    };
    let peer = |row: &Row| Some(row.peers.first()?.seconds);
    let sides = [
        series(OURS_LATE, BLUE, LATE, |row| Some(row.ours)),
        series("a queue and Hyperscan, late", ORANGE, LATE, peer),
        series(OURS_SHUFFLED, SKY, SHUFFLED, |row| Some(row.ours)),
        series("a queue and Hyperscan, shuffled", GREY, SHUFFLED, peer),
    ];
    bars(panel, "Every match in source code", "GB/s", names, &sides)
}

fn memory(panel: &Panel, names: &[&str], late: &[Peaks], shuffled: &[Peaks]) -> Drawn {
    let series = |label, colour, peaks: &[Peaks], bytes: fn(&Peaks) -> Option<usize>| {
        let values = peaks.iter().map(|peaks| Some(bytes(peaks)? as f64 / 1e3)).collect();
        Series { label, colour, values }
    };
    let peer = |peaks: &Peaks| Some(peaks.queue + peaks.hyperscan?);
    let sides = [
        series(OURS_LATE, BLUE, late, |peaks| Some(peaks.scan)),
        series("a queue and Hyperscan, late", ORANGE, late, peer),
        series(OURS_SHUFFLED, SKY, shuffled, |peaks| Some(peaks.scan)),
        series("a queue and Hyperscan, shuffled", GREY, shuffled, peer),
    ];
    bars(panel, "The most held for one flow", "KB", names, &sides)
}
