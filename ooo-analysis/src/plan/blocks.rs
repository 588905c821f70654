//! `blocks`: O(√n) bits, when order matters only near the first and last few changes of letter.
//!
//! **Test.** A change is two different letters one period apart, with what lies between them. Two
//! letters one period apart can be exchanged whenever `depth` changes come before them and `depth`
//! after. Changes are counted so that no two share a position, as those in different blocks never
//! do.
//!
//! The least period is taken, then the least depth.

use super::obstacle::Obstacle;
use super::parameters::{least, periods};
use super::size::{bits_for, words_for};
use crate::budget::{Budget, Exhausted};
use crate::machine::Machine;
use crate::pairs::{Pair, Stage, Walker, class_pairs};

/// The budget of period 1, and the share of what it leaves that the longer periods get.
const STEPS: u64 = 40_000_000;
const LONGER_PERIOD_STEPS: u64 = 10_000_000;

/// Keeps letter counts for each lane, marks for each block of about √n positions, and the letters
/// of the first and last `depth` blocks that hold more than one class in some lane.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Blocks {
    /// How many mixed blocks are kept at each end; at least 1.
    pub depth: usize,
    /// The number of lanes.
    pub period: usize,
}

impl Blocks {
    /// The most lanes times classes: the runtime's `finish` has a count for each on its stack.
    const MOST_COUNTS: usize = 256;

    pub(super) fn find(machine: &Machine) -> Result<Self, Obstacle> {
        let budget = &mut Budget::new(STEPS);
        if let Some(plan) = Self::with_period(machine, 1, budget)? {
            return Ok(plan);
        }
        let fits = |period: &usize| period * machine.class_count() <= Self::MOST_COUNTS;
        budget.lend(LONGER_PERIOD_STEPS, |budget| {
            for period in periods(machine).skip(1).take_while(fits) {
                if let Some(plan) = Self::with_period(machine, period, budget)? {
                    return Ok(plan);
                }
            }
            Err(Obstacle::Unsound)
        })
    }

    fn with_period(
        machine: &Machine,
        period: usize,
        budget: &mut Budget,
    ) -> Result<Option<Self>, Exhausted> {
        // Changes and exchanges count in any lane, so the walker need not know the lanes.
        let walker = &mut Walker::new(machine, 1, budget)?;
        let reachable = walker.close(&[Pair::START], Stage::Open)?;
        let test = Test { period };

        let before = test.endless_changes(walker, reachable.clone(), Stage::Open)?;
        let apart = test.exchange(walker, &before)?;
        if !test.endless_changes(walker, apart, Stage::Settled)?.is_empty() {
            return Ok(None);
        }
        // Each round of a limit removes a pair, so this many changes reach both limits.
        let enough = machine.state_count().pow(2);
        let depth = least(enough, |depth| {
            let before = test.changes(walker, reachable.clone(), depth, Stage::Open)?;
            let apart = test.exchange(walker, &before)?;
            Ok(test.changes(walker, apart, depth, Stage::Settled)?.is_empty())
        })?;
        Ok(Some(Self { depth: depth.max(1), period }))
    }

    pub(super) fn words(&self, machine: &Machine, len: u64) -> u64 {
        let classes = machine.class_count() as u64;
        let period = self.period as u64;
        let block = period * (len.div_ceil(period).saturating_sub(1).isqrt() + 1);
        // A lane's mark says that it is empty, that the block is mixed, or which one class it holds.
        let marks = words_for(len.div_ceil(block) * period * bits_for(classes + 2));
        // A kept block has its number, and then its letters.
        let slot = 1 + words_for(block) * bits_for(classes);
        period * classes + marks + 2 * self.depth as u64 * slot
    }
}

/// The moves of the test, for one period.
#[derive(Clone, Copy)]
struct Test {
    period: usize,
}

impl Test {
    fn endless_changes(
        self,
        walker: &mut Walker,
        pairs: Vec<Pair>,
        stage: Stage,
    ) -> Result<Vec<Pair>, Exhausted> {
        walker.limit(pairs, |walker, pairs| self.change(walker, pairs, stage))
    }

    fn changes(
        self,
        walker: &mut Walker,
        mut pairs: Vec<Pair>,
        count: usize,
        stage: Stage,
    ) -> Result<Vec<Pair>, Exhausted> {
        for _ in 0..count {
            pairs = self.change(walker, &pairs, stage)?;
        }
        Ok(pairs)
    }

    /// The pairs after a change and then any word.
    fn change(
        self,
        walker: &mut Walker,
        pairs: &[Pair],
        stage: Stage,
    ) -> Result<Vec<Pair>, Exhausted> {
        let classes = walker.machine.classes();
        let mut seeds = Vec::new();
        for first in classes.clone() {
            let begun = walker.step_in_lane(pairs, 0, (first, first))?;
            let halfway = self.other_lanes(walker, begun, stage)?;
            for second in classes.clone().filter(|&second| second != first) {
                seeds.append(&mut walker.step_in_lane(&halfway, 0, (second, second))?);
            }
        }
        walker.close(&seeds, stage)
    }

    /// The pairs still apart after `a…b` in one word and `b…a` in the other, and then any word.
    fn exchange(self, walker: &mut Walker, pairs: &[Pair]) -> Result<Vec<Pair>, Exhausted> {
        let mut seeds = Vec::new();
        for (a, b) in class_pairs(walker.machine) {
            let begun = walker.step_in_lane(pairs, 0, (a, b))?;
            let halfway = self.other_lanes(walker, begun, Stage::Open)?;
            seeds.append(&mut walker.step_in_lane(&halfway, 0, (b, a))?);
        }
        walker.close(&seeds, Stage::Settled)
    }

    /// The pairs after any letters that lie between two of one lane.
    fn other_lanes(
        self,
        walker: &mut Walker,
        mut pairs: Vec<Pair>,
        stage: Stage,
    ) -> Result<Vec<Pair>, Exhausted> {
        for _ in 1..self.period {
            pairs = walker.advance(&pairs, stage)?;
        }
        Ok(pairs)
    }
}
