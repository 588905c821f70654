//! Pattern sets: which pattern matched, and where.
//!
//! A set is never determinised ahead of time, so a piece cannot hold a state map. It holds a sparse
//! relation on the states of an NFA instead. Each folder uses only those below it:
//!
//! | Folder | Job |
//! |---|---|
//! | `candidates` | For findings: where the attempts of each pattern are worth making |
//! | `scan` | What users hold: the set, scans and parts, with their calls, limits and snapshots |
//! | `piece` | What a piece keeps, its origins, and the join |
//! | `search` | One pass over bytes that are in order |
//! | `dfa` | The lazy DFAs and their caches |
//! | `prefilter` | Finds windows, with the vector kernels |
//! | `plan` | For each pattern: its literals, its bounds and its shard |
//! | `nfa` | The NFA, and its stored form |
//!
//! These words have no usual counterpart:
//!
//! | Word | Meaning |
//! |---|---|
//! | attempt | The threads, or live NFA states, that come from starting a pattern at one position |
//! | piece | A connected stretch of the bytes that have come |
//! | head | The first bytes of a piece behind a gap, which are all that it keeps of them |
//! | origin | A state in which an attempt from before a piece may be at the end of its head |
//! | window | A literal whose places may each allow several bytes |
//! | cut | A state from which windows are read. Every match passes one of its pattern's cuts. |
//! | lead | What an attempt reads on its way to a cut |
//! | rest | The state of a loop such as `.*`, whose thread is kept out of the DFA until it can leave |

#[cfg(feature = "find")]
pub(crate) mod candidates;
mod dfa;
mod nfa;
mod piece;
mod plan;
mod prefilter;
mod scan;
mod search;

pub use dfa::Work;
pub use plan::Unfiltered;
#[cfg(feature = "compile")]
pub use scan::PatternSetBuilder;
#[cfg(feature = "find")]
pub(crate) use scan::Pool;
pub use scan::{Match, PatternSet, Patterns, Scan, ScanPart, inlined_set, load_set};
pub use search::Tuning;
