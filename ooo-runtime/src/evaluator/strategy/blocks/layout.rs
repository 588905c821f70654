//! Where `blocks` keeps its counts, marks and slots, and which blocks get a slot.

use core::ops::Range;

use crate::evaluator::packing::{Fields, GROUP, Planes};
use crate::machine::{Machine, bits_for};

/// What a block has seen.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mark {
    Empty,
    Mixed,
    /// Only this class.
    Uniform(usize),
}

impl Mark {
    /// The numbers that stand for marks. `Uniform(class)` is `UNIFORM + class`.
    const EMPTY: u64 = 0;
    const MIXED: u64 = 1;
    const UNIFORM: u64 = 2;

    #[inline]
    fn from_number(number: u64) -> Self {
        match number {
            Self::EMPTY => Self::Empty,
            Self::MIXED => Self::Mixed,
            _ => Self::Uniform((number - Self::UNIFORM) as usize),
        }
    }

    #[inline]
    fn number(self) -> u64 {
        match self {
            Self::Empty => Self::EMPTY,
            Self::Mixed => Self::MIXED,
            Self::Uniform(class) => Self::UNIFORM + class as u64,
        }
    }
}

/// Room for the letters of one mixed block.
#[derive(Clone, Copy)]
struct Slot {
    /// The word that holds one more than the block's number, or 0 while the slot is free.
    owner: usize,
    letters: Planes,
}

impl Slot {
    /// The words before the letters.
    const HEADER: usize = 1;

    fn block(self, words: &[u64]) -> Option<u64> {
        words[self.owner].checked_sub(1)
    }

    fn give_to(self, words: &mut [u64], block: u64) {
        words[self.owner] = block + 1;
    }
}

/// Where the parts of the summary lie, for one length: a word for the count of each class, a mark
/// for each block, and `2 × depth` slots.
#[derive(Clone, Copy)]
pub(super) struct Layout<'a> {
    pub(super) machine: &'a Machine,
    pub(super) len: u64,
    pub(super) block_len: u64,
    depth: usize,
    marks: Fields,
    first_slot: u64,
    slot_len: u64,
}

impl<'a> Layout<'a> {
    #[inline(always)]
    pub(super) const fn new(machine: &'a Machine, depth: usize, len: u64) -> Self {
        let block_len = len.saturating_sub(1).isqrt() + 1;
        let marks = Fields::new(machine.classes, bits_for(Mark::UNIFORM + machine.classes as u64));
        let first_slot = marks.end(len.div_ceil(block_len));
        let slot_len =
            Slot::HEADER as u64 + block_len.div_ceil(GROUP) * machine.class_bits() as u64;
        Self { machine, len, block_len, depth, marks, first_slot, slot_len }
    }

    /// The size of the summary.
    pub(super) const fn words(self) -> u64 {
        self.first_slot + 2 * self.depth as u64 * self.slot_len
    }

    /// How many letters of each class have come.
    pub(super) fn counts(self, words: &[u64]) -> &[u64] {
        &words[..self.machine.classes]
    }

    #[inline]
    pub(super) fn counts_mut(self, words: &mut [u64]) -> &mut [u64] {
        &mut words[..self.machine.classes]
    }

    #[inline]
    pub(super) fn mark(self, words: &[u64], block: u64) -> Mark {
        Mark::from_number(self.marks.get(words, block))
    }

    #[inline]
    fn set_mark(self, words: &mut [u64], block: u64, mark: Mark) {
        self.marks.set(words, block, mark.number());
    }

    fn slots(self) -> impl Iterator<Item = Slot> + use<> {
        let Self { first_slot, slot_len, .. } = self;
        let bits = self.machine.class_bits();
        (0..2 * self.depth as u64).map(move |index| {
            let owner = (first_slot + index * slot_len) as usize;
            Slot { owner, letters: Planes { start: owner + Slot::HEADER, stride: bits, bits } }
        })
    }

    /// The groups of positions in a slot.
    fn groups(self) -> Range<usize> {
        0..self.block_len.div_ceil(GROUP) as usize
    }

    /// The letters of `block`, if it has a slot.
    pub(super) fn kept(self, words: &[u64], block: u64) -> Option<Planes> {
        let slot = self.slots().find(|slot| slot.block(words) == Some(block))?;
        Some(slot.letters)
    }

    /// Marks that `block` has seen letters, the first of class `first`, and gives the place to
    /// write them if the block is kept.
    #[inline]
    pub(super) fn receive(
        self,
        words: &mut [u64],
        block: u64,
        first: usize,
        all_alike: impl FnOnce() -> bool,
    ) -> Option<Planes> {
        let earlier = match self.mark(words, block) {
            Mark::Mixed => return self.kept(words, block),
            Mark::Uniform(class) => class,
            Mark::Empty => first,
        };
        if earlier == first && all_alike() {
            self.set_mark(words, block, Mark::Uniform(first));
            return None;
        }
        self.set_mark(words, block, Mark::Mixed);
        let slot = self.slot_for(words, block)?;
        slot.give_to(words, block);
        for group in self.groups() {
            slot.letters.fill(words, group, u64::MAX, earlier);
        }
        Some(slot.letters)
    }

    /// A free slot, or else that of the block which `newcomer` makes the median. The median has
    /// `depth` mixed blocks on each side, so it is never needed again.
    fn slot_for(self, words: &[u64], newcomer: u64) -> Option<Slot> {
        if let Some(free) = self.slots().find(|slot| slot.block(words).is_none()) {
            return Some(free);
        }
        let is_median = |block: u64| {
            let mixed = self.slots().filter_map(|slot| slot.block(words)).chain([newcomer]);
            mixed.filter(|&other| other < block).count() == self.depth
        };
        self.slots().find(|slot| slot.block(words).is_some_and(is_median))
    }

    fn block_count(self) -> u64 {
        self.len.div_ceil(self.block_len)
    }

    pub(super) fn marks_name_classes(self, words: &[u64]) -> bool {
        (0..self.block_count()).all(|block| match self.mark(words, block) {
            Mark::Empty | Mark::Mixed => true,
            Mark::Uniform(class) => class < self.machine.classes,
        })
    }

    pub(super) fn slots_belong_to_mixed_blocks(self, words: &[u64]) -> bool {
        let mut owners = self.slots().filter_map(|slot| slot.block(words));
        owners.all(|block| block < self.block_count() && self.mark(words, block) == Mark::Mixed)
    }

    pub(super) fn slots_hold_classes(self, words: &[u64]) -> bool {
        self.slots().all(|slot| {
            self.groups().all(|group| slot.letters.is_valid(words, group, self.machine.classes))
        })
    }
}
