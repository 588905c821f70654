//! Which strategies are sound for a machine, and with which parameters.
//!
//! Each strategy has one file, with its test and its size. A snapshot depends on the parameters,
//! so the order in which they are tried is fixed, and a search that runs out of steps gives up
//! instead of moving on: a larger budget can then turn a refusal into a plan, but never one plan
//! into another.

mod blocks;
mod counts;
mod extremes;
mod intervals;
mod obstacle;
mod parameters;
mod runs;
mod size;

pub use blocks::Blocks;
pub use counts::{Counts, Middle};
pub use extremes::Extremes;
pub use intervals::Intervals;
pub use obstacle::{INLINE_LIMIT, Obstacle};
pub use runs::{Role, Runs};
pub(crate) use size::bits_for;

use crate::machine::Machine;
use crate::options::{Regime, Strategy};
use crate::semigroup::Semigroup;

/// The bytes that every evaluator spends on the length, the count of letters and the guard.
pub const HEADER_BYTES: u64 = 24;

/// A strategy with parameters that make it sound for one machine.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Plan {
    /// See [`Counts`].
    Counts(Counts),
    /// See [`Extremes`].
    Extremes(Extremes),
    /// See [`Runs`].
    Runs(Runs),
    /// See [`Blocks`].
    Blocks(Blocks),
    /// See [`Intervals`].
    Intervals(Intervals),
}

impl Plan {
    /// Tests one strategy on a machine. `intervals` always passes.
    pub fn attempt(
        strategy: Strategy,
        machine: &Machine,
        semigroup: Option<&Semigroup>,
    ) -> Result<Self, Obstacle> {
        let plan = match strategy {
            Strategy::Counts => Self::Counts(Counts::find(machine, semigroup)?),
            Strategy::Extremes => Self::Extremes(Extremes::find(machine)?),
            Strategy::Runs => Self::Runs(Runs::find(machine)?),
            Strategy::Blocks => Self::Blocks(Blocks::find(machine)?),
            Strategy::Intervals => Self::Intervals(Intervals::new(machine, semigroup)),
        };
        if plan.is_inline() && plan.bytes(machine, 0) > INLINE_LIMIT {
            return Err(Obstacle::TooLarge);
        }
        Ok(plan)
    }

    /// The plan's strategy.
    pub fn strategy(&self) -> Strategy {
        match self {
            Self::Counts(_) => Strategy::Counts,
            Self::Extremes(_) => Strategy::Extremes,
            Self::Runs(_) => Strategy::Runs,
            Self::Blocks(_) => Strategy::Blocks,
            Self::Intervals(_) => Strategy::Intervals,
        }
    }

    /// How the summary grows with the length.
    pub fn regime(&self) -> Regime {
        match self {
            Self::Counts(Counts { middle: Middle::Exact, .. }) => Regime::Logarithmic,
            Self::Counts(_) => Regime::Constant,
            Self::Extremes(_) | Self::Runs(_) => Regime::Logarithmic,
            Self::Blocks(_) => Regime::SquareRoot,
            Self::Intervals(_) => Regime::Linear,
        }
    }

    /// Whether the summary has one size for every length, and so lives inside the struct.
    pub fn is_inline(&self) -> bool {
        self.regime() <= Regime::Logarithmic
    }

    /// The 64-bit words of the summary for a word of `len` letters, at most 2⁴⁸.
    pub fn words(&self, machine: &Machine, len: u64) -> u64 {
        match self {
            Self::Counts(plan) => plan.words(machine),
            Self::Extremes(plan) => plan.words(machine),
            Self::Runs(plan) => plan.words(),
            Self::Blocks(plan) => plan.words(machine, len),
            Self::Intervals(plan) => plan.words(machine, len),
        }
    }

    /// The same in bytes.
    pub(crate) fn bytes(&self, machine: &Machine, len: u64) -> u64 {
        size::WORD_BYTES * self.words(machine, len)
    }
}
