//! `runs`: O(log n) bits, when every word that matters has few runs.
//!
//! **Test.** The machine has a sink, and a word that avoids it has at most `most` runs of each
//! letter in each lane, leaving aside one letter per lane that fills what the others leave.
//!
//! The least period is taken. The filler is the letter with the most runs, the first on a tie.

use super::{Obstacle, periods};
use crate::budget::{Budget, Exhausted};
use crate::machine::{Class, Machine, State};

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

impl Runs {
    /// The most runs that a tracked letter may have.
    pub const LIMIT: usize = 8;

    pub(super) fn find(machine: &Machine) -> Result<Self, Obstacle> {
        let sink =
            machine.states().find(|&state| machine.is_sink(state)).ok_or(Obstacle::NoSink)?;
        let budget = &mut Budget::new(100_000_000);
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
                plan.roles.push(if Some(class) == filler {
                    Role::Filler
                } else if count == 0 {
                    Role::Forbidden
                } else {
                    plan.most = plan.most.max(count);
                    Role::Tracked
                });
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
        budget.spend(nodes / 32)?;
        // One more than the most runs seen on arrival at a state, in a lane, inside a run or not.
        let mut best = vec![0_u8; nodes];
        let mut pending = vec![(State::START, 0, false, 0)];
        let mut most = 0;
        while let Some((state, at, inside, runs)) = pending.pop() {
            budget.spend(2 * machine.class_count() + 8)?;
            let next_lane = (at + 1) % self.period;
            for (class, target) in machine.row(state).iter().enumerate() {
                if target.0 == self.sink.0 {
                    continue;
                }
                let now_inside = if at == lane { class == letter.index() } else { inside };
                let runs = runs + (now_inside && !inside) as u8;
                let known =
                    &mut best[(target.index() * self.period + next_lane) * 2 + now_inside as usize];
                if *known <= runs {
                    *known = runs + 1;
                    most = most.max(runs.into());
                    pending.push((*target, next_lane, now_inside, runs));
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
        let sums: u64 = (1..2 * self.most as u64).map(|power| 48 * power / 64 + 1).sum();
        // From three runs on, single letters wait in a queue and are added together.
        let queue = if self.most >= 3 { 12 } else { 0 };
        1 + self.tracked() as u64 * (2 + sums + queue)
    }
}
