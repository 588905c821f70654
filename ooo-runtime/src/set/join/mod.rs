//! Works out a joined piece, from left to right, and changes nothing while it does.
//!
//! Several threads can reach one match at different times: with `(?s)a.*b`, push `aab` at 1 and then
//! `a` at 0. No piece remembers what it has reported, since that is just what its own threads find.
//! In the head they can find it again, at the end it is what they conclude, and in between no match
//! waits that they have found.

mod outsiders;
mod waits;

use alloc::vec::Vec;
use core::mem;
use core::ops::Range;

use super::automaton::Options;
use super::piece::{Beyond, Foreign, Piece};
use super::runs::{self, Run};
use super::search::{Attempts, Block, Search, Threads};
use crate::base::Error;
use outsiders::{Outsiders, Unreported};
use waits::Waits;

/// How much a join may find before it is refused.
#[derive(Clone, Copy)]
pub(super) struct Room {
    pub(super) matches: u64,
    pub(super) waits: u64,
}

impl Room {
    pub(super) const UNLIMITED: Self = Self { matches: u64::MAX, waits: u64::MAX };

    /// What the limits leave beside `untaken` matches.
    #[inline]
    pub(super) fn beside(untaken: u64, options: Options) -> Self {
        if options.once {
            return Self::UNLIMITED;
        }
        Self { matches: options.match_limit.saturating_sub(untaken), waits: options.match_limit }
    }
}

/// A piece as it lies in its word.
#[derive(Clone, Copy)]
pub(super) struct Placed<'a> {
    pub(super) piece: &'a Piece,
    pub(super) end: u64,
    /// Whether its owner knows that the word ends with it, and so has reported what matches there.
    pub(super) is_last: bool,
}

pub(super) struct Join<'a, 'b> {
    search: &'a mut Search<'b>,
    room: Room,
    /// It is large, so it stays with the caller.
    joined: &'a mut Joined,
    /// The matches that end where it does and have been reported.
    reported: Vec<Run>,
    match_count: u64,
}

/// What a join has come to.
pub(super) struct Joined {
    end: u64,
    /// Whether the matches at the word's end have been reported.
    is_last: bool,
    pub(super) own: Threads,
    /// The front has none.
    outsiders: Option<Outsiders>,
    /// The matches that it completes.
    pub(super) matches: Vec<Run>,
}

impl Joined {
    /// Starts with a front that ends at `end`.
    #[inline(always)]
    pub(super) fn front(own: &Threads, end: u64, is_last: bool) -> Self {
        Self { end, is_last, own: own.clone(), outsiders: None, matches: Vec::new() }
    }

    /// Starts with a piece. The waits will be a change to that piece's.
    #[inline(always)]
    pub(super) fn piece(placed: Placed, once: bool) -> Self {
        let Placed { piece, end, is_last } = placed;
        let outsiders = Some(Outsiders::new(piece.foreign.clone(), Waits::after(placed, once)));
        Self { end, is_last, own: piece.own.clone(), outsiders, matches: Vec::new() }
    }

    /// Starts at `offset`, of which nothing is known before.
    #[inline(always)]
    pub(super) fn nothing(offset: u64) -> Self {
        Self::piece(Placed { piece: &Piece::default(), end: offset, is_last: false }, false)
    }

    /// How many runs of matches will wait in it.
    #[inline]
    pub(super) fn waiting(&self) -> usize {
        self.outsiders.as_ref().map_or(0, |outsiders| outsiders.waits.len())
    }

    /// Makes it fit to be written to any piece, and not only to the one that it started with.
    pub(super) fn detach_from(&mut self, piece: &Piece) {
        if let Some(outsiders) = &mut self.outsiders {
            outsiders.waits.detach_from(&piece.waits);
        }
    }

    /// Brings up to date the piece that it started with, or fills a new one. It is then of no use.
    #[inline]
    pub(super) fn write_to(&mut self, piece: &mut Piece) {
        mem::swap(&mut piece.own, &mut self.own);
        if let Some(outsiders) = &mut self.outsiders {
            mem::swap(&mut piece.foreign, &mut outsiders.foreign);
            outsiders.waits.apply(&mut piece.waits);
        }
    }
}

impl<'a, 'b> Join<'a, 'b> {
    #[inline(always)]
    pub(super) fn new(search: &'a mut Search<'b>, room: Room, joined: &'a mut Joined) -> Self {
        let reported = search.conclude(&joined.own, joined.end, joined.is_last);
        Self { search, room, joined, reported, match_count: 0 }
    }

