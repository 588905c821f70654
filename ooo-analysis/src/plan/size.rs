//! The units in which a summary is measured.

pub(super) const WORD_BITS: u64 = 64;
pub(super) const WORD_BYTES: u64 = 8;

/// The bits that tell `values` things apart.
pub(crate) fn bits_for(values: u64) -> u64 {
    (u64::BITS - values.saturating_sub(1).leading_zeros()).into()
}

/// The words that hold `bits` bits.
pub(super) fn words_for(bits: u64) -> u64 {
    bits.div_ceil(WORD_BITS)
}
