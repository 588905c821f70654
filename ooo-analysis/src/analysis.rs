//! The whole analysis of one declaration: what applies, what is needed, and what is used.

use crate::bounds::{self, FoolingSet};
use crate::options::{Options, Regime, Strategy};
use crate::plan::{Obstacle, Plan};
use crate::report::Refusal;
use crate::semigroup::Semigroup;
use crate::source::{Origin, Source};
use crate::varieties::{Membership, Varieties, Variety};

/// The most bytes that `max_len` may put inside the struct.
pub(crate) const MAX_LEN_LIMIT: u64 = 1 << 20;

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
    pub fooling_set: Option<FoolingSet>,
    /// The strategies tried. One that a smaller strategy or a lower bound makes pointless is not.
    pub(crate) attempts: Vec<(Strategy, Result<Plan, Obstacle>)>,
}

/// A survey, and the plan that the options choose.
#[derive(Clone, Debug)]
pub struct Analysis {
    /// What is known.
    pub survey: Survey,
    /// What was asked.
    pub options: Options,
    /// What is used.
    pub plan: Plan,
}

impl Survey {
    /// Tries the strategies from the smallest up, and looks for the bound that matches.
    pub fn new(source: Source) -> Self {
        let semigroup = Semigroup::of(&source.machine);
        let varieties =
            semigroup.as_ref().map(|semigroup| Varieties::of(&source.machine, semigroup));
        let mut survey =
            Self { source, semigroup, varieties, fooling_set: None, attempts: Vec::new() };
        if survey.attempt(Strategy::Counts).is_ok_and(|plan| plan.regime() == Regime::Constant) {
            return survey;
        }
        if let (Origin::Table { .. }, Some(semigroup), Some(varieties)) =
            (&survey.source.origin, &survey.semigroup, &survey.varieties)
        {
            survey.fooling_set = bounds::from_equations(semigroup, varieties);
        }
        // A failing test for `extremes` or `blocks` costs more than the bound that rules them out.
        survey.attempt_unless_ruled_out(Strategy::Runs);
        let is_first_last =
            |varieties: &Varieties| *varieties.membership(Variety::FlJoinCom) == Membership::Holds;
        let is_sublinear =
            survey.plans().next().is_some() || survey.varieties.as_ref().is_some_and(is_first_last);
        if !is_sublinear && survey.lower_bound() < Regime::Linear {
            survey.fooling_set = bounds::linear(&survey.source.machine).or(survey.fooling_set);
        }
        survey.attempt_unless_ruled_out(Strategy::Extremes);
        if survey.plans().next().is_none() {
            survey.attempt_unless_ruled_out(Strategy::Blocks);
        }
        survey.fooling_set =
            survey.fooling_set.or_else(|| bounds::logarithmic(&survey.source.machine));
        survey
    }

    /// What is proved necessary.
    pub fn lower_bound(&self) -> Regime {
        self.fooling_set.as_ref().map_or(Regime::Constant, FoolingSet::regime)
    }

    /// Applies the options.
    pub fn choose(mut self, options: Options) -> Result<Analysis, Refusal> {
        let plan = match options.strategy {
            None => self.smallest(options.require == Some(Regime::SquareRoot)),
            Some(Strategy::Intervals) => self.intervals(),
            Some(strategy) => {
                let attempt = if self.lower_bound() == Regime::Linear {
                    Err(Obstacle::Unsound)
                } else {
                    self.attempt(strategy)
                };
                attempt.map_err(|obstacle| self.refuse_strategy(strategy, obstacle))?
            }
        };
        let analysis = Analysis { survey: self, options, plan };
        if let Some(required) =
            options.require.filter(|&required| analysis.plan.regime() > required)
        {
            return Err(analysis.refuse_require(required));
        }
        match options.max_len {
            Some(len) if len > Options::LONGEST_WORD || 8 * analysis.words(len) > MAX_LEN_LIMIT => {
                Err(analysis.refuse_max_len(len))
            }
            _ => Ok(analysis),
        }
    }

    /// `counts`, else the smaller of `extremes` and `runs`, else `blocks` if allowed, else `intervals`.
    pub(crate) fn smallest(&self, may_use_blocks: bool) -> Plan {
        let rank = |plan: &&Plan| {
            (
                plan.strategy() != Strategy::Counts,
                plan.regime(),
                plan.words(&self.source.machine, 0),
                plan.strategy(),
            )
        };
        let allowed = self.plans().filter(|plan| plan.is_inline() || may_use_blocks);
        allowed.min_by_key(rank).cloned().unwrap_or_else(|| self.intervals())
    }

    fn intervals(&self) -> Plan {
        Plan::Intervals(crate::plan::Intervals::new(&self.source.machine, self.semigroup.as_ref()))
    }

    fn plans(&self) -> impl Iterator<Item = &Plan> {
        self.attempts.iter().filter_map(|(_, attempt)| attempt.as_ref().ok())
    }

    pub(crate) fn outcome(&self, strategy: Strategy) -> Option<&Result<Plan, Obstacle>> {
        self.attempts.iter().find(|(tried, _)| *tried == strategy).map(|(_, outcome)| outcome)
    }

    fn attempt(&mut self, strategy: Strategy) -> Result<Plan, Obstacle> {
        self.outcome(strategy).cloned().unwrap_or_else(|| {
            let outcome = Plan::attempt(strategy, &self.source.machine, self.semigroup.as_ref());
            self.attempts.push((strategy, outcome.clone()));
            outcome
        })
    }

    fn attempt_unless_ruled_out(&mut self, strategy: Strategy) {
        if self.lower_bound() < Regime::Linear {
            let _ = self.attempt(strategy);
        }
    }
}

impl Analysis {
    /// Surveys a source and applies the options.
    pub fn new(source: Source, options: Options) -> Result<Self, Refusal> {
        Survey::new(source).choose(options)
    }

    /// The 64-bit words of the summary for a word of `len` letters.
    pub fn words(&self, len: u64) -> u64 {
        self.plan.words(&self.survey.source.machine, len)
    }
}
