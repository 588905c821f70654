//! The inner layer of `intervals`: for each group of 64 positions, a word with a bit for those that
//! have come, and then the planes of their classes.

use core::ops::{Deref, DerefMut, Range};

use crate::evaluator::packing::{GROUP, Planes, group_of, groups, low_bits};
use crate::machine::Machine;

const SEEN: usize = 0;
const PLANES: usize = 1;

/// The words of a group.
#[inline]
pub(super) const fn group_len(machine: &Machine) -> usize {
    PLANES + machine.class_bits()
}

/// A view of the groups, with which the summary starts.
pub(super) struct Groups<'a, W> {
    machine: &'a Machine<'a>,
    words: W,
}

impl<'a, W: Deref<Target = [u64]>> Groups<'a, W> {
    #[inline(always)]
    pub(super) fn new(machine: &'a Machine, words: W) -> Self {
        Self { machine, words }
    }

    #[inline(always)]
    fn start(&self, group: usize) -> usize {
        group * group_len(self.machine)
    }

    #[inline(always)]
    fn planes(&self) -> Planes {
        Planes { start: PLANES, stride: group_len(self.machine), bits: self.machine.class_bits() }
    }

    /// A bit for each position of `group` that has come.
    #[inline(always)]
    pub(super) fn seen(&self, group: usize) -> u64 {
        self.words[self.start(group) + SEEN]
    }

    #[inline(always)]
    pub(super) fn has(&self, position: u64) -> bool {
        // Taking the whole group, as `add` does, lets the two share their bounds checks.
        let group = &self.words[self.start(group_of(position))..][..group_len(self.machine)];
        group[SEEN] >> (position % GROUP) & 1 == 1
    }

    /// Whether all of `positions` have come. They start a group, and end one or the word.
    #[inline]
    pub(super) fn has_all(&self, positions: Range<u64>) -> bool {
        let Range { start, end } = positions;
        let whole_groups = group_of(start)..group_of(end);
        let left_over = end % GROUP;
        whole_groups.rev().all(|group| self.seen(group) == u64::MAX)
            && (left_over == 0 || self.seen(group_of(end)) == low_bits(left_over))
    }

    /// Writes a letter of each position's class, for the groups from `first` on.
    #[inline]
    pub(super) fn read(&self, first: usize, letters: &mut [[u8; GROUP as usize]]) {
        self.planes().read(&self.words, self.machine, first, letters);
    }

    /// Whether each position of `group` that has come holds a class, and each other holds 0.
    pub(super) fn holds_classes_where_seen(&self, group: usize) -> bool {
        let planes = &self.words[self.planes().group(group)];
        planes.iter().all(|plane| plane & !self.seen(group) == 0)
            && self.planes().is_valid(&self.words, group, self.machine.classes)
    }
}

impl<W: DerefMut<Target = [u64]>> Groups<'_, W> {
    /// Stores a position that had not come, and tells whether all 64 of its group now have.
    #[inline(always)]
    pub(super) fn add(&mut self, position: u64, class: usize) -> bool {
        let start = self.start(group_of(position));
        let group = &mut self.words[start..][..group_len(self.machine)];
        let bit_for_each_word = class << PLANES | 1 << SEEN;
        for (index, word) in group.iter_mut().enumerate() {
            *word |= ((bit_for_each_word >> index & 1) as u64) << (position % GROUP);
        }
        group[SEEN] == u64::MAX
    }

    #[inline]
    pub(super) fn mark_seen(&mut self, positions: Range<u64>) {
        for (group, inside) in groups(positions) {
            let start = self.start(group);
            self.words[start + SEEN] |= inside;
        }
    }

    /// Stores the classes of `letters`, from `offset` on.
    #[inline]
    pub(super) fn write(&mut self, offset: u64, letters: &[u8]) {
        self.planes().write(&mut self.words, self.machine, offset, letters);
    }

    /// Takes what `other` has of `positions`, which start a group, and tells whether it has any.
    #[inline]
    pub(super) fn merge(&mut self, other: &Groups<&[u64]>, positions: Range<u64>) -> bool {
        let end_group = positions.end.div_ceil(GROUP) as usize;
        let span = self.start(group_of(positions.start))..self.start(end_group);
        let mut added = 0;
        for (ours, theirs) in self.words[span.clone()].iter_mut().zip(&other.words[span]) {
            *ours |= theirs;
            added |= theirs;
        }
        added != 0
    }
}

/// The first of `positions` that has a bit in the word that `bits_of` gives for its group.
#[inline]
pub(super) fn first_where(positions: Range<u64>, bits_of: impl Fn(usize) -> u64) -> Option<u64> {
    for (group, inside) in groups(positions) {
        let found = bits_of(group) & inside;
        if found != 0 {
            return Some(group as u64 * GROUP + u64::from(found.trailing_zeros()));
        }
    }
    None
}
