//! Follows a trail in each lane, for machines whose maps fit one vector.
//!
//! ```text
//! for each batch of blocks of 64 letters:
//!     find the row of each gram, as `grams` does
//!     for each block:
//!         compose those rows' maps; with a count, also shuffle and add their weights
//!         move the lanes by the block's map, and add its counts to theirs, 16 bits wide
//!     if a lane has come to a sink:
//!         compose each block in which one did again, with the weights of undecided steps
//! in any other block, a lane is undecided for all of the letters or for none
//! ```

use fearless_simd::prelude::*;

use super::classes::Classes;
use super::grams::{BATCH, STRAND_LEN, STRANDS, compose, pack, row_of};
use super::shuffle::{Row, map_of, then};
use crate::machine::fold::lanes::Lanes;
use crate::machine::{LETTERS, Weighted};

/// What some letters do: where they lead from each state, and what they weigh from there.
#[derive(Clone, Copy)]
struct Product<V> {
    map: V,
    weights: V,
}

impl<V> Product<V> {
    #[inline(always)]
    fn then<S: Simd>(self, later: Self) -> Self
    where
        V: Row<S>,
    {
        Self {
            map: then(self.map, later.map),
            weights: self.weights + then(self.map, later.weights),
        }
    }
}

/// The rows of a block's grams, each in the place of its first letter.
#[derive(Clone, Copy)]
enum Block<'a> {
    Whole(&'a [u8; 64]),
    Short(&'a [u8]),
}

impl Block<'_> {
    #[inline(always)]
    fn len(self) -> u16 {
        match self {
            Self::Whole(rows) => rows.len() as u16,
            Self::Short(rows) => rows.len() as u16,
        }
    }
}

/// Adds each lane's weight to its sum, so many `times`.
#[inline(always)]
fn add<S: Simd, V: Row<S>>(sums: &mut [u16], weights: V, times: u16) {
    for (sum, &weight) in sums.iter_mut().zip(weights.as_slice()) {
        *sum += times * u16::from(weight);
    }
}

struct Scales<'a, S: Simd, V, const GRAM: usize> {
    simd: S,
    weighted: &'a Weighted<'a>,
    maps: &'a [u8],
    /// Where each lane is.
    states: V,
    /// For each state, 0 if it is a sink and otherwise 1. All 0 without `locate`.
    is_live: V,
    /// A bit for each lane that is in a sink, as far as undecided steps are accounted for.
    ended: u64,
    /// The letters since a lane last came to a sink, which are not in the lanes' sums yet.
    quiet: u16,
    lanes: &'a mut Lanes,
}

/// Moves each lane along at most `Lanes::LONGEST` letters, which are whole grams, and writes its sums.
#[inline(always)]
pub(super) fn follow<S: Simd, V: Row<S>, const GRAM: usize>(
    simd: S,
    weighted: &Weighted,
    letters: &[u8],
    lanes: &mut Lanes,
) {
    let machine = weighted.machine;
    let mut scales = Scales::<S, V, GRAM>::new(simd, weighted, lanes);
    let (vectors, rest) = letters.as_chunks::<64>();
    if GRAM == 1 {
        for batch in vectors.chunks(BATCH) {
            scales.take_batch(batch);
        }
        scales.take_short(rest);
        return scales.finish();
    }

    let classes = Classes::new(simd, machine);
    let mut packed = [[0; 64]; BATCH];
    for batch in vectors.chunks(BATCH) {
        for (rows, vector) in packed.iter_mut().zip(batch) {
            pack::<S, GRAM>(simd, classes, vector).store_slice(rows);
        }
        scales.take_batch(&packed[..batch.len()]);
    }
    let [rows, ..] = &mut packed;
    if let Some(last) = letters.last_chunk() {
        pack::<S, GRAM>(simd, classes, last).store_slice(rows);
    } else {
        let places = rows[64 - rest.len()..].iter_mut().step_by(GRAM);
        for (row, gram) in places.zip(rest.as_chunks::<GRAM>().0) {
            *row = row_of(machine, gram);
        }
    }
    scales.take_short(&rows[64 - rest.len()..]);
    scales.finish();
}

