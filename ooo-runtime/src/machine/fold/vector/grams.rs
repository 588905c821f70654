//! The state map of a slice, two or four letters a shuffle, for machines that have few classes.
//!
//! ```text
//! for each 64 letters:
//!     look up their classes, and pack those of each gram into its first byte
//!     compose the rows that those bytes name, in four strands
//! do the same for the grams that are left, one by one
//! step each state through the letters that make no whole gram
//! ```

use fearless_simd::{prelude::*, u8x64, u32x16};

use super::lookup::Lookup;
use super::members::Members;
use super::shuffle::{map_of, then};
use crate::machine::shuffles::ByteMap;
use crate::machine::{LETTERS, Machine, byte_set};

/// Each shuffle waits for the one before, so a vector's letters are cut into this many strands.
const STRANDS: usize = 4;
const STRAND_LEN: usize = 64 / STRANDS;

/// So many vectors are packed before any is composed, so that the shuffles need not wait for them.
const BATCH: usize = 8;

/// The most bits in the class of a letter of a gram.
const MOST_BITS: usize = 4;

/// Packs the classes of each `GRAM` letters into a byte.
struct Packer<'a, S: Simd, const GRAM: usize> {
    /// For wide vectors.
    class_of: Lookup<'a, S>,
    /// For narrow ones, which find a class one bit at a time.
    planes: [Members<S>; MOST_BITS],
}

impl<'a, S: Simd, const GRAM: usize> Packer<'a, S, GRAM> {
    const BITS: usize = 8 / GRAM;

    #[inline(always)]
    fn new(simd: S, machine: &'a Machine) -> Self {
        let mut planes = [Members::new(simd, &byte_set::EMPTY); MOST_BITS];
        for (bit, plane) in planes[..Self::BITS].iter_mut().enumerate() {
            if !Lookup::<S>::IS_WIDE && bit < machine.class_bits() {
                *plane = Members::new(simd, machine.plane(bit));
            }
        }
        Self { class_of: Lookup::new(simd, machine.class_of), planes }
    }

    #[inline(always)]
    fn classes(&self, simd: S, letters: u8x64<S>) -> u8x64<S> {
        if Lookup::<S>::IS_WIDE {
            return self.class_of.get(letters);
        }
        let mut classes = u8x64::splat(simd, 0);
        for (bit, plane) in self.planes[..Self::BITS].iter().enumerate() {
            classes |= plane.entries(letters).min(1) << bit as u32;
        }
        classes
    }

    /// Each gram's row, in the place of its first letter.
    #[inline(always)]
    fn rows(&self, simd: S, letters: &[u8; 64]) -> u8x64<S> {
        let mut packed: u32x16<S> = self.classes(simd, u8x64::from_slice(simd, letters)).bitcast();
        let gap = (8 - Self::BITS) as u32;
        packed |= packed >> gap;
        if GRAM == 4 {
            packed |= packed >> (2 * gap);
        }
        packed.to_bytes()
    }

    #[inline(always)]
    fn row(machine: &Machine, gram: &[u8; GRAM]) -> u8 {
        let mut row = 0;
        for &letter in gram.iter().rev() {
            row = row << Self::BITS | machine.class_of[usize::from(letter)];
        }
        row
    }
}

/// Writes the state map of `letters`, with `V` as wide as a row of the machine's shuffles.
#[inline(always)]
pub(super) fn fold<S: Simd, V: SimdBase<S, Element = u8, ByteVector = V>, const GRAM: usize>(
    simd: S,
    machine: &Machine,
    letters: &[u8],
    map: &mut ByteMap,
) {
    let maps = &machine.hints.shuffles[..LETTERS * V::LEN];
    let packer = Packer::<S, GRAM>::new(simd, machine);
    let mut whole = V::from_fn(simd, |state| state as u8);

    let (vectors, rest) = letters.as_chunks::<64>();
    let mut packed = [[0; 64]; BATCH];
    for batch in vectors.chunks(BATCH) {
        for (rows, vector) in packed.iter_mut().zip(batch) {
            packer.rows(simd, vector).store_slice(rows);
        }
        for rows in &packed[..batch.len()] {
            let mut strands = [whole; STRANDS];
            for (strand, rows) in strands.iter_mut().zip(rows.as_chunks::<STRAND_LEN>().0) {
                *strand = map_of(simd, maps, rows[0]);
                for gram in 1..STRAND_LEN / GRAM {
                    *strand = then(*strand, map_of(simd, maps, rows[gram * GRAM]));
                }
            }
            let [first, second, third, fourth] = strands;
            whole = then(whole, then(then(first, second), then(third, fourth)));
        }
    }
    let (grams, rest) = rest.as_chunks::<GRAM>();
    for gram in grams {
        whole = then(whole, map_of(simd, maps, Packer::<S, GRAM>::row(machine, gram)));
    }
    map[..V::LEN].copy_from_slice(whole.as_slice());
    for &letter in rest {
        for state in &mut map[..machine.states] {
            *state = machine.read((*state).into(), letter) as u8;
        }
    }
}
