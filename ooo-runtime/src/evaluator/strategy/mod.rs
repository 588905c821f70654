//! The summaries, one module each. A strategy is a small value of parameters that works on a
//! slice of words, all zero at the start of a word.
//!
//! Callers have already checked positions and letters. They may still repeat a position, so no
//! contents that `is_valid` accepts may cause a panic or a long loop.

mod blocks;
mod contract;
mod counts;
mod extremes;
mod intervals;
mod lanes;
mod parameters;
mod rebuild;
mod runs;

pub use blocks::Blocks;
use contract::add_up_to;
pub use contract::{Mergeable, NamesStrategy, Plan, Planned, Strategy};
pub use counts::{Counts, Middle};
pub use extremes::Extremes;
pub use intervals::Intervals;
pub use parameters::Parameters;
pub use runs::Runs;
