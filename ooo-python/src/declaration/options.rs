//! The options that every kind of declaration has.

use ooo_runtime::Regime;
use ooo_runtime::dynamic::Strategy;
use pyo3::prelude::*;

use crate::base::errors::BuildError;

/// With the values of `ooo.Regime`.
const REGIMES: [(Regime, &str); 4] = [
    (Regime::Constant, "constant"),
    (Regime::Logarithmic, "logarithmic"),
    (Regime::SquareRoot, "square_root"),
    (Regime::Linear, "linear"),
];

const STRATEGIES: [Strategy; 5] =
    [Strategy::Counts, Strategy::Extremes, Strategy::Runs, Strategy::Blocks, Strategy::Intervals];

/// From a dict.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Options {
    pub locate: bool,
    pub max_len: Option<u64>,
    require: Option<String>,
    strategy: Option<String>,
}

impl Options {
    /// Python has checked it.
    pub fn require(&self) -> Option<Regime> {
        let found = REGIMES.iter().find(|(_, name)| self.require.as_deref() == Some(name));
        found.map(|&(regime, _)| regime)
    }

    pub fn strategy(&self) -> PyResult<Option<Strategy>> {
        let Some(name) = &self.strategy else { return Ok(None) };
        let names = STRATEGIES.map(|strategy| strategy.to_string());
        match names.iter().position(|each| each == name) {
            Some(index) => Ok(Some(STRATEGIES[index])),
            None => {
                Err(BuildError::new_err(format!("`strategy` is one of {names:?}, not {name:?}")))
            }
        }
    }
}

pub fn name_of(regime: Regime) -> Option<&'static str> {
    REGIMES.iter().find(|&&(each, _)| each == regime).map(|&(_, name)| name)
}

/// Gives any kind of builder the options.
macro_rules! with_options {
    ($builder:expr, $options:expr) => {{
        let mut builder = $builder.locate($options.locate);
        if let Some(regime) = $options.require() {
            builder = builder.require(regime);
        }
        if let Some(strategy) = $options.strategy()? {
            builder = builder.strategy(strategy);
        }
        if let Some(letters) = $options.max_len {
            builder = builder.max_len(letters);
        }
        builder
    }};
}

pub(super) use with_options;
