//! The numbers that a machine's tables hold.

/// Letters are numbered by a byte.
pub(crate) const LETTERS: usize = 256;

/// A state's number.
pub(crate) type State = u16;

/// The state before any letter.
pub(crate) const START: State = 0;

/// A 16-bit number in a table.
pub(crate) type Entry = [u8; 2];

/// The most states whose map fits a vector of any level.
pub(crate) const NARROW: usize = 16;

/// A table of 16-bit numbers.
#[inline]
pub(crate) const fn entries(table: &[u8]) -> &[Entry] {
    table.as_chunks().0
}
