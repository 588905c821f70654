//! `blocks`: O(√n) bits.
//!
//! **Keeps** the count of each class; for each block of ⌈√n⌉ positions, whether it has seen one
//! class or is mixed; and the letters of the first and last `depth` mixed blocks.
//!
//! **That is enough** because the planner has shown that letters between those blocks may be put
//! in any order. `finish` fills the other mixed blocks from the counts that are left over.
//!
//! **Costs** a few operations for a letter, and O(√n) for each push that makes a kept block mixed,
//! which happens at most √n times. `finish` takes O(√n). Two summaries cannot be merged: a block
//! that each saw as uniform may be mixed, and neither knows which positions it has seen.

use core::ops::Range;

use super::Strategy;
use super::lanes::{for_each_cell, masks_pay};
use super::rebuild::repeat;
use crate::evaluator::Planned;
use crate::evaluator::packing::{Fields, Planes, parts};
use crate::machine::fold::Cpu;
use crate::machine::{Machine, START, State, bits_for};

/// The summary has the counts, a mark for each block, and `2 × depth` slots. A slot holds one
/// more than its block's number, or 0 while it is free, and then the block's letters.
#[derive(Clone, Copy, Debug)]
pub struct Blocks {
    /// How many mixed blocks are kept at each end.
    pub depth: usize,
}

/// The marks of a block. One that has seen only class `c` has `UNIFORM + c`.
const EMPTY: u64 = 0;
const MIXED: u64 = 1;
const UNIFORM: u64 = 2;

/// Where the parts of the summary lie, for one length.
#[derive(Clone, Copy)]
struct Layout<'a> {
    machine: &'a Machine,
    len: u64,
    block_len: u64,
    depth: usize,
    marks: Fields,
    first_slot: u64,
    slot_len: u64,
}

impl Blocks {
    /// The size of the summary.
    pub const fn words(self, machine: &Machine, len: u64) -> u64 {
        let layout = self.layout(machine, len);
        layout.first_slot + 2 * self.depth as u64 * layout.slot_len
    }

    #[inline]
    const fn layout(self, machine: &Machine, len: u64) -> Layout<'_> {
        let block_len = len.saturating_sub(1).isqrt() + 1;
        let marks =
            Fields { start: machine.classes, width: bits_for(UNIFORM + machine.classes as u64) };
        let first_slot = marks.end(len.div_ceil(block_len));
        let slot_len = 1 + block_len.div_ceil(64) * machine.class_bits() as u64;
        Layout { machine, len, block_len, depth: self.depth, marks, first_slot, slot_len }
    }
}

impl Layout<'_> {
    /// The first word of each slot.
    fn slots(self) -> impl Iterator<Item = usize> + Clone + use<> {
        let Self { first_slot, slot_len, .. } = self;
        (0..2 * self.depth as u64).map(move |slot| (first_slot + slot * slot_len) as usize)
    }

    fn letters_in(self, slot: usize) -> Planes {
        let bits = self.machine.class_bits();
        Planes { start: slot + 1, stride: bits, bits }
    }

    fn groups(self) -> Range<usize> {
        0..self.block_len.div_ceil(64) as usize
    }

    fn kept(self, words: &[u64], block: u64) -> Option<Planes> {
        self.slots().find(|&slot| words[slot] == block + 1).map(|slot| self.letters_in(slot))
    }

    /// Marks that `block` has seen letters, the first of class `first`, and gives the place to
    /// write them if the block is kept.
    fn mark(
        self,
        words: &mut [u64],
        block: u64,
        first: usize,
        all_alike: impl FnOnce() -> bool,
    ) -> Option<Planes> {
        let mark = self.marks.get(words, block as usize);
        if mark == MIXED {
            return self.kept(words, block);
        }
        let earlier = mark.checked_sub(UNIFORM).map_or(first, |class| class as usize);
        if earlier == first && all_alike() {
            self.marks.set(words, block as usize, UNIFORM + first as u64);
            return None;
        }
        self.marks.set(words, block as usize, MIXED);
        let slot = self.slot_for(words, block + 1)?;
        words[slot] = block + 1;
        let letters = self.letters_in(slot);
        self.groups().for_each(|group| letters.fill(words, group, u64::MAX, earlier));
        Some(letters)
    }

    /// A free slot, or else that of the block which `owner` makes the median. The median has
    /// `depth` mixed blocks on each side, so it is never needed again.
    fn slot_for(self, words: &[u64], owner: u64) -> Option<usize> {
        let is_median = |&slot: &usize| {
            let owners = self.slots().map(|other| words[other]).chain([owner]);
            owners.filter(|&other| other < words[slot]).count() == self.depth
        };
        self.slots().find(|&slot| words[slot] == 0).or_else(|| self.slots().find(is_median))
    }

    /// Gives the word as runs of a class, with `None` for the mixed blocks that were dropped.
    fn for_each_run(
        self,
        words: &[u64],
        mut take: impl FnMut(Option<usize>, u64) -> Option<()>,
    ) -> Option<()> {
        parts(0..self.len, self.block_len).try_for_each(|(block, positions)| {
            let len = positions.end - positions.start;
            match self.marks.get(words, block as usize) {
                EMPTY => None,
                MIXED => match self.kept(words, block) {
                    Some(letters) => {
                        (0..len).try_for_each(|at| take(Some(letters.get(words, at)), 1))
                    }
                    None => take(None, len),
                },
                uniform => take(Some((uniform - UNIFORM) as usize), len),
            }
        })
    }
}

