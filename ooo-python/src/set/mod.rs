//! Pattern sets.

mod part;
mod pattern_set;
mod scan;

pub use part::ScanPart;
pub use pattern_set::CompiledSet;
pub use scan::Scan;
