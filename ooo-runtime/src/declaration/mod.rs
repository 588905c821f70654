//! What a macro tells the runtime about one declaration.

mod checks;
mod folder;
pub(crate) mod symbol;

pub(crate) use checks::{check_alphabet, check_len, check_range};
pub(crate) use folder::{ProductRoom, append, cells, fold};

use crate::base::Error;
use crate::declaration::symbol::{Answer, Letter};
use crate::machine::{Cells, Machine, State};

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
    #[doc(hidden)]
    const NAME: &'static str;
    #[doc(hidden)]
    const MAX_LEN: u64;
    #[doc(hidden)]
    fn machine() -> &'static Machine;
}

/// The answer of a word that ends in `state`.
pub(crate) fn answer<D: Declaration>(state: State) -> Result<D::Answer, Error> {
    D::Answer::from_number(D::machine().answer(state)).ok_or(Error::Empty {})
}
