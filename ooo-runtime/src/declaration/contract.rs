//! What the runtime must know of a macro's declaration.

use crate::base::snapshot::Stamp;
use crate::declaration::symbol::{Answer, Letter};
use crate::machine::{Cells, Front, Machine, Weighted};

/// Implemented by each struct that a macro declares. It lets `Stream<Name, _>` be written for any
/// `Name`; its contents are private, and only the macros may implement it.
pub trait Declaration: Sized + 'static {
    /// What the word is made of.
    type Letter: Letter;
    /// What the word evaluates to.
    type Answer: Answer;
    #[doc(hidden)]
    type Product: Cells;
    #[doc(hidden)]
    type Scratch: Cells;
    /// What a stream keeps of the piece at offset 0.
    #[doc(hidden)]
    type Front: Front;
    /// What it keeps of any other: a `Product`, or a weighted one.
    #[doc(hidden)]
    type Piece: Cells;
    #[doc(hidden)]
    const NAME: &'static str;
    #[doc(hidden)]
    const MAX_LEN: u64;
    #[doc(hidden)]
    fn machine() -> &'static Machine<'static>;
    #[doc(hidden)]
    fn stamp() -> Stamp;
    /// What streams and parts use in place of the machine and the stamp, if they keep sums.
    #[doc(hidden)]
    #[inline(always)]
    fn weighted() -> Option<&'static Weighted<'static>> {
        None
    }
}
