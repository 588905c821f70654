//! A joined piece's foreign threads: first its head is filled, and then its origins are followed.

use alloc::vec::Vec;

use super::waits::Waits;
use crate::base::Error;
use crate::set::piece::{Beyond, Bundle, Foreign, Piece};
use crate::set::runs::{self, Run};
use crate::set::search::{Attempts, Block, Engine, Search, Threads};

/// Matches of foreign threads, by pattern, each list with the origins of its bundle.
#[derive(Default)]
pub(super) struct Unreported(Vec<(Threads, Vec<Run>)>);

impl Unreported {
    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn runs(&self) -> impl Iterator<Item = &Run> {
        self.0.iter().flat_map(|(_, runs)| runs)
    }

    fn add(&mut self, bundle: &Bundle, runs: Vec<Run>) {
        if !runs.is_empty() {
            self.0.push((bundle.origins.clone(), runs));
        }
    }
}

pub(super) struct Outsiders {
    pub(super) foreign: Foreign,
    pub(super) waits: Waits,
}

impl Outsiders {
    #[inline]
    pub(super) fn new(foreign: Foreign, waits: Waits) -> Self {
        Self { foreign, waits }
    }

    pub(super) fn read(
        &mut self,
        search: &mut Search,
        mut block: Block,
        unreported: &mut Unreported,
    ) -> Result<(), Error> {
        if matches!(self.foreign.beyond, Beyond::Nothing) {
            let room = search.engine.automaton.options.head - self.foreign.head.bytes().len();
            let len = block.bytes.len();
            if room > 0 && len > 0 {
                self.foreign.head.append(block.part(0..room.min(len)));
            }
            if len <= room {
                return Ok(());
            }
            self.close_head(search)?;
            block = block.part(room..len);
        }
        if let Beyond::Bundles(bundles) = &mut self.foreign.beyond {
            for bundle in &mut *bundles {
                let found = search.run(&mut bundle.threads, block, Attempts::None)?;
                unreported.add(bundle, found);
            }
            Bundle::prune(bundles);
        }
        Ok(())
    }

    /// Goes on to the end of `piece`, whose head has been read.
    pub(super) fn pass_beyond(
        &mut self,
        search: &mut Search,
        piece: &Piece,
        head_end: u64,
        unreported: &mut Unreported,
    ) -> Result<(), Error> {
        match (&self.foreign.beyond, &piece.foreign.beyond) {
            (Beyond::Nothing, Beyond::Hole) => self.foreign.beyond = Beyond::Hole,
            (Beyond::Nothing, Beyond::Bundles(_)) => self.close_head(search)?,
            _ => {}
        }
        if let Beyond::Bundles(bundles) = &mut self.foreign.beyond {
            for bundle in &mut *bundles {
                let found = super::pass_beyond(search, piece, head_end, &mut bundle.threads);
                unreported.add(bundle, found);
            }
            Bundle::prune(bundles);
        }
        Ok(())
    }

    /// Lets each match that is not `known` wait under the origins that make it.
    pub(super) fn let_wait(
        &mut self,
        engine: &Engine,
        unreported: Unreported,
        known: &[Run],
        at: u64,
        room: u64,
    ) -> Result<(), Error> {
        let automaton = &engine.automaton;
        // Under `once`, a list has only the first match of each pattern, and repeats do no harm.
        let known = if automaton.options.once { &[] } else { known };
        let mut new = Vec::new();
        for (origins, found) in unreported.0 {
            let origins = origins.states(engine);
            for run in runs::without(found, known) {
                let states = automaton.states_of(run.key);
                let first = origins.partition_point(|&origin| origin < states.start);
                let of_pattern = origins[first..].iter().take_while(|&&origin| origin < states.end);
                new.extend(of_pattern.map(|&origin| Run { key: origin, ..run }));
                // Each origin's runs come in at most two lists, so tidying can only halve them.
                if new.len() as u64 / 2 > room {
                    return Err(engine.too_many_matches());
                }
            }
        }
        self.waits.add(new, at, automaton.options.once);
        if self.waits.len() as u64 > room {
            return Err(engine.too_many_matches());
        }
        Ok(())
    }

    /// Finds the origins, since more follows a full head.
    fn close_head(&mut self, search: &mut Search) -> Result<(), Error> {
        let origins = search.origins(self.foreign.head.at(0))?;
        self.foreign.beyond = Beyond::Bundles(Bundle::all_from(search.engine, origins));
        Ok(())
    }
}
