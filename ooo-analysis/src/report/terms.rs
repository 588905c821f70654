//! How the regimes are spoken of.

use crate::options::Regime;

/// As in "O(log n) bits".
pub(super) fn growth(regime: Regime) -> String {
    format!("O({}) bits", if regime == Regime::Constant { "1" } else { rate(regime) })
}

/// As in "grows like log n".
pub(super) fn rate(regime: Regime) -> &'static str {
    match regime {
        Regime::Constant => "a constant",
        Regime::Logarithmic => "log n",
        Regime::SquareRoot => "√n",
        Regime::Linear => "n",
    }
}
