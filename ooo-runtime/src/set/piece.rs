//! What a scan keeps of one piece.
//!
//! *Own* threads are attempts that started in the piece. Their matches have been reported.
//! *Foreign* threads are attempts that may have started before it. Within the *head*, the piece's
//! first bytes, they can be run when they come. For the rest, the piece follows each state in which
//! one could leave the head, an *origin*, and the matches that it would make *wait* under it.

use alloc::sync::Arc;
use alloc::vec::Vec;

use super::automaton::{Pattern, State};
use super::packed::{ARC_COUNTS, Packed};
use super::runs::{self, Run};
use super::search::{Engine, Threads};

#[derive(Clone, Default)]
pub(super) struct Piece {
    pub(super) own: Threads,
    pub(super) foreign: Foreign,
    /// By origin. Those that reach the piece's end, and so may go on, come last.
    pub(super) waits: Vec<Run>,
}

/// How foreign threads get through a piece. It is cheap to clone.
#[derive(Clone, Default)]
pub(super) struct Foreign {
    pub(super) head: Arc<Vec<u8>>,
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
    pub(super) origins: Packed,
    pub(super) threads: Threads,
}

impl Bundle {
    /// Puts the first origin of each pattern in one bundle, the second in the next, and so on.
    pub(super) fn all_from(engine: &Engine, origins: &Threads) -> Vec<Self> {
        let mut by_rank: Vec<Vec<State>> = Vec::new();
        let same_pattern = |&a: &State, &b: &State| {
            engine.automaton.pattern_of(a) == engine.automaton.pattern_of(b)
        };
        for states in origins.states(engine).chunk_by(same_pattern) {
            by_rank.resize(by_rank.len().max(states.len()), Vec::new());
            for (bundle, &state) in by_rank.iter_mut().zip(states) {
                bundle.push(state);
            }
        }
        let bundle = |states: Vec<State>| Self {
            origins: Packed::from_ascending(&states),
            threads: Threads::from_states(engine, origins.last(), states.into_iter()),
        };
        by_rank.into_iter().map(bundle).collect()
    }

    /// Drops the bundles that have died, and unites those that have met.
    pub(super) fn prune(bundles: &mut Vec<Self>) {
        bundles.retain(|bundle| !bundle.threads.is_empty());
        bundles.sort_by(|a, b| a.threads.order(&b.threads));
        bundles.dedup_by(|later, earlier| {
            let have_met = later.threads.order(&earlier.threads).is_eq();
            if have_met {
                earlier.origins = earlier.origins.iter().chain(later.origins.iter()).collect();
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
        let automaton = &engine.automaton;
        let arrived = threads.states(engine);
        let mut carried = Vec::new();
        let mut matches = Vec::new();
        if !arrived.is_empty() {
            for bundle in bundles {
                let origins = among(bundle.origins.iter(), &arrived, |origin| origin);
                let patterns: Vec<Pattern> =
                    origins.map(|origin| automaton.pattern_of(origin)).collect();
                if !patterns.is_empty() {
                    let states = bundle.threads.states(engine).into_iter();
                    carried.extend(among(states, &patterns, |state| automaton.pattern_of(state)));
                }
            }
            for wait in self.waits.iter().filter(|wait| arrived.binary_search(&wait.key).is_ok()) {
                matches.push(Run { key: automaton.pattern_of(wait.key), ..*wait });
            }
            runs::tidy(&mut matches);
        }
        *threads = Threads::from_states(engine, self.own.last(), carried.into_iter());
        matches
    }

    /// The same piece, that much later in the word.
    pub(super) fn shifted(&self, by: u64) -> Self {
        let waits = self.waits.iter().map(|wait| wait.shifted(by)).collect();
        Self { own: self.own.clone(), foreign: self.foreign.clone(), waits }
    }

    pub(super) fn heap_bytes(&self) -> usize {
        let mut bytes = self.own.heap_bytes() + size_of::<Run>() * self.waits.capacity();
        bytes += ARC_COUNTS + size_of::<Vec<u8>>() + self.foreign.head.capacity();
        if let Beyond::Bundles(bundles) = &self.foreign.beyond {
            for bundle in bundles {
                bytes +=
                    size_of::<Bundle>() + bundle.origins.heap_bytes() + bundle.threads.heap_bytes();
            }
        }
        bytes
    }
}

/// The states whose key is in `keys`. Both ascend.
fn among(
    states: impl Iterator<Item = State>,
    mut keys: &[u32],
    key_of: impl Fn(State) -> u32,
) -> impl Iterator<Item = State> {
    states.filter(move |&state| {
        let key = key_of(state);
        while let [first, rest @ ..] = keys
            && *first < key
        {
            keys = rest;
        }
        keys.first() == Some(&key)
    })
}
