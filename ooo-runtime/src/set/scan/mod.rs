//! A search of one word for the patterns of a set.

mod change;
mod merge;
mod snapshot;

use alloc::boxed::Box;
use core::fmt;
use core::ops::Range;

use super::found::Found;
use super::join::{Join, Joined, Room};
use super::pattern_set::{Match, PatternSet};
use super::piece::Piece;
use super::prefetch::prefetch;
use super::search::Threads;
use crate::base::{Error, LONGEST_WORD, Sealed};
use crate::pieces::{Arrival, Pieces, Segment, Tree};

/// The pieces that [`PatternSet::scan`] allows.
const USUAL_LIMIT: usize = 4096;

type Store = Tree<Box<Piece>>;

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
    set: PatternSet<Id>,
    front: Threads,
    pieces: Pieces<Store>,
    found: Found,
    /// The runs of matches that wait, in all pieces.
    waiting: usize,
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
    /// Takes the bytes from `offset` on. An empty slice changes nothing.
    ///
    /// # Errors
    ///
    /// [`Error::OutOfRange`], [`Error::TooLong`] and [`Error::TooManyGaps`], as for a stream.
    /// [`Error::TooManyMatches`], unless nothing is untaken and this is one byte at the first gap.
    pub fn push_slice(&mut self, offset: u64, bytes: &[u8]) -> Result<(), Error> {
        if bytes.is_empty() {
            return Ok(());
        }
        prefetch(self.set.engine().tuning.cpu, bytes);
        let chunk = self.pieces.check_chunk(offset, bytes.len() as u64, LONGEST_WORD)?;
        let arrival = self.pieces.prepare_chunk(&chunk)?;
        if arrival.repeats_all_of(&chunk) {
            self.pieces.commit(arrival);
            return Ok(());
        }
        let is_a_way_on = bytes.len() == 1 && offset == self.pieces.tally().front;
        self.fill(arrival, self.room(is_a_way_on), |join, new| {
            join.bytes(&bytes[(new.start - offset) as usize..(new.end - offset) as usize])
        })
    }

    /// Gives up what is missing in `range`, such as a lost packet. It then counts as received, no
    /// match spans it or looks into it, and what waited on it is freed.
    ///
    /// ```
    /// use ooo_runtime::{Error, patterns};
    ///
    /// patterns! { enum Rule { Pair = br"(?s)a.*b" } }
    ///
    /// let mut scan = Rule::set().scan();
    /// scan.push_slice(0, b"a")?;
    /// scan.push_slice(5, b"b ab")?;
    /// scan.abandon(1..5)?;
    /// scan.set_len(9)?;
    /// assert!(scan.is_complete());
    /// assert_eq!(scan.take_matches().map(|found| found.end).collect::<Vec<_>>(), [9]);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::OutOfRange`], [`Error::TooLong`] and [`Error::TooManyGaps`], as for a chunk at those
    /// positions. [`Error::TooManyMatches`], unless nothing is untaken.
    pub fn abandon(&mut self, range: Range<u64>) -> Result<(), Error> {
        if range.is_empty() {
            return Ok(());
        }
        let hole = self.pieces.check_chunk(range.start, range.end - range.start, LONGEST_WORD)?;
        let arrival = self.pieces.prepare_chunk(&hole)?;
        if arrival.repeats_all_of(&hole) {
            return Ok(());
        }
        self.fill(arrival.without_repeats(), self.room(true), |join, new| join.hole(new))
    }

    /// Sets the word's length, at any time, and reports the matches that waited for its end.
    ///
    /// # Errors
    ///
    /// [`Error::TooLong`] and [`Error::LengthMismatch`], as for a stream.
    /// [`Error::TooManyMatches`], unless nothing is untaken.
    pub fn set_len(&mut self, len: u64) -> Result<(), Error> {
        self.pieces.prepare_len(len, LONGEST_WORD)?;
        let matches = self.set.search(|search| self.learn_len(search, self.room(true), len))?;
        self.pieces.commit_len(len);
        self.found.add(matches, self.set.options().once);
        Ok(())
    }

    /// Drains the matches that have been found, ascending by end and then by pattern. Those that the
    /// iterator has not given when it is dropped are gone too.
    pub fn take_matches(&mut self) -> impl Iterator<Item = Match<Id>> + use<Id> {
        let name = self.set.name;
        self.found.take().map(move |(pattern, end)| Match { pattern: name(pattern as usize), end })
    }

    /// The missing ranges, ascending. While the length is unknown, the last ends at `u64::MAX`.
    pub fn gaps(&self) -> impl Iterator<Item = Range<u64>> {
        self.pieces.gaps()
    }

    /// How many bytes were dropped as repeats, in this scan and those merged into it.
    pub fn repeated(&self) -> u64 {
        self.pieces.tally().repeated
    }

    /// Whether the length is known and every position has come or been given up.
    pub fn is_complete(&self) -> bool {
        self.pieces.is_complete()
    }

    /// About what the scan holds on the heap, without its set. It looks at every piece.
    #[doc(hidden)]
    pub fn heap_bytes(&self) -> usize {
        let pieces = self.pieces.later().map(|(_, piece)| piece);
        let later: usize = pieces.map(|piece| size_of::<Piece>() + piece.heap_bytes()).sum();
        let tree = Store::heap_bytes_for(self.pieces.count());
        self.front.heap_bytes() + self.found.heap_bytes() + later + tree
    }

    #[cfg(feature = "serde")]
    pub(super) fn limit(&self) -> usize {
        self.pieces.limit()
    }

    /// What a call may add. One that `is_a_way_on` may overshoot once all has been taken, so that a
    /// scan is never stuck.
    #[inline]
    fn room(&self, is_a_way_on: bool) -> Room {
        if is_a_way_on && self.found.count() == 0 {
            return Room::UNLIMITED;
        }
        Room::beside(self.found.count(), self.set.options())
    }

    /// Fills the gaps that `arrival` covers, each through `fill_gap`.
    #[inline]
    fn fill(
        &mut self,
        arrival: Arrival<Store>,
        room: Room,
        fill_gap: impl Fn(&mut Join, Range<u64>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let once = self.set.options().once;
        let mut segments = self.pieces.segments(&arrival).peekable();
        let mut waiting = self.waiting;
        let joined = &mut if arrival.is_front() {
            self.joined_front()
        } else if let Some(Segment::Held(range, piece)) =
            segments.next_if(|segment| matches!(segment, Segment::Held(..)))
        {
            waiting -= piece.waits.len();
            Joined::piece(self.placed(piece, range.end), once)
        } else {
            Joined::nothing(arrival.joined.start)
        };
        self.set.search(|search| {
            let mut join = Join::new(search, room, joined);
            for segment in &mut segments {
                match segment {
                    Segment::Held(range, piece) => {
                        waiting -= piece.waits.len();
                        join.piece(self.placed(piece, range.end))?;
                    }
                    Segment::New(range, ()) => fill_gap(&mut join, range)?,
                }
            }
            join.finish(self.ends_at(arrival.joined.end))
        })?;
        drop(segments);
        waiting += joined.waiting();
        self.check_waiting(waiting, room)?;

        self.found.add(core::mem::take(&mut joined.matches), once);
        self.waiting = waiting;
        self.commit(arrival, joined);
        Ok(())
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
        fields.field("untaken", &self.found.count());
        fields.finish_non_exhaustive()
    }
}
