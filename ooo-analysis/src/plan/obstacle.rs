//! What can stand in a strategy's way.

use crate::budget::Exhausted;

/// The most bytes that `counts`, `extremes` or `runs` may keep inside the struct.
pub const INLINE_LIMIT: u64 = 64 << 10;

/// Why a strategy is not used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// The machine fails the strategy's test.
    Unsound,
    /// `runs` needs a state that no letter leaves, and there is none.
    NoSink,
    /// The test passes, but the summary would take more than [`INLINE_LIMIT`] bytes.
    TooLarge,
    /// The test ran out of steps.
    Undetermined,
}

impl From<Exhausted> for Obstacle {
    fn from(_: Exhausted) -> Self {
        Self::Undetermined
    }
}
