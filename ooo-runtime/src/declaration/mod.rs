//! What a macro tells the runtime about one declaration.

mod folder;
pub(crate) mod symbol;

pub(crate) use folder::{Folder, cells, with_product};

use crate::base::Error;
use crate::declaration::symbol::{Answer, Letter};
use crate::machine::fold::Cpu;
use crate::machine::{Cells, Machine, OUTSIDE, State};

/// The longest word.
pub(crate) const LONGEST_WORD: u64 = 1 << 48;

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

pub(crate) fn answer<D: Declaration>(state: State) -> Result<D::Answer, Error> {
    D::Answer::from_number(D::machine().answer(state)).ok_or(Error::Empty {})
}

pub(crate) fn check_len<D: Declaration>(len: u64) -> Result<(), Error> {
    if len > D::MAX_LEN { Err(Error::TooLong { len, max: D::MAX_LEN }) } else { Ok(()) }
}

/// The end of `count` positions from `offset`, if they all lie below `len`.
#[inline]
pub(crate) fn check_range(offset: u64, count: usize, len: u64) -> Result<u64, Error> {
    let end = offset.checked_add(count as u64).filter(|&end| end <= len);
    end.ok_or(Error::OutOfRange { position: offset.max(len), len })
}

#[inline]
pub(crate) fn check_alphabet<D: Declaration>(
    offset: u64,
    letters: &[D::Letter],
) -> Result<(), Error> {
    let Some(alphabet) = D::machine().alphabet else { return Ok(()) };
    let mut first = None;
    D::Letter::for_each_stretch(letters, |start, bytes| {
        let outside = match *bytes {
            [byte] => (D::machine().class(byte) == OUTSIDE).then_some(0),
            _ => Cpu::best().first_outside(alphabet, bytes),
        };
        first = first.or(outside.map(|index| start + index));
    });
    first.map_or(Ok(()), |index| {
        Err(Error::NotInAlphabet {
            position: offset + index as u64,
            byte: letters[index].to_byte(),
        })
    })
}
