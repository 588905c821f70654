//! What a scan does at some position, beside reading the byte there.

use super::groups::Group;
use crate::set::automaton::State;

#[derive(Clone, Copy)]
pub(super) enum Action {
    /// Starts a group of patterns.
    Begin(Group),
    /// Starts one attempt.
    Start(State),
    /// Wakes the thread in a rest, if there is one.
    Exit(u32),
    /// Ends the attempts that are still on their way to a cut.
    DropLeads,
}

#[derive(Clone, Copy)]
pub(super) struct Trigger {
    pub(super) at: usize,
    pub(super) action: Action,
}

impl Trigger {
    #[inline]
    pub(super) fn new(at: usize, action: Action) -> Self {
        Self { at, action }
    }

    /// Past this many, reading every byte is cheaper.
    pub(super) fn most_for(bytes: &[u8]) -> usize {
        64 + bytes.len() / 8
    }
}
