//! Which patterns can have an attempt that outlasts a given head.
//!
//! Such an attempt reads all of the head. Its pattern has only so many moves outside its loops, so
//! it must spend most of the head in them. Cut the head into blocks: then most blocks consist of the
//! bytes of one of those loops. Few patterns pass this test, and only those need to be run.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use rustc_hash::FxHashMap;

use crate::set::automaton::{Automaton, Bytes, Components, Kind, Pattern};
use crate::set::bits;

/// A head is cut into at most this many blocks.
const BLOCKS: usize = 64;

/// Patterns that need the same of a head.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Need {
    /// A bit for each of their loops.
    loops: u64,
    /// How many blocks must each fit one of those.
    blocks: usize,
}

pub(super) struct Loops {
    block_len: usize,
    /// For each byte, a bit for each loop that reads it. Past 64, loops share bits.
    readers: [u64; 256],
    needs: Vec<(Need, Vec<Pattern>)>,
}

/// The most that any path from a pattern's start has of each.
#[derive(Clone, Copy, Default)]
struct Extent {
    /// The bytes that it reads outside loops.
    plain_bytes: usize,
    loops: usize,
}

impl Loops {
    pub(super) fn new(automaton: &Automaton) -> Self {
        let head = automaton.options.head;
        let block_len = head.div_ceil(BLOCKS);
        let mut readers = [0; 256];
        let mut numbers = FxHashMap::default();
        let mut needs: BTreeMap<Need, Vec<Pattern>> = BTreeMap::new();
        for pattern in automaton.patterns() {
            let (extent, loop_bytes) = measure(automaton, pattern);
            if extent.loops == 0 && extent.plain_bytes < head {
                continue;
            }
            let mut loops = 0;
            for bytes in loop_bytes {
                let next = numbers.len() % 64;
                let bit = 1 << *numbers.entry(bytes).or_insert(next);
                for byte in bytes.iter() {
                    readers[usize::from(byte)] |= bit;
                }
                loops |= bit;
            }
            // A block may fit no loop if it has a plain byte, or if a loop starts or ends in it.
            let excused = extent.plain_bytes.div_ceil(block_len) + 2 * extent.loops;
            // Rounding down makes fewer kinds of need.
            let blocks = (head / block_len).saturating_sub(excused) / 8 * 8;
            needs.entry(Need { loops, blocks }).or_default().push(pattern);
        }
        Self { block_len, readers, needs: needs.into_iter().collect() }
    }

    /// A bit for each need that `head` meets, or `None` if it meets none.
    pub(super) fn needs_met_by(&self, head: &[u8]) -> Option<Vec<u64>> {
        if self.needs.is_empty() {
            return None;
        }
        let mut fits = [0; BLOCKS];
        for (loops, block) in fits.iter_mut().zip(head.chunks_exact(self.block_len)) {
            *loops =
                block.iter().fold(u64::MAX, |all, &byte| all & self.readers[usize::from(byte)]);
        }
        let mut met = None;
        for (index, (need, _)) in self.needs.iter().enumerate() {
            if fits.iter().filter(|&&loops| loops & need.loops != 0).count() >= need.blocks {
                bits::set(met.get_or_insert_with(|| vec![0; self.needs.len().div_ceil(64)]), index);
            }
        }
        met
    }

    /// The patterns that have these needs.
    pub(super) fn patterns(&self, needs: &[u64]) -> impl Iterator<Item = Pattern> {
        bits::ones(needs.iter().copied()).flat_map(|need| self.needs[need].1.iter().copied())
    }
}

/// A pattern's extent, and the bytes that each of its loops reads.
fn measure(automaton: &Automaton, pattern: Pattern) -> (Extent, Vec<Bytes>) {
    let components = Components::of(automaton, pattern);
    let mut extents = vec![Extent::default(); components.len()];
    let mut loop_bytes = Vec::new();
    let mut whole = Extent::default();
    for component in components.iter(automaton) {
        let mut extent = extents[component.index];
        extent.loops += usize::from(component.is_loop);
        whole.widen(extent);
        let mut bytes = Bytes::default();
        for &state in component.states {
            let reads = automaton.kind(state) == Kind::Read;
            for &step in automaton.moves(state) {
                let target = components.index_of(step.to);
                if target != component.index {
                    let plain_bytes = extent.plain_bytes + usize::from(reads);
                    extents[target].widen(Extent { plain_bytes, ..extent });
                } else if reads {
                    bytes = bytes | *automaton.bytes(step);
                }
            }
        }
        if component.is_loop {
            loop_bytes.push(bytes);
        }
    }
    (whole, loop_bytes)
}

impl Extent {
    fn widen(&mut self, other: Self) {
        self.plain_bytes = self.plain_bytes.max(other.plain_bytes);
        self.loops = self.loops.max(other.loops);
    }
}
