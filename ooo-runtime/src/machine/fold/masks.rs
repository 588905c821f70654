//! From letters to bit masks. The small strategies work on these, 64 positions at a time.

use core::ops::Range;

use super::Cpu;
use crate::machine::{ByteSet, contains};

/// The most words in one mask, so that a packet takes one.
const WORDS: usize = 32;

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
        for (index, stretch) in letters.chunks(64 * WORDS).enumerate() {
            let mask = &mut words[..stretch.len().div_ceil(64)];
            self.mask(set, stretch, mask);
            take(index * 64 * WORDS..index * 64 * WORDS + stretch.len(), mask);
        }
    }

    #[inline(never)]
    fn mask(self, set: &ByteSet, letters: &[u8], mask: &mut [u64]) {
        if !self.mask_vectors(set, letters, mask) {
            for (word, group) in mask.iter_mut().zip(letters.chunks(64)) {
                *word = group
                    .iter()
                    .rfold(0, |word, &letter| word << 1 | u64::from(contains(set, letter)));
            }
        }
    }

    /// The index of the first letter that is not in `set`.
    pub(crate) fn first_outside(self, set: &ByteSet, letters: &[u8]) -> Option<usize> {
        let mut any = false;
        self.for_each_mask(&set.map(|bits| !bits), letters, |_, mask| {
            any |= mask.iter().fold(0, |all, word| all | word) != 0
        });
        any.then(|| letters.iter().position(|&letter| !contains(set, letter)))?
    }
}
