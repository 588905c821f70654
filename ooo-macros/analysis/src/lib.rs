//! The mathematics behind `ooo-runtime`'s macros.
//!
//! This crate is an implementation detail with no stable interface: depend on `ooo-runtime`.
//!
//! The macros run it unoptimised, so its inner loops index flat tables and avoid hash maps.

mod budget;
mod graph;
mod interner;
mod machine;
mod minimise;
mod options;
pub mod plan;
mod semigroup;

pub use budget::{Budget, Exhausted};
pub use machine::{Answer, Class, Draft, Machine, State};
pub use options::{Options, Regime, Strategy};
pub use semigroup::{Element, Semigroup};
