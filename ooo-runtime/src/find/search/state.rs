//! A search, and what every change to it has in common: the memory limit, and the joins.

use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use super::finder::Finder;
use crate::base::{Error, Sealed};
use crate::find::piece::{Piece, Worker};
use crate::find::rules::Found;
use crate::ranges::{Arrival, Pieces, Tree, USUAL_LIMIT};

pub(super) type Store = Tree<Piece>;

/// A search of one word for the patterns of a [`Finder`]. Chunks may come in any order, repeat and
/// overlap, and the length may come late or never. None of that changes the findings.
///
/// A finding comes as soon as no missing byte could change it. The search keeps the bytes that are
/// undecided, and behind a gap also those that an attempt from there could cover. As in a
/// [`Scan`](crate::Scan), **the first copy of a position wins**, and a call that fails changes nothing.
///
/// ```
/// let finder = ooo_runtime::Finder::new([r"pin=\d+"])?;
/// let mut search = finder.search();
/// search.push_slice(1000, b"7\npin=1234\n")?;  // found, though 0..1000 is missing
/// search.push_slice(0, b"a pin=56")?;         // undecided, since a digit may follow
/// assert_eq!(search.take_findings().map(|found| found.range()).collect::<Vec<_>>(), [1002..1010]);
/// assert_eq!(search.settled(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Search {
    pub(super) finder: Finder,
    pub(super) front: Piece,
    pub(super) pieces: Pieces<Store>,
    pub(super) found: Found,
    /// By all the pieces.
    pub(super) held: usize,
    pub(super) memory_limit: usize,
}

impl Finder {
    /// Starts a search with room for the piece at offset 0 and 4,096 others.
    pub fn search(&self) -> Search {
        self.search_with_limit(USUAL_LIMIT)
    }

    /// Starts a search with room for the piece at offset 0 and `pieces` others.
    pub fn search_with_limit(&self, pieces: usize) -> Search {
        Search {
            finder: self.clone(),
            front: Piece::default(),
            pieces: Pieces::new(Tree::new(pieces)),
            found: Found::default(),
            held: 0,
            memory_limit: self.memory_limit(),
        }
    }
}

impl Search {
    /// The front, and then the others.
    pub(super) fn all_pieces(&self) -> impl Iterator<Item = (Range<u64>, &Piece)> {
        [(0..self.pieces.tally().front, &self.front)].into_iter().chain(self.pieces.later())
    }

    /// Makes a change that adds at most `added` bytes, unless it would pass the memory limit. With
    /// nothing untaken, one that `is_a_way_on` or frees memory may, so that a search is never stuck.
    #[inline]
    pub(super) fn within_the_limit(
        &mut self,
        added: usize,
        is_a_way_on: bool,
        change: impl FnOnce(&mut Self),
    ) -> Result<(), Error> {
        let untaken = self.found.bytes();
        if self.held + added + untaken <= self.memory_limit || is_a_way_on && untaken == 0 {
            change(self);
            return Ok(());
        }
        // Pieces are joined in place, so only a copy can tell.
        let mut trial = self.clone();
        change(&mut trial);
        if untaken > 0 || trial.held > self.held {
            trial.check_memory(untaken)?;
        }
        *self = trial;
        Ok(())
    }

    pub(super) fn check_memory(&self, untaken: usize) -> Result<(), Error> {
        if self.held + untaken <= self.memory_limit {
            return Ok(());
        }
        let culprit = self.all_pieces().filter_map(|(_, piece)| piece.most_undecided()).max();
        let pattern = culprit.filter(|_| self.held > untaken).map(|(_, pattern)| pattern as usize);
        Err(Error::MemoryLimit { limit: self.memory_limit, pattern })
    }

    /// Makes one piece of all that `arrival` covers, but for the pieces within `replaced`. What lies
    /// between them is added by `fill_gap`.
    #[inline]
    pub(super) fn fill(
        &mut self,
        arrival: Arrival<Store>,
        replaced: Range<u64>,
        fill_gap: impl Fn(&mut Piece, &mut Worker, Range<u64>),
    ) {
        let Range { start, end } = arrival.joined;
        let tally = self.pieces.tally();
        let mut covered = Vec::new();
        if arrival.covers_some() {
            covered.extend(self.pieces.take_covered(&arrival));
            self.held -= covered.iter().map(|(_, piece)| piece.held()).sum::<usize>();
            covered.retain(|(range, _)| !replaced.contains(&range.start));
        }
        let mut covered = covered.into_iter().peekable();
        let mut at = start.max(tally.front);
        let joined = match self.pieces.commit(arrival) {
            None => {
                self.held -= self.front.held();
                &mut self.front
            }
            Some(joined) => {
                let first = covered.next_if(|(range, _)| range.start == start);
                (at, *joined) = match first {
                    Some((range, piece)) => (range.end, piece),
                    None => (start, Piece::starting_at(start)),
                };
                joined
            }
        };
        self.finder.lend(&mut self.found, |worker| {
            for (range, piece) in covered {
                if at < range.start {
                    fill_gap(joined, worker, at..range.start);
                }
                joined.join(worker, piece);
                at = range.end;
            }
            if at < end {
                fill_gap(joined, worker, at..end);
            }
            if tally.len == Some(end) {
                joined.close(worker);
            }
        });
        self.held += joined.held();
    }

    /// Tells the last piece, if the word is known to end with it.
    pub(super) fn close_the_last(&mut self) {
        let end = self.pieces.data_end();
        if self.pieces.tally().len == Some(end) {
            self.fill(self.pieces.prepare_range(&(end..end)), 0..0, |_, _, _| {});
        }
    }
}

impl Sealed for Search {}

/// It shows none of the input.
impl fmt::Debug for Search {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Search");
        self.pieces.describe(&mut fields);
        fields.field("held", &self.held).field("untaken", &self.found.untaken().len());
        fields.finish_non_exhaustive()
    }
}
