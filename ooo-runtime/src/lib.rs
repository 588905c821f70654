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
//! the smallest summary that is provably enough. Each declaration gives two things:
//!
//! - an [`Evaluator`], for when the length is known and each position comes once;
//! - a [`Stream`], for packets that repeat and overlap, and a length that comes late.
//!
//! Both can [`Merge`] what parallel workers saw, and be saved as bytes.
//!
//! # Features
//!
//! | Feature | Gives |
//! |---|---|
//! | `std` (default) | Detection of the processor at run time. Implies `alloc`. |
//! | `simd` (default) | The vector kernels. Without `std`, those that the target promises. |
//! | `alloc` | `new` in the √n and linear regimes, `stream_with_limit` and `to_bytes`. |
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
mod pieces;

mod declaration;

mod evaluator;
#[cfg(feature = "std")]
mod set;
mod stream;

mod declared;

pub use base::{Error, Evaluator, Merge, Regime};
pub use declaration::Declaration;
pub use evaluator::storage::{Borrowed, Owned, Storage};
#[cfg(feature = "compile")]
pub use set::{BuildError, PatternSetBuilder};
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

    pub use ooo_macros::{language, machine, semigroup};
    #[cfg(feature = "serde")]
    pub use serde;

    pub use crate::base::Sealed;
    #[cfg(feature = "serde")]
    pub use crate::base::serde::Bytes;
    pub use crate::declaration::symbol::Symbol;
    pub use crate::declared::elements::{element_of, multiply};
    pub use crate::evaluator::storage::{Heap, OwnedBuffer};
    pub use crate::evaluator::strategy::{
        Blocks, Counts, Extremes, Intervals, Mergeable, Middle, Runs, Strategy,
    };
    pub use crate::evaluator::summary::{Summary, clamp_len, words_needed};
    pub use crate::evaluator::{NamesStrategy, Planned};
    pub use crate::machine::fold::{Cpu, scratch_len};
    pub use crate::machine::{Hints, Machine, Shuffles, Table, shuffles_len};
    #[cfg(feature = "std")]
    pub use crate::set::{Patterns, Tuning, inlined_set, load_set};
    #[cfg(feature = "alloc")]
    pub use crate::stream::growing_stream;
    pub use crate::stream::{empty_part, inline_stream};

    pub mod derive {
        pub use core::prelude::v1::{Clone, Copy, Eq, Hash, Ord, PartialEq, PartialOrd};
    }

    pub type Result<T, E = crate::Error> = core::result::Result<T, E>;
}
