//! One pass of one track over one block of bytes.
//!
//! ```text
//! until the end:
//!     list the exits as far as a thread now rests
//!     do what the triggers here say, and wake the threads that have an exit or a stop here
//!     if no thread moves, jump to the next of any of those; else read up to it
//!     note what matched or came to rest on the way
//! ```

use alloc::vec::Vec;

use super::engine::Engine;
use super::resting::Resting;
use super::step::Step;
use super::table::Id;
use super::threads::Track;
use super::trigger::Action;
use super::watch::Watch;
use super::{Block, Memory, Search};
use crate::base::Error;
use crate::set::bits::ones_of;
use crate::set::runs::Run;

/// Exits are sought in at least this many bytes at a time.
const SHORTEST_STRETCH: usize = 64;

pub(super) struct Pass<'a> {
    engine: &'a Engine,
    /// Its hits are the exits that have been listed.
    memory: &'a mut Memory,
    track: usize,
    block: Block<'a>,
    at: usize,
    id: Id,
    watch: Watch<'a>,
    /// The position up to which exits have been listed.
    listed: usize,
    /// The position from which they are too near the end for that.
    hidden: usize,
    /// The rests whose exits must be tried one by one from there.
    to_try: &'a Resting,
    /// What `Rests::hidden_exits` has said.
    hidden_exits: Option<u32>,
    /// How many of the triggers, and of the exits, have been dealt with.
    triggers_done: usize,
    exits_done: usize,
    found: &'a mut Vec<Run>,
}

impl<'a> Pass<'a> {
    #[inline]
    pub(super) fn new(
        search: &'a mut Search,
        track: usize,
        id: Id,
        resting: Resting,
        block: Block<'a>,
        found: &'a mut Vec<Run>,
    ) -> Self {
        let (engine, memory) = (search.engine, &mut *search.memory);
        memory.hits.clear();
        memory.growing_runs.clear();
        let rests = &engine.rests;
        let to_list =
            if memory.has_rare_exits { &rests.with_other_exits } else { &rests.with_exits };
        Self {
            engine,
            memory,
            track,
            block,
            at: 0,
            id,
            watch: Watch::new(rests, to_list, block.bytes, resting),
            listed: 0,
            hidden: rests.first_hidden(block.bytes),
            to_try: if block.hides_no_exit() { to_list } else { &rests.with_exits },
            hidden_exits: None,
            triggers_done: 0,
            exits_done: 0,
            found,
        }
    }

    /// Gives the threads at the end of the block, and adds the matches that end before that.
    #[inline]
    pub(super) fn run(mut self) -> Result<Track, Error> {
        let len = self.block.bytes.len();
        if self.watch.resting().meets(&self.engine.rests.matching) {
            self.note_resting_matches();
        }
        while self.at < len {
            if self.watch.horizon().min(self.hidden) > self.listed.max(self.at) {
                self.list_exits();
            }
            let next_trigger = self.fire_triggers();
            let mut next_exit = self.wake_threads();
            if self.watch.resting().meets(self.to_try) {
                next_exit = next_exit.min(self.wake_near_the_end());
            }
            if self.watch.next_stop() == self.at {
                self.pass_stop();
            }
            self.read_towards(next_trigger.min(next_exit).min(self.watch.next_stop()))?;
        }
        self.step(Step::Settle);
        if self.id.is_eventful() {
            self.note_events()?;
            // A bookmark must not bring the events back.
            self.step(Step::Settle);
        }
        let cache = &mut self.memory.cache;
        Ok(Track {
            moving: cache.packed(self.id),
            resting: self.watch.take(),
            bookmark: cache.bookmark(self.id),
        })
    }

    #[inline]
    fn step(&mut self, step: Step) {
        self.memory.growing_runs.clear();
        self.id = self.memory.cache.step(self.engine, self.id, step);
    }

    /// Goes on to `stop`, or to the first event.
    #[inline]
    fn read_towards(&mut self, stop: usize) -> Result<(), Error> {
        let bytes = &self.block.bytes[self.at..stop];
        if self.id.is_idle() {
            let last = self.engine.alphabet.side(bytes[bytes.len() - 1]);
            self.id = Id::idle(last);
            self.at = stop;
            self.memory.growing_runs.clear();
            return Ok(());
        }
        let (id, count) = self.memory.cache.read(self.engine, self.id, bytes);
        self.id = id;
        self.at += count;
        let uneventful = count - usize::from(id.is_eventful());
        for &run in &self.memory.growing_runs {
            self.found[run].after += uneventful as u64;
        }
        if id.is_eventful() { self.note_events() } else { Ok(()) }
    }

    /// Fires the triggers that are here, and gives the position of the next.
    #[inline]
    fn fire_triggers(&mut self) -> usize {
        while let Some(&trigger) = self.memory.triggers[self.track].get(self.triggers_done) {
            if trigger.at > self.at {
                return trigger.at;
            }
            self.triggers_done += 1;
            match trigger.action {
                Action::Begin(group) => self.step(Step::Begin(group)),
                Action::Start(state) => self.step(Step::Add(state)),
                Action::DropLeads => self.step(Step::DropLeads),
                Action::Exit(rest) => self.take_exit(rest),
            }
        }
        self.block.bytes.len()
    }

