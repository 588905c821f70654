//! How long a word can be.

use super::Error;

/// The longest word.
pub(crate) const LONGEST_WORD: u64 = 1 << 48;

/// The length after `more` letters are appended, if it is at most `max`.
#[inline]
pub(crate) fn longer_by(len: u64, more: u64, max: u64) -> Result<u64, Error> {
    let len = len.saturating_add(more);
    if len > max { Err(Error::TooLong { len, max }) } else { Ok(len) }
}
