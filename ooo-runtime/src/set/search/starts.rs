//! Where attempts start.
//!
//! Each pattern has a *cut*: a state through which every match passes, a bounded number of bytes
//! after its start. Where the filter finds one of the cut's windows, an attempt starts that far back.
//!
//! No bytes are kept for the next chunk, so near the end attempts start unfiltered. Patterns do that
//! in *groups*, by how far from the end they must begin.

use alloc::vec;
use alloc::vec::Vec;

use super::trigger::{Action, Trigger};
use crate::machine::fold::Cpu;
use crate::set::automaton::{Automaton, Bytes, Components, Kind, Pattern, State, Walker};
use crate::set::filter::{Crowded, Filter, Hit, PathFinder, Window};

/// The farthest that a cut may lie from the start.
const FARTHEST: usize = 224;

/// The most cuts of a pattern that are compared.
const MOST_CUTS: usize = 48;

/// Nanoseconds a byte below which no better cut is sought, and above which none is of use.
const CHEAP: f32 = 1e-5;
const DEAR: f32 = 1.0;

/// What each byte of distance costs, since attempts start unfiltered for that much longer.
const COST_OF_DISTANCE: f32 = 1e-5;

/// The farthest from the end that each group of filtered patterns may begin.
const REACHES: [usize; 4] = [24, 64, 128, usize::MAX];

/// Patterns that start together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Group(pub(super) usize);

impl Group {
    /// Those that assert or match before reading a byte, and so care what comes before a piece.
    /// This group starts at one position only. Every other, once begun, starts at each.
    pub(super) const BOUNDARY: Self = Self(0);

    /// Those that no filter helps.
    const WEAK: Self = Self(1);

    const FIRST_FILTERED: usize = 2;

    pub(super) const COUNT: usize = Self::FIRST_FILTERED + REACHES.len();
}

/// The fewest and the most bytes from a pattern's start to a state.
#[derive(Clone, Copy)]
struct Distance {
    least: usize,
    most: usize,
}

struct Cut {
    distance: Distance,
    windows: Vec<Window>,
    cost: f32,
}

/// What to do on finding a window.
struct Cue {
    start: State,
    distance: Distance,
    first_bytes: Bytes,
}

#[derive(Default)]
struct Members {
    starts: Vec<State>,
    /// How far from the end they begin.
    reach: usize,
}

pub(super) struct Starts {
    filter: Filter,
    cues: Vec<Cue>,
    cue_of_window: Vec<usize>,
    groups: [Members; Group::COUNT],
}

impl Starts {
    pub(super) fn new(automaton: &Automaton, finder: &mut PathFinder) -> Self {
        let mut groups: [Members; Group::COUNT] = Default::default();
        groups[Group::WEAK.0].reach = usize::MAX;
        let mut walker = Walker::new(automaton);
        let mut cues = Vec::new();
        let mut windows = Vec::new();
        let mut cue_of_window = Vec::new();
        for pattern in automaton.patterns() {
            let start = automaton.start(pattern);
            if cares_for_boundary(automaton, &mut walker, start) {
                groups[Group::BOUNDARY.0].starts.push(start);
            }
            let Some(cut) = best_cut(automaton, finder, pattern) else {
                groups[Group::WEAK.0].starts.push(start);
                continue;
            };
            windows.extend(cut.windows);
            cue_of_window.resize(windows.len(), cues.len());
            cues.push(Cue {
                start,
                distance: cut.distance,
                first_bytes: finder.first_bytes(start),
            });
        }

        let filter = Filter::new(&windows);
        let mut reaches = vec![0; cues.len()];
        for (window, &cue) in cue_of_window.iter().enumerate() {
            reaches[cue] = reaches[cue].max(cues[cue].distance.most + filter.needs(window) - 1);
        }
        // A pattern with no window is anchored, and starts only at the boundary.
        for (cue, reach) in cues.iter().zip(reaches).filter(|&(_, reach)| reach > 0) {
            let group = Group::FIRST_FILTERED + REACHES.partition_point(|&most| most < reach);
            groups[group].starts.push(cue.start);
            groups[group].reach = groups[group].reach.max(reach);
        }
        Self { filter, cues, cue_of_window, groups }
    }

