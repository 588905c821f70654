//! How memory grows with the length.

use core::fmt;

/// How memory grows with the length n of the word, smallest first.
///
/// As in the theory, this leaves out the length itself and the two words that guard against
/// repeated positions.
///
/// ```
/// use ooo_runtime::{Regime, language};
///
/// language! { struct OneBurst = "a*b*a*"; }
/// assert_eq!(OneBurst::REGIME, Regime::Logarithmic);
/// assert_eq!(OneBurst::REGIME.to_string(), "O(log n)");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Regime {
    /// O(1) bits.
    Constant,
    /// O(log n) bits.
    Logarithmic,
    /// O(√n) bits.
    SquareRoot,
    /// O(n) bits.
    Linear,
}

impl fmt::Display for Regime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Constant => "O(1)",
            Self::Logarithmic => "O(log n)",
            Self::SquareRoot => "O(√n)",
            Self::Linear => "O(n)",
        })
    }
}
