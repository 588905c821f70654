//! What users hold: a set, and its scans and parts.

#[cfg(feature = "compile")]
mod builder;
mod calls;
mod format;
mod found;
mod merge;
mod part;
mod pattern_set;
mod pool;
#[cfg(feature = "serde")]
mod serde;
mod snapshot;
mod state;

#[cfg(feature = "compile")]
pub use builder::PatternSetBuilder;
pub use part::ScanPart;
pub use pattern_set::{Match, PatternSet, Patterns, inlined_set, load_set};
#[cfg(feature = "find")]
pub(crate) use pool::Pool;
pub use state::Scan;
