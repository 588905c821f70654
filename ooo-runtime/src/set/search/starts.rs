//! Where attempts start.
//!
//! Where the filter finds a window of a pattern's cut, attempts start as far back as its lead allows.
//! Near the end of the bytes, where the filter cannot see, whole groups start instead. Those
//! attempts are dropped at the start of the next bytes, unless the filter finds a window for them there.

use alloc::vec;
use alloc::vec::Vec;

use super::cuts::{Cut, Lead, LookBack};
use super::groups::{FAR, Groups, Member, NEAR, TRACKS};
use super::rests::RareExit;
use super::trigger::{Action, Trigger};
use crate::machine::fold::Cpu;
use crate::set::automaton::{Automaton, Bytes, Kind, Pattern, State, Walker};
use crate::set::bits;
use crate::set::filter::{Crowded, Filter, Hit, PathFinder, Prefixes, Space};

/// What to do on finding a window.
struct Cue {
    pattern: Pattern,
    start: State,
    cut: State,
    lead: Lead,
    look_back: LookBack,
    first_bytes: Bytes,
}

pub(super) struct Starts {
    filter: Filter,
    cues: Vec<Cue>,
    cue_of_window: Vec<usize>,
    /// For the windows after those, a rest and its track.
    exits: Vec<(u32, usize)>,
    pub(super) groups: Groups,
    /// For each pattern.
    tracks: Vec<usize>,
    /// A bit for each cut that has a window, and for the states that lead to it.
    leads: Vec<u64>,
}

impl Starts {
    pub(super) fn new(
        automaton: &Automaton,
        finder: &mut PathFinder,
        exits: Vec<RareExit>,
    ) -> Self {
        let mut groups = Groups::new();
        let mut tracks = vec![NEAR; automaton.patterns().len()];
        let mut cues = Vec::new();
        let mut members = Vec::new();
        let mut windows = Vec::new();
        let mut cue_of_window = Vec::new();
        for pattern in automaton.patterns() {
            let Some(cuts) = Cut::best(automaton, finder, pattern) else {
                tracks[pattern as usize] = groups.add_weak(automaton.start(pattern));
                continue;
            };
            // One with no window is anchored, and starts only at the boundary.
            for cut in cuts.into_iter().filter(|cut| !cut.windows.is_empty()) {
                let (start, lead) = (cut.start, cut.lead);
                let first_bytes = finder.first_bytes(start);
                let (at_the_start, at_the_cut) = (cut.prefixes, Prefixes::of(&cut.windows));
                members.push(Member {
                    start,
                    first_bytes,
                    lead,
                    needs: 0,
                    at_the_start,
                    at_the_cut,
                });
                windows.extend(cut.windows);
                cue_of_window.resize(windows.len(), cues.len());
                let look_back = lead.look_back();
                cues.push(Cue { pattern, start, cut: cut.state, lead, look_back, first_bytes });
            }
        }

        windows.extend(exits.iter().map(|exit| exit.window.clone()));
        let filter = Filter::new(&windows);
        for (window, &cue) in cue_of_window.iter().enumerate() {
            members[cue].needs = members[cue].needs.max(filter.needs(window));
        }
        for (cue, member) in cues.iter().zip(&members) {
            if member.is_far() {
                tracks[cue.pattern as usize] = FAR;
            }
        }
        let mut leads = vec![0; automaton.states().len().div_ceil(64)];
        for (cue, member) in cues.iter().zip(members) {
            groups.add(member, tracks[cue.pattern as usize]);
            mark_lead(automaton, cue, &mut leads);
        }
        groups.finish();

        let mut walker = Walker::new(automaton);
        for (pattern, &track) in automaton.patterns().zip(&tracks) {
            if cares_for_boundary(automaton, &mut walker, automaton.start(pattern)) {
                groups.add_to_boundary(automaton.start(pattern), track);
            }
        }
        let exits = exits.iter().map(|exit| (exit.rest, tracks[exit.pattern as usize])).collect();
        Self { filter, cues, cue_of_window, exits, groups, tracks, leads }
    }