    /// Wakes the threads that have an exit here, and gives the position of the next exit.
    #[inline]
    fn wake_threads(&mut self) -> usize {
        while let Some(&exit) = self.memory.hits.get(self.exits_done) {
            if exit.position > self.at {
                return exit.position;
            }
            self.exits_done += 1;
            self.take_exit(self.engine.rests.rest_of(exit));
        }
        self.block.bytes.len()
    }

    #[inline]
    fn take_exit(&mut self, rest: u32) {
        if self.watch.resting().has(rest) {
            self.step(Step::Add(self.engine.rests.state(rest)));
        }
    }

    /// Like `wake_threads`, for the exits that cannot be listed.
    fn wake_near_the_end(&mut self) -> usize {
        let (rests, bytes) = (&self.engine.rests, self.block.bytes);
        if self.at < self.hidden {
            return self.hidden;
        }
        let resting = self.watch.resting();
        // A stop changes who rests, so the search begins anew after it.
        let end = bytes.len().min(self.watch.next_stop() + 1);
        let hidden = &bytes[self.hidden..];
        let exits = *self.hidden_exits.get_or_insert_with(|| rests.hidden_exits(hidden));
        for later in ones_of((exits >> (self.at - self.hidden)).into()) {
            let at = self.at + later;
            if at >= end {
                break;
            }
            if rests.leaving(resting, &bytes[at..]).all(|word| word == 0) {
                continue;
            }
            if at > self.at {
                return at;
            }
            let leaving = rests.leaving(resting, &bytes[at..]);
            self.memory.growing_runs.clear();
            self.id = self.memory.cache.wake(self.engine, self.id, leaving);
        }
        end
    }

    fn pass_stop(&mut self) {
        self.watch.pass_stop(|resting, leavers| {
            self.memory.growing_runs.clear();
            self.id = self.memory.cache.wake(self.engine, self.id, resting.words_among(leavers));
        });
    }

    fn list_exits(&mut self) {
        let (engine, bytes) = (self.engine, self.block.bytes);
        let from = self.listed.max(self.at);
        self.listed = self.watch.horizon().max(from + SHORTEST_STRETCH).min(self.hidden);
        let Memory { space, hits: exits, .. } = self.memory;
        if engine
            .rests
            .find_exits(engine.tuning.cpu, bytes, from..self.listed, space, exits)
            .is_ok()
        {
            return;
        }
        // Exits are everywhere, so the resting threads move with the others.
        exits.clear();
        let mut resting = self.watch.take();
        for rest in resting.shared_with(&engine.rests.matching) {
            self.watch.insert(rest, self.at);
        }
        resting.remove(&engine.rests.matching);
        self.id = self.memory.cache.wake(engine, self.id, resting.words().iter().copied());
        self.step(Step::StopResting);
    }

    fn note_resting_matches(&mut self) {
        for rest in self.watch.resting().shared_with(&self.engine.rests.matching) {
            let ends = self.ends_while_resting(rest);
            note_matches(self.engine, &mut self.memory.latest_runs, self.found, ends);
        }
    }

    fn note_events(&mut self) -> Result<(), Error> {
        let engine = self.engine;
        let subset = self.memory.cache.subset(self.id);
        for &rest in subset.rested {
            let starts_matching =
                engine.rests.matching.has(rest) && !self.watch.resting().has(rest);
            self.watch.insert(rest, self.at);
            if starts_matching && self.at < self.block.bytes.len() {
                let ends = self.ends_while_resting(rest);
                note_matches(engine, &mut self.memory.latest_runs, self.found, ends);
            }
        }
        let end = self.block.offset + self.at as u64 - 1;
        self.memory.growing_runs.clear();
        for &pattern in subset.matched {
            let ends = Run::single(pattern, end);
            let run = note_matches(engine, &mut self.memory.latest_runs, self.found, ends);
            if !engine.automaton.options.once {
                self.memory.growing_runs.push(run);
            }
        }
        if self.found.len() as u64 > self.block.most_runs {
            return Err(engine.too_many_matches());
        }
        Ok(())
    }

    /// The matches of a thread in a matching rest, from here to its stop or to the last byte.
    fn ends_while_resting(&self, rest: u32) -> Run {
        let after = self.block.bytes.len().min(self.watch.stop_of(rest) + 1);
        let key = self.engine.pattern_of_rest(rest);
        Run { key, first: self.at as u64, after: after as u64 }.shifted(self.block.offset)
    }
}

/// Adds matches that end after all earlier ones of their pattern, and gives the place of their run.
#[inline]
fn note_matches(
    engine: &Engine,
    latest_runs: &mut [usize],
    found: &mut Vec<Run>,
    ends: Run,
) -> usize {
    let once = engine.automaton.options.once;
    let latest = &mut latest_runs[ends.key as usize];
    match found.get_mut(*latest).filter(|run| run.key == ends.key) {
        Some(_) if once => {}
        Some(run) if run.after == ends.first => run.after = ends.after,
        _ => {
            *latest = found.len();
            found.push(if once { Run::single(ends.key, ends.first) } else { ends });
        }
    }
    *latest
}
