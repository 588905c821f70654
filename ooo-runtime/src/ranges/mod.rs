//! Which ranges of a word have come: trimming repeats, gaps, the length, limits and merging.
//!
//! Nothing here knows what a piece holds. A change takes three steps, so that it can fail late and
//! still leave nothing behind:
//!
//! 1. *Prepare* checks what has come against what is there, and gives an [`Arrival`].
//! 2. The owner walks the arrival's [`Segment`]s, and works out what the joined piece holds.
//! 3. *Commit* puts the joined piece in the place of those that it covers. It cannot fail.
//!
//! An owner whose own work cannot fail may take a chunk as one or more [`Fill`]s, which is quicker.

mod array;
mod arrival;
mod fill;
mod merge;
mod order;
mod pieces;
#[cfg(feature = "compile")]
mod spilling;
mod store;
#[cfg(feature = "alloc")]
mod tree;

pub use array::Array;
pub(crate) use arrival::{Arrival, Segment};
pub(crate) use fill::{Fill, Side};
pub(crate) use pieces::{Pieces, Tally, check_saved_len, load_range};
#[cfg(feature = "compile")]
pub use spilling::Spilling;
pub use store::Store;
#[cfg(feature = "alloc")]
pub use tree::Tree;

/// The pieces beside the front that there is room for, where the caller gives no limit.
#[cfg(feature = "std")]
pub(crate) const USUAL_LIMIT: usize = 4096;
