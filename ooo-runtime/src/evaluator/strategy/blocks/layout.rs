//! Where `blocks` keeps its counts, marks and slots, and which blocks get a slot.

use core::ops::Range;

use crate::evaluator::packing::{Fields, GROUP, Planes};
use crate::evaluator::strategy::lanes::{Comb, lane_of};
use crate::machine::{Machine, bits_for};

/// What one lane of a block has seen.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mark {
    Empty,
    /// Some lane has seen two classes. All the lanes of a block have this mark, or none.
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

/// Where the parts of the summary lie, for one length: a word for the count of each class in each
/// lane, a mark for each lane of each block, and `2 × depth` slots.
#[derive(Clone, Copy)]
pub(super) struct Layout<'a> {
    pub(super) machine: &'a Machine<'a>,
    pub(super) len: u64,
    /// A multiple of the period.
    pub(super) block_len: u64,
    pub(super) period: usize,
    depth: usize,
    marks: Fields,
    first_slot: u64,
    slot_len: u64,
}

impl<'a> Layout<'a> {
    #[inline(always)]
    pub(super) const fn new(machine: &'a Machine, depth: usize, period: usize, len: u64) -> Self {
        let lanes = period as u64;
        // This length balances the marks against the slots.
        let block_len = lanes * (len.div_ceil(lanes).saturating_sub(1).isqrt() + 1);
        let mark_bits = bits_for(Mark::UNIFORM + machine.classes as u64);
        let marks = Fields::new(period * machine.classes, mark_bits);
        let first_slot = marks.end(len.div_ceil(block_len) * lanes);
        let slot_len =
            Slot::HEADER as u64 + block_len.div_ceil(GROUP) * machine.class_bits() as u64;
        Self { machine, len, block_len, period, depth, marks, first_slot, slot_len }
    }

    /// The size of the summary.
    pub(super) const fn words(self) -> u64 {
        self.first_slot + 2 * self.depth as u64 * self.slot_len
    }

    /// How many letters have come, by lane and then by class.
    pub(super) fn counts(self, words: &[u64]) -> &[u64] {
        &words[..self.period * self.machine.classes]
    }

    #[inline]
    pub(super) fn counts_mut(self, words: &mut [u64]) -> &mut [u64] {
        &mut words[..self.period * self.machine.classes]
    }

    #[inline]
    pub(super) fn mark(self, words: &[u64], block: u64, lane: usize) -> Mark {
        Mark::from_number(self.marks.get(words, block * self.period as u64 + lane as u64))
    }

    #[inline]
    fn set_mark(self, words: &mut [u64], block: u64, lane: usize, mark: Mark) {
        self.marks.set(words, block * self.period as u64 + lane as u64, mark.number());
    }

    #[inline]
    pub(super) fn is_mixed(self, words: &[u64], block: u64) -> bool {
        self.mark(words, block, 0) == Mark::Mixed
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

    /// Marks that `block` has seen letters from `position` on, and gives the place to write them if
    /// the block is kept. `first_row` has the first letters, up to one for each lane, and
    /// `rest_repeats` tells whether every other has the class of the one a period before it.
    #[inline(always)]
    pub(super) fn receive(
        self,
        words: &mut [u64],
        block: u64,
        position: u64,
        first_row: &[u8],
        rest_repeats: impl FnOnce() -> bool,
    ) -> Option<Planes> {
        let mut fits_marks = true;
        for (position, &letter) in (position..).zip(first_row) {
            let lane = lane_of(position, self.period);
            let class = self.machine.class(letter);
            match self.mark(words, block, lane) {
                Mark::Mixed => return self.kept(words, block),
                Mark::Uniform(earlier) => fits_marks &= earlier == class,
                Mark::Empty => self.set_mark(words, block, lane, Mark::Uniform(class)),
            }
        }
        if fits_marks && rest_repeats() { None } else { self.turn_mixed(words, block) }
    }

    fn turn_mixed(self, words: &mut [u64], block: u64) -> Option<Planes> {
        let slot = self.slot_for(words, block);
        if let Some(slot) = slot {
            slot.give_to(words, block);
            self.spell_out_marks(words, block, slot.letters);
        }
        for lane in 0..self.period {
            self.set_mark(words, block, lane, Mark::Mixed);
        }
        slot.map(|slot| slot.letters)
    }

    /// Fills each lane of `letters` with the class of its mark, or with class 0 if it has none.
    fn spell_out_marks(self, words: &mut [u64], block: u64, letters: Planes) {
        let comb = Comb::new(self.period);
        for group in self.groups() {
            if let Some(alike) = group.checked_sub(self.period) {
                words.copy_within(letters.group(alike), letters.group(group).start);
                continue;
            }
            for first in 0..self.period.min(GROUP as usize) {
                let lane = lane_of(group as u64 * GROUP + first as u64, self.period);
                let class = match self.mark(words, block, lane) {
                    Mark::Uniform(class) => class,
                    Mark::Empty | Mark::Mixed => 0,
                };
                letters.fill(words, group, comb.starting_at(first), class);
            }
        }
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

    /// Whether each mark names a class if any, and the lanes of each block agree on being mixed.
    pub(super) fn marks_are_valid(self, words: &[u64]) -> bool {
        (0..self.block_count()).all(|block| {
            let is_mixed = self.is_mixed(words, block);
            (0..self.period).all(|lane| match self.mark(words, block, lane) {
                Mark::Mixed => is_mixed,
                Mark::Empty => !is_mixed,
                Mark::Uniform(class) => !is_mixed && class < self.machine.classes,
            })
        })
    }

    pub(super) fn slots_belong_to_mixed_blocks(self, words: &[u64]) -> bool {
        let mut owners = self.slots().filter_map(|slot| slot.block(words));
        owners.all(|block| block < self.block_count() && self.is_mixed(words, block))
    }

    pub(super) fn slots_hold_classes(self, words: &[u64]) -> bool {
        self.slots().all(|slot| {
            self.groups().all(|group| slot.letters.is_valid(words, group, self.machine.classes))
        })
    }
}
