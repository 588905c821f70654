//! Patterns that start together, unfiltered.
//!
//! No bytes are kept for the next chunk, so near the end of one, attempts must start before their
//! window has been seen. Most patterns need that for a few bytes. The others need it for longer, and
//! count or loop meanwhile. In one subset each count would multiply the states of all the rest, so
//! they have a *track* of their own.

use alloc::vec;
use alloc::vec::Vec;
use core::mem;

use super::cuts::{Lead, LookBack};
use super::seeker::Seeker;
use super::trigger::{Action, Trigger};
use crate::set::automaton::{Bytes, State};
use crate::set::filter::{Beginnings, Prefixes, share_of};

pub(super) const TRACKS: usize = 2;
pub(super) const NEAR: usize = 0;
pub(super) const FAR: usize = 1;

/// The farthest from the end that patterns on the near track begin.
const NEAR_REACH: usize = 24;

/// The share of positions below which a group's first bytes are sought.
const RARE_OPENING: f32 = 0.05;

/// The most attempts of a group that start singly near one end.
const MOST_OPENINGS: usize = 16;

#[derive(Clone, Copy)]
pub(super) struct Group(pub(super) usize);

impl Group {
    pub(super) const COUNT: usize = 16;

    /// For each track, the patterns that assert or match before reading a byte, and so care what
    /// comes before a piece. These start at one position only.
    pub(super) const BOUNDARIES: [Self; TRACKS] = [Self(0), Self(1)];

    /// Those that are soon seen and can begin in few ways, and the others that are soon seen.
    const NEAR: Self = Self(2);
    const VAGUE: Self = Self(3);

    /// Those that no filter helps.
    const WEAK: Self = Self(4);

    /// Each later group has the patterns that read the same bytes on the way to their windows.
    const FIRST_FAR: usize = 5;

    fn track(self) -> usize {
        if self.0 < Self::WEAK.0 { NEAR } else { FAR }
    }
}

/// What the groups must know of a pattern that has windows, or of one of its branches.
pub(super) struct Member {
    pub(super) start: State,
    pub(super) first_bytes: Bytes,
    pub(super) lead: Lead,
    /// The most bytes that the filter needs to see one of its windows.
    pub(super) needs: usize,
    /// How an attempt can begin, and how one of those windows can.
    pub(super) at_the_start: Prefixes,
    pub(super) at_the_cut: Prefixes,
}

impl Member {
    /// How far from the end the filter may miss that one of its attempts must start.
    fn reach(&self) -> usize {
        self.lead.most.saturating_add(self.needs)
    }

    pub(super) fn is_far(&self) -> bool {
        self.reach() > NEAR_REACH
    }
}

#[derive(Clone)]
struct Members {
    starts: Vec<State>,
    first_bytes: Bytes,
    /// A lead that allows whatever any of theirs does.
    lead: Lead,
    /// The most bytes that the filter needs to see one of their windows.
    needs: usize,
    look_back: LookBack,
    /// Finds their first bytes, if those are so rare that it pays to skip to them.
    openings: Option<Seeker>,
    /// How their windows can begin, until that has been made a sieve.
    prefixes: Prefixes,
    beginnings: Beginnings,
}

impl Members {
    fn none() -> Self {
        Self {
            starts: Vec::new(),
            first_bytes: Bytes::NONE,
            lead: Lead::NONE,
            needs: 0,
            look_back: Lead::NONE.look_back(),
            openings: None,
            prefixes: Prefixes::default(),
            beginnings: Beginnings::default(),
        }
    }

    fn add(&mut self, member: Member) {
        self.starts.push(member.start);
        self.first_bytes = self.first_bytes | member.first_bytes;
        self.lead.bytes = self.lead.bytes | member.lead.bytes;
        self.lead.most = self.lead.most.max(member.lead.most);
        self.needs = self.needs.max(member.needs);
        self.prefixes.include(member.at_the_cut);
    }

    fn finish(&mut self) {
        self.look_back = self.lead.look_back();
        let is_rare = self.first_bytes != Bytes::ALL && share_of(self.first_bytes) < RARE_OPENING;
        self.openings = is_rare.then(|| Seeker::new(self.first_bytes));
        self.beginnings = Beginnings::new(&mem::take(&mut self.prefixes));
    }

