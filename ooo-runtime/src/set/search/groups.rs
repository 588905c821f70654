//! Patterns that start together, unfiltered.
//!
//! No bytes are kept for the next chunk, so near the end of one, attempts must start before their
//! window has been seen. Most patterns need that for a few bytes. The others need it for longer, and
//! count or loop meanwhile. In one subset each count would multiply the states of all the rest, so
//! they have a *track* of their own.

use alloc::vec;
use alloc::vec::Vec;

use super::cuts::Lead;
use super::trigger::{Action, Trigger};
use crate::set::automaton::{Bytes, State};

pub(super) const TRACKS: usize = 2;
pub(super) const NEAR: usize = 0;
pub(super) const FAR: usize = 1;

/// The farthest from the end that patterns on the near track begin.
const NEAR_REACH: usize = 24;

#[derive(Clone, Copy)]
pub(super) struct Group(pub(super) usize);

impl Group {
    pub(super) const COUNT: usize = 16;

    /// For each track, the patterns that assert or match before reading a byte, and so care what
    /// comes before a piece. These start at one position only. Every other group, once begun, starts
    /// at each.
    pub(super) const BOUNDARIES: [Self; TRACKS] = [Self(0), Self(1)];

    const NEAR: Self = Self(2);

    /// Those that no filter helps.
    const WEAK: Self = Self(3);

    /// Each later group has the patterns that read the same bytes on the way to their windows.
    const FIRST_FAR: usize = 4;
}

#[derive(Clone)]
struct Members {
    starts: Vec<State>,
    /// A lead that allows whatever any of theirs does.
    lead: Lead,
    /// The most bytes that the filter needs to see one of their windows.
    needs: usize,
}

impl Members {
    const NONE: Self = Self { starts: Vec::new(), lead: Lead::NONE, needs: 0 };
}

pub(super) struct Groups(Vec<Members>);

impl Groups {
    pub(super) fn new() -> Self {
        Self(vec![Members::NONE; Group::FIRST_FAR])
    }

    /// Adds a pattern whose windows the filter sees within `needs` bytes, and gives its track.
    pub(super) fn add(&mut self, start: State, mut lead: Lead, needs: usize) -> usize {
        if lead.most.saturating_add(needs) <= NEAR_REACH {
            // Looking back would cost more than it saves.
            lead.bytes = Bytes::ALL;
            self.add_to(Group::NEAR, start, lead, needs);
            return NEAR;
        }
        let group = self.far_group_for(lead);
        self.add_to(group, start, lead, needs);
        FAR
    }

    /// Adds a pattern that has no useful window, and gives its track.
    pub(super) fn add_weak(&mut self, start: State) -> usize {
        self.add_to(Group::WEAK, start, Lead::ANY, 0);
        FAR
    }

    pub(super) fn add_to_boundary(&mut self, start: State, track: usize) {
        self.0[Group::BOUNDARIES[track].0].starts.push(start);
    }

    pub(super) fn members(&self, group: Group) -> &[State] {
        &self.0[group.0].starts
    }

    pub(super) fn schedule_boundary(&self, triggers: &mut [Vec<Trigger>; TRACKS]) {
        for (group, triggers) in Group::BOUNDARIES.into_iter().zip(triggers) {
            if !self.members(group).is_empty() {
                triggers.push(Trigger::new(0, Action::Begin(group)));
            }
        }
    }

    /// Begins each group in time for the attempts that a filter cannot see in `bytes`. With no bytes,
    /// that is at once.
    #[inline]
    pub(super) fn schedule(&self, bytes: &[u8], triggers: &mut [Vec<Trigger>; TRACKS]) {
        for (number, members) in self.0.iter().enumerate().skip(Group::NEAR.0) {
            if members.starts.is_empty() {
                continue;
            }
            let unseen = (bytes.len() + 1).saturating_sub(members.needs).min(bytes.len());
            let at = members.lead.earliest_start(&bytes[..unseen]);
            let track = if number == Group::NEAR.0 { NEAR } else { FAR };
            triggers[track].push(Trigger::new(at, Action::Begin(Group(number))));
        }
    }

    /// Once there is no room for more, the last group takes all newcomers.
    fn far_group_for(&mut self, lead: Lead) -> Group {
        let far = &self.0[Group::FIRST_FAR..];
        let unlike = far.iter().take_while(|group| group.lead.bytes != lead.bytes).count();
        let number = (Group::FIRST_FAR + unlike).min(Group::COUNT - 1);
        if number == self.0.len() {
            self.0.push(Members::NONE);
        }
        Group(number)
    }

    fn add_to(&mut self, group: Group, start: State, lead: Lead, needs: usize) {
        let members = &mut self.0[group.0];
        members.starts.push(start);
        members.lead.bytes = members.lead.bytes | lead.bytes;
        members.lead.most = members.lead.most.max(lead.most);
        members.needs = members.needs.max(needs);
    }
}
