//! The values of options, which the analysis has types of its own for.

use core::fmt;

use crate::base::Regime;

/// A way for an evaluator to summarise a word, as the macros' `strategy` option names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Strategy {
    /// The two ends, and counts of what lies between.
    Counts,
    /// Each letter's first and last few positions.
    Extremes,
    /// Power sums of each letter's positions.
    Runs,
    /// The first and last few mixed blocks. It cannot merge.
    Blocks,
    /// A few bits for each position. It applies to every declaration.
    Intervals,
}

impl Strategy {
    pub(super) fn for_analysis(self) -> ooo_analysis::Strategy {
        match self {
            Self::Counts => ooo_analysis::Strategy::Counts,
            Self::Extremes => ooo_analysis::Strategy::Extremes,
            Self::Runs => ooo_analysis::Strategy::Runs,
            Self::Blocks => ooo_analysis::Strategy::Blocks,
            Self::Intervals => ooo_analysis::Strategy::Intervals,
        }
    }
}

impl fmt::Display for Strategy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.for_analysis().name())
    }
}

pub(super) fn regime_for_analysis(regime: Regime) -> ooo_analysis::Regime {
    match regime {
        Regime::Constant => ooo_analysis::Regime::Constant,
        Regime::Logarithmic => ooo_analysis::Regime::Logarithmic,
        Regime::SquareRoot => ooo_analysis::Regime::SquareRoot,
        Regime::Linear => ooo_analysis::Regime::Linear,
    }
}

pub(super) fn regime_from_analysis(regime: ooo_analysis::Regime) -> Regime {
    match regime {
        ooo_analysis::Regime::Constant => Regime::Constant,
        ooo_analysis::Regime::Logarithmic => Regime::Logarithmic,
        ooo_analysis::Regime::SquareRoot => Regime::SquareRoot,
        ooo_analysis::Regime::Linear => Regime::Linear,
    }
}
