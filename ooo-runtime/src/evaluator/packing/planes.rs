//! The classes of 64 positions, in one word for each bit of a class.

use core::ops::Range;

use super::{GROUP, group_of, groups, low_bits};
use crate::machine::Machine;
use crate::machine::fold::Cpu;

/// Classes in groups of 64 positions: bit `b` of group `g` is in word `start + g × stride + b`.
#[derive(Clone, Copy)]
pub(crate) struct Planes {
    pub(crate) start: usize,
    pub(crate) stride: usize,
    pub(crate) bits: usize,
}

impl Planes {
    /// The words of one group.
    #[inline]
    pub(crate) fn group(self, group: usize) -> Range<usize> {
        let first = self.start + group * self.stride;
        first..first + self.bits
    }

    /// The class at `position`.
    #[inline]
    pub(crate) fn get(self, words: &[u64], position: u64) -> usize {
        let mut class = 0;
        for plane in words[self.group(group_of(position))].iter().rev() {
            class = class << 1 | (plane >> (position % GROUP) & 1) as usize;
        }
        class
    }

    /// Gives `class` to one position.
    #[inline]
    pub(crate) fn set(self, words: &mut [u64], position: u64, class: usize) {
        self.fill(words, group_of(position), 1 << (position % GROUP), class);
    }

    /// Gives `class` to the positions of one group that `mask` selects.
    #[inline]
    pub(crate) fn fill(self, words: &mut [u64], group: usize, mask: u64, class: usize) {
        for (bit, plane) in words[self.group(group)].iter_mut().enumerate() {
            let ones_if_set = ((class >> bit & 1) as u64).wrapping_neg();
            *plane = *plane & !mask | ones_if_set & mask;
        }
    }

    /// Stores the classes of `letters`, from `offset` on.
    pub(crate) fn write(self, words: &mut [u64], machine: &Machine, offset: u64, letters: &[u8]) {
        let shift = offset % GROUP;
        let wrapped = low_bits(shift);
        for bit in 0..self.bits {
            Cpu::best().for_each_mask(machine.plane(bit), letters, |stretch, mask| {
                let positions = offset + stretch.start as u64..offset + stretch.end as u64;
                // Each word of the mask straddles two groups. What wraps around goes to the later.
                let mut carried = 0;
                for (index, (group, inside)) in groups(positions).enumerate() {
                    let word = mask.get(index).copied().unwrap_or(0);
                    let rotated = word.rotate_left(shift as u32);
                    let plane = &mut words[self.group(group).start + bit];
                    *plane = *plane & !inside | rotated & !wrapped | carried;
                    carried = rotated & wrapped;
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
        letters: &mut [[u8; GROUP as usize]],
    ) {
        let words = &words[self.group(first).start..];
        if Cpu::best().unpack_vectors(words, self.stride, self.bits, machine.samples, letters) {
            return;
        }
        let from_zero = Self { start: 0, ..self };
        for (position, letter) in (0..).zip(letters.as_flattened_mut()) {
            *letter = machine.samples[from_zero.get(words, position)];
        }
    }

    /// Whether every position of a group holds a class below `classes`.
    pub(crate) fn is_valid(self, words: &[u64], group: usize, classes: usize) -> bool {
        let first = group as u64 * GROUP;
        (first..first + GROUP).all(|position| self.get(words, position) < classes)
    }
}
