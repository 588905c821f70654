//! One state of the deterministic automaton that the cache builds as it goes.

use alloc::vec::Vec;

use super::groups::Group;
use crate::set::automaton::{Pattern, Side, State};

/// Which attempts start at a position, and whether threads are taken out to rest.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Mode {
    /// A bit for each group that has begun.
    groups: u16,
    pub(super) is_restless: bool,
}

impl Mode {
    pub(super) fn with(self, group: Group) -> Self {
        Self { groups: self.groups | 1 << group.0, ..self }
    }

    pub(super) fn with_boundaries(self) -> Self {
        Group::BOUNDARIES.into_iter().fold(self, Self::with)
    }

    /// The mode at the next position.
    pub(super) fn after_a_byte(self) -> Self {
        Self { groups: self.groups & !Self::default().with_boundaries().groups, ..self }
    }

    pub(super) fn groups(self) -> impl Iterator<Item = Group> {
        crate::set::bits::ones_of(self.groups.into()).map(Group)
    }
}

/// Each list ascends.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Subset<'a> {
    pub(super) last: Side,
    pub(super) mode: Mode,
    pub(super) threads: &'a [State],
    /// The patterns that matched before the last byte. That byte was needed to tell.
    pub(super) matched: &'a [Pattern],
    /// The rests that threads have just reached.
    pub(super) rested: &'a [u32],
}

impl Subset<'_> {
    /// No thread moves and none will start.
    pub(super) fn idle(last: Side) -> Self {
        Self { last, mode: Mode::default(), threads: &[], matched: &[], rested: &[] }
    }
}

/// A subset that is being worked out.
#[derive(Default)]
pub(super) struct Draft {
    pub(super) last: Side,
    pub(super) mode: Mode,
    pub(super) threads: Vec<State>,
    pub(super) matched: Vec<Pattern>,
    pub(super) rested: Vec<u32>,
}

impl Draft {
    pub(super) fn begin(&mut self, last: Side, mode: Mode) {
        self.last = last;
        self.mode = mode;
        self.threads.clear();
        self.matched.clear();
        self.rested.clear();
    }

    pub(super) fn as_subset(&self) -> Subset<'_> {
        Subset {
            last: self.last,
            mode: self.mode,
            threads: &self.threads,
            matched: &self.matched,
            rested: &self.rested,
        }
    }
}