    #[inline]
    pub(super) fn bytes(&mut self, bytes: &[u8]) -> Result<(), Error> {
        // What is reported or waits is fewer by at most a run for each pattern and each own match.
        let patterns = self.search.engine.automaton.patterns().len() as u64;
        let most_own = self.room.matches.saturating_add(patterns);
        let most_foreign = self.room.waits.saturating_add(most_own);

        for bytes in bytes.chunks(self.search.engine.tuning.block) {
            let block = Block { offset: self.joined.end, bytes, most_runs: most_own, exits: None };
            let found = self.search.run(&mut self.joined.own, block, Attempts::Everywhere)?;
            let mut unreported = Unreported::default();
            if let Some(outsiders) = &mut self.joined.outsiders {
                let exits = &mut Vec::new();
                let block =
                    self.search.with_exits(Block { most_runs: most_foreign, ..block }, exits);
                outsiders.read(self.search, block, &mut unreported)?;
            }
            self.joined.end += bytes.len() as u64;
            self.settle(found, unreported)?;
        }
        Ok(())
    }

    /// Goes on over positions that are given up.
    pub(super) fn hole(&mut self, range: Range<u64>) -> Result<(), Error> {
        let foreign = Foreign { beyond: Beyond::Hole, ..Foreign::default() };
        let piece = &Piece { foreign, ..Piece::default() };
        self.piece(Placed { piece, end: range.end, is_last: false })
    }

    pub(super) fn piece(&mut self, placed: Placed) -> Result<(), Error> {
        let piece = placed.piece;
        let head = piece.foreign.head.at(self.joined.end);
        let head_end = head.end();

        let mut found = self.search.run(&mut self.joined.own, head, Attempts::AtTheBoundary)?;
        found.extend(pass_beyond(self.search, piece, head_end, &mut self.joined.own));
        self.joined.own.include(&piece.own);
        let mut unreported = Unreported::default();
        if let Some(outsiders) = &mut self.joined.outsiders {
            outsiders.read(self.search, head, &mut unreported)?;
            outsiders.pass_beyond(self.search, piece, head_end, &mut unreported)?;
        }

        let is_in_the_head = |run: &Run| run.first <= head_end;
        if !self.is_once() && found.iter().chain(unreported.runs()).any(is_in_the_head) {
            self.recall(piece, head)?;
        }
        self.joined.end = placed.end;
        self.settle(found, unreported)?;
        self.reported = self.search.conclude(&piece.own, placed.end, placed.is_last);
        Ok(())
    }

    /// Ends the piece, and with it the word if `is_last`.
    #[inline]
    pub(super) fn finish(&mut self, is_last: bool) -> Result<(), Error> {
        let found = self.search.conclude(&self.joined.own, self.joined.end, is_last);
        self.settle(found, Unreported::default())
    }

    /// Finds again what `piece` reported within its head.
    fn recall(&mut self, piece: &Piece, head: Block) -> Result<(), Error> {
        let mut own = Threads::default();
        self.reported.extend(self.search.run(&mut own, head, Attempts::Everywhere)?);
        if matches!(piece.foreign.beyond, Beyond::Hole) {
            self.reported.extend(self.search.conclude(&own, head.end(), false));
        }
        runs::tidy(&mut self.reported);
        Ok(())
    }

    /// Reports what own threads have newly found so far, and lets the rest wait.
    #[inline(always)]
    fn settle(&mut self, found: Vec<Run>, unreported: Unreported) -> Result<(), Error> {
        if found.is_empty() && unreported.is_empty() {
            self.reported.clear();
            return Ok(());
        }
        self.settle_some(found, unreported)
    }

    fn settle_some(&mut self, mut found: Vec<Run>, unreported: Unreported) -> Result<(), Error> {
        let reported = mem::take(&mut self.reported);
        if let Some(outsiders) = &mut self.joined.outsiders
            && !unreported.is_empty()
        {
            let mut known = [&reported[..], &found].concat();
            runs::tidy(&mut known);
            outsiders.let_wait(
                self.search.engine,
                unreported,
                &known,
                self.joined.end,
                self.room.waits,
            )?;
        }
        if found.is_empty() {
            return Ok(());
        }
        if self.is_once() {
            self.joined.matches.append(&mut found);
            runs::keep_least(&mut self.joined.matches);
            return Ok(());
        }
        runs::tidy(&mut found);
        let mut new = runs::without(found, &reported);
        self.match_count = self.match_count.saturating_add(runs::count(&new));
        if self.match_count > self.room.matches {
            return Err(self.search.engine.too_many_matches());
        }
        self.joined.matches.append(&mut new);
        Ok(())
    }

    fn is_once(&self) -> bool {
        self.search.engine.automaton.options.once
    }
}

/// Takes threads from the end of a piece's head to its end, and gives their matches on the way.
fn pass_beyond(
    search: &mut Search,
    piece: &Piece,
    head_end: u64,
    threads: &mut Threads,
) -> Vec<Run> {
    match &piece.foreign.beyond {
        Beyond::Nothing => Vec::new(),
        Beyond::Hole => {
            let found = search.conclude(threads, head_end, false);
            *threads = Threads::none_beside(&piece.own);
            found
        }
        Beyond::Bundles(bundles) => piece.carry(search.engine, bundles, threads),
    }
}
