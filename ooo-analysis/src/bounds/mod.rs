//! Lower bounds, each with the words that prove it.
//!
//! A fooling set is a family of partial words with the same positions filled in. If any two can be
//! told apart by one way of filling the rest, an evaluator that has seen only the filled positions
//! must be in a different state for each, and so needs the logarithm of their number in bits.
//!
//! Ω(√n) comes from a [`Reduction`] instead, which uses that an evaluator does not know which
//! positions have come.

mod equations;
mod family;
mod reduction;
mod routes;
mod search;
mod square_root;
mod trial;
mod witness;

pub(crate) use equations::from_equations;
pub use family::{FoolingSet, PartialWord, Shape};
pub use reduction::Reduction;
pub use search::{linear, logarithmic};
pub use square_root::square_root;
pub(crate) use witness::tell_apart;

use crate::options::Regime;

/// Why an evaluator needs as much memory as it does.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Bound {
    /// Ω(log n) or Ω(n).
    FoolingSet(FoolingSet),
    /// Ω(√n).
    Reduction(Reduction),
}

impl Bound {
    /// The regime that is proved necessary.
    pub fn regime(&self) -> Regime {
        match self {
            Self::FoolingSet(family) => family.regime(),
            Self::Reduction(_) => Regime::SquareRoot,
        }
    }
}
