//! `runs`: O(log n) bits, when every word that matters has few runs.
//!
//! **Test.** The machine has a sink, and a word that avoids it has at most `most` runs of each
//! letter in each lane, leaving aside one letter per lane that fills what the others leave.
//!
//! The least period is taken. The filler is the letter with the most runs, the first on a tie.

use super::obstacle::Obstacle;
use super::parameters::periods;
use super::size::WORD_BITS;
use crate::budget::{Budget, Exhausted};
use crate::machine::{Class, Machine, State};
use crate::options::Options;

const STEPS: u64 = 100_000_000;

/// The steps that visiting a state takes, and those that each of its transitions adds.
const VISIT_COST: usize = 8;
const TRANSITION_COST: usize = 2;

/// The entries of a new table that are cleared in one step.
const CLEARED_PER_STEP: usize = 32;

/// From this many runs on, single letters wait in a queue and are added together.
const QUEUED_FROM: usize = 3;

/// The positions that wait in one letter's queue, as in the runtime.
const QUEUE_ROWS: u64 = 11;

/// Keeps, for each tracked letter of each lane, its first and last position and power sums.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Runs {
    /// The number of lanes.
    pub period: usize,
    /// The most runs that a tracked letter has in a word that avoids the sink; at least 1.
    pub most: usize,
    /// The role of each class, a row for each lane.
    pub roles: Vec<Role>,
    /// Where every other word ends.
    pub sink: State,
}

/// What `runs` does with one letter in one lane.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It takes the positions that the others leave, so nothing is kept.
    Filler,
    /// It always leads to the sink, so one shared flag is kept.
    Forbidden,
    /// Its runs are recovered from sums.
    Tracked,
}

/// Where a word has got to, as far as one letter's runs in one lane go.
struct Arrival {
    state: State,
    /// The lane of the next position.
    lane: usize,
    is_in_run: bool,
    runs: u8,
}

impl Runs {
    /// The most runs that a tracked letter may have.
    pub const LIMIT: usize = 8;

    pub(super) fn find(machine: &Machine) -> Result<Self, Obstacle> {
        let sink =
            machine.states().find(|&state| machine.is_sink(state)).ok_or(Obstacle::NoSink)?;
        let budget = &mut Budget::new(STEPS);
        for period in periods(machine) {
            if let Some(plan) = Self::with_period(machine, sink, period, budget)? {
                return Ok(plan);
            }
        }
        Err(Obstacle::Unsound)
    }

    fn with_period(
        machine: &Machine,
        sink: State,
        period: usize,
        budget: &mut Budget,
    ) -> Result<Option<Self>, Exhausted> {
        let mut plan = Self { period, most: 1, roles: Vec::new(), sink };
        for lane in 0..period {
            let mut runs = Vec::new();
            for class in machine.classes() {
                runs.push(plan.most_runs(machine, lane, class, budget)?);
                if runs.iter().filter(|&&count| count > Self::LIMIT).count() > 1 {
                    return Ok(None);
                }
            }
            let filler = runs.iter().position(|count| Some(count) == runs.iter().max());
            for (class, &count) in runs.iter().enumerate() {
                if Some(class) == filler {
                    plan.roles.push(Role::Filler);
                } else if count == 0 {
                    plan.roles.push(Role::Forbidden);
                } else {
                    plan.roles.push(Role::Tracked);
                    plan.most = plan.most.max(count);
                }
            }
        }
        Ok(Some(plan))
    }

    /// The most runs of `letter` in `lane` over words that avoid the sink, or one more than the
    /// limit: a longest path, found depth first so that a cycle that adds runs shows early.
    fn most_runs(
        &self,
        machine: &Machine,
        lane: usize,
        letter: Class,
        budget: &mut Budget,
    ) -> Result<usize, Exhausted> {
        let nodes = machine.state_count() * self.period * 2;
        budget.spend(nodes / CLEARED_PER_STEP)?;
        // One more than the most runs seen on arrival at a state, in a lane, inside a run or not.
        let mut best = vec![0_u8; nodes];
        let mut pending = vec![Arrival { state: State::START, lane: 0, is_in_run: false, runs: 0 }];
        let mut most = 0;
        while let Some(from) = pending.pop() {
            budget.spend(VISIT_COST + TRANSITION_COST * machine.class_count())?;
            let next_lane = (from.lane + 1) % self.period;
            for (class, &state) in machine.row(from.state).iter().enumerate() {
                if state.0 == self.sink.0 {
                    continue;
                }
                let is_in_run =
                    if from.lane == lane { class == letter.index() } else { from.is_in_run };
                let runs = from.runs + (is_in_run && !from.is_in_run) as u8;
                let node = (state.index() * self.period + next_lane) * 2 + is_in_run as usize;
                let known = &mut best[node];
                if *known <= runs {
                    *known = runs + 1;
                    most = most.max(runs.into());
                    pending.push(Arrival { state, lane: next_lane, is_in_run, runs });
                }
            }
            if most > Self::LIMIT {
                break;
            }
        }
        Ok(most)
    }

    /// How many pairs of a lane and a letter are tracked.
    pub fn tracked(&self) -> usize {
        self.roles.iter().filter(|&&role| role == Role::Tracked).count()
    }

    pub(super) fn words(&self) -> u64 {
        const FLAG: u64 = 1;
        const FIRST_AND_LAST: u64 = 2;
        const QUEUE_COUNT: u64 = 1;
        // The sum of the positions to the power p is below the longest length to the power p + 1.
        let position_bits = u64::from(Options::LONGEST_WORD.ilog2());
        let sum_words = |power: u64| position_bits * (power + 1) / WORD_BITS + 1;
        let sums: u64 = (0..=2 * self.most as u64 - 2).map(sum_words).sum();
        let queue = if self.most >= QUEUED_FROM { QUEUE_COUNT + QUEUE_ROWS } else { 0 };
        FLAG + self.tracked() as u64 * (FIRST_AND_LAST + sums + queue)
    }
}
