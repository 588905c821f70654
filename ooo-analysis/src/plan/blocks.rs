//! `blocks`: O(√n) bits, when order matters only near the first and last few changes of letter.
//!
//! **Test.** Neighbours can be exchanged whenever `depth` changes of letter come before them and
//! `depth` after. Changes are counted so that no two share a position, as those in different
//! blocks never do.
//!
//! The least depth is taken.

use super::obstacle::Obstacle;
use super::parameters::least;
use super::size::{bits_for, words_for};
use crate::budget::{Budget, Exhausted};
use crate::machine::Machine;
use crate::pairs::{Pair, Stage, Walker, class_pairs};

const STEPS: u64 = 40_000_000;

/// Keeps letter counts, a mark for each block of ⌈√n⌉ positions, and the letters of the first and
/// last `depth` blocks that hold more than one class.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Blocks {
    /// How many mixed blocks are kept at each end; at least 1.
    pub depth: usize,
}

impl Blocks {
    pub(super) fn find(machine: &Machine) -> Result<Self, Obstacle> {
        let budget = &mut Budget::new(STEPS);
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
            let before = changes(walker, reachable.clone(), depth, Stage::Open)?;
            let apart = exchange(walker, &before)?;
            Ok(changes(walker, apart, depth, Stage::Settled)?.is_empty())
        })?;
        Ok(Self { depth: depth.max(1) })
    }

    pub(super) fn words(&self, machine: &Machine, len: u64) -> u64 {
        let classes = machine.class_count() as u64;
        let block = len.saturating_sub(1).isqrt() + 1;
        // A block's mark says that it is empty, that it is mixed, or which one class it holds.
        let marks = words_for(len.div_ceil(block) * bits_for(classes + 2));
        // A kept block has its number, and then its letters.
        let slot = 1 + words_for(block) * bits_for(classes);
        classes + marks + 2 * self.depth as u64 * slot
    }
}

fn changes(
    walker: &mut Walker,
    mut pairs: Vec<Pair>,
    count: usize,
    stage: Stage,
) -> Result<Vec<Pair>, Exhausted> {
    for _ in 0..count {
        pairs = change(walker, &pairs, stage)?;
    }
    Ok(pairs)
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
