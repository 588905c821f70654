//! The planner's choice, as one of the runtime's strategies.

use alloc::vec::Vec;

use ooo_analysis::plan::{self, Plan};
use ooo_analysis::tables::{encode_roles, encode_rules};
use self_cell::self_cell;

use crate::evaluator::strategy::{Blocks, Counts, Extremes, Intervals, Middle, Runs};

/// A strategy with its parameters.
#[derive(Clone, Copy, Debug)]
#[expect(missing_docs, reason = "each strategy documents itself")]
pub enum Chosen<'a> {
    Counts(Counts<'a>),
    Extremes(Extremes),
    Runs(Runs<'a>),
    Blocks(Blocks),
    Intervals(Intervals),
}

/// The tables that a strategy has of its own. Those of the others are empty.
#[derive(Default)]
struct StrategyBytes {
    flag: [Vec<u8>; 3],
    roles: Vec<u8>,
}

self_cell!(
    pub(super) struct OwnedStrategy {
        owner: StrategyBytes,
        #[covariant]
        dependent: Chosen,
    }
);

impl OwnedStrategy {
    pub(super) fn of(machine: &ooo_analysis::Machine, plan: &Plan) -> Self {
        let mut bytes = StrategyBytes::default();
        match plan {
            Plan::Counts(plan::Counts {
                middle: plan::Middle::Flag { rules, rule_of, .. },
                ..
            }) => {
                bytes.flag = encode_rules(machine, rules, rule_of);
            }
            Plan::Runs(runs) => bytes.roles = encode_roles(&runs.roles),
            _ => {}
        }
        Self::new(bytes, |bytes| bytes.view(plan))
    }
}

impl StrategyBytes {
    fn view(&self, plan: &Plan) -> Chosen<'_> {
        match *plan {
            Plan::Counts(plan::Counts { head, tail, period, ref middle }) => {
                Chosen::Counts(Counts { head, tail, period, middle: self.middle(middle) })
            }
            Plan::Extremes(plan::Extremes { depth, period }) => {
                Chosen::Extremes(Extremes { depth, period })
            }
            Plan::Runs(ref runs) => Chosen::Runs(Runs {
                period: runs.period,
                most: runs.most,
                tracked: runs.tracked(),
                roles: &self.roles,
                sink: runs.sink.0,
            }),
            Plan::Blocks(plan::Blocks { depth, period }) => {
                Chosen::Blocks(Blocks { depth, period })
            }
            Plan::Intervals(plan::Intervals { block, .. }) => {
                Chosen::Intervals(Intervals { block })
            }
        }
    }

    fn middle(&self, middle: &plan::Middle) -> Middle<'_> {
        match *middle {
            plan::Middle::Flag { sink, .. } => {
                let [rules, forbids, lanes_of] = &self.flag;
                Middle::Flag { rules, forbids, lanes_of, sink: sink.0 }
            }
            plan::Middle::Product => Middle::Product,
            plan::Middle::Capped { threshold, modulus } => Middle::Capped { threshold, modulus },
            plan::Middle::Exact => Middle::Exact,
        }
    }
}