    /// The first position at which the filter may have missed one of their windows.
    #[inline]
    fn first_unseen(&self, bytes: &[u8]) -> usize {
        let hidden = (bytes.len() + 1).saturating_sub(self.needs).min(bytes.len());
        bytes.len().min(hidden + self.beginnings.find(&bytes[hidden..]).trailing_zeros() as usize)
    }

    /// Starts single attempts from `at` on while those are few, so that a pass can skip between them.
    /// Gives the position from which the group must begin after all.
    #[inline]
    fn open(&self, bytes: &[u8], mut at: usize, triggers: &mut Vec<Trigger>) -> Option<usize> {
        let Some(openings) = &self.openings else { return Some(at) };
        for _ in 0..MOST_OPENINGS / self.starts.len() {
            at += openings.first_in(&bytes[at..])?;
            triggers
                .extend(self.starts.iter().map(|&start| Trigger::new(at, Action::Start(start))));
            at += 1;
        }
        Some(at + openings.first_in(&bytes[at..])?)
    }
}

pub(super) struct Groups(Vec<Members>);

impl Groups {
    pub(super) fn new() -> Self {
        Self(vec![Members::none(); Group::FIRST_FAR])
    }

    /// Adds a member to a track, which must be the far one if the member is far.
    pub(super) fn add(&mut self, mut member: Member, track: usize) {
        let group = if track == FAR {
            self.far_group_for(member.lead)
        } else {
            // It is as if its windows lay at its start, and were slow to be seen.
            member.at_the_cut = mem::take(&mut member.at_the_start);
            member.needs = member.reach();
            member.lead = Lead::NONE;
            // Seeking would cost more than it saves.
            member.first_bytes = Bytes::ALL;
            if member.at_the_cut.is_vague() { Group::VAGUE } else { Group::NEAR }
        };
        self.0[group.0].add(member);
    }

    /// Adds a pattern that has no useful window, and gives its track.
    pub(super) fn add_weak(&mut self, start: State) -> usize {
        self.0[Group::WEAK.0].add(Member {
            start,
            first_bytes: Bytes::ALL,
            lead: Lead::ANY,
            needs: 0,
            at_the_start: Prefixes::default(),
            at_the_cut: Prefixes::default(),
        });
        Group::WEAK.track()
    }

    /// Makes the groups ready for use, once all patterns have been added.
    pub(super) fn finish(&mut self) {
        for members in &mut self.0 {
            members.finish();
        }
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

    /// Starts every attempt, unfiltered.
    pub(super) fn schedule_all(&self, triggers: &mut [Vec<Trigger>; TRACKS]) {
        for (group, _) in self.in_use() {
            triggers[group.track()].push(Trigger::new(0, Action::Begin(group)));
        }
    }

    /// Starts the attempts that a filter cannot see in `bytes`. Tells whether one on the far track
    /// that started earlier may be among them.
    #[inline]
    pub(super) fn schedule(&self, bytes: &[u8], triggers: &mut [Vec<Trigger>; TRACKS]) -> bool {
        let mut reaches_back = false;
        for (group, members) in self.in_use() {
            let triggers = &mut triggers[group.track()];
            let unseen = members.first_unseen(bytes);
            let earliest = members.look_back.earliest_start(&bytes[..unseen]);
            reaches_back |= earliest == 0 && group.0 >= Group::FIRST_FAR;
            if earliest < bytes.len()
                && let Some(at) = members.open(bytes, earliest, triggers)
            {
                triggers.push(Trigger::new(at, Action::Begin(group)));
            }
        }
        reaches_back
    }

    /// Without the boundaries.
    #[inline]
    fn in_use(&self) -> impl Iterator<Item = (Group, &Members)> {
        let all = (0..).map(Group).zip(&self.0).skip(Group::NEAR.0);
        all.filter(|(_, members)| !members.starts.is_empty())
    }

    /// Once there is no room for more, the last group takes all newcomers.
    fn far_group_for(&mut self, lead: Lead) -> Group {
        let far = &self.0[Group::FIRST_FAR..];
        let unlike = far.iter().take_while(|group| group.lead.bytes != lead.bytes).count();
        let number = (Group::FIRST_FAR + unlike).min(Group::COUNT - 1);
        if number == self.0.len() {
            self.0.push(Members::none());
        }
        Group(number)
    }
}
