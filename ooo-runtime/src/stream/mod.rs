//! Streams: one product for each connected piece of the word.

#[cfg(feature = "alloc")]
mod growing;
mod merge;
mod pieces;
#[cfg(feature = "serde")]
mod serde;
mod snapshot;

#[cfg(feature = "alloc")]
pub use growing::{Growing, growing_stream};
pub(crate) use pieces::Pieces;
pub use pieces::{Capacity, Inline};

use core::fmt;
use core::ops::Range;

use crate::base::{Error, Evaluator, Sealed};
use crate::declaration::symbol::Letter;
use crate::declaration::{
    Declaration, answer, cells, check_alphabet, check_len, check_range, with_product,
};
use crate::machine::fold::Cpu;
use crate::machine::{START, State};

/// An evaluator for packets: chunks may repeat and overlap, and the length may come late.
///
/// It keeps one product for each connected piece, so its memory follows the number of gaps and
/// not the length. Get one from `Name::stream::<N>()` or `Name::stream_with_limit(pieces)`.
///
/// **The first copy of a position wins.** A stream keeps no bytes, so it cannot see that a repeat
/// disagrees with the first copy, and a receiver that prefers the later copy may see other data.
///
/// ```
/// use ooo_runtime::{Error, Evaluator, language};
///
/// language! {
///     #[ooo(search)]
///     struct Leak = br"password=[0-9a-z]{4}";
/// }
///
/// let mut flow = Leak::stream::<8>();
/// flow.push_slice(9, b"abcd")?;
/// assert_eq!(flow.gaps().collect::<Vec<_>>(), [0..9, 13..u64::MAX]);
/// flow.push_slice(0, b"password=ab")?;
/// assert_eq!((flow.decided(), flow.repeated()), (Some(true), 2));
/// flow.set_len(13)?;
/// assert!(flow.finish()?);
/// # Ok::<(), Error>(())
/// ```
// Invariant: the front and the pieces ascend, with a gap between any two, and end within `len`.
pub struct Stream<D: Declaration, C: Capacity> {
    /// The end of the piece at offset 0, which may be empty.
    pub(crate) front: u64,
    /// The state after that piece. Nothing comes before it, so it needs no product.
    pub(crate) state: State,
    pub(crate) len: Option<u64>,
    pub(crate) repeated: u64,
    pub(crate) pieces: C::Pieces<D::Product>,
}

/// The body of `Name::stream`.
pub const fn inline_stream<D: Declaration, const N: usize>() -> Stream<D, Inline<N>> {
    Stream::over(pieces::Array::new())
}

impl<D: Declaration, C: Capacity> Stream<D, C> {
    const fn over(pieces: C::Pieces<D::Product>) -> Self {
        Self { front: 0, state: START, len: None, repeated: 0, pieces }
    }

    /// Sets the word's length, at any time. Until then, `finish` is [`Error::Incomplete`].
    ///
    /// # Errors
    ///
    /// [`Error::TooLong`], and [`Error::LengthMismatch`] against an earlier length or below data
    /// already received.
    pub fn set_len(&mut self, len: u64) -> Result<(), Error> {
        self.check_fits(len)?;
        self.len = Some(len);
        Ok(())
    }

    /// The answer, if what is missing can no longer change it.
    ///
    /// It is `Some` at least when the word is complete, when the piece at offset 0 ends in a state
    /// that no letter leaves, and when any piece sends every state to the same such state. It looks
    /// at every piece.
    pub fn decided(&self) -> Option<D::Answer> {
        let machine = D::machine();
        let state = if self.len == Some(self.front) || machine.is_sink(self.state) {
            self.state
        } else {
            self.later_pieces()
                .find_map(|piece| machine.sink_of(self.pieces.product(piece.start).as_ref()))?
        };
        answer::<D>(state).ok()
    }

    /// The missing ranges, ascending: what to ask for again. While the length is unknown, the last
    /// ends at `u64::MAX`.
    pub fn gaps(&self) -> impl Iterator<Item = Range<u64>> {
        let len = self.len.unwrap_or(u64::MAX);
        let mut start = self.front;
        let gaps = self.later_pieces().chain(core::iter::once(len..len));
        gaps.map(move |piece| core::mem::replace(&mut start, piece.end)..piece.start)
            .filter(|gap| !gap.is_empty())
    }

    /// How many letters were dropped as repeats, in this stream and those merged into it.
    pub fn repeated(&self) -> u64 {
        self.repeated
    }

    /// The pieces after the front, ascending.
    pub(crate) fn later_pieces(&self) -> impl Iterator<Item = Range<u64>> {
        self.pieces_after(0)
    }

    fn pieces_after(&self, position: u64) -> impl Iterator<Item = Range<u64>> {
        core::iter::successors(self.pieces.around(position).1, |piece| {
            self.pieces.around(piece.start).1
        })
    }

