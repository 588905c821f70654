//! Lower bounds, each with its fooling set.
//!
//! A fooling set is a family of partial words with the same positions filled in. If any two can be
//! told apart by one way of filling the rest, an evaluator that has seen only the filled positions
//! must be in a different state for each, and so needs the logarithm of their number in bits.

mod equations;
mod family;
mod search;
mod trial;
mod witness;

pub(crate) use equations::from_equations;
pub use family::{FoolingSet, PartialWord, Shape};
pub use search::{linear, logarithmic};
pub(crate) use witness::tell_apart;
