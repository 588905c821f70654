//! The tables of docs/performance.md, in Markdown. What a filter left out is left blank.

use common::figures::{figure, header, mean, with_commas};
use common::packets::WINDOW;
use common::queue::HYPERSCAN;
use common::recorder::{Recorder, Row};

use crate::memory::queue_bytes;
use crate::{run_time, searches, sums};

pub fn print(recorder: &Recorder) {
    let rows = Rows(&recorder.rows);
    streams(rows);
    searches(rows);
    beside_peers("Peers that do less", "UTF-8, beside a buffer and", rows.of("limit"));
    beside_peers("Kernels", "Machine", rows.of("kernel"));
    beside_peers("Evaluators", "Strategy", rows.of("strategy").chain(rows.of("large strategy")));
    counting(rows);
    beside_peers("With `locate`, beside the same without", "Machine", rows.of(sums::LOCATING));
    at_run_time(rows);
    letters(rows);
    longer_words(rows);
    pieces(rows);
}

#[derive(Clone, Copy)]
struct Rows<'a>(&'a [Row]);

impl<'a> Rows<'a> {
    fn of(self, group: &'a str) -> impl Iterator<Item = &'a Row> {
        self.0.iter().filter(move |row| row.group == group)
    }

    fn named(self, group: &'a str, name: &str) -> Option<&'a Row> {
        self.of(group).find(|row| row.name == name)
    }
}

/// The time of the fastest peer that fills a buffer.
pub fn buffered(row: &Row) -> Option<f64> {
    let peers = row.peers.iter().filter(|peer| peer.name != HYPERSCAN);
    peers.map(|peer| peer.seconds).reduce(f64::min)
}

/// The time of a queue and Hyperscan.
pub fn queued(row: &Row) -> Option<f64> {
    row.peers.iter().find(|peer| peer.name == HYPERSCAN).map(|peer| peer.seconds)
}

fn ratio(row: &Row) -> Option<f64> {
    Some(buffered(row)? / row.ours)
}

fn nanoseconds(row: &Row) -> f64 {
    1.0 / row.rate(row.ours)
}

/// Our rate, a peer's, and the ratio.
fn rates(row: Option<&Row>, peer: fn(&Row) -> Option<f64>) -> String {
    let Some(row) = row else { return " | | ".into() };
    let theirs = peer(row).map(|seconds| row.rate(seconds));
    let ratio = peer(row).map(|seconds| seconds / row.ours);
    format!("{} | {} | {}", figure(row.rate(row.ours)), figure(theirs), figure(ratio))
}

fn streams(rows: Rows) {
    header(
        "Packets through a stream",
        "Pattern | Bytes held | GB/s | Peer's | Ratio | In 64-byte packets, GB/s | Peer's | Ratio",
    );
    for row in rows.of("stream") {
        let long = rates(Some(row), buffered);
        let short = rates(rows.named("short", &row.name), buffered);
        println!("| {} | {} | {long} | {short} |", row.name, with_commas(row.held));
    }
    let [long, short] = ["stream", "short"].map(|group| mean(rows.of(group).filter_map(ratio)));
    println!("| **Geometric mean** | | | | {long} | | | {short} |");
}

fn searches(rows: Rows) {
    header(
        "One search in real text",
        "Search | Packet | Bytes held | The queue's | GB/s | Hyperscan's | Ratio | Ratio to a buffer",
    );
    for (group, packet) in searches::GROUPS {
        let queue = with_commas(queue_bytes(packet, WINDOW));
        let packet = with_commas(packet);
        for row in rows.of(group) {
            let held = with_commas(row.held);
            let rates = rates(Some(row), queued);
            let ratio = figure(ratio(row));
            println!("| {} | {packet} | {held} | {queue} | {rates} | {ratio} |", row.name);
        }
        let to_queue = mean(rows.of(group).filter_map(|row| Some(queued(row)? / row.ours)));
        let to_buffer = mean(rows.of(group).filter_map(ratio));
        println!("| **Geometric mean** | {packet} | | | | | {to_queue} | {to_buffer} |");
    }
}

fn beside_peers<'a>(title: &str, subject: &str, rows: impl Iterator<Item = &'a Row>) {
    header(title, &format!("{subject} | Bytes held | GB/s | Peer's | Ratio"));
    for row in rows {
        println!("| {} | {} | {} |", row.name, with_commas(row.held), rates(Some(row), buffered));
    }
}

fn counting(rows: Rows) {
    header("Counting", "What is counted | Peer | Bytes held | GB/s | Peer's | Ratio");
    for row in rows.of(sums::COUNTING) {
        let held = with_commas(row.held);
        println!(
            "| {} | {} | {held} | {} |",
            row.name,
            row.peers[0].name,
            rates(Some(row), buffered)
        );
    }
}

fn at_run_time(rows: Rows) {
    header("At run time, beside the macro", "Declaration | GB/s | The macro's | Ratio");
    for group in [run_time::STREAMS, run_time::EVALUATORS] {
        for row in rows.of(group) {
            println!("| {} | {} |", row.name, rates(Some(row), buffered));
        }
        println!("| **Geometric mean** | | | {} |", mean(rows.of(group).filter_map(ratio)));
    }
}

fn letters(rows: Rows) {
    header("Single letters", "Pattern | Bytes held | ns a letter | Ratio");
    let print = |group| {
        for row in rows.of(group) {
            let name = if row.name.contains('*') { &format!("`{}`", row.name) } else { &row.name };
            let held = with_commas(row.held);
            println!("| {name} | {held} | {} | {} |", figure(nanoseconds(row)), figure(ratio(row)));
        }
    };
    print("letters");
    println!("| **Geometric mean** | | | {} |", mean(rows.of("letters").filter_map(ratio)));
    print("letters, where regex skips");
}

fn longer_words(rows: Rows) {
    header(
        "Longer words",
        "Kept in | ns a byte at 16 MiB | × 10 | × 100 | Bytes held at 16 MiB | × 10 | × 100 | ns a `finish`",
    );
    for name in rows.of("size").filter_map(|row| row.name.strip_suffix(" ×1")) {
        let sizes = [1, 10, 100].map(|times| rows.named("size", &format!("{name} ×{times}")));
        let times = sizes.map(|row| figure(row.map(nanoseconds))).join(" | ");
        let held = sizes.map(|row| row.map_or(String::new(), |row| with_commas(row.held)));
        let finish = figure(rows.named("finish", name).map(nanoseconds));
        println!("| {name} | {times} | {} | {finish} |", held.join(" | "));
    }
}

fn pieces(rows: Rows) {
    header("Many pieces", "Pieces | ns a push | Times one `BTreeMap` insertion or removal");
    for row in rows.of("pieces") {
        let times = figure(ratio(row).map(f64::recip));
        println!("| {} | {} | {times} |", with_commas(row.units / 2), figure(nanoseconds(row)));
    }
}
