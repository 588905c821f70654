//! Runs threads over bytes that are in order. Nothing here knows of pieces.
//!
//! The moving threads of a track are one subset, whose steps `cache` remembers. `starts` and `rests`
//! say where a thread must be added, so that a `pass` can skip wherever none moves.

mod alphabet;
mod block;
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

pub(super) use block::{Block, Exit};
pub(super) use engine::Engine;
pub use engine::Tuning;
pub(super) use pool::Pool;
pub(super) use threads::Threads;

use alloc::vec;
use alloc::vec::Vec;

use super::automaton::Side;
use super::filter::{Hit, Space};
use super::runs::{self, Run};
use crate::base::Error;
use block::Exits;
use cache::Cache;
use groups::{FAR, NEAR, TRACKS};
use origins::Suspects;
use pass::Pass;
use step::Step;
use trigger::{Action, Trigger};

/// Where new attempts join the threads.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Attempts {
    None,
    /// Before the first byte, as far as the byte before that can matter to them.
    AtTheBoundary,
    Everywhere,
}

/// What one thread needs to work on a set.
pub(super) struct Memory {
    cache: Cache,
    space: Space,
    hits: Vec<Hit>,
    triggers: [Vec<Trigger>; TRACKS],
    /// Whether those include the rare exits.
    has_rare_exits: bool,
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
            space: Space::default(),
            hits: Vec::new(),
            triggers: Default::default(),
            has_rare_exits: false,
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
        // Loading it now would wait for memory that the filter is about to fetch in order.
        let Some(last_byte) = block.bytes.last() else { return Ok(found) };
        self.memory.has_rare_exits = self.schedule(threads, block, attempts);
        for (number, track) in threads.tracks.iter_mut().enumerate() {
            let may_start = attempts != Attempts::None && !self.memory.triggers[number].is_empty();
            if may_start || !track.is_empty() {
                let id = self.memory.cache.find(self.engine, threads.last, track);
                let resting = core::mem::take(&mut track.resting);
                *track = Pass::new(self, number, id, resting, block, &mut found).run()?;
            }
        }
        threads.last = self.engine.alphabet.side(*last_byte);
        Ok(found)
    }

    /// The block of the latest run, with its rare exits in `list` if that run found them.
    pub(super) fn with_exits<'a>(&self, block: Block<'a>, list: &'a mut Vec<Exit>) -> Block<'a> {
        if !self.memory.has_rare_exits {
            return block;
        }
        for (track, triggers) in (0..).zip(&self.memory.triggers) {
            for trigger in triggers {
                if let Action::Exit(rest) = trigger.action {
                    list.push(Exit { at: trigger.at as u32, rest, track });
                }
            }
        }
        let hidden = block.offset + self.engine.rests.first_hidden(block.bytes) as u64;
        Block { exits: Some(Exits { list, offset: block.offset, hidden }), ..block }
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
            if track.resting.meets(&self.engine.rests.matching) {
                for rest in track.resting.shared_with(&self.engine.rests.matching) {
                    found.push(Run::single(self.engine.pattern_of_rest(rest), position));
                }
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

    /// Lists each track's triggers, in order, and tells whether they have the rare exits.
    #[inline]
    fn schedule(&mut self, threads: &Threads, block: Block, attempts: Attempts) -> bool {
        let starts = &self.engine.starts;
        let Memory { space, hits, triggers, .. } = self.memory;
        for triggers in &mut *triggers {
            triggers.clear();
        }
        let has_rare_exits = if attempts == Attempts::Everywhere {
            let has_far_threads = !threads.tracks[FAR].moving.is_empty();
            let cpu = self.engine.tuning.cpu;
            starts.schedule(cpu, block.bytes, space, hits, has_far_threads, triggers)
        } else {
            for Exit { at, rest, track } in block.known_exits() {
                triggers[usize::from(track)].push(Trigger::new(at as usize, Action::Exit(rest)));
            }
            block.exits.is_some()
        };
        if attempts == Attempts::None {
            return has_rare_exits;
        }
        // The filter leaves out what can only match at position 0.
        if attempts == Attempts::AtTheBoundary || threads.last == Side::Edge {
            starts.groups.schedule_boundary(triggers);
        }
        for triggers in triggers {
            triggers.sort_unstable_by_key(|trigger| trigger.at);
        }
        has_rare_exits
    }
}