    pub(super) fn members(&self, group: Group) -> &[State] {
        &self.groups[group.0].starts
    }

    /// Adds triggers that start every attempt that can match in `bytes` or outlast them.
    pub(super) fn schedule(
        &self,
        cpu: Cpu,
        bytes: &[u8],
        hits: &mut Vec<Hit>,
        triggers: &mut Vec<Trigger>,
    ) {
        let before = triggers.len();
        let is_filtered = self.schedule_cued(cpu, bytes, hits, triggers).is_ok();
        if !is_filtered {
            triggers.truncate(before);
        }
        for (number, members) in self.groups.iter().enumerate().skip(Group::WEAK.0) {
            if !members.starts.is_empty() {
                let at = if is_filtered { bytes.len().saturating_sub(members.reach) } else { 0 };
                triggers.push(Trigger::new(at, Action::Begin(Group(number))));
            }
        }
    }

    fn schedule_cued(
        &self,
        cpu: Cpu,
        bytes: &[u8],
        hits: &mut Vec<Hit>,
        triggers: &mut Vec<Trigger>,
    ) -> Result<(), Crowded> {
        hits.clear();
        self.filter.find(cpu, bytes, hits)?;
        for hit in hits {
            let cue = &self.cues[self.cue_of_window[hit.window]];
            let Some(latest) = hit.position.checked_sub(cue.distance.least) else { continue };
            let earliest = hit.position.saturating_sub(cue.distance.most);
            for (at, &byte) in (earliest..).zip(&bytes[earliest..=latest]) {
                if cue.first_bytes.contains(byte) {
                    triggers.push(Trigger::new(at, Action::Start(cue.start)));
                }
            }
            if triggers.len() > Trigger::most_for(bytes) {
                return Err(Crowded);
            }
        }
        Ok(())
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

/// The cut that costs least, unless starting everywhere costs less.
fn best_cut(automaton: &Automaton, finder: &mut PathFinder, pattern: Pattern) -> Option<Cut> {
    finder.begin(automaton.states_of(pattern).len());
    let mut best = cut_at(finder, automaton.start(pattern), Distance { least: 0, most: 0 });
    if best.cost > CHEAP {
        for (state, distance) in later_cuts(automaton, pattern) {
            if finder.is_spent() || best.cost < COST_OF_DISTANCE * distance.most as f32 {
                break;
            }
            let cut = cut_at(finder, state, distance);
            if cut.cost < best.cost {
                best = cut;
            }
        }
    }
    (best.cost < DEAR).then_some(best)
}

fn cut_at(finder: &mut PathFinder, state: State, distance: Distance) -> Cut {
    let windows = finder.windows(state, |_| false);
    // Each attempt goes over the distance again.
    let rereading = 1.0 + distance.most as f32 / 32.0;
    let finding = windows.iter().map(Window::cost).sum::<f32>() * rereading;
    Cut { distance, windows, cost: finding + COST_OF_DISTANCE * distance.most as f32 }
}

/// The states before any loop, and after at least one byte, over which no move jumps.
fn later_cuts(automaton: &Automaton, pattern: Pattern) -> Vec<(State, Distance)> {
    let components = Components::of(automaton, pattern);
    let mut distances = vec![Distance { least: usize::MAX, most: 0 }; components.len()];
    distances[0].least = 0;
    let mut farthest_target = 0;
    let mut cuts = Vec::new();
    for component in components.iter(automaton) {
        let state = component.states[0];
        let distance = distances[component.index];
        if component.is_loop || distance.most > FARTHEST || automaton.kind(state) == Kind::Accept {
            break;
        }
        if farthest_target == component.index && distance.least > 0 {
            cuts.push((state, distance));
        }
        let read = usize::from(automaton.kind(state) == Kind::Read);
        for step in automaton.moves(state) {
            let target = components.index_of(step.to);
            distances[target].least = distances[target].least.min(distance.least + read);
            distances[target].most = distances[target].most.max(distance.most + read);
            farthest_target = farthest_target.max(target);
        }
    }
    // A window spans several cuts, so among many, every few are enough.
    let step = cuts.len().div_ceil(MOST_CUTS).max(1);
    cuts.into_iter().step_by(step).collect()
}
