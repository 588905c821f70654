//! One pass of some threads over one block of bytes.
//!
//! ```text
//! list the triggers: where attempts start, and once a thread rests, where it may wake
//! until the end:
//!     if no thread moves, jump to the next trigger; else read up to it
//!     note what matched or came to rest on the way
//!     do what the trigger says
//! ```

use alloc::vec::Vec;

use super::cache::Id;
use super::engine::Engine;
use super::rests::Watch;
use super::starts::Group;
use super::step::Step;
use super::threads::Threads;
use super::trigger::Action;
use super::{Attempts, Block, Memory};
use crate::base::Error;
use crate::set::automaton::Side;
use crate::set::runs::Run;

pub(super) struct Pass<'a> {
    engine: &'a Engine,
    memory: &'a mut Memory,
    block: Block<'a>,
    at: usize,
    id: Id,
    watch: Watch<'a>,
    /// Whether the exits of rests have been seen to.
    watches_exits: bool,
    /// How many of the triggers have been dealt with.
    fired: usize,
    found: Vec<Run>,
}

impl<'a> Pass<'a> {
    #[inline]
    pub(super) fn new(
        engine: &'a Engine,
        memory: &'a mut Memory,
        threads: &mut Threads,
        block: Block<'a>,
        attempts: Attempts,
    ) -> Self {
        let mut id = memory.cache.find(engine, threads.last, &threads.moving, threads.bookmark);
        let at_a_boundary = match attempts {
            Attempts::None => false,
            Attempts::AtTheBoundary => true,
            // The filter leaves out what can only match at position 0.
            Attempts::Everywhere => threads.last == Side::Edge,
        };
        if at_a_boundary {
            id = memory.cache.step(engine, id, Step::Begin(Group::BOUNDARY));
        }
        memory.triggers.clear();
        if attempts == Attempts::Everywhere {
            let cpu = engine.tuning.cpu;
            engine.starts.schedule(cpu, block.bytes, &mut memory.hits, &mut memory.triggers);
            memory.triggers.sort_unstable();
        }
        let watch = Watch::new(&engine.rests, block.bytes, core::mem::take(&mut threads.resting));
        let found = Vec::new();
        Self { engine, memory, block, at: 0, id, watch, watches_exits: false, fired: 0, found }
    }

    /// Leaves `threads` at the end of the block, and gives the matches that end before that.
    #[inline]
    pub(super) fn run(mut self, threads: &mut Threads) -> Result<Vec<Run>, Error> {
        let len = self.block.bytes.len();
        while self.at < len {
            if !self.watches_exits && !self.watch.is_empty() {
                self.watch_exits();
            }
            match self.memory.triggers.get(self.fired) {
                Some(trigger) if trigger.at == self.at => self.fire(trigger.action),
                Some(trigger) => self.read_towards(trigger.at)?,
                None => self.read_towards(len)?,
            }
        }
        self.step(Step::Settle);
        if self.id.is_eventful() {
            self.note_events()?;
            // A bookmark must not bring the events back.
            self.step(Step::Settle);
        }
        let cache = &mut self.memory.cache;
        threads.last = self.engine.alphabet.side(self.block.bytes[len - 1]);
        threads.moving = cache.packed(self.id);
        threads.resting = self.watch.take(len);
        threads.bookmark = cache.bookmark(self.id);
        Ok(self.found)
    }

    #[inline]
    fn step(&mut self, step: Step) {
        self.id = self.memory.cache.step(self.engine, self.id, step);
    }

    /// Goes on to `stop`, or to the first event.
    #[inline]
    fn read_towards(&mut self, stop: usize) -> Result<(), Error> {
        let bytes = &self.block.bytes[self.at..stop];
        if self.id.is_idle() {
            let last = self.engine.alphabet.side(bytes[bytes.len() - 1]);
            self.id = self.memory.cache.idle(self.engine, last);
            self.at = stop;
            return Ok(());
        }
        let (id, count) = self.memory.cache.read(self.engine, self.id, bytes);
        self.id = id;
        self.at += count;
        if id.is_eventful() { self.note_events() } else { Ok(()) }
    }

    #[inline]
    fn fire(&mut self, action: Action) {
        self.fired += 1;
        match action {
            Action::Begin(group) => self.step(Step::Begin(group)),
            Action::Start(state) => self.step(Step::Add(state)),
            Action::Wake(rest) => {
                if self.watch.has(rest, self.at) {
                    self.step(Step::Add(self.engine.rests.state(rest)));
                }
            }
        }
    }

    fn watch_exits(&mut self) {
        self.watches_exits = true;
        let (engine, memory) = (self.engine, &mut *self.memory);
        let Memory { hits, triggers, .. } = memory;
        if engine
            .rests
            .schedule(engine.tuning.cpu, self.block.bytes, self.at, hits, triggers)
            .is_ok()
        {
            triggers[self.fired..].sort_unstable();
            return;
        }
        // Exits are everywhere, so the resting threads move with the others.
        let states: Vec<_> = self.watch.take(self.at).states(&engine.rests).collect();
        self.id = memory.cache.with_threads(engine, self.id, &states);
        self.step(Step::StopResting);
    }

    fn note_events(&mut self) -> Result<(), Error> {
        let once = self.engine.automaton.options.once;
        let subset = self.memory.cache.subset(self.id);
        for &rest in subset.rested {
            self.watch.insert(rest, self.at);
        }
        let end = self.block.offset + self.at as u64 - 1;
        for &pattern in subset.matched {
            let latest = &mut self.memory.latest_runs[pattern as usize];
            match self.found.get_mut(*latest).filter(|run| run.key == pattern) {
                Some(_) if once => {}
                Some(run) if run.after == end => run.after += 1,
                _ => {
                    *latest = self.found.len();
                    self.found.push(Run::single(pattern, end));
                }
            }
        }
        if self.found.len() as u64 > self.block.most_runs {
            return Err(self.engine.too_many_matches());
        }
        Ok(())
    }
}
