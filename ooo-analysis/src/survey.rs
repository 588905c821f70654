//! What is known of a machine before any option is read: what applies, and what is needed.

use crate::bounds::{self, Bound};
use crate::options::{Regime, Strategy};
use crate::plan::{Intervals, Obstacle, Plan};
use crate::semigroup::Semigroup;
use crate::source::{Origin, Source};
use crate::varieties::{Membership, Varieties, Variety};

/// Everything that is known of a machine, whatever the options.
#[derive(Clone, Debug)]
pub struct Survey {
    /// What was declared.
    pub source: Source,
    /// Its semigroup, up to the enumeration limit.
    pub semigroup: Option<Semigroup>,
    /// Which varieties that lies in.
    pub varieties: Option<Varieties>,
    /// The strongest lower bound found.
    pub bound: Option<Bound>,
    /// The strategies tried. One that a smaller strategy or a lower bound makes pointless is not.
    attempts: Vec<(Strategy, Result<Plan, Obstacle>)>,
}

impl Survey {
    /// Tries the strategies from the smallest up, and looks for the bound that matches.
    pub fn new(source: Source) -> Self {
        let semigroup = Semigroup::of(&source.machine);
        let varieties =
            semigroup.as_ref().map(|semigroup| Varieties::of(&source.machine, semigroup));
        let mut survey = Self { source, semigroup, varieties, bound: None, attempts: Vec::new() };
        if survey.attempt(Strategy::Counts).is_ok_and(|plan| plan.regime() == Regime::Constant) {
            return survey;
        }
        survey.bound = survey.bound_from_equations();
        survey.attempt_unless_ruled_out(Strategy::Runs);

        // A failing test for `extremes` or `blocks` costs more than the bound that rules them out.
        if !survey.is_known_sublinear()
            && survey.lower_bound() < Regime::Linear
            && let Some(family) = bounds::linear(&survey.source.machine)
        {
            survey.bound = Some(Bound::FoolingSet(family));
        }
        survey.attempt_unless_ruled_out(Strategy::Extremes);
        if !survey.has_plan() && survey.lower_bound() < Regime::Linear {
            let _ = survey.attempt(Strategy::Blocks);
            if let Some(reduction) = bounds::square_root(&survey.source.machine) {
                survey.bound = Some(Bound::Reduction(reduction));
            }
        }
        if survey.bound.is_none() {
            survey.bound = bounds::logarithmic(&survey.source.machine).map(Bound::FoolingSet);
        }
        survey
    }

    /// What is proved necessary.
    pub fn lower_bound(&self) -> Regime {
        self.bound.as_ref().map_or(Regime::Constant, Bound::regime)
    }

    /// The smallest plan of all.
    pub(crate) fn smallest(&self) -> Plan {
        self.best_of(self.plans())
    }

    /// The smallest plan that is not `blocks`.
    pub(crate) fn smallest_that_merges(&self) -> Plan {
        self.best_of(self.plans().filter(|plan| plan.strategy() != Strategy::Blocks))
    }

    /// The plan of one strategy, which is tried now if it has not been.
    pub(crate) fn plan_with(&mut self, strategy: Strategy) -> Result<Plan, Obstacle> {
        if strategy == Strategy::Intervals {
            Ok(self.intervals())
        } else if self.lower_bound() == Regime::Linear {
            Err(Obstacle::Unsound)
        } else {
            self.attempt(strategy)
        }
    }

    /// What became of a strategy, if it was tried.
    pub(crate) fn outcome(&self, strategy: Strategy) -> Option<&Result<Plan, Obstacle>> {
        self.attempts.iter().find(|(tried, _)| *tried == strategy).map(|(_, outcome)| outcome)
    }

    /// `counts`, else the smaller of `extremes` and `runs`, else `blocks`, else `intervals`.
    fn best_of<'a>(&self, plans: impl Iterator<Item = &'a Plan>) -> Plan {
        let rank = |plan: &&Plan| {
            (
                plan.strategy() != Strategy::Counts,
                plan.regime(),
                plan.words(&self.source.machine, 0),
                plan.strategy(),
            )
        };
        plans.min_by_key(rank).cloned().unwrap_or_else(|| self.intervals())
    }

    fn intervals(&self) -> Plan {
        Plan::Intervals(Intervals::new(&self.source.machine, self.semigroup.as_ref()))
    }

    fn plans(&self) -> impl Iterator<Item = &Plan> {
        self.attempts.iter().filter_map(|(_, attempt)| attempt.as_ref().ok())
    }

    fn has_plan(&self) -> bool {
        self.plans().next().is_some()
    }

    fn is_known_sublinear(&self) -> bool {
        let is_first_last =
            |varieties: &Varieties| *varieties.membership(Variety::FlJoinCom) == Membership::Holds;
        self.has_plan() || self.varieties.as_ref().is_some_and(is_first_last)
    }

    /// The equations give a bound only where every element is a letter.
    fn bound_from_equations(&self) -> Option<Bound> {
        if !matches!(self.source.origin, Origin::Table { .. }) {
            return None;
        }
        bounds::from_equations(self.semigroup.as_ref()?, self.varieties.as_ref()?)
            .map(Bound::FoolingSet)
    }

    fn attempt(&mut self, strategy: Strategy) -> Result<Plan, Obstacle> {
        if let Some(known) = self.outcome(strategy) {
            return known.clone();
        }
        let outcome = Plan::attempt(strategy, &self.source.machine, self.semigroup.as_ref());
        self.attempts.push((strategy, outcome.clone()));
        outcome
    }

    fn attempt_unless_ruled_out(&mut self, strategy: Strategy) {
        if self.lower_bound() < Regime::Linear {
            let _ = self.attempt(strategy);
        }
    }
}
