//! What a scan keeps of one piece.
//!
//! *Own* threads are attempts that started in the piece. Their matches have been reported.
//! *Foreign* threads are attempts that may have started before it. Within the *head*, the piece's
//! first bytes, they can be run when they come. For the rest, the piece follows each state in which
//! one could leave the head, an *origin*, and the matches that it would make *wait* under it.

use alloc::vec::Vec;

use super::automaton::{Pattern, State};
use super::head::Head;
use super::runs::{self, Run};
use super::search::{Engine, Threads};

#[derive(Clone, Default)]
pub(super) struct Piece {
    pub(super) own: Threads,
    pub(super) foreign: Foreign,
    /// By origin. Those that reach the piece's end, and so may go on, come last.
    pub(super) waits: Vec<Run>,
}

/// How foreign threads get through a piece. It is small enough to clone for each join.
#[derive(Clone, Default)]
pub(super) struct Foreign {
    pub(super) head: Head,
    pub(super) beyond: Beyond,
}

/// What follows the head.
#[derive(Clone, Default)]
pub(super) enum Beyond {
    /// The head is all of the piece.
    #[default]
    Nothing,
    /// Positions that were given up, which no thread passes.
    Hole,
    /// More bytes, after a full head. Only the origins that still have threads are here.
    Bundles(Vec<Bundle>),
}

/// Origins that are followed together. Patterns share no states, so a thread belongs to the origins
/// of its pattern, and all of those have led to the same threads.
#[derive(Clone)]
pub(super) struct Bundle {
    pub(super) origins: Threads,
    pub(super) threads: Threads,
}

impl Bundle {
    /// Makes bundles in which no pattern has two origins. Those that rest alone are the most, and
    /// are one bundle. Of the others, each pattern's first is in the next, and so on.
    pub(super) fn all_from(engine: &Engine, mut origins: Threads) -> Vec<Self> {
        let mut bundles = Vec::new();
        if origins.is_empty() {
            return bundles;
        }
        let lone = origins.take_lone_rests(engine);
        if !lone.is_empty() {
            bundles.push(Self::starting_at(lone));
        }
        let mut ranked = Vec::new();
        let same_pattern = |&a: &State, &b: &State| {
            engine.automaton.pattern_of(a) == engine.automaton.pattern_of(b)
        };
        for states in origins.states(engine).chunk_by(same_pattern) {
            ranked.extend(states.iter().copied().enumerate());
        }
        ranked.sort_unstable();
        for of_a_rank in ranked.chunk_by(|a, b| a.0 == b.0) {
            let states = of_a_rank.iter().map(|&(_, state)| state);
            bundles.push(Self::starting_at(Threads::from_states(engine, origins.last(), states)));
        }
        bundles
    }

    fn starting_at(origins: Threads) -> Self {
        Self { threads: origins.clone(), origins }
    }

    /// Adds to `carried` where the origins that have `arrived` lead.
    fn carry(&self, engine: &Engine, arrived: &Threads, carried: &mut Threads) {
        if !self.origins.meets(arrived) {
            return;
        }
        let reached = self.origins.among(arrived);
        if reached.order(&self.origins).is_eq() {
            carried.include(&self.threads);
            return;
        }
        let states = reached.states(engine).into_iter();
        let patterns: Vec<Pattern> =
            states.map(|state| engine.automaton.pattern_of(state)).collect();
        carried.include(&self.threads.of_patterns(engine, &patterns));
    }

    /// Drops the bundles that have died, and unites those that have met.
    pub(super) fn prune(bundles: &mut Vec<Self>) {
        if bundles.is_empty() {
            return;
        }
        bundles.retain(|bundle| !bundle.threads.is_empty());
        bundles.sort_by(|a, b| a.threads.order(&b.threads));
        bundles.dedup_by(|later, earlier| {
            let have_met = later.threads.order(&earlier.threads).is_eq();
            if have_met {
                earlier.origins.include(&later.origins);
            }
            have_met
        });
        bundles.shrink_to_fit();
    }
}

impl Piece {
    /// Takes threads from the end of the head to the end of a piece that has `bundles`. Gives the
    /// matches that they make on the way, by pattern.
    pub(super) fn carry(
        &self,
        engine: &Engine,
        bundles: &[Bundle],
        threads: &mut Threads,
    ) -> Vec<Run> {
        let arrived = core::mem::replace(threads, Threads::none_beside(&self.own));
        let mut matches = Vec::new();
        if arrived.is_empty() {
            return matches;
        }
        for bundle in bundles {
            bundle.carry(engine, &arrived, threads);
        }
        if !self.waits.is_empty() {
            let arrived = arrived.states(engine);
            for wait in self.waits.iter().filter(|wait| arrived.binary_search(&wait.key).is_ok()) {
                matches.push(Run { key: engine.automaton.pattern_of(wait.key), ..*wait });
            }
            runs::tidy(&mut matches);
        }
        matches
    }

    /// The same piece, that much later in the word.
    pub(super) fn shifted(&self, by: u64) -> Self {
        let waits = self.waits.iter().map(|wait| wait.shifted(by)).collect();
        Self { own: self.own.clone(), foreign: self.foreign.clone(), waits }
    }

    pub(super) fn heap_bytes(&self) -> usize {
        let mut bytes = self.own.heap_bytes() + size_of::<Run>() * self.waits.capacity();
        bytes += self.foreign.head.heap_bytes();
        if let Beyond::Bundles(bundles) = &self.foreign.beyond {
            for bundle in bundles {
                bytes +=
                    size_of::<Bundle>() + bundle.origins.heap_bytes() + bundle.threads.heap_bytes();
            }
        }
        bytes
    }
}
