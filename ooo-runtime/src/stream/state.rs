//! What a stream holds, and the questions that it answers.

use core::fmt;
use core::ops::Range;

use super::capacity::{Capacity, Inline, Kept};
use crate::base::{Error, Evaluator, Sealed};
use crate::declaration::{AnyDeclaration, Declaration, FrontOf, Inlined, View, algebra, answer};
use crate::machine::{Cells, Front};
use crate::ranges::{Array, Pieces};

/// An evaluator for packets: chunks may repeat and overlap, and the length may come late.
///
/// It keeps one product for each connected piece, so its memory follows the number of gaps and
/// not the length. Get one from `Name::stream::<N>()` or `Name::stream_with_limit(pieces)`, or
/// from a declaration that is made at run time.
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
pub struct Stream<D: AnyDeclaration, C: Capacity> {
    pub(crate) view: D::View,
    /// Where the front leads. Nothing comes before that piece, so it needs no product.
    pub(crate) front: FrontOf<D>,
    pub(super) pieces: Pieces<C::Store<D::View>>,
}

/// The body of `Name::stream`.
pub const fn inline_stream<D: Declaration, const N: usize>() -> Stream<D, Inline<N>> {
    Stream::over(Inlined::NEW, Array::new(D::Piece::ZERO))
}

impl<D: AnyDeclaration, const N: usize> Stream<D, Inline<N>> {
    /// The same for any declaration, and so not as a constant.
    pub(crate) fn inline(view: &D::View) -> Self {
        Self::over(view.clone(), Array::over(core::array::from_fn(|_| view.blank_piece())))
    }
}

impl<D: AnyDeclaration, C: Capacity> Stream<D, C> {
    pub(crate) const fn over(view: D::View, store: C::Store<D::View>) -> Self {
        Self { view, front: Front::EMPTY, pieces: Pieces::new(store) }
    }

    /// Sets the word's length, at any time. Until then, `finish` is [`Error::Incomplete`].
    ///
    /// # Errors
    ///
    /// [`Error::TooLong`], and [`Error::LengthMismatch`] against an earlier length or below data
    /// already received.
    pub fn set_len(&mut self, len: u64) -> Result<(), Error> {
        self.pieces.prepare_len(len, self.view.max_len())?;
        self.pieces.commit_len(len);
        Ok(())
    }

    /// The answer, if what is missing can no longer change it.
    ///
    /// It is `Some` at least when the word is complete, when the piece at offset 0 ends in a state
    /// that no letter leaves, and when any piece sends every state to the same such state. It looks
    /// at every piece.
    pub fn decided(&self) -> Option<D::Answer> {
        let mut state = self.front.trail().state;
        if !self.pieces.is_complete() && !self.view.machine().is_sink(state) {
            state = self
                .pieces
                .later()
                .find_map(|(_, product)| algebra::sink_of(&self.view, product.cells()))?;
        }
        answer(&self.view, state).ok()
    }

    /// The missing ranges, ascending: what to ask for again. While the length is unknown, the last
    /// ends at `u64::MAX`.
    pub fn gaps(&self) -> impl Iterator<Item = Range<u64>> {
        self.pieces.gaps()
    }

    /// How many letters were dropped as repeats, in this stream and those merged into it.
    pub fn repeated(&self) -> u64 {
        self.pieces.tally().repeated
    }
}

impl<D: AnyDeclaration, C: Capacity> Sealed for Stream<D, C> {}

impl<D: AnyDeclaration, C: Capacity> Evaluator for Stream<D, C> {
    type Letter = D::Letter;
    type Answer = D::Answer;

    fn push(&mut self, position: u64, letter: D::Letter) -> Result<(), Error> {
        self.push_slice(position, &[letter])
    }

    fn push_slice(&mut self, offset: u64, letters: &[D::Letter]) -> Result<(), Error> {
        self.take_chunk(offset, letters)
    }

    fn finish(&self) -> Result<D::Answer, Error> {
        if self.pieces.is_complete() {
            return answer(&self.view, self.front.trail().state);
        }
        Err(Error::Incomplete { received: self.pieces.received(), len: self.pieces.tally().len })
    }
}

impl<D: AnyDeclaration, C: Capacity> Clone for Stream<D, C> {
    fn clone(&self) -> Self {
        Self { view: self.view.clone(), front: self.front, pieces: self.pieces.clone() }
    }
}

impl<D: AnyDeclaration, C: Capacity> fmt::Debug for Stream<D, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Stream<{}>", D::LABEL)?;
        let mut fields = f.debug_struct("");
        self.pieces.describe(&mut fields);
        fields.finish_non_exhaustive()
    }
}