impl<'a, S: Simd, V: Row<S>, const GRAM: usize> Scales<'a, S, V, GRAM> {
    #[inline(always)]
    fn new(simd: S, weighted: &'a Weighted, lanes: &'a mut Lanes) -> Self {
        let machine = weighted.machine;
        // From a state that is no sink, the first step of any gram is undecided.
        let any_row = if GRAM == 1 { machine.samples[0] } else { 0 };
        let is_live = if weighted.locates {
            map_of::<S, V>(simd, weighted.undecided_rows, any_row).min(V::splat(simd, 1))
        } else {
            V::splat(simd, 0)
        };
        let states = V::from_slice(simd, &lanes.states[..V::LEN]);
        let maps = &machine.hints.shuffles[..LETTERS * V::LEN];
        let mut scales = Self { simd, weighted, maps, states, is_live, ended: 0, quiet: 0, lanes };
        scales.ended = scales.ended_in(states);
        scales
    }

    /// A branch that waits for each block's map would cost more than this one, which waits for all.
    #[inline(always)]
    fn take_batch(&mut self, batch: &[[u8; 64]]) {
        let mut between = [self.states; BATCH + 1];
        for (after, rows) in between[1..].iter_mut().zip(batch) {
            self.advance(Block::Whole(rows));
            *after = self.states;
        }
        let ended = self.ended_in(self.states);
        let mut looked_at = 0;
        while self.ended != ended {
            self.locate(
                Block::Whole(&batch[looked_at]),
                between[looked_at],
                between[looked_at + 1],
            );
            looked_at += 1;
        }
        self.quiet += batch[looked_at..].as_flattened().len() as u16;
    }

    #[inline(always)]
    fn take_short(&mut self, rows: &[u8]) {
        let before = self.states;
        self.advance(Block::Short(rows));
        self.locate(Block::Short(rows), before, self.states);
    }

    #[inline(always)]
    fn advance(&mut self, block: Block) {
        if self.weighted.counts() {
            let Product { map, weights } = self.product(block, self.weighted.count_rows);
            add(&mut self.lanes.counts, then(self.states, weights), 1);
            self.states = then(self.states, map);
        } else {
            self.states = then(self.states, self.map(block));
        }
    }

    /// Accounts for the undecided steps of a block that leads from `before` to `after`.
    #[inline(always)]
    fn locate(&mut self, block: Block, before: V, after: V) {
        let ended = self.ended_in(after);
        if ended == self.ended {
            self.quiet += block.len();
            return;
        }
        let steps = self.product(block, self.weighted.undecided_rows).weights;
        add(&mut self.lanes.undecided, then(before, self.is_live), self.quiet);
        add(&mut self.lanes.undecided, then(before, steps), 1);
        self.quiet = 0;
        self.ended = ended;
    }

    #[inline(always)]
    fn ended_in(&self, states: V) -> u64 {
        then(states, self.is_live).simd_eq(0).to_bitmask()
    }

    #[inline(always)]
    fn finish(self) {
        self.states.store_slice(&mut self.lanes.states[..V::LEN]);
        add(&mut self.lanes.undecided, then(self.states, self.is_live), self.quiet);
    }

    #[inline(always)]
    fn map(&self, block: Block) -> V {
        match block {
            Block::Whole(rows) => compose::<S, V, GRAM>(self.simd, self.maps, rows),
            Block::Short(rows) => {
                let mut map = V::from_fn(self.simd, |state| state as u8);
                for gram in rows.as_chunks::<GRAM>().0 {
                    map = then(map, map_of(self.simd, self.maps, gram[0]));
                }
                map
            }
        }
    }

    /// A block has at most 64 steps, so its weights fit their bytes.
    #[inline(always)]
    fn product(&self, block: Block, weights: &[u8]) -> Product<V> {
        let weights = &weights[..LETTERS * V::LEN];
        let identity = V::from_fn(self.simd, |state| state as u8);
        let mut whole = Product { map: identity, weights: V::splat(self.simd, 0) };
        match block {
            Block::Whole(rows) => {
                let mut strands = [whole; STRANDS];
                for (strand, rows) in strands.iter_mut().zip(rows.as_chunks::<STRAND_LEN>().0) {
                    *strand = self.of_gram(weights, rows[STRAND_LEN - GRAM]);
                    for gram in (0..STRAND_LEN / GRAM - 1).rev() {
                        *strand = self.of_gram(weights, rows[gram * GRAM]).then(*strand);
                    }
                }
                let [first, second, third, fourth] = strands;
                whole = first.then(second).then(third.then(fourth));
            }
            Block::Short(rows) => {
                for gram in rows.as_chunks::<GRAM>().0 {
                    whole = whole.then(self.of_gram(weights, gram[0]));
                }
            }
        }
        whole
    }

    #[inline(always)]
    fn of_gram(&self, weights: &[u8], row: u8) -> Product<V> {
        Product { map: map_of(self.simd, self.maps, row), weights: map_of(self.simd, weights, row) }
    }
}
