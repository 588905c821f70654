//! The attempts that are alive at one position, in a form that outlives the cache.

use alloc::vec::Vec;
use core::cmp::Ordering;

use super::cache::Bookmark;
use super::engine::Engine;
use super::groups::TRACKS;
use super::resting::Resting;
use crate::set::automaton::{Pattern, Side, State};
use crate::set::packed::{Packed, sort_and_dedup};

/// The states to which the last byte led, before any move that reads nothing. Those moves may depend
/// on the next byte.
#[derive(Clone, Default)]
pub(crate) struct Threads {
    /// The kind of the last byte.
    pub(super) last: Side,
    pub(super) tracks: [Track; TRACKS],
}

/// The threads of some of the patterns, which are stepped as one subset.
#[derive(Clone, Default)]
pub(super) struct Track {
    pub(super) moving: Packed,
    pub(super) resting: Resting,
    /// Where a cache has `moving`, after this kind of byte, unless it has been emptied since.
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
        let mut threads = Self { last, ..Self::default() };
        let mut moving: [Vec<State>; TRACKS] = Default::default();
        for state in states {
            let track = engine.starts.track_of(engine.automaton.pattern_of(state));
            match engine.rests.number(state) {
                Some(rest) => threads.tracks[track].resting.insert(engine.rests.len(), rest),
                None => moving[track].push(state),
            }
        }
        for (track, mut states) in threads.tracks.iter_mut().zip(moving) {
            sort_and_dedup(&mut states);
            track.moving = Packed::from_ascending(&states);
        }
        threads
    }

    pub(crate) fn last(&self) -> Side {
        self.last
    }

    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.tracks.iter().all(Track::is_empty)
    }

    /// Ascending.
    pub(crate) fn states(&self, engine: &Engine) -> Vec<State> {
        let mut states = Vec::new();
        for track in &self.tracks {
            states.extend(track.moving.iter());
            states.extend(track.resting.states(&engine.rests));
        }
        sort_and_dedup(&mut states);
        states
    }

    /// Adds threads that are at the same position.
    pub(crate) fn include(&mut self, other: &Self) {
        for (ours, theirs) in self.tracks.iter_mut().zip(&other.tracks) {
            ours.include(theirs);
        }
    }

    /// Whether `other` has any of them.
    #[inline]
    pub(crate) fn meets(&self, other: &Self) -> bool {
        self.tracks.iter().zip(&other.tracks).any(|(ours, theirs)| {
            ours.resting.meets(&theirs.resting) || ours.moving.meets(&theirs.moving)
        })
    }

    /// Those that `other` has too.
    pub(crate) fn among(&self, other: &Self) -> Self {
        let mut both = Self::none_beside(self);
        for (index, track) in both.tracks.iter_mut().enumerate() {
            let (ours, theirs) = (&self.tracks[index], &other.tracks[index]);
            track.moving = ours.moving.among(&theirs.moving);
            track.resting = ours.resting.among(&theirs.resting);
        }
        both
    }

    /// Those that belong to `patterns`, which ascend.
    pub(crate) fn of_patterns(&self, engine: &Engine, patterns: &[Pattern]) -> Self {
        let is_wanted =
            |&state: &State| patterns.binary_search(&engine.automaton.pattern_of(state)).is_ok();
        let mut wanted = Self::none_beside(self);
        for (track, ours) in wanted.tracks.iter_mut().zip(&self.tracks) {
            track.moving = ours.moving.iter().filter(is_wanted).collect();
            track.resting = ours.resting.of_patterns(&engine.rests, patterns);
        }
        wanted
    }

    /// Takes out the threads that are in the only rest of their pattern.
    pub(crate) fn take_lone_rests(&mut self, engine: &Engine) -> Self {
        let mut taken = Self::none_beside(self);
        for (track, ours) in taken.tracks.iter_mut().zip(&mut self.tracks) {
            track.resting = ours.resting.among(&engine.rests.lone);
            ours.resting.remove(&track.resting);
        }
        taken
    }

    /// Some order of threads at one position, by which equal ones can be brought together.
    pub(crate) fn order(&self, other: &Self) -> Ordering {
        for (ours, theirs) in self.tracks.iter().zip(&other.tracks) {
            if ours.moving != theirs.moving {
                return ours.moving.cmp(&theirs.moving);
            }
            if ours.resting != theirs.resting {
                return ours.resting.cmp(&theirs.resting);
            }
        }
        Ordering::Equal
    }

    pub(crate) fn heap_bytes(&self) -> usize {
        self.tracks.iter().map(|track| track.moving.heap_bytes() + track.resting.heap_bytes()).sum()
    }
}

impl Track {
    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.moving.is_empty() && self.resting.is_empty()
    }

    fn include(&mut self, other: &Self) {
        self.resting.include(&other.resting);
        if self.moving.is_empty() {
            self.moving = other.moving.clone();
            self.bookmark = other.bookmark;
        } else if !other.moving.is_empty() && other.moving != self.moving {
            self.moving = self.moving.iter().chain(other.moving.iter()).collect();
            self.bookmark = Bookmark::default();
        }
    }
}