    /// The last piece that starts at or before `position`, perhaps the front, and the one after.
    #[inline]
    fn around(&self, position: u64) -> (Range<u64>, Option<Range<u64>>) {
        let (before, after) = self.pieces.around(position);
        (before.unwrap_or(0..self.front), after)
    }

    fn check_fits(&self, len: u64) -> Result<(), Error> {
        check_len::<D>(len)?;
        let data_end = self.around(D::MAX_LEN).0.end;
        match self.len {
            Some(other) if other != len => Err(Error::LengthMismatch { len, other }),
            _ if data_end > len => Err(Error::LengthMismatch { len, other: data_end }),
            _ => Ok(()),
        }
    }

    pub(crate) fn check_room(&self, pieces: usize) -> Result<(), Error> {
        let limit = self.pieces.limit();
        if pieces > limit { Err(Error::TooManyGaps { limit }) } else { Ok(()) }
    }

    /// Extends the front to `end`, where the state is `state`, and takes in a piece that starts there.
    #[inline]
    fn advance(&mut self, end: u64, state: State, next: Option<Range<u64>>) {
        (self.front, self.state) = (end, state);
        if let Some(next) = next.filter(|next| next.start == end) {
            self.state = D::machine().apply(state, self.pieces.product(end).as_ref());
            self.front = next.end;
            self.pieces.remove(end);
        }
    }

    /// Adds `new`, which lies in the gap between `before` and `after`, joining what it touches.
    #[inline]
    fn place(
        &mut self,
        mut new: Range<u64>,
        product: &mut [u16],
        (before, after): (Range<u64>, Option<Range<u64>>),
    ) {
        let machine = D::machine();
        if new.start == self.front {
            return self.advance(new.end, machine.apply(self.state, product), after);
        }
        if let Some(after) = after.filter(|after| after.start == new.end) {
            machine.multiply(product, self.pieces.product(after.start).as_ref());
            self.pieces.remove(after.start);
            new.end = after.end;
        }
        if before.end == new.start {
            machine
                .multiply(cells::<D>(self.pieces.extend(before.start, new.end)), product.as_ref());
        } else {
            self.pieces.insert(new, machine.used(product));
        }
    }
}

impl<D: Declaration, C: Capacity> Sealed for Stream<D, C> {}

impl<D: Declaration, C: Capacity> Evaluator for Stream<D, C> {
    type Letter = D::Letter;
    type Answer = D::Answer;

    fn push(&mut self, position: u64, letter: D::Letter) -> Result<(), Error> {
        self.push_slice(position, &[letter])
    }

    fn push_slice(&mut self, offset: u64, letters: &[D::Letter]) -> Result<(), Error> {
        if letters.is_empty() {
            return Ok(());
        }
        if let (None, Some(end)) = (self.len, offset.checked_add(letters.len() as u64)) {
            check_len::<D>(end)?;
        }
        let end = check_range(offset, letters.len(), self.len.unwrap_or(D::MAX_LEN))?;
        check_alphabet::<D>(offset, letters)?;

        let mut at = offset;
        while at < end {
            let (before, after) = self.around(at);
            if at < before.end {
                self.repeated = self.repeated.saturating_add(before.end.min(end) - at);
                at = before.end;
                continue;
            }
            let stop = after.as_ref().map_or(end, |after| after.start.min(end));
            // Only a chunk that touches nothing needs room, so a refusal comes before any change.
            if before.end < at && after.as_ref().is_none_or(|after| after.start > end) {
                self.check_room(self.pieces.count() + 1)?;
            }
            let fresh = &letters[(at - offset) as usize..(stop - offset) as usize];
            if at == self.front {
                let mut state = self.state;
                D::Letter::for_each_stretch(fresh, |_, bytes| {
                    state = Cpu::best().run(D::machine(), state, bytes)
                });
                self.advance(stop, state, after);
            } else {
                with_product::<D>(fresh, |product| self.place(at..stop, product, (before, after)));
            }
            at = stop;
        }
        Ok(())
    }

    fn finish(&self) -> Result<D::Answer, Error> {
        if self.len == Some(self.front) {
            return answer::<D>(self.state);
        }
        let later: u64 = self.later_pieces().map(|piece| piece.end - piece.start).sum();
        Err(Error::Incomplete { received: self.front + later, len: self.len })
    }
}

impl<D: Declaration, C: Capacity> Clone for Stream<D, C> {
    fn clone(&self) -> Self {
        Self { pieces: self.pieces.clone(), ..*self }
    }
}

impl<D: Declaration, C: Capacity> fmt::Debug for Stream<D, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Stream<{}>", D::NAME)?;
        (f.debug_struct("").field("len", &self.len))
            .field("gaps", &fmt::from_fn(|f| f.debug_list().entries(self.gaps()).finish()))
            .field("repeated", &self.repeated)
            .finish_non_exhaustive()
    }
}
