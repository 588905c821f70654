//! From letters to bit masks. The small strategies work on these, 64 positions at a time.

use core::ops::Range;

use super::Cpu;
use crate::machine::byte_set::{self, ByteSet};

/// The most words in one mask, so that a packet takes one.
const WORDS: usize = 32;

/// The most letters in one mask.
const STRETCH: usize = 64 * WORDS;

impl Cpu {
    /// Cuts `letters` into stretches, and gives each one's range with a bit for each of its
    /// letters that is in `set`. Bits past the end are clear.
    #[inline(always)]
    pub fn for_each_mask(
        self,
        set: &ByteSet,
        letters: &[u8],
        mut take: impl FnMut(Range<usize>, &[u64]),
    ) {
        let mut words = [0; WORDS];
        for (index, stretch) in letters.chunks(STRETCH).enumerate() {
            let mask = &mut words[..stretch.len().div_ceil(64)];
            self.mask(set, stretch, mask);
            let start = index * STRETCH;
            take(start..start + stretch.len(), mask);
        }
    }

    #[inline(never)]
    fn mask(self, set: &ByteSet, letters: &[u8], mask: &mut [u64]) {
        if self.mask_vectors(set, letters, mask) {
            return;
        }
        for (word, group) in mask.iter_mut().zip(letters.chunks(64)) {
            let mut bits = 0;
            for &letter in group.iter().rev() {
                bits = bits << 1 | u64::from(byte_set::contains(set, letter));
            }
            *word = bits;
        }
    }

    /// The index of the first letter that is not in `set`.
    pub(crate) fn first_outside(self, set: &ByteSet, letters: &[u8]) -> Option<usize> {
        let mut any_outside = false;
        self.for_each_mask(&byte_set::complement(set), letters, |_, mask| {
            any_outside |= !is_clear(mask);
        });
        if !any_outside {
            return None;
        }
        letters.iter().position(|&letter| !byte_set::contains(set, letter))
    }
}

/// Whether a mask has no bit set. It reads every word, which is quicker than stopping early.
#[inline]
pub(crate) fn is_clear(mask: &[u64]) -> bool {
    mask.iter().fold(0, |bits, word| bits | word) == 0
}
