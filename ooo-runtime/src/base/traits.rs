//! What every evaluator and stream can do.

use core::fmt::Debug;

use crate::base::Error;

/// Keeps the traits for the macros to implement.
pub trait Sealed {}

/// Takes the letters of one word in any order, and then gives its answer.
///
/// Every declared struct implements this, and so does its [`Stream`](crate::Stream). Name it in
/// bounds; only this crate and its macros may implement it.
///
/// ```
/// use ooo_runtime::{Error, Evaluator, language};
///
/// fn backwards<E: Evaluator<Letter = u8>>(mut check: E, word: &[u8]) -> Result<E::Answer, Error> {
///     for (position, &letter) in word.iter().enumerate().rev() {
///         check.push(position as u64, letter)?;
///     }
///     check.finish()
/// }
///
/// assert!(backwards(language!("a*b*a*").start(5)?, b"aabba")?);
/// # Ok::<(), Error>(())
/// ```
pub trait Evaluator: Sealed {
    /// What the word is made of: `u8`, an element or an event.
    type Letter: Copy + Eq + Debug + Send + Sync + 'static;

    /// What the word evaluates to: `bool`, an element or a state.
    type Answer: Copy + Eq + Debug + Send + Sync + 'static;

    /// Takes the letter at `position`. The work does not grow with the word's length (for
    /// `blocks`, on average), and of a macro's only a growing stream ever allocates.
    ///
    /// # Errors
    ///
    /// [`Error::OutOfRange`] and [`Error::NotInAlphabet`]; from an evaluator, [`Error::Duplicate`];
    /// from a stream, [`Error::TooManyGaps`] and [`Error::TooLong`].
    fn push(&mut self, position: u64, letter: Self::Letter) -> Result<(), Error>;

    /// Takes the letters from `offset` on, with vector instructions. An empty slice changes nothing.
    ///
    /// # Errors
    ///
    /// As for [`push`](Self::push). None of the slice is taken.
    fn push_slice(&mut self, offset: u64, letters: &[Self::Letter]) -> Result<(), Error>;

    /// The answer for the whole word. It never scans the word.
    ///
    /// # Errors
    ///
    /// [`Error::Incomplete`], after which pushing can go on; [`Error::Duplicate`] if a repeat took
    /// the place of a missing position; [`Error::Empty`].
    fn finish(&self) -> Result<Self::Answer, Error>;
}

/// Joins what two evaluators, or two streams, have received of one word.
///
/// Every declaration has this, unless it asks for `strategy = blocks` or `require = square_root`.
///
/// ```
/// use ooo_runtime::{Error, Evaluator, Merge, language};
///
/// language! { struct OneBurst = "a*b*a*"; }
///
/// let (mut front, mut back) = (OneBurst::new(5)?, OneBurst::new(5)?);
/// front.push_slice(0, b"aab")?;
/// back.push_slice(3, b"ba")?;
/// front.merge(&back)?;
/// assert!(front.finish()?);
/// # Ok::<(), Error>(())
/// ```
pub trait Merge<Rhs = Self>: Sealed {
    /// Takes in what `other` has received, whatever storage or capacity either has.
    ///
    /// Where a piece of one stream lies inside a piece of the other, the containing piece wins;
    /// `self` wins if they are equal.
    ///
    /// # Errors
    ///
    /// [`Error::LengthMismatch`]; between evaluators, [`Error::Duplicate`]; between streams,
    /// [`Error::Overlap`] and [`Error::TooManyGaps`]. Where declarations are made at run time, also
    /// `Error::OtherDeclaration` and `Error::NotDeclared`.
    fn merge(&mut self, other: &Rhs) -> Result<(), Error>;
}
