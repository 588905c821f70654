//! Which slot of an array has the first piece, which the second, and so on.

use core::hint::select_unpredictable;

/// Up to this many slots are named by the digits of one number, in which they move without a branch.
pub(super) const FEW: usize = GROUP * GROUP;

/// A search among them first finds a group of this many, and then a slot in it.
const GROUP: usize = 4;

const DIGIT_BITS: usize = 4;

/// A permutation of `N` slots. If they are few, the first two words hold that number.
#[derive(Clone)]
pub(super) struct Order<const N: usize>([u32; N]);

impl<const N: usize> Order<N> {
    pub(super) const fn new() -> Self {
        let mut words = [0; N];
        let mut slot = 0;
        while slot < N {
            if N > FEW {
                words[slot] = slot as u32;
            } else {
                words[DIGIT_BITS * slot / 32] |= (slot as u32) << (DIGIT_BITS * slot % 32);
            }
            slot += 1;
        }
        Self(words)
    }

    #[inline]
    pub(super) fn slot(&self, index: usize) -> usize {
        if N > FEW {
            return self.0[index] as usize;
        }
        (self.digits() >> (DIGIT_BITS * index)) as usize % FEW
    }

    /// The first index whose slot is not `is_earlier`. That is `count` at the latest.
    #[inline]
    pub(super) fn search(&self, count: usize, is_earlier: impl Fn(usize) -> bool) -> usize {
        if N > FEW {
            return self.0[..count].partition_point(|&slot| is_earlier(slot as usize));
        }
        // Two rounds of comparisons beat a search whose steps wait for each other.
        let mut digits = self.digits();
        let mut first = 0;
        for next in (GROUP..N).step_by(GROUP) {
            let is_past = is_earlier(self.slot(next - 1));
            digits = select_unpredictable(is_past, self.digits() >> (DIGIT_BITS * next), digits);
            first = select_unpredictable(is_past, next, first);
        }
        let mut index = first;
        for place in 0..GROUP {
            let slot = (digits >> (DIGIT_BITS * place)) as usize % FEW;
            index += usize::from(first + place < N && is_earlier(slot));
        }
        index
    }

    /// Takes the slot at one index to another, and moves those in between by one.
    #[inline]
    pub(super) fn carry(&mut self, from: usize, to: usize) {
        let slot = self.slot(from);
        if N > FEW {
            if from < to {
                self.0.copy_within(from + 1..=to, from);
            } else {
                self.0.copy_within(to..from, to + 1);
            }
            self.0[to] = slot as u32;
            return;
        }
        let onward_from = |index: usize| u64::MAX << (DIGIT_BITS * index);
        let all = self.digits();
        let others = all & !onward_from(from) | all >> DIGIT_BITS & onward_from(from);
        let later = others & onward_from(to);
        self.set_digits(
            (others - later) | (slot as u64) << (DIGIT_BITS * to) | later << DIGIT_BITS,
        );
    }

    #[inline]
    fn digits(&self) -> u64 {
        let word = |index: usize| u64::from(self.0.get(index).copied().unwrap_or(0));
        word(0) | word(1) << 32
    }

    #[inline]
    fn set_digits(&mut self, digits: u64) {
        for (word, half) in self.0.iter_mut().zip([digits, digits >> 32]) {
            *word = half as u32;
        }
    }
}
