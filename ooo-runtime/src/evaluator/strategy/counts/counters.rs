//! A middle that is kept as a counter for each lane and class.

use core::ops::Range;

use crate::base::LONGEST_WORD;
use crate::evaluator::packing::Fields;
use crate::evaluator::strategy::lanes::{for_each_cell, lane_of, masks_pay, rows};
use crate::evaluator::strategy::rebuild::{Rebuilt, Run};
use crate::machine::{Machine, bits_for};

/// Counters that wrap from `threshold + modulus` to `threshold`.
#[derive(Clone, Copy)]
pub(super) struct Counters<'a> {
    pub(super) machine: &'a Machine<'a>,
    pub(super) period: usize,
    pub(super) threshold: u64,
    pub(super) modulus: u64,
}

impl<'a> Counters<'a> {
    /// Counters that no word can bring to their threshold.
    #[inline]
    pub(super) const fn exact(machine: &'a Machine, period: usize) -> Self {
        Self { machine, period, threshold: LONGEST_WORD + 1, modulus: 1 }
    }

    /// The size of the middle.
    #[inline]
    pub(super) const fn words(self) -> u64 {
        self.fields().end(self.len())
    }

    /// How many counters there are.
    #[inline]
    const fn len(self) -> u64 {
        self.period as u64 * self.machine.classes as u64
    }

    /// The first count that is not stored.
    #[inline]
    const fn ceiling(self) -> u64 {
        self.threshold + self.modulus
    }

    #[inline]
    const fn fields(self) -> Fields {
        Fields::new(0, bits_for(self.ceiling()))
    }

    #[inline]
    fn index(self, lane: usize, class: usize) -> u64 {
        lane as u64 * self.machine.classes as u64 + class as u64
    }

    #[inline]
    fn add(self, words: &mut [u64], index: u64, more: u64) {
        let count = self.fields().get(words, index) + more;
        let wrapped = match count.checked_sub(self.ceiling()) {
            None => count,
            // A single letter needs no division.
            Some(_) if more == 1 => self.threshold,
            Some(excess) => self.threshold + excess % self.modulus,
        };
        self.fields().set(words, index, wrapped);
    }

    #[inline]
    pub(super) fn push(self, words: &mut [u64], position: u64, letter: u8) {
        self.add(words, self.index(lane_of(position, self.period), self.machine.class(letter)), 1);
    }

    #[inline(always)]
    pub(super) fn push_slice(self, words: &mut [u64], offset: u64, letters: &[u8]) {
        if masks_pay(self.period.saturating_mul(self.machine.classes), letters.len()) {
            for_each_cell(self.machine, self.period, offset, letters, |lane, class, copies| {
                self.add(words, self.index(lane, class), copies.count());
            });
        } else {
            for (position, &letter) in (offset..).zip(letters) {
                self.push(words, position, letter);
            }
        }
    }

    pub(super) fn merge(self, ours: &mut [u64], theirs: &[u64]) {
        for index in 0..self.len() {
            self.add(ours, index, self.fields().get(theirs, index));
        }
    }

    pub(super) fn is_valid(self, words: &[u64], received: u64) -> bool {
        let counts = || (0..self.len()).map(|index| self.fields().get(words, index));
        counts().sum::<u64>() <= received && counts().all(|count| count < self.ceiling())
    }
}

/// The middle, with each lane sorted.
pub(super) struct Sorted<'a> {
    pub(super) counters: Counters<'a>,
    pub(super) words: &'a [u64],
    pub(super) positions: Range<u64>,
}

impl Rebuilt for Sorted<'_> {
    fn run_at(&self, lane: usize, row: u64) -> Option<Run> {
        let Self { counters, words, .. } = *self;
        let classes = 0..counters.machine.classes;
        let count = |class| counters.fields().get(words, counters.index(lane, class));
        let first_row = rows(self.positions.start, counters.period, lane);
        let end_row = rows(self.positions.end, counters.period, lane);
        let counted: u64 = classes.clone().map(count).sum();
        let mut uncounted = end_row.checked_sub(first_row + counted)?;

        let mut until = first_row;
        for class in classes {
            until += count(class);
            // What capping took off goes to the first letter that reached the threshold.
            if count(class) >= counters.threshold {
                until += uncounted;
                uncounted = 0;
            }
            if row < until {
                return Some(Run { class, until });
            }
        }
        None
    }
}
