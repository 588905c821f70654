//! A chunk, taken one gap at a time. It finds its place once for each gap, and most chunks meet one.
//!
//! ```text
//! pieces    ####     #####      ####
//! chunk       ===============
//! new           nnnnn
//! joined    ##############                   the chunk goes on from the end of what was new
//! ```
//!
//! Only a chunk that touches nothing needs room, and that is all one fill. So no fill but a chunk's
//! first can be refused.

use core::ops::Range;

use super::{Arrival, Pieces, Store};
use crate::base::Error;

/// What a chunk has of one gap, joined with the pieces on either side if it touches them.
pub(crate) struct Fill<S: Store> {
    /// The positions that had not come. If there are none, this is the end of the chunk.
    pub(crate) new: Range<u64>,
    pub(crate) arrival: Arrival<S>,
}

impl<S: Store> Fill<S> {
    /// Whether the joined piece starts with one that is there already.
    #[inline]
    pub(crate) fn extends_a_piece(&self) -> bool {
        self.arrival.joined.start < self.new.start
    }
}

impl<S: Store> Pieces<S> {
    /// Prepares the first fill of a chunk that is not empty and has passed
    /// [`check_chunk`](Self::check_chunk).
    #[inline(always)]
    pub(crate) fn prepare_fill(&self, chunk: &Range<u64>) -> Result<Fill<S>, Error> {
        let place = self.later.place_of(chunk.start);
        let mut pieces = self.later.starting_at(place).map(|(range, _)| range);
        let mut next = pieces.next();
        let mut covered = 0;

        let mut earlier = chunk.start..chunk.start;
        if chunk.start <= self.tally.front {
            earlier = 0..self.tally.front;
        } else if let Some(piece) = next.take_if(|piece| piece.start <= chunk.start) {
            earlier = piece;
            covered += 1;
            next = pieces.next();
        }
        let mut new = earlier.end.min(chunk.end)..chunk.end;
        let mut joined = earlier.start..earlier.end.max(chunk.end);
        if let Some(later) = next.filter(|piece| piece.start <= chunk.end) {
            new.end = later.start;
            joined.end = later.end;
            covered += 1;
        }

        let arrival = Arrival { joined, repeated: new.start - chunk.start, place, covered };
        if arrival.is_isolated() {
            self.check_room(self.count() + 1)?;
        }
        Ok(Fill { new, arrival })
    }

    /// What the piece before the new positions holds, if they touch it. It must not be the front.
    #[inline(always)]
    pub(crate) fn before(&self, fill: &Fill<S>) -> Option<&S::Content> {
        if !fill.extends_a_piece() {
            return None;
        }
        self.later.starting_at(fill.arrival.place).next().map(|(_, content)| content)
    }

    /// What the piece after the new positions holds, if they touch it. There must be some.
    #[inline(always)]
    pub(crate) fn after(&self, fill: &Fill<S>) -> Option<&S::Content> {
        let Arrival { joined, place, covered, .. } = &fill.arrival;
        if joined.end == fill.new.end {
            return None;
        }
        let mut pieces = self.later.starting_at(*place);
        if *covered == 2 {
            pieces.next();
        }
        pieces.next().map(|(_, content)| content)
    }
}
