//! Tells whether a word matches a regular expression, or what it multiplies to in a finite
//! semigroup, when its letters or chunks arrive in any order, without putting them back in order.
//!
//! ```
//! use ooo_runtime::{Error, Evaluator, Regime, language};
//!
//! language! { pub struct OneBurst = "a*b*a*"; }
//!
//! let mut check = OneBurst::new(5)?;
//! check.push_slice(3, b"ba")?;
//! check.push_slice(0, b"aab")?;
//! assert!(check.finish()?);
//! assert_eq!(OneBurst::REGIME, Regime::Logarithmic);
//! # Ok::<(), Error>(())
//! ```
//!
//! [`language!`], [`semigroup!`] and [`machine!`] work out the algebra at compile time, and choose
//! the smallest summary that they can prove to be enough. Each declaration gives three things:
//!
//! - an [`Evaluator`], for when the length is known and each position comes once;
//! - a [`Stream`], for packets that repeat and overlap, and a length that comes late;
//! - a [`Part`], for a stretch whose position is not known yet.
//!
//! The first two can [`Merge`] what parallel workers saw, and all can be saved as bytes. On
//! request, the last two also tell [where](Stream::decided_at) the answer was decided, and
//! [count](Stream::count).
//!
//! With the `compile` feature, the module `dynamic` makes the same declarations at run time.
//!
//! # Pattern sets
//!
//! To learn which of many patterns matched, and where, use a [`PatternSet`]. Declare one with
//! [`patterns!`], or with the `compile` feature build one at run time. Its [`Scan`] takes chunks as
//! a stream does, and reports each match as soon as its bytes have come.
//!
//! ```
//! use ooo_runtime::{Error, patterns};
//!
//! patterns! { pub enum Rule { Date = br"\d{4}-\d{2}", Failure = br"(?i)error" } }
//!
//! let mut scan = Rule::set().scan();
//! scan.push_slice(5, b"12 ERROR")?;
//! scan.push_slice(0, b"2026-")?;
//! let found: Vec<_> = scan.take_matches().map(|found| (found.pattern, found.end)).collect();
//! assert_eq!(found, [(Rule::Date, 7), (Rule::Failure, 13)]);
//! # Ok::<(), Error>(())
//! ```
//!
//! # Findings
//!
//! For each occurrence once, with its start, its text and its groups, turn on the `find` feature and
//! build a `Finder`. Its `Search` takes chunks as a scan does, and its `Redactor` masks a stream.
//!
//! # Features
//!
//! | Feature | Gives |
//! |---|---|
//! | `std` (default) | Pattern sets, and detection of the processor at run time. Implies `alloc`. |
//! | `simd` (default) | The vector kernels. Without `std`, those that the target promises. |
//! | `alloc` | `new` in the √n and linear regimes, `stream_with_limit` and `to_bytes`. |
//! | `compile` | Sets, and the declarations of `dynamic`, built at run time. This puts the parser into the program. Implies `std`. |
//! | `find` | Findings and redaction. Implies `compile`. |
//! | `serde` | `Serialize` and `Deserialize` around snapshots. Implies `alloc`. |
//!
//! With none, the crate is `no_std` and needs no allocator.

#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

// Each folder uses only those above it in this list.
mod base;

mod machine;
mod ranges;

mod declaration;

mod evaluator;
#[cfg(feature = "std")]
mod set;
mod stream;

#[cfg(feature = "compile")]
pub mod dynamic;
mod expansion;
#[cfg(feature = "find")]
mod find;

#[cfg(feature = "compile")]
pub use base::BuildError;
pub use base::{Error, Evaluator, Merge, Regime};
pub use declaration::Declaration;
pub use evaluator::storage::{Borrowed, Owned, Storage};
#[cfg(feature = "find")]
pub use find::{Finder, FinderBuilder, Finding, Group, Overrun, Redactor, Search};
#[cfg(feature = "compile")]
pub use set::PatternSetBuilder;
#[cfg(feature = "std")]
pub use set::{Match, PatternSet, Scan, ScanPart};
#[cfg(feature = "alloc")]
pub use stream::Growing;
pub use stream::{Capacity, Inline, Part, Stream};

/// What expansions and this project's tests use. It may change in any release.
#[doc(hidden)]
pub mod __private {
    #[cfg(feature = "alloc")]
    pub use alloc::vec::Vec;
    pub use core::option::Option::{self, None, Some};
    pub use core::primitive::{bool, str, u8, u16, u64, usize};
    pub use core::{self, fmt};
    #[cfg(feature = "std")]
    pub use std::sync::OnceLock;

    pub use ooo_macros::{language, machine, patterns, semigroup};
    #[cfg(feature = "serde")]
    pub use serde;

    pub use crate::base::Sealed;
    #[cfg(feature = "serde")]
    pub use crate::base::serde::Bytes;
    pub use crate::base::snapshot::{Digests, Names, Stamp};
    pub use crate::declaration::symbol::Symbol;
    pub use crate::declaration::{AnyDeclaration, HasCount, HasLocate, Inlined, IsMachine};
    #[cfg(feature = "compile")]
    pub use crate::dynamic::private::{Chosen, Forced};
    pub use crate::evaluator::buffer::{Heap, OwnedBuffer};
    pub use crate::evaluator::strategy::{
        Blocks, Counts, Extremes, Intervals, Mergeable, Middle, Runs, Strategy,
    };
    pub use crate::evaluator::summary::{Summary, SummaryIn, clamp_len, words_needed};
    pub use crate::evaluator::{NamesStrategy, Planned};
    pub use crate::expansion::elements::{element_of, multiply};
    #[cfg(feature = "find")]
    pub use crate::find::FinderTuning;
    pub use crate::machine::fold::{Cpu, scratch_len};
    pub use crate::machine::{
        Hints, Machine, Shuffles, Steps, Table, Trail, Weighted, shuffles_len,
    };
    #[cfg(feature = "std")]
    pub use crate::set::{Patterns, Tuning, Unfiltered, Work, inlined_set, load_set};
    #[cfg(feature = "alloc")]
    pub use crate::stream::growing_stream;
    pub use crate::stream::{empty_part, inline_stream};

    pub mod derive {
        pub use core::prelude::v1::{Clone, Copy, Eq, Hash, Ord, PartialEq, PartialOrd};
    }

    pub type Result<T, E = crate::Error> = core::result::Result<T, E>;
}
