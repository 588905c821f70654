//! Declarations that are made at run time, from configuration or by a program that tries many.
//!
//! ```
//! use ooo_runtime::dynamic::Language;
//! use ooo_runtime::{Evaluator, Regime};
//!
//! let burst = Language::new("a*b*a*")?;
//! assert_eq!(burst.regime(), Regime::Logarithmic);
//!
//! let mut check = burst.evaluator(5)?;
//! check.push_slice(3, b"ba")?;
//! check.push_slice(0, b"aab")?;
//! assert!(check.finish()?);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A [`Language`], a [`Machine`] and a [`Semigroup`] are what the three macros declare, by the same
//! analysis and with the same algorithms. A snapshot passes between the two forms. They are cheap to
//! clone, and their tables are freed with the last evaluator, stream or part that uses them.
//!
//! Unlike a macro's, their evaluators are always on the heap, and a call may allocate working space.

// Each file uses only those above it in this list.
mod rows;
mod strategy;
mod tables;

mod compiled;
mod options;
mod symbols;

mod summary;
mod sums;

mod methods;

mod forced;
mod language;
mod machine;
mod semigroup;

pub use compiled::Declared;
pub use language::{Language, LanguageBuilder};
pub use machine::{Machine, MachineBuilder};
pub use options::Strategy;
pub use semigroup::{Semigroup, SemigroupBuilder};
pub use summary::Summary;

/// For this project's tests.
pub(crate) mod private {
    pub use super::forced::Forced;
    pub use super::strategy::Chosen;
}
