//! What every evaluator and stream checks of its arguments.

use super::View;
use super::symbol::Letter;
use crate::base::Error;
use crate::machine::fold::Cpu;
use crate::machine::{ByteSet, Machine, OUTSIDE};

/// Refuses a word that is longer than the declaration allows.
pub(crate) fn check_len(view: &impl View, len: u64) -> Result<(), Error> {
    let max = view.max_len();
    if len > max { Err(Error::TooLong { len, max }) } else { Ok(()) }
}

/// The end of `count` positions from `offset`, if they all lie below `len`.
#[inline]
pub(crate) fn check_range(offset: u64, count: usize, len: u64) -> Result<u64, Error> {
    match offset.checked_add(count as u64) {
        Some(end) if end <= len => Ok(end),
        _ => Err(Error::OutOfRange { position: offset.max(len), len }),
    }
}

/// Refuses the first letter that a declared alphabet leaves out.
#[inline]
pub(crate) fn check_alphabet<V: View>(
    view: &V,
    offset: u64,
    letters: &[V::Letter],
) -> Result<(), Error> {
    let Some(alphabet) = view.machine().alphabet else { return Ok(()) };
    let mut first = None;
    V::Letter::for_each_stretch(letters, |start, bytes| {
        if first.is_none() {
            first = first_outside(view.machine(), alphabet, bytes).map(|index| start + index);
        }
    });
    let Some(index) = first else { return Ok(()) };
    Err(Error::NotInAlphabet { position: offset + index as u64, byte: letters[index].to_byte() })
}

#[inline(always)]
fn first_outside(machine: &Machine, alphabet: &ByteSet, bytes: &[u8]) -> Option<usize> {
    match *bytes {
        [byte] if machine.class(byte) == OUTSIDE => Some(0),
        [_] => None,
        _ => Cpu::best().first_outside(alphabet, bytes),
    }
}
