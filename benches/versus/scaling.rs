//! How costs grow with the length, and with the number of pieces.

use std::cell::{LazyCell, RefCell};
use std::collections::BTreeMap;

use ooo_runtime::{Declaration, Error, Evaluator};

use crate::delivery::Flow;
use crate::packets::{
    Bursts, BurstsInBlocks, Csv, CsvInIntervals, Literal, Ordered, Pairs, Quotes,
};
use common::inputs::{self, SIZE};
use common::packets::{PACKET_BYTES, Packets};
use common::recorder::{Peer, Recorder, Row};

fn record(
    recorder: &mut Recorder,
    group: &'static str,
    name: String,
    units: usize,
    held: usize,
    expected: bool,
    work: impl FnMut() -> bool,
) {
    if let Some(ours) = recorder.time(group, &name, &expected, work) {
        recorder.rows.push(Row { group, name, units, ours, held, peers: Vec::new() });
    }
}

/// Gives `check` the word `times` over. The same packets are used again, so that the input stays
/// in the same level of cache and only the evaluator's own cost can grow.
fn repeat(check: &mut impl Evaluator<Letter = u8>, packets: &Packets, times: usize) {
    for start in (0..times).map(|copy| (copy * packets.word_len()) as u64) {
        packets.deliver(|offset, packet| check.push_slice(start + offset, packet).unwrap());
    }
}

fn filled<E: Evaluator<Letter = u8>>(
    start: fn(u64) -> Result<E, Error>,
    packets: &Packets,
    times: usize,
) -> E {
    let mut check = start((times * packets.word_len()) as u64).unwrap();
    repeat(&mut check, packets, times);
    check
}

fn sized<D: Declaration>(mut flow: Flow<D>, len: u64) -> Result<Flow<D>, Error> {
    flow.set_len(len)?;
    Ok(flow)
}

pub fn sizes(recorder: &mut Recorder) {
    let csv = LazyCell::new(|| Packets::new(&inputs::csv(), PACKET_BYTES));
    let prose = LazyCell::new(|| Packets::new(&inputs::prose(), PACKET_BYTES));
    let run = LazyCell::new(|| Packets::new(&inputs::runs(b"a"), PACKET_BYTES));
    for times in [1, 10, 100] {
        let len = times * SIZE;
        let mut row = |name, held, expected, work: &dyn Fn() -> Result<bool, Error>| {
            record(recorder, "size", format!("{name} ×{times}"), len, held, expected, || {
                work().unwrap()
            });
        };
        row("stream, CSV", size_of::<Flow<Csv>>(), true, &|| {
            filled(|len| sized(Csv::stream(), len), &csv, times).finish()
        });
        row("stream, literal", size_of::<Flow<Literal>>(), false, &|| {
            filled(|len| sized(Literal::stream(), len), &prose, times).finish()
        });
        row("counts", size_of::<Quotes>(), true, &|| filled(Quotes::new, &prose, times).finish());
        row("extremes", size_of::<Ordered>(), true, &|| {
            filled(Ordered::new, &prose, times).finish()
        });
        row("runs", size_of::<Bursts>(), true, &|| filled(Bursts::new, &run, times).finish());
        let words = BurstsInBlocks::words_needed(len as u64);
        row("blocks", words * size_of::<u64>(), true, &|| {
            filled(BurstsInBlocks::new, &run, times).finish()
        });
        // Like the peers' buffer, this storage is already allocated.
        let words = CsvInIntervals::words_needed(len as u64);
        let storage = LazyCell::new(|| RefCell::new(vec![1; words]));
        row("intervals", words * size_of::<u64>(), true, &|| {
            let storage = &mut storage.borrow_mut();
            let mut check = CsvInIntervals::new_in(len as u64, storage)?;
            repeat(&mut check, &csv, times);
            check.finish()
        });
    }
}

pub fn finishing(recorder: &mut Recorder) {
    fn row<E: Evaluator<Letter = u8, Answer = bool>>(
        recorder: &mut Recorder,
        name: &str,
        start: fn(u64) -> Result<E, Error>,
        word: fn() -> Vec<u8>,
    ) {
        let check = &filled(start, &Packets::new(&word(), PACKET_BYTES), 1);
        record(recorder, "finish", name.into(), 1, 0, true, || {
            std::hint::black_box(check).finish().unwrap()
        });
    }
    row(recorder, "counts", Pairs::new, || b"ab".repeat(SIZE / 2));
    row(recorder, "extremes", Ordered::new, inputs::prose);
    row(recorder, "runs", Bursts::new, || inputs::runs(b"ababab"));
    row(recorder, "blocks", BurstsInBlocks::new, || inputs::runs(b"ababab"));
    row(recorder, "intervals", CsvInIntervals::new, inputs::csv);
}

/// Isolated pieces in random order, and then the letters between them in random order.
pub fn pieces(recorder: &mut Recorder) {
    for count in [10_000, 100_000, 1_000_000] {
        let mut order: Vec<u64> = (0..count as u64).collect();
        fastrand::Rng::with_seed(4).shuffle(&mut order);
        record(recorder, "pieces", format!("{count} pieces"), 2 * count, 0, true, || {
            let mut flow = Pairs::stream_with_limit(count);
            for pair in &order {
                flow.push(2 * pair + 1, b'b').unwrap();
            }
            for pair in order.iter().rev() {
                flow.push(2 * pair, b'a').unwrap();
            }
            flow.set_len(2 * count as u64).unwrap();
            flow.finish().unwrap()
        });
        let plain = recorder
            .time("pieces", &format!("{count} keys"), &true, || fill_and_empty_a_tree(&order));
        if let (Some(row), Some(seconds)) = (recorder.rows.last_mut(), plain) {
            row.peers.push(Peer { name: "BTreeMap", seconds });
        }
    }
}

/// An n log n method, which meets the same caches. Tells whether each key came and went once.
fn fill_and_empty_a_tree(keys: &[u64]) -> bool {
    let mut tree = BTreeMap::new();
    for &key in keys {
        if tree.insert(key, [key; 2]).is_some() {
            return false;
        }
    }
    for key in keys.iter().rev() {
        if tree.remove(key).is_none() {
            return false;
        }
    }
    true
}
