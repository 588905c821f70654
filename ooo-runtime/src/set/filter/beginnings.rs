//! A sieve for the last few positions of some bytes, where the others cannot see. It knows only the
//! first four places of each window.

use alloc::vec;
use alloc::vec::Vec;

use super::grams::FACTORS;
use super::shape::{Shape, WORD};
use super::window::Window;
use crate::set::bits;

/// The bits of the table for each gram, and in all.
const SPARSENESS: usize = 64;
const MOST_BITS: usize = 1 << 16;

#[derive(Clone)]
pub(crate) struct Beginnings {
    /// A bit for each hash.
    table: Vec<u64>,
    /// Leaves as many bits of a product as the table has room for.
    shift: u32,
}

/// The ways in which some windows can begin, if those are few.
#[derive(Clone, Default)]
pub(crate) struct Prefixes(Vec<u32>);

impl Prefixes {
    pub(crate) fn of(windows: &[Window]) -> Option<Self> {
        let mut grams = Vec::new();
        for window in windows {
            let theirs = Shape::BEGINNING.few_grams(window)?;
            grams.extend(theirs.into_iter().map(|gram| gram as u32));
        }
        grams.sort_unstable();
        grams.dedup();
        Some(Self(grams))
    }

    pub(crate) fn include(&mut self, other: Self) {
        self.0.extend(other.0);
    }
}

impl Beginnings {
    pub(crate) fn new(prefixes: &Prefixes) -> Self {
        let len = (SPARSENESS * prefixes.0.len()).clamp(64, MOST_BITS).next_power_of_two();
        let mut sieve = Self { table: vec![0; len / 64], shift: u32::BITS - len.ilog2() };
        for &gram in &prefixes.0 {
            let hash = sieve.hash(gram);
            bits::set(&mut sieve.table, hash);
        }
        sieve
    }

    /// A bit for each position at which a window may begin. There are at most 32 bytes.
    #[inline]
    pub(crate) fn find(&self, bytes: &[u8]) -> u32 {
        let mut found = u32::MAX;
        for &word in bytes.array_windows::<WORD>().rev() {
            let hash = self.hash(u32::from_le_bytes(word) & Shape::BEGINNING.mask() as u32);
            found = found << 1 | u32::from(bits::has(&self.table, hash));
        }
        found
    }

    #[inline]
    fn hash(&self, gram: u32) -> usize {
        (gram.wrapping_mul(FACTORS[0]) >> self.shift) as usize
    }
}
