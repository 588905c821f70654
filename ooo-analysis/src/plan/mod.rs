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
mod runs;

pub use blocks::Blocks;
pub use counts::{Counts, Middle};
pub use extremes::Extremes;
pub use intervals::Intervals;
pub use runs::{Role, Runs};

use crate::budget::Exhausted;
use crate::graph::{component_periods, gcd, lcm};
use crate::machine::Machine;
use crate::options::{Regime, Strategy};
use crate::semigroup::Semigroup;

/// The most bytes that `counts`, `extremes` or `runs` may keep inside the struct.
pub const INLINE_LIMIT: u64 = 64 << 10;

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

/// Why a strategy is not used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// The machine fails the strategy's test.
    Unsound,
    /// `runs` needs a state that no letter leaves, and there is none.
    NoSink,
    /// The test passes, but the summary would take more than [`INLINE_LIMIT`] bytes.
    TooLarge,
    /// The test ran out of steps.
    Undetermined,
}

impl From<Exhausted> for Obstacle {
    fn from(_: Exhausted) -> Self {
        Self::Undetermined
    }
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
        if plan.is_inline() && 8 * plan.words(machine, 0) > INLINE_LIMIT {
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
}

/// The bits that tell `values` things apart.
fn bits_for(values: u64) -> u64 {
    (u64::BITS - values.saturating_sub(1).leading_zeros()).into()
}

/// The periods to try, ascending: 1 to 12, and the divisors of the least common multiple of the
/// periods of the machine's components.
fn periods(machine: &Machine) -> impl Iterator<Item = usize> + use<> {
    const ALWAYS_TRIED: u64 = 12;
    const LONGEST: u64 = 1 << 14;
    let components = component_periods(machine);
    let last = components.iter().copied().fold(1, lcm).clamp(ALWAYS_TRIED, LONGEST);
    let divides = move |p| components.iter().map(|&c| gcd(p, c)).fold(1, lcm) == p;
    (1..=last).filter(move |&p| p <= ALWAYS_TRIED || divides(p)).map(|p| p as usize)
}

/// The least value up to `most` that passes a monotone test, given that `most` does.
fn least(
    most: usize,
    mut passes: impl FnMut(usize) -> Result<bool, Exhausted>,
) -> Result<usize, Exhausted> {
    // Galloping from below: the answer is usually small, and large values cost more to test.
    let (mut low, mut high) = (0, most);
    while low < high {
        let probe = (2 * low).min(low.midpoint(high));
        if passes(probe)? {
            high = probe;
        } else {
            low = probe + 1;
        }
    }
    Ok(high)
}
