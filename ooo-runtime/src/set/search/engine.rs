//! The automaton, with all that is derived from it to make scanning fast.

use super::alphabet::Alphabet;
use super::loops::Loops;
use super::rests::Rests;
use super::starts::Starts;
use crate::base::Error;
use crate::machine::fold::Cpu;
use crate::set::automaton::{Automaton, Pattern};
use crate::set::filter::PathFinder;

/// What changes a scan's speed and never its matches. Tests shrink these, so that short words reach
/// every path.
#[derive(Clone, Copy, Debug)]
pub struct Tuning {
    /// The size at which a cache is emptied.
    pub cache_bytes: usize,
    /// The most bytes that are filtered and read at a time.
    pub block: usize,
    /// The vector instructions.
    pub cpu: Cpu,
}

impl Default for Tuning {
    fn default() -> Self {
        Self { cache_bytes: 16 << 20, block: 16 << 10, cpu: Cpu::best() }
    }
}

pub(crate) struct Engine {
    pub(crate) automaton: Automaton,
    pub(crate) tuning: Tuning,
    pub(super) alphabet: Alphabet,
    pub(super) starts: Starts,
    pub(super) rests: Rests,
    pub(super) loops: Loops,
}

impl Engine {
    pub(crate) fn new(automaton: Automaton, tuning: Tuning) -> Self {
        let finder = &mut PathFinder::new(&automaton);
        let (mut rests, rare_exits) = Rests::new(&automaton, finder);
        let starts = Starts::new(&automaton, finder, rare_exits);
        rests.widen_reach(starts.exit_needs());
        let mut engine = Self {
            alphabet: Alphabet::of(&automaton),
            starts,
            rests,
            loops: Loops::default(),
            automaton,
            tuning,
        };
        engine.loops = Loops::new(&engine);
        engine
    }

    #[inline]
    pub(super) fn pattern_of_rest(&self, rest: u32) -> Pattern {
        self.automaton.pattern_of(self.rests.state(rest))
    }

    pub(crate) fn too_many_matches(&self) -> Error {
        Error::TooManyMatches { limit: self.automaton.options.match_limit }
    }
}
