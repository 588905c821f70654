//! A declaration that skips the analysis, so that tests can run any plan on any machine.

use ooo_analysis::plan::Plan;
use ooo_analysis::{Options, Semigroup};

use super::compiled::{Blueprint, Compiled};
use super::methods::declared;
use super::strategy::Chosen;
use crate::declaration::{IsMachine, View};
use crate::machine::{Machine, Weighted};
use crate::stream::{Inline, Stream};

/// A machine with the plan that it is given. Its answers are numbers.
#[derive(Clone)]
pub struct Forced {
    compiled: Compiled,
}

declared!(Forced, u8);

impl IsMachine for Forced {}

impl Forced {
    /// Without the `semigroup`, products are state maps.
    pub fn new(
        machine: &ooo_analysis::Machine,
        semigroup: Option<&Semigroup>,
        plan: &Plan,
        weighted: Option<&ooo_analysis::Weighted>,
    ) -> Self {
        let options = Options { strategy: Some(plan.strategy()), ..Options::default() };
        let blueprint = Blueprint { machine, semigroup, plan, weighted, options };
        Self { compiled: Compiled::new(&blueprint, |_| None) }
    }

    /// A stream that keeps its pieces in an array, as a macro's can.
    pub fn inline_stream<const PIECES: usize>(&self) -> Stream<Self, Inline<PIECES>> {
        Stream::inline(&self.compiled)
    }

    /// The machine's tables.
    pub fn machine(&self) -> &Machine<'_> {
        self.compiled.machine()
    }

    /// Those of its weights.
    pub fn weighted(&self) -> Option<&Weighted<'_>> {
        self.compiled.weighted()
    }

    /// Those of its strategy.
    pub fn strategy(&self) -> Chosen<'_> {
        *self.compiled.strategy()
    }
}
