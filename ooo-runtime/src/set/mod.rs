//! Pattern sets: which pattern matched, and where.
//!
//! A set is never determinised, so a piece cannot hold a state map. It holds a sparse relation on
//! the states of a nondeterministic automaton instead. From the bottom up:
//!
//! | Module | Job |
//! |---|---|
//! | `automaton` | The states and moves, read from the image that the analysis wrote |
//! | `filter` | Finds where an attempt is worth starting |
//! | `search` | Runs threads over bytes that are in order |
//! | `piece`, `join` | What a piece holds, and how pieces become one |
//! | `pattern_set`, `part`, `scan` | What users hold |

mod automaton;
mod bits;
#[cfg(feature = "compile")]
mod builder;
mod filter;
mod format;
mod found;
mod head;
mod join;
mod packed;
mod part;
mod pattern_set;
mod piece;
mod prefetch;
mod runs;
mod scan;
mod search;
#[cfg(feature = "serde")]
mod serde;

#[cfg(feature = "compile")]
pub use builder::{BuildError, PatternSetBuilder};
pub use part::ScanPart;
pub use pattern_set::{Match, PatternSet, Patterns, inlined_set, load_set};
pub use scan::Scan;
pub use search::Tuning;
