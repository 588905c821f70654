//! Finds the states in which an attempt from before a piece can leave its head.

use alloc::vec::Vec;

use rustc_hash::FxHashMap;

use super::threads::Threads;
use super::{Attempts, Block, Search};
use crate::base::Error;

/// Where a head's first byte leads in some patterns, by their stayers and that byte.
#[derive(Default)]
pub(super) struct Suspects {
    known: FxHashMap<(Vec<usize>, u8), Threads>,
    bytes: usize,
}

impl Search<'_> {
    /// Threads that include all in which an attempt that has read the whole of `head` can be.
    pub(crate) fn origins(&mut self, head: Block) -> Result<Threads, Error> {
        let len = head.bytes.len();
        let prospects = self.engine.loops.prospects(head.bytes);
        let mut origins = Threads::default();
        let mut at = 0;
        for (position, seeds) in prospects.sowings {
            self.follow(&mut origins, head.part(at..position))?;
            origins.include(seeds);
            at = position;
        }
        self.follow(&mut origins, head.part(at..len))?;

        if !prospects.suspected.is_empty() {
            let mut suspects = self.suspects(prospects.suspected, head.bytes[0]);
            self.follow(&mut suspects, head.part(1..len))?;
            origins.include(&suspects);
        }
        Ok(origins)
    }

    /// What they match is of no interest.
    fn follow(&mut self, threads: &mut Threads, block: Block) -> Result<(), Error> {
        if threads.is_empty() {
            threads.last =
                block.bytes.last().map_or(threads.last, |&byte| self.engine.alphabet.side(byte));
            return Ok(());
        }
        self.run(threads, block, Attempts::None).map(drop)
    }

    /// Wherever `byte` can lead in the patterns that are suspected. Starting after a byte spares a
    /// guess at what came before it.
    fn suspects(&mut self, suspected: Vec<usize>, byte: u8) -> Threads {
        let (engine, memory) = (self.engine, &mut *self.memory);
        if memory.suspects.bytes > engine.tuning.cache_bytes / 16 {
            memory.suspects = Suspects::default();
        }
        let Suspects { known, bytes } = &mut memory.suspects;
        let threads = known.entry((suspected, byte)).or_insert_with_key(|(suspected, _)| {
            let automaton = &engine.automaton;
            let patterns = engine.loops.suspects(suspected);
            let states = patterns.flat_map(|pattern| automaton.states_of(pattern));
            let reads = states.flat_map(|state| automaton.reads(state));
            let targets = reads.filter(|&&read| automaton.bytes(read).contains(byte));
            let last = engine.alphabet.side(byte);
            let threads = Threads::from_states(engine, last, targets.map(|read| read.to));
            *bytes += 4 * size_of::<Threads>() + size_of_val(&suspected[..]) + threads.heap_bytes();
            threads
        });
        for track in &mut threads.tracks {
            let id = memory.cache.find(engine, threads.last, track);
            track.bookmark = memory.cache.bookmark(id);
        }
        threads.clone()
    }
}
