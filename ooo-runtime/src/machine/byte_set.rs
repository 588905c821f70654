//! Sets of bytes, laid out for byte shuffles.

/// Entry `low nibble + 16 × top bit` has a bit for each value of the three bits in between.
pub(crate) type ByteSet = [u8; 32];

pub(crate) const EMPTY: ByteSet = [0; _];

/// The sets that lie one after another in `table`.
#[inline]
pub(crate) fn all_in(table: &[u8]) -> &[ByteSet] {
    table.as_chunks().0
}

#[inline]
pub(crate) fn contains(set: &ByteSet, byte: u8) -> bool {
    let entry = set[usize::from(byte & 15 | byte >> 7 << 4)];
    let bit = byte >> 4 & 7;
    entry >> bit & 1 != 0
}

#[inline]
pub(crate) fn complement(set: &ByteSet) -> ByteSet {
    set.map(|bits| !bits)
}
