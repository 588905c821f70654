//! A declaration's weights, and how to read them.

use super::trail::Trail;
use crate::base::snapshot::Stamp;
use crate::machine::{Machine, State};

/// The machine of a declaration's streams and parts, under `locate` or with a count.
#[derive(Debug)]
pub struct Weighted<'a> {
    /// It has no multiplication table, and letters that differ in being counted are in different
    /// classes. Its states are those of the declaration's own machine.
    pub machine: &'a Machine<'a>,
    /// Identifies the machine and its weights in snapshots.
    pub stamp: Stamp,
    /// Whether undecided steps are summed.
    pub locates: bool,
    /// For each class, 1 or 0 for each state: whether that step is counted. Empty if there is no
    /// count.
    pub counted: &'a [u8],
    /// Whether a step from some sink is counted.
    pub counts_in_a_sink: bool,
    /// The bytes of [`Shuffles::of_undecided`](crate::machine::Shuffles::of_undecided), if it locates.
    pub undecided_rows: &'a [u8],
    /// The bytes of [`Shuffles::of_counts`](crate::machine::Shuffles::of_counts), if it counts.
    pub count_rows: &'a [u8],
}

impl Weighted<'_> {
    #[inline]
    pub(crate) const fn counts(&self) -> bool {
        !self.counted.is_empty()
    }

    /// How many sums there are: 1 or 2.
    #[inline]
    pub(crate) const fn sums(&self) -> usize {
        self.locates as usize + self.counts() as usize
    }

    /// Whether no letter can change a trail that is in `state`.
    #[inline]
    pub(crate) fn is_spent(&self, state: State) -> bool {
        !self.counts_in_a_sink && self.machine.is_sink(state)
    }

    /// Where `class` leads from `state`, and 1 if that is counted. There must be a count.
    #[inline(always)]
    pub(crate) fn counted_step(&self, state: State, class: usize) -> (State, usize) {
        let count = self.counted[class * self.machine.states + usize::from(state)];
        (self.machine.step(state, class), count.into())
    }

    /// `trail`, one step longer.
    #[inline]
    pub(crate) fn step(&self, trail: Trail, class: usize) -> Trail {
        let (state, count) = if self.counts() {
            self.counted_step(trail.state, class)
        } else {
            (self.machine.step(trail.state, class), 0)
        };
        let undecided = self.locates && !self.machine.is_sink(trail.state);
        trail.then(Trail { state, undecided: undecided.into(), count: count as u64 })
    }

    /// `trail` and then `letters`, one by one.
    #[inline]
    pub(crate) fn walk(&self, mut trail: Trail, letters: &[u8]) -> Trail {
        for &letter in letters {
            trail = self.step(trail, self.machine.class(letter));
        }
        trail
    }

    /// Whether `len` letters can give `trail` from `from`, as far as that is quick to see.
    pub(crate) fn may_lead(&self, from: State, trail: Trail, len: u64) -> bool {
        if !self.machine.may_lead(from, trail.state) || trail.count > len {
            false
        } else if !self.locates || self.machine.is_sink(from) {
            trail.undecided == 0
        } else if self.machine.is_sink(trail.state) {
            (1..=len).contains(&trail.undecided)
        } else {
            trail.undecided == len
        }
    }
}
