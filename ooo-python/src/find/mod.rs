//! Findings and redaction.

mod characters;
mod finder;
mod finding;
mod groups;
mod in_order;
mod redactor;
mod search;

pub use finder::CompiledFinder;
pub use finding::Finding;
pub use in_order::InOrder;
pub use redactor::Redactor;
pub use search::Search;
