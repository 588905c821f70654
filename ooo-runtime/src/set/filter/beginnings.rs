//! A sieve for the last few positions of some bytes, where the others cannot see. It knows only the
//! first four places of each window. A gram that the end cuts short is filled up with zeros.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::grams::FACTORS;
use super::shape::{Shape, WORD};
use super::window::Window;
use crate::set::bits;
use crate::set::packed::sort_and_dedup;

/// The bits of the table for each gram, and in all.
const SPARSENESS: usize = 64;
const MOST_BITS: usize = 1 << 16;

#[derive(Clone)]
pub(crate) struct Beginnings {
    /// A bit for each hash. Only the first are used.
    table: Box<[u64; MOST_BITS / 64]>,
    /// Leaves as many bits of a hash as are used.
    mask: u16,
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
        sort_and_dedup(&mut grams);
        Some(Self(grams))
    }

    pub(crate) fn include(&mut self, other: Self) {
        self.0.extend(other.0);
    }
}

impl Beginnings {
    pub(crate) fn new(prefixes: &Prefixes) -> Self {
        let mut grams = Vec::new();
        for len in 1..=WORD {
            grams.extend(prefixes.0.iter().map(|gram| gram & u32::MAX >> (8 * (WORD - len))));
        }
        sort_and_dedup(&mut grams);
        let len = (SPARSENESS * grams.len()).clamp(64, MOST_BITS).next_power_of_two();
        let mut sieve = Self { table: bytemuck::zeroed_box(), mask: (len - 1) as u16 };
        for gram in grams {
            let hash = sieve.hash(gram);
            bits::set(&mut sieve.table[..], hash);
        }
        sieve
    }

    /// A bit for each position at which a window may begin, and for those past the end. There are
    /// at most 32 bytes.
    #[inline]
    pub(crate) fn find(&self, bytes: &[u8]) -> u32 {
        let mut found = u32::MAX;
        let mut gram = 0;
        for &byte in bytes.iter().rev() {
            gram = gram << 8 | u32::from(byte);
            let hash = self.hash(gram & Shape::BEGINNING.mask() as u32);
            found = found << 1 | (self.table[hash / 64] >> (hash % 64)) as u32 & 1;
        }
        found
    }

    #[inline]
    fn hash(&self, gram: u32) -> usize {
        usize::from((gram.wrapping_mul(FACTORS[0]) >> 16) as u16 & self.mask)
    }
}
