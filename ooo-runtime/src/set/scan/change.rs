//! What every change to a scan has in common: the start of its join, the limits, and the commit.

use alloc::vec::Vec;

use super::{Scan, Store};
use crate::base::Error;
use crate::pieces::Arrival;
use crate::set::join::{Join, Joined, Placed, Room};
use crate::set::piece::Piece;
use crate::set::runs::Run;
use crate::set::search::Search;

impl<Id> Scan<Id> {
    #[inline]
    pub(super) fn ends_at(&self, position: u64) -> bool {
        self.pieces.tally().len == Some(position)
    }

    /// One of this scan's pieces.
    #[inline]
    pub(super) fn placed<'a>(&self, piece: &'a Piece, end: u64) -> Placed<'a> {
        Placed { piece, end, is_last: self.ends_at(end) }
    }

    /// The start of a join that goes on from the front.
    #[inline(always)]
    pub(super) fn joined_front(&self) -> Joined {
        let end = self.pieces.tally().front;
        Joined::front(&self.front, end, self.ends_at(end))
    }

    /// The matches that wait only for the news that the word ends at `len`.
    pub(super) fn learn_len(
        &self,
        search: &mut Search,
        room: Room,
        len: u64,
    ) -> Result<Vec<Run>, Error> {
        if self.pieces.data_end() < len {
            return Ok(Vec::new());
        }
        let own = self.pieces.last().map_or(&self.front, |piece| &piece.own);
        let mut joined = Joined::front(own, len, self.ends_at(len));
        Join::new(search, room, &mut joined).finish(true)?;
        Ok(joined.matches)
    }

    #[inline]
    pub(super) fn check_waiting(&self, waiting: usize, room: Room) -> Result<(), Error> {
        if waiting > self.waiting && waiting as u64 > room.waits {
            return Err(self.set.engine().too_many_matches());
        }
        Ok(())
    }

    #[inline]
    pub(super) fn commit(&mut self, arrival: Arrival<Store>, joined: &mut Joined) {
        match self.pieces.commit(arrival) {
            Some(piece) => joined.write_to(piece),
            None => core::mem::swap(&mut self.front, &mut joined.own),
        }
    }
}
