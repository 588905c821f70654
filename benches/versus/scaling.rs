//! How costs grow with the length, and with the number of pieces.

use std::cell::{LazyCell, RefCell};
use std::collections::BTreeMap;

use ooo_runtime::{Declaration, Error, Evaluator};

use crate::inputs::{self, Packets, SIZE};
use crate::packets::{
    Bursts, BurstsInBlocks, Csv, CsvInIntervals, Flow, Literal, Ordered, Pairs, Quotes,
};
use crate::recorder::{Recorder, Row};

fn record(
    recorder: &mut Recorder,
    group: &'static str,
    name: String,
    (units, held): (usize, usize),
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
    for start in (0..times).map(|copy| (copy * packets.len()) as u64) {
        packets.for_each(|offset, packet| check.push_slice(start + offset, packet).unwrap());
    }
}

fn filled<E: Evaluator<Letter = u8>>(
    start: fn(u64) -> Result<E, Error>,
    packets: &Packets,
    times: usize,
) -> E {
    let mut check = start((times * packets.len()) as u64).unwrap();
    repeat(&mut check, packets, times);
    check
}

fn sized<D: Declaration>(mut flow: Flow<D>, len: u64) -> Result<Flow<D>, Error> {
    flow.set_len(len).map(|()| flow)
}

pub fn sizes(recorder: &mut Recorder) {
    let words: [fn() -> Vec<u8>; 3] = [inputs::csv, inputs::prose, || inputs::runs(b"a")];
    let [csv, prose, run] = words.map(|word| LazyCell::new(move || Packets::new(&word(), 1460)));
    for times in [1, 10, 100] {
        let len = times * SIZE;
        let mut row = |name, held, expected, work: &dyn Fn() -> Result<bool, Error>| {
            record(recorder, "size", format!("{name} ×{times}"), (len, held), expected, || {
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
        row("blocks", 8 * BurstsInBlocks::words_needed(len as u64), true, &|| {
            filled(BurstsInBlocks::new, &run, times).finish()
        });
        // Like the peers' buffer, this storage is already allocated.
        let words = CsvInIntervals::words_needed(len as u64);
        let storage = LazyCell::new(|| RefCell::new(vec![1; words]));
        row("intervals", 8 * words, true, &|| {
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
        let check = &filled(start, &Packets::new(&word(), 1460), 1);
        record(recorder, "finish", name.into(), (1, 0), true, || {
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
        record(recorder, "pieces", format!("{count} pieces"), (2 * count, 0), true, || {
            let mut flow = Pairs::stream_with_limit(count);
            order.iter().for_each(|pair| flow.push(2 * pair + 1, b'b').unwrap());
            order.iter().rev().for_each(|pair| flow.push(2 * pair, b'a').unwrap());
            flow.set_len(2 * count as u64).unwrap();
            flow.finish().unwrap()
        });
        // An n log n method, which meets the same caches.
        let plain = recorder.time("pieces", &format!("{count} keys"), &true, || {
            let mut tree = BTreeMap::new();
            order.iter().all(|&pair| tree.insert(pair, [pair; 2]).is_none())
                && order.iter().rev().all(|pair| tree.remove(pair).is_some())
        });
        if let Some((row, plain)) = recorder.rows.last_mut().zip(plain) {
            row.peers.push(("BTreeMap", plain));
        }
    }
}
