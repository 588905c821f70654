//! A scan, and what every change to it has in common: the start of its join, the limits, and the
//! commit.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt;

use super::found::Found;
use super::pattern_set::PatternSet;
use crate::base::{Error, Sealed};
use crate::ranges::{Arrival, Pieces, Tree, USUAL_LIMIT};
use crate::set::piece::{Join, Joined, Joiner, Piece, Placed, Room};
use crate::set::search::{Run, Threads};

pub(crate) type Store = Tree<Box<Piece>>;

/// A search of one word for the patterns of a [`PatternSet`]. Chunks may come in any order, repeat
/// and overlap, and the length may come late or never.
///
/// Each position at which a match of a pattern ends is reported exactly once, by the call that
/// completes the bytes of such a match, whatever else is missing. A match that looks at a
/// neighbouring byte or at the word's end, as `\b` and `$` do, may wait for that byte or for
/// [`set_len`](Self::set_len). An empty match belongs to the byte before it, and at position 0 to
/// the first byte.
///
/// As in a [`Stream`](crate::Stream), **the first copy of a position wins**, and a call that fails
/// changes nothing. Of each piece behind a gap, a scan keeps at most the first 2,048 bytes.
///
/// ```
/// use ooo_runtime::{Error, patterns};
///
/// patterns! { enum Rule { Token = br"\btok_[0-9a-f]{4}\b" } }
///
/// let mut scan = Rule::set().scan();
/// scan.push_slice(1 << 40, b" tok_12ab ")?;  // reported, though the rest never comes
/// scan.push_slice(4, b"beef")?;
/// scan.push_slice(0, b"tok_")?;              // waits for byte 8, which `\b` looks at
/// assert_eq!(scan.take_matches().map(|found| found.end).collect::<Vec<_>>(), [(1 << 40) + 9]);
/// scan.push_slice(8, b".")?;
/// assert_eq!(scan.take_matches().map(|found| found.end).collect::<Vec<_>>(), [8]);
/// # Ok::<(), Error>(())
/// ```
pub struct Scan<Id = usize> {
    pub(super) set: PatternSet<Id>,
    pub(super) front: Threads,
    pub(super) pieces: Pieces<Store>,
    pub(super) found: Found,
    /// The runs of matches that wait, in all pieces.
    pub(super) waiting: usize,
}

impl<Id> PatternSet<Id> {
    /// Starts a scan with room for the piece at offset 0 and 4,096 others.
    pub fn scan(&self) -> Scan<Id> {
        self.scan_with_limit(USUAL_LIMIT)
    }

    /// Starts a scan with room for the piece at offset 0 and `pieces` others.
    pub fn scan_with_limit(&self, pieces: usize) -> Scan<Id> {
        Scan {
            set: self.clone(),
            front: Threads::at_the_start(),
            pieces: Pieces::new(Tree::new(pieces)),
            found: Found::default(),
            waiting: 0,
        }
    }
}

impl<Id> Scan<Id> {
    #[inline]
    pub(crate) fn ends_at(&self, position: u64) -> bool {
        self.pieces.tally().len == Some(position)
    }

    /// One of this scan's pieces.
    #[inline]
    pub(crate) fn placed<'a>(&self, piece: &'a Piece, end: u64) -> Placed<'a> {
        Placed { piece, end, is_last: self.ends_at(end) }
    }

    /// The start of a join that goes on from the front.
    #[inline(always)]
    pub(crate) fn joined_front(&self) -> Joined {
        let end = self.pieces.tally().front;
        Joined::front(&self.front, end, self.ends_at(end))
    }

    /// The matches that wait only for the news that the word ends at `len`.
    pub(crate) fn learn_len(
        &self,
        joiner: &mut Joiner,
        room: Room,
        len: u64,
    ) -> Result<Vec<Run>, Error> {
        if self.pieces.data_end() < len {
            return Ok(Vec::new());
        }
        let own = self.pieces.last().map_or(&self.front, |piece| &piece.own);
        let mut joined = Joined::front(own, len, self.ends_at(len));
        Join::new(joiner, room, &mut joined).finish(true)?;
        Ok(joined.matches)
    }

    #[inline]
    pub(crate) fn check_waiting(&self, waiting: usize, room: Room) -> Result<(), Error> {
        if waiting > self.waiting && waiting as u64 > room.waits {
            return Err(self.set.engine().too_many_matches());
        }
        Ok(())
    }

    #[inline]
    pub(crate) fn commit(&mut self, arrival: Arrival<Store>, joined: &mut Joined) {
        match self.pieces.commit(arrival) {
            Some(piece) => joined.write_to(piece),
            None => core::mem::swap(&mut self.front, &mut joined.own),
        }
    }
}

impl<Id> Sealed for Scan<Id> {}

impl<Id> Clone for Scan<Id> {
    fn clone(&self) -> Self {
        Self {
            set: self.set.clone(),
            front: self.front.clone(),
            pieces: self.pieces.clone(),
            found: self.found.clone(),
            waiting: self.waiting,
        }
    }
}

impl<Id> fmt::Debug for Scan<Id> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Scan");
        self.pieces.describe(&mut fields);
        fields.field("untaken", &self.found.weight());
        fields.finish_non_exhaustive()
    }
}
