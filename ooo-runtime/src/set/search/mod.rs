//! Runs threads over bytes that are in order. Nothing here knows of pieces.
//!
//! The moving threads are one subset, whose steps `cache` remembers. `starts` and `rests` say where
//! a thread must be added, so that a `pass` can skip wherever none moves.

mod alphabet;
mod cache;
mod engine;
mod loops;
mod pass;
mod pool;
mod rests;
mod starts;
mod step;
mod subset;
mod threads;
mod trigger;

pub(super) use engine::Engine;
pub use engine::Tuning;
pub(super) use pool::Pool;
pub(super) use threads::Threads;

use alloc::vec;
use alloc::vec::Vec;

use rustc_hash::FxHashMap;

use super::automaton::Side;
use super::filter::Hit;
use super::runs::Run;
use crate::base::Error;
use cache::Cache;
use pass::Pass;
use step::Step;
use trigger::Trigger;

/// Where new attempts join the threads.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Attempts {
    None,
    /// Before the first byte, as far as the byte before that can matter to them.
    AtTheBoundary,
    Everywhere,
}

/// Bytes to be read at once.
#[derive(Clone, Copy)]
pub(super) struct Block<'a> {
    pub(super) offset: u64,
    pub(super) bytes: &'a [u8],
    /// More runs of matches than this are `TooManyMatches`.
    pub(super) most_runs: u64,
}

impl<'a> Block<'a> {
    /// A piece's head, which is too short to need a limit.
    pub(super) fn head(offset: u64, bytes: &'a [u8]) -> Self {
        Self { offset, bytes, most_runs: u64::MAX }
    }
}

/// What one thread needs to work on a set.
pub(super) struct Memory {
    cache: Cache,
    hits: Vec<Hit>,
    triggers: Vec<Trigger>,
    /// For each pattern, where a pass last put a run of it. It is checked before use, and so never
    /// cleared.
    latest_runs: Vec<usize>,
    /// The threads from which origins are found, by the needs that a head meets and its first byte.
    suspects: FxHashMap<(Vec<u64>, u8), Threads>,
    suspect_bytes: usize,
}

impl Memory {
    pub(super) fn new(engine: &Engine) -> Self {
        Self {
            cache: Cache::new(engine),
            hits: Vec::new(),
            triggers: Vec::new(),
            latest_runs: vec![0; engine.automaton.patterns().len()],
            suspects: FxHashMap::default(),
            suspect_bytes: 0,
        }
    }
}

pub(super) struct Search<'a> {
    pub(super) engine: &'a Engine,
    pub(super) memory: &'a mut Memory,
}

impl Search<'_> {
    /// Moves `threads` to the end of the block, and gives the matches that end from its start up to
    /// its last byte, in no order. After an error, `threads` are of no use.
    #[inline]
    pub(super) fn run(
        &mut self,
        threads: &mut Threads,
        block: Block,
        attempts: Attempts,
    ) -> Result<Vec<Run>, Error> {
        if block.bytes.is_empty() {
            return Ok(Vec::new());
        }
        Pass::new(self.engine, self.memory, threads, block, attempts).run(threads)
    }

    /// The matches that end at `position`, where `threads` are: all of them if the word ends there,
    /// and otherwise those that hold whatever comes next. The list is tidy.
    #[inline]
    pub(super) fn conclude(
        &mut self,
        threads: &Threads,
        position: u64,
        is_the_end: bool,
    ) -> Vec<Run> {
        let cache = &mut self.memory.cache;
        let id = cache.find(self.engine, threads.last, &threads.moving, threads.bookmark);
        let id = cache.step(self.engine, id, Step::Conclude { is_the_end });
        if !id.is_eventful() {
            return Vec::new();
        }
        cache.subset(id).matched.iter().map(|&pattern| Run::single(pattern, position)).collect()
    }

    /// Threads that include all in which an attempt that has read the whole of `head` can be.
    pub(super) fn origins(&mut self, head: &[u8]) -> Result<Threads, Error> {
        let Some(needs) = self.engine.loops.needs_met_by(head) else {
            return Ok(Threads::default());
        };
        let mut threads = self.suspects(needs, head[0]);
        self.run(&mut threads, Block::head(1, &head[1..]), Attempts::None)?;
        Ok(threads)
    }

    /// Wherever `byte` can lead in the patterns that have these needs. Starting after a byte spares
    /// a guess at what came before it.
    fn suspects(&mut self, needs: Vec<u64>, byte: u8) -> Threads {
        let (engine, memory) = (self.engine, &mut *self.memory);
        if memory.suspect_bytes > engine.tuning.cache_bytes / 16 {
            memory.suspects.clear();
            memory.suspect_bytes = 0;
        }
        let threads = memory.suspects.entry((needs, byte)).or_insert_with_key(|(needs, _)| {
            let automaton = &engine.automaton;
            let states =
                engine.loops.patterns(needs).flat_map(|pattern| automaton.states_of(pattern));
            let reads = states.flat_map(|state| automaton.reads(state));
            let targets = reads.filter(|&&read| automaton.bytes(read).contains(byte));
            let last: Side = engine.alphabet.side(byte);
            let threads = Threads::from_states(engine, last, targets.map(|read| read.to));
            memory.suspect_bytes += 4 * size_of::<Threads>() + threads.heap_bytes();
            threads
        });
        let id = memory.cache.find(engine, threads.last, &threads.moving, threads.bookmark);
        threads.bookmark = memory.cache.bookmark(id);
        threads.clone()
    }
}
