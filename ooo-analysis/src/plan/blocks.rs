//! `blocks`: O(√n) bits, when order matters only near the first and last few changes of letter.
//!
//! **Test.** Neighbours can be exchanged whenever `depth` changes of letter come before them and
//! `depth` after. Changes are counted so that no two share a position, as those in different
//! blocks never do.
//!
//! The least depth is taken.

use super::{Obstacle, bits_for, least};
use crate::budget::{Budget, Exhausted};
use crate::machine::Machine;
use crate::pairs::{Pair, Stage, Walker, class_pairs};

/// Keeps letter counts, a mark for each block of ⌈√n⌉ positions, and the letters of the first and
/// last `depth` blocks that hold more than one class.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Blocks {
    /// How many mixed blocks are kept at each end; at least 1.
    pub depth: usize,
}

impl Blocks {
    pub(super) fn find(machine: &Machine) -> Result<Self, Obstacle> {
        let budget = &mut Budget::new(40_000_000);
        let walker = &mut Walker::new(machine, 1, budget)?;
        let reachable = walker.close(&[Pair::START], Stage::Open)?;

        let before =
            walker.limit(reachable.clone(), |walker, pairs| change(walker, pairs, Stage::Open))?;
        let apart = exchange(walker, &before)?;
        if !walker.limit(apart, |walker, pairs| change(walker, pairs, Stage::Settled))?.is_empty() {
            return Err(Obstacle::Unsound);
        }
        // Each round of a limit removes a pair, so this many changes reach both limits.
        let enough = machine.state_count().pow(2);
        let depth = least(enough, |depth| {
            let changes = |walker: &mut Walker, pairs, stage| {
                (0..depth).try_fold(pairs, |pairs: Vec<Pair>, _| change(walker, &pairs, stage))
            };
            let before = changes(walker, reachable.clone(), Stage::Open)?;
            let apart = exchange(walker, &before)?;
            Ok(changes(walker, apart, Stage::Settled)?.is_empty())
        })?;
        Ok(Self { depth: depth.max(1) })
    }

    pub(super) fn words(&self, machine: &Machine, len: u64) -> u64 {
        let classes = machine.class_count() as u64;
        let block = len.saturating_sub(1).isqrt() + 1;
        let marks = (len.div_ceil(block) * bits_for(classes + 2)).div_ceil(64);
        let slot = 1 + block.div_ceil(64) * bits_for(classes);
        classes + marks + 2 * self.depth as u64 * slot
    }
}

/// The pairs after two different letters and then any word.
fn change(walker: &mut Walker, pairs: &[Pair], stage: Stage) -> Result<Vec<Pair>, Exhausted> {
    let mut seeds = Vec::new();
    for (a, b) in class_pairs(walker.machine) {
        for (first, second) in [(a, b), (b, a)] {
            let halfway = walker.step_in_lane(pairs, 0, (first, first))?;
            seeds.append(&mut walker.step_in_lane(&halfway, 0, (second, second))?);
        }
    }
    walker.close(&seeds, stage)
}

/// The pairs still apart after `ab` in one word and `ba` in the other, and then any word.
fn exchange(walker: &mut Walker, pairs: &[Pair]) -> Result<Vec<Pair>, Exhausted> {
    let mut seeds = Vec::new();
    for (a, b) in class_pairs(walker.machine) {
        let halfway = walker.step_in_lane(pairs, 0, (a, b))?;
        seeds.append(&mut walker.step_in_lane(&halfway, 0, (b, a))?);
    }
    walker.close(&seeds, Stage::Settled)
}
