//! The attempts that are alive at one position, in a form that outlives the cache.

use alloc::vec::Vec;
use core::cmp::Ordering;

use super::cache::Bookmark;
use super::engine::Engine;
use super::rests::Resting;
use crate::set::automaton::{Side, State};
use crate::set::packed::{Packed, sort_and_dedup};

/// The states to which the last byte led, before any move that reads nothing. Those moves may depend
/// on the next byte.
#[derive(Clone, Default)]
pub(crate) struct Threads {
    /// The kind of the last byte.
    pub(super) last: Side,
    pub(super) moving: Packed,
    pub(super) resting: Resting,
    /// Where a cache has `last` and `moving`, unless it has been emptied since.
    pub(super) bookmark: Bookmark,
}

impl Threads {
    /// No thread, at the start of the word.
    pub(crate) fn at_the_start() -> Self {
        Self { last: Side::Edge, ..Self::default() }
    }

    /// No thread, at the position where `other` are.
    pub(crate) fn none_beside(other: &Self) -> Self {
        Self { last: other.last, ..Self::default() }
    }

    pub(crate) fn from_states(
        engine: &Engine,
        last: Side,
        states: impl Iterator<Item = State>,
    ) -> Self {
        let mut moving = Vec::new();
        let mut resting = Resting::default();
        for state in states {
            match engine.rests.number(state) {
                Some(rest) => resting.insert(&engine.rests, rest),
                None => moving.push(state),
            }
        }
        Self { last, moving: moving.into_iter().collect(), resting, bookmark: Bookmark::default() }
    }

    pub(crate) fn last(&self) -> Side {
        self.last
    }

    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.moving.is_empty() && self.resting.is_empty()
    }

    /// Ascending.
    pub(crate) fn states(&self, engine: &Engine) -> Vec<State> {
        let mut states = self.moving.to_vec();
        if !self.resting.is_empty() {
            states.extend(self.resting.states(&engine.rests));
            sort_and_dedup(&mut states);
        }
        states
    }

    /// Adds threads that are at the same position.
    pub(crate) fn include(&mut self, other: &Self) {
        self.resting.include(&other.resting);
        if self.moving.is_empty() {
            self.moving = other.moving.clone();
            self.bookmark = other.bookmark;
        } else if !other.moving.is_empty() && other.moving != self.moving {
            self.moving = self.moving.iter().chain(other.moving.iter()).collect();
            self.bookmark = Bookmark::default();
        }
    }

    /// Some order of threads at one position, by which equal ones can be brought together.
    pub(crate) fn order(&self, other: &Self) -> Ordering {
        (&self.moving, &self.resting).cmp(&(&other.moving, &other.resting))
    }

    pub(crate) fn heap_bytes(&self) -> usize {
        self.moving.heap_bytes() + self.resting.heap_bytes()
    }
}