impl Strategy for Blocks {
    const IS_INLINE: bool = false;

    fn parameters(self) -> [u64; 7] {
        [4, self.depth as u64, 0, 0, 0, 0, 0]
    }

    fn words(self, machine: &Machine, len: u64) -> u64 {
        self.words(machine, len)
    }

    #[inline]
    fn push<D: Planned>(self, words: &mut [u64], len: u64, position: u64, letter: u8) {
        let layout = self.layout(D::machine(), len);
        let (class, at) = (layout.machine.class(letter), position % layout.block_len);
        words[class] += 1;
        if let Some(kept) = layout.mark(words, position / layout.block_len, class, || true) {
            kept.fill(words, (at / 64) as usize, 1 << (at % 64), class);
        }
    }

    fn push_slice<D: Planned>(self, words: &mut [u64], len: u64, offset: u64, letters: &[u8]) {
        let (machine, layout) = (D::machine(), self.layout(D::machine(), len));
        if masks_pay(machine.classes, letters.len()) {
            for_each_cell(machine, 1, offset, letters, |class, copies| {
                words[class] += copies.count()
            });
        } else {
            letters.iter().for_each(|&letter| words[machine.class(letter)] += 1);
        }
        for (block, positions) in parts(offset..offset + letters.len() as u64, layout.block_len) {
            let part =
                &letters[(positions.start - offset) as usize..(positions.end - offset) as usize];
            let first = machine.class(part[0]);
            let all_alike = || Cpu::best().first_outside(machine.members(first), part).is_none();
            if let Some(kept) = layout.mark(words, block, first, all_alike) {
                kept.write(words, machine, positions.start % layout.block_len, part);
            }
        }
    }

    fn finish<D: Planned>(self, words: &[u64], len: u64) -> Option<State> {
        let (machine, layout) = (D::machine(), self.layout(D::machine(), len));
        let unplaced = &mut [0; 256][..machine.classes];
        unplaced.copy_from_slice(&words[..machine.classes]);
        layout.for_each_run(words, |class, count| {
            if let Some(class) = class {
                unplaced[class] = unplaced[class].checked_sub(count)?;
            }
            Some(())
        })?;

        let mut state = START;
        let mut read = |class, count| {
            state = repeat(state, count, |state| Some(machine.step(state, class)))?;
            Some(())
        };
        layout.for_each_run(words, |class, mut count| match class {
            Some(class) => read(class, count),
            None => unplaced.iter_mut().enumerate().try_for_each(|(class, left)| {
                let placed = count.min(*left);
                (count, *left) = (count - placed, *left - placed);
                read(class, placed)
            }),
        })?;
        Some(state)
    }

    fn is_valid<D: Planned>(self, words: &[u64], len: u64, received: u64) -> bool {
        let (classes, layout) = (D::machine().classes, self.layout(D::machine(), len));
        let blocks = len.div_ceil(layout.block_len);
        let mark = |block| layout.marks.get(words, block as usize);
        let slot_is_valid = |slot: usize| {
            words[slot].checked_sub(1).is_none_or(|block| block < blocks && mark(block) == MIXED)
                && layout
                    .groups()
                    .all(|group| layout.letters_in(slot).is_valid(words, group, classes))
        };
        words[..classes].iter().try_fold(0, |sum, count| count.checked_add(sum)) == Some(received)
            && (0..blocks).all(|block| mark(block) < UNIFORM + classes as u64)
            && layout.slots().all(slot_is_valid)
    }
}
