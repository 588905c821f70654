//! Runs threads over bytes that are in order. Nothing here knows of pieces.
//!
//! The moving threads of a track are one subset, whose steps `cache` remembers. `starts` and `rests`
//! say where a thread must be added, so that a `pass` can skip wherever none moves.

mod alphabet;
mod cache;
mod cuts;
mod engine;
mod groups;
mod loops;
mod origins;
mod pass;
mod pool;
mod resting;
mod rests;
mod seeker;
mod starts;
mod step;
mod subset;
mod table;
mod threads;
mod trigger;
mod watch;
mod ways;

pub(super) use engine::Engine;
pub use engine::Tuning;
pub(super) use pool::Pool;
pub(super) use threads::Threads;

use alloc::vec;
use alloc::vec::Vec;

use super::automaton::Side;
use super::filter::Hit;
use super::runs::{self, Run};
use crate::base::Error;
use cache::Cache;
use groups::{NEAR, TRACKS};
use origins::Suspects;
use pass::Pass;
use step::Step;
use trigger::{Action, Trigger};
use watch::Watch;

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
    /// Its lasting exits, if a run that ended where it does has found them.
    pub(super) exits: Option<&'a [Exit]>,
}

/// Where a thread on some track may leave a rest.
#[derive(Clone, Copy)]
pub(super) struct Exit {
    position: u64,
    track: usize,
    rest: u32,
}

impl<'a> Block<'a> {
    /// A piece's head, which is too short to need a limit.
    pub(super) fn head(offset: u64, bytes: &'a [u8]) -> Self {
        Self { offset, bytes, most_runs: u64::MAX, exits: None }
    }
}

/// What one thread needs to work on a set.
pub(super) struct Memory {
    cache: Cache,
    hits: Vec<Hit>,
    triggers: [Vec<Trigger>; TRACKS],
    /// Whether those include the lasting exits.
    has_lasting_exits: bool,
    /// For each pattern, where a pass last put a run of it. It is checked before use, and so never
    /// cleared.
    latest_runs: Vec<usize>,
    /// Where the runs are that each uneventful byte makes longer.
    growing_runs: Vec<usize>,
    suspects: Suspects,
}

impl Memory {
    pub(super) fn new(engine: &Engine) -> Self {
        Self {
            cache: Cache::new(engine),
            hits: Vec::new(),
            triggers: Default::default(),
            has_lasting_exits: false,
            latest_runs: vec![0; engine.automaton.patterns().len()],
            growing_runs: Vec::new(),
            suspects: Suspects::default(),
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
        let mut found = Vec::new();
        let Some(&last_byte) = block.bytes.last() else { return Ok(found) };
        let rests = &self.engine.rests;
        let has_lasting_exits = self.schedule(threads.last, block, attempts);
        self.memory.has_lasting_exits = has_lasting_exits;
        let to_list = if has_lasting_exits { &rests.with_other_exits } else { &rests.with_exits };
        for (number, track) in threads.tracks.iter_mut().enumerate() {
            if !track.is_empty() || !self.memory.triggers[number].is_empty() {
                let id = self.memory.cache.find(self.engine, threads.last, track);
                let watch =
                    Watch::new(rests, to_list, block.bytes, core::mem::take(&mut track.resting));
                *track = Pass::new(self, number, id, watch, block, &mut found).run()?;
            }
        }
        threads.last = self.engine.alphabet.side(last_byte);
        Ok(found)
    }

    /// The lasting exits in the block of the latest run, which begins at `offset`, if that run found
    /// them. They spare other threads a second look at every byte.
    pub(super) fn lasting_exits(&self, offset: u64) -> Option<Vec<Exit>> {
        if !self.memory.has_lasting_exits {
            return None;
        }
        let mut exits = Vec::new();
        for (track, triggers) in self.memory.triggers.iter().enumerate() {
            for trigger in triggers {
                if let Action::Exit(rest) = trigger.action {
                    exits.push(Exit { position: offset + trigger.at as u64, track, rest });
                }
            }
        }
        Some(exits)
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
        let mut found = Vec::new();
        for (number, track) in threads.tracks.iter().enumerate() {
            for rest in track.resting.shared_with(&self.engine.rests.matching) {
                found.push(Run::single(self.engine.pattern_of_rest(rest), position));
            }
            // One subset, even with no thread, finds the empty matches of all tracks.
            if number != NEAR && track.moving.is_empty() {
                continue;
            }
            let id = cache.find(self.engine, threads.last, track);
            let id = cache.step(self.engine, id, Step::Conclude { is_the_end });
            if id.is_eventful() {
                let matched = cache.subset(id).matched.iter();
                found.extend(matched.map(|&pattern| Run::single(pattern, position)));
            }
        }
        if found.len() > 1 {
            runs::tidy(&mut found);
        }
        found
    }

    /// Lists each track's triggers, in order, and tells whether they have the lasting exits.
    #[inline]
    fn schedule(&mut self, last: Side, block: Block, attempts: Attempts) -> bool {
        let starts = &self.engine.starts;
        let Memory { hits, triggers, .. } = self.memory;
        for triggers in &mut *triggers {
            triggers.clear();
        }
        if attempts == Attempts::None {
            for exit in block.exits.unwrap_or_default() {
                if let Some(at) = exit.position.checked_sub(block.offset) {
                    triggers[exit.track].push(Trigger::new(at as usize, Action::Exit(exit.rest)));
                }
            }
            return block.exits.is_some();
        }
        let has_lasting_exits = attempts == Attempts::Everywhere
            && starts.schedule(self.engine.tuning.cpu, block.bytes, hits, triggers);
        // The filter leaves out what can only match at position 0.
        if attempts == Attempts::AtTheBoundary || last == Side::Edge {
            starts.groups.schedule_boundary(triggers);
        }
        for triggers in triggers {
            triggers.sort_unstable_by_key(|trigger| trigger.at);
        }
        has_lasting_exits
    }
}