    /// The most bytes that the filter needs to see a rare exit.
    pub(super) fn exit_needs(&self) -> usize {
        let windows = (self.cue_of_window.len()..).take(self.exits.len());
        windows.map(|window| self.filter.needs(window)).max().unwrap_or(0)
    }

    #[inline]
    pub(super) fn track_of(&self, pattern: Pattern) -> usize {
        self.tracks[pattern as usize]
    }

    pub(super) fn is_in_a_lead(&self, state: State) -> bool {
        bits::has(&self.leads, state as usize)
    }

    /// Fills `triggers` so that they start every attempt that can match in `bytes` or outlast them.
    /// Tells whether they have the rare exits too.
    #[inline]
    pub(super) fn schedule(
        &self,
        cpu: Cpu,
        bytes: &[u8],
        space: &mut Space,
        hits: &mut Vec<Hit>,
        has_far_threads: bool,
        triggers: &mut [Vec<Trigger>; TRACKS],
    ) -> bool {
        let Ok(mut reaches_back) = self.schedule_cued(cpu, bytes, space, hits, triggers) else {
            *triggers = Default::default();
            self.groups.schedule_all(triggers);
            return false;
        };
        reaches_back |= self.groups.schedule(bytes, triggers);
        if has_far_threads && !reaches_back {
            triggers[FAR].push(Trigger::new(0, Action::DropLeads));
        }
        true
    }

    /// Tells whether an attempt on the far track that started before `bytes` may reach a window.
    fn schedule_cued(
        &self,
        cpu: Cpu,
        bytes: &[u8],
        space: &mut Space,
        hits: &mut Vec<Hit>,
        triggers: &mut [Vec<Trigger>; TRACKS],
    ) -> Result<bool, Crowded> {
        hits.clear();
        self.filter.find(cpu, bytes, space, hits)?;
        // Many hits may each look back over one long lead.
        let mut looks_left = 1024 + 4 * bytes.len();
        let mut reaches_back = false;
        for hit in hits {
            if let Some(exit) = hit.window.checked_sub(self.cue_of_window.len()) {
                let (rest, track) = self.exits[exit];
                triggers[track].push(Trigger::new(hit.position, Action::Exit(rest)));
                continue;
            }
            let cue = &self.cues[self.cue_of_window[hit.window]];
            let track = self.track_of(cue.pattern);
            let earliest = cue.look_back.earliest_start(&bytes[..hit.position]);
            looks_left = looks_left.checked_sub(hit.position - earliest).ok_or(Crowded)?;
            reaches_back |= earliest == 0 && track == FAR;
            let Some(latest) = hit.position.checked_sub(cue.lead.least) else { continue };
            let triggers = &mut triggers[track];
            for (at, &byte) in bytes[..=latest].iter().enumerate().skip(earliest) {
                if cue.first_bytes.contains(byte) {
                    triggers.push(Trigger::new(at, Action::Start(cue.start)));
                }
            }
            if triggers.len() > Trigger::most_for(bytes) {
                return Err(Crowded);
            }
        }
        Ok(reaches_back)
    }
}

/// Sets the bits of the cut, and of the states from which every way to a match passes it.
fn mark_lead(automaton: &Automaton, cue: &Cue, leads: &mut [u64]) {
    let mut states = vec![cue.start];
    while let Some(state) = states.pop() {
        if bits::has(leads, state as usize) {
            continue;
        }
        bits::set(leads, state as usize);
        if state != cue.cut {
            states.extend(automaton.moves(state).iter().map(|step| step.to));
        }
    }
}

fn cares_for_boundary(automaton: &Automaton, walker: &mut Walker, start: State) -> bool {
    let mut cares = false;
    walker.close(
        automaton,
        &[start],
        |_| false,
        |_, kind| {
            cares = matches!(kind, Kind::Accept | Kind::Look(_));
            !cares
        },
    );
    cares
}
