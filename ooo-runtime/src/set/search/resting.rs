//! Which rests have a thread.

use alloc::boxed::Box;
use alloc::vec;

use super::rests::Rests;
use crate::set::automaton::{Pattern, State};
use crate::set::bits;

/// A bit for each rest that has a thread. Outside a watch, it has no words while there is none.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Resting(Box<[u64]>);

impl Resting {
    /// Out of `count` rests.
    pub(super) fn of(count: usize, rests: impl Iterator<Item = u32>) -> Self {
        let mut resting = Self::default();
        for rest in rests {
            resting.insert(count, rest);
        }
        resting
    }

    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Out of `count` rests.
    pub(super) fn insert(&mut self, count: usize, rest: u32) {
        if self.is_empty() {
            self.0 = vec![0; count.div_ceil(64)].into();
        }
        bits::set(&mut self.0, rest as usize);
    }

    pub(super) fn include(&mut self, other: &Self) {
        if self.is_empty() {
            self.clone_from(other);
        }
        for (ours, theirs) in self.0.iter_mut().zip(&other.0) {
            *ours |= theirs;
        }
    }

    /// Keeps its words, even if none has a bit left.
    pub(super) fn remove(&mut self, other: &Self) {
        for (ours, theirs) in self.0.iter_mut().zip(&other.0) {
            *ours &= !theirs;
        }
    }

    /// Drops its words if none has a bit.
    pub(super) fn shrink(&mut self) {
        if self.0.iter().all(|&word| word == 0) {
            *self = Self::default();
        }
    }

    pub(super) fn among(&self, other: &Self) -> Self {
        if !self.meets(other) {
            return Self::default();
        }
        Self(self.words_among(other).collect())
    }

    pub(super) fn of_patterns(&self, rests: &Rests, patterns: &[Pattern]) -> Self {
        let wanted = patterns.iter().flat_map(|&pattern| rests.of_pattern(pattern));
        Self::of(rests.len(), wanted.filter(|&rest| self.has(rest)))
    }

    /// The words of those that `other` has too.
    #[inline]
    pub(super) fn words_among(&self, other: &Self) -> impl Iterator<Item = u64> {
        self.0.iter().zip(&other.0).map(|(ours, theirs)| ours & theirs)
    }

    /// Their numbers.
    #[inline]
    pub(super) fn shared_with(&self, other: &Self) -> impl Iterator<Item = u32> {
        bits::ones(self.words_among(other)).map(|rest| rest as u32)
    }

    #[inline]
    pub(super) fn words(&self) -> &[u64] {
        &self.0
    }

    /// Ascending.
    pub(super) fn states(&self, rests: &Rests) -> impl Iterator<Item = State> {
        bits::ones(self.0.iter().copied()).map(|rest| rests.state(rest as u32))
    }

    pub(super) fn heap_bytes(&self) -> usize {
        size_of_val(&*self.0)
    }

    #[inline]
    pub(super) fn has(&self, rest: u32) -> bool {
        bits::has(&self.0, rest as usize)
    }

    #[inline]
    pub(super) fn meets(&self, other: &Self) -> bool {
        self.words_among(other).fold(0, |any, word| any | word) != 0
    }
}
