//! Chooses each pattern's *cut*: a state through which every match passes once, and from which the
//! next bytes are rare. Where a pattern's branches have no good cut in common, each gets its own.

use alloc::vec;
use alloc::vec::Vec;

use super::seeker::Seeker;
use crate::set::automaton::{Automaton, Bytes, Components, Kind, Pattern, State};
use crate::set::filter::{PathFinder, Prefixes, Window, share_of};

/// The farthest that a cut may usually lie from the start.
const FARTHEST: f32 = 256.0;

/// The most cuts of a pattern that are compared.
const MOST_CUTS: usize = 48;

/// Nanoseconds a byte below which no better cut is sought, and above which none is of use.
const CHEAP: f32 = 1e-5;
const DEAR: f32 = 1.0;

/// The cost above which a pattern's branches are tried apart, and the most of them for which a later
/// cut is sought.
const WORTH_SPLITTING: f32 = 2.0 * COST_OF_A_TRACK;
const MOST_DEAR_BRANCHES: usize = 16;

/// What each byte of a lead costs, since attempts start unfiltered for that much longer.
const COST_OF_DISTANCE: f32 = 5e-5;

/// What a lead of more than a few bytes adds, since it puts its pattern on the far track.
const COST_OF_A_TRACK: f32 = 1e-2;
const FEW: usize = 4;

/// What an attempt reads on its way from the start to a cut.
#[derive(Clone, Copy)]
pub(super) struct Lead {
    pub(super) least: usize,
    pub(super) most: usize,
    /// What it may read after its first byte.
    pub(super) bytes: Bytes,
}

impl Lead {
    const UNBOUNDED: usize = usize::MAX;
    pub(super) const NONE: Self = Self { least: 0, most: 0, bytes: Bytes::NONE };
    pub(super) const ANY: Self = Self { least: 0, most: Self::UNBOUNDED, bytes: Bytes::ALL };

    pub(super) fn look_back(&self) -> LookBack {
        LookBack { most: self.most, stops: Seeker::new(!self.bytes) }
    }

    /// How far back the earliest start usually is.
    fn usual_len(&self) -> f32 {
        (self.most as f32).min(1.0 / share_of(!self.bytes))
    }

    fn cost(&self) -> f32 {
        let track = if self.most > FEW { COST_OF_A_TRACK } else { 0.0 };
        track + COST_OF_DISTANCE * self.usual_len()
    }

    /// The same, with the windows that follow it.
    fn cost_with(&self, windows: &[Window]) -> f32 {
        // Each attempt goes over the lead again.
        let rereading = 1.0 + self.usual_len() / 32.0;
        self.cost() + windows.iter().map(Window::cost).sum::<f32>() * rereading
    }
}

/// A lead, made ready to be followed backwards.
#[derive(Clone, Copy)]
pub(super) struct LookBack {
    most: usize,
    stops: Seeker,
}

impl LookBack {
    /// No attempt that is still on its way after `bytes`, or has just arrived, started before this.
    #[inline]
    pub(super) fn earliest_start(&self, bytes: &[u8]) -> usize {
        let farthest = bytes.len().saturating_sub(self.most);
        farthest + self.stops.last_in(&bytes[farthest..]).unwrap_or(0)
    }
}

pub(super) struct Cut {
    /// The start of the pattern, or of one of its branches.
    pub(super) start: State,
    /// How an attempt can begin there.
    pub(super) prefixes: Prefixes,
    pub(super) state: State,
    pub(super) lead: Lead,
    pub(super) windows: Vec<Window>,
    cost: f32,
}

impl Cut {
    /// The cuts that cost least, unless starting everywhere costs less. Every match passes one.
    pub(super) fn best(
        automaton: &Automaton,
        finder: &mut PathFinder,
        pattern: Pattern,
    ) -> Option<Vec<Self>> {
        let size = automaton.states_of(pattern).len();
        finder.begin(size);
        let mut whole = Self::at_the_start(finder, automaton.start(pattern));
        if whole.cost > CHEAP {
            whole.move_on(automaton, finder);
        }
        if whole.cost > WORTH_SPLITTING {
            finder.begin(size);
            let budget = DEAR.min(whole.cost / 2.0);
            if let Some(cuts) = Self::of_branches(automaton, finder, whole.start, budget) {
                return Some(cuts);
            }
        }
        (whole.cost < DEAR).then(|| vec![whole])
    }

    /// A cut for each branch, if together they cost less than `budget`.
    fn of_branches(
        automaton: &Automaton,
        finder: &mut PathFinder,
        start: State,
        mut budget: f32,
    ) -> Option<Vec<Self>> {
        let branches = finder.branches(start);
        if branches.len() < 2 {
            return None;
        }
        let mut cuts = Vec::new();
        let mut searches_left = MOST_DEAR_BRANCHES;
        for branch in branches {
            let mut cut = Self::at_the_start(finder, branch);
            if cut.cost > COST_OF_A_TRACK && searches_left > 0 {
                searches_left -= 1;
                cut.move_on(automaton, finder);
            }
            budget -= cut.cost;
            if budget <= 0.0 {
                return None;
            }
            cuts.push(cut);
        }
        Some(cuts)
    }

    fn at_the_start(finder: &mut PathFinder, start: State) -> Self {
        let windows = finder.windows(start, |_| false);
        let (prefixes, cost) = (Prefixes::of(&windows), Lead::NONE.cost_with(&windows));
        Self { start, prefixes, state: start, lead: Lead::NONE, windows, cost }
    }

    /// Becomes the cheapest of the later cuts, if one is cheaper.
    fn move_on(&mut self, automaton: &Automaton, finder: &mut PathFinder) {
        for (state, lead) in later_cuts(automaton, self.start) {
            if finder.is_spent() || self.cost < lead.cost() {
                break;
            }
            let windows = finder.windows(state, |_| false);
            let cost = lead.cost_with(&windows);
            if cost < self.cost {
                (self.state, self.lead, self.windows, self.cost) = (state, lead, windows, cost);
            }
        }
    }
}

/// The states outside loops, and after at least one byte, over which no move jumps.
fn later_cuts(automaton: &Automaton, start: State) -> Vec<(State, Lead)> {
    let components = Components::of(automaton, start);
    let mut leads = vec![Lead { least: usize::MAX, ..Lead::NONE }; components.len()];
    leads[0].least = 0;
    let mut bytes = Bytes::NONE;
    let mut farthest_target = 0;
    let mut cuts = Vec::new();
    for component in components.iter(automaton) {
        let mut lead = Lead { bytes, ..leads[component.index] };
        if automaton.kind(component.states[0]) == Kind::Accept {
            break;
        }
        if component.is_loop {
            lead.most = Lead::UNBOUNDED;
        } else if farthest_target == component.index && lead.least > 0 {
            if lead.usual_len() > FARTHEST {
                break;
            }
            cuts.push((component.states[0], lead));
        }
        for &state in component.states {
            let reads = automaton.kind(state) == Kind::Read;
            for &step in automaton.moves(state) {
                if reads && lead.most > 0 {
                    bytes = bytes | *automaton.bytes(step);
                }
                let index = components.index_of(step.to);
                let target = &mut leads[index];
                target.least = target.least.min(lead.least + usize::from(reads));
                target.most = target.most.max(lead.most.saturating_add(reads.into()));
                farthest_target = farthest_target.max(index);
            }
        }
    }
    // A window spans several cuts, so among many, every few are enough.
    let step = cuts.len().div_ceil(MOST_CUTS).max(1);
    cuts.into_iter().step_by(step).collect()
}
