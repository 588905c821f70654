//! The tables of times in docs/performance.md, in Markdown.

use common::figures::{figure, header, mean};
use common::recorder::{Recorder, Row};

use crate::speed::{BUILDING, WORST_CASES};
use crate::subject::Subject;

pub fn print(recorder: &Recorder, subjects: &[Subject]) {
    let names: Vec<_> = subjects.iter().map(|subject| subject.rules.name.as_str()).collect();
    header("GB/s, and the ratio", &format!("Work | {} | Geometric mean", names.join(" | ")));
    let mut worst_cases: &[Row] = &[];
    for rows in recorder.rows.chunk_by(|a, b| a.group == b.group) {
        let group = rows[0].group;
        if group == WORST_CASES {
            worst_cases = rows;
            continue;
        }
        let mut cells = Vec::new();
        for &name in &names {
            cells.push(rows.iter().find(|row| row.name == name).map_or(String::new(), cell));
        }
        println!(
            "| {group} | {} | {} |",
            cells.join(" | "),
            mean(rows.iter().filter_map(Row::ratio))
        );
    }

    header(WORST_CASES, "Input | MB/s | Ratio to the PikeVM");
    for row in worst_cases {
        let rate = figure(1e3 * row.rate(row.ours));
        println!("| {} | {rate} | {} |", row.name, figure(row.ratio()));
    }
}

fn cell(row: &Row) -> String {
    if row.group == BUILDING {
        return figure(row.ours);
    }
    let rate = figure(row.rate(row.ours));
    match row.ratio() {
        Some(ratio) => format!("{rate} ({})", figure(ratio)),
        None => rate,
    }
}
