//! Small numbers packed into 64-bit words, in two layouts.
//!
//! [`Fields`] lie one after another. [`Planes`] hold the classes of 64 positions in one word per
//! bit of a class, which is the form in which vector comparisons produce them.

use core::ops::Range;

use crate::machine::Machine;
use crate::machine::fold::Cpu;

/// A word with its lowest `count` bits set, for a count up to 64.
#[inline]
pub(crate) fn low_bits(count: u64) -> u64 {
    !u64::MAX.unbounded_shl(count as u32)
}

/// Cuts `range` at the multiples of `size`, giving each part with the number of its block.
pub(crate) fn parts(range: Range<u64>, size: u64) -> impl Iterator<Item = (u64, Range<u64>)> {
    let end = if range.is_empty() { 0 } else { range.end.div_ceil(size) };
    (range.start / size..end)
        .map(move |block| (block, range.start.max(block * size)..range.end.min((block + 1) * size)))
}

/// The groups of 64 positions that `range` meets, each with a bit for the positions inside.
pub(crate) fn groups(range: Range<u64>) -> impl Iterator<Item = (usize, u64)> {
    parts(range, 64)
        .map(|(group, part)| (group as usize, low_bits(part.end - part.start) << (part.start % 64)))
}

/// Fields of `width` bits, at most 63, the first in the lowest bits of word `start`.
#[derive(Clone, Copy)]
pub(crate) struct Fields {
    pub(crate) start: usize,
    pub(crate) width: usize,
}

impl Fields {
    /// The word after `count` fields.
    #[inline]
    pub(crate) const fn end(self, count: u64) -> u64 {
        self.start as u64 + (count * self.width as u64).div_ceil(64)
    }

    #[inline]
    pub(crate) fn get(self, words: &[u64], index: usize) -> u64 {
        if self.width == 0 {
            return 0;
        }
        let (word, shift) = self.place(index);
        let spill = if shift + self.width > 64 { words[word + 1] << (64 - shift) } else { 0 };
        (words[word] >> shift | spill) & low_bits(self.width as u64)
    }

    #[inline]
    pub(crate) fn set(self, words: &mut [u64], index: usize, value: u64) {
        if self.width == 0 {
            return;
        }
        let (word, shift) = self.place(index);
        let change = self.get(words, index) ^ value;
        words[word] ^= change << shift;
        if shift + self.width > 64 {
            words[word + 1] ^= change >> (64 - shift);
        }
    }

    #[inline]
    fn place(self, index: usize) -> (usize, usize) {
        let bit = index * self.width;
        (self.start + bit / 64, bit % 64)
    }
}

/// Classes in groups of 64 positions: bit `b` of group `g` is in word `start + g × stride + b`.
#[derive(Clone, Copy)]
pub(crate) struct Planes {
    pub(crate) start: usize,
    pub(crate) stride: usize,
    pub(crate) bits: usize,
}

impl Planes {
    #[inline]
    pub(crate) fn group(self, group: usize) -> Range<usize> {
        let first = self.start + group * self.stride;
        first..first + self.bits
    }

    pub(crate) fn get(self, words: &[u64], position: u64) -> usize {
        let planes = words[self.group((position / 64) as usize)].iter().rev();
        planes.fold(0, |class, plane| class << 1 | (plane >> (position % 64) & 1) as usize)
    }

    /// Gives `class` to the positions of one group that `mask` selects.
    #[inline]
    pub(crate) fn fill(self, words: &mut [u64], group: usize, mask: u64, class: usize) {
        for (bit, plane) in words[self.group(group)].iter_mut().enumerate() {
            *plane = *plane & !mask | mask & ((class >> bit & 1) as u64).wrapping_neg();
        }
    }

    /// Stores the classes of `letters`, from `offset` on.
    pub(crate) fn write(self, words: &mut [u64], machine: &Machine, offset: u64, letters: &[u8]) {
        let shift = offset % 64;
        for bit in 0..self.bits {
            Cpu::best().for_each_mask(machine.plane(bit), letters, |at, mask| {
                let start = offset + at.start as u64;
                for (index, (group, inside)) in groups(start..offset + at.end as u64).enumerate() {
                    let word = |index: usize| mask.get(index).copied().unwrap_or(0);
                    let carried = word(index.wrapping_sub(1)).unbounded_shr(64 - shift as u32);
                    let plane = &mut words[self.group(group).start + bit];
                    *plane = *plane & !inside | word(index) << shift | carried;
                }
            });
        }
    }

    /// Writes a letter of each position's class, for the groups from `first` on.
    pub(crate) fn read(
        self,
        words: &[u64],
        machine: &Machine,
        first: usize,
        letters: &mut [[u8; 64]],
    ) {
        let words = &words[self.group(first).start..];
        if Cpu::best().unpack_vectors(words, (self.stride, self.bits), machine.samples, letters) {
            return;
        }
        let from_zero = Self { start: 0, ..self };
        for (position, letter) in (0..).zip(letters.as_flattened_mut()) {
            *letter = machine.samples[from_zero.get(words, position)];
        }
    }

    /// Whether every position of a group holds a class below `classes`.
    pub(crate) fn is_valid(self, words: &[u64], group: usize, classes: usize) -> bool {
        (0..64).all(|index| self.get(words, group as u64 * 64 + index) < classes)
    }
}
