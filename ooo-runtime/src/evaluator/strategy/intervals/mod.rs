//! `intervals`: O(n) bits, for every machine.
//!
//! **Keeps** two layers. Inside a block: a bit for each position seen, and its packed class. Across
//! blocks: each maximal interval of full blocks has its length at both ends and its product at the
//! first, so a block that fills joins its neighbours at once.
//!
//! **That is enough** because in the end there is one interval, and `finish` reads its product.
//!
//! **Costs** a few operations for a letter, and one fold of `block` letters for the push that fills
//! a block: bounded by the machine, never by n. Blocks that a slice covers are folded directly.

mod cell;
mod chain;
mod groups;
mod rules;

use core::ops::Range;

use super::parameters::{Number, Parameters};
use super::{Mergeable, Plan, Strategy};
use crate::evaluator::packing::{GROUP, letters_at, parts};
use crate::machine::{Machine, START, State};
use cell::cell_len;
use chain::{Chain, Stretch};
use groups::{Groups, first_where, group_len};
use rules::Rules;

/// The summary has a group for each 64 positions, and then a cell for each block.
#[derive(Clone, Copy, Debug)]
pub struct Intervals {
    /// Positions in a block, a multiple of 64.
    pub block: u64,
}

impl Intervals {
    /// The size of the summary.
    pub const fn words(self, machine: &Machine, len: u64) -> u64 {
        len.div_ceil(GROUP) * group_len(machine) as u64
            + len.div_ceil(self.block) * cell_len(machine) as u64
    }
}

impl Strategy for Intervals {
    const IS_INLINE: bool = false;
    const SEES_REPEATS: bool = true;

    fn parameters(self) -> Parameters {
        Parameters::new(Number::Intervals, [self.block])
    }

    fn words(self, machine: &Machine, len: u64) -> u64 {
        self.words(machine, len)
    }

    #[inline(always)]
    fn first_seen(self, machine: &Machine, words: &[u64], positions: Range<u64>) -> Option<u64> {
        let groups = Groups::new(machine, words);
        if positions.end - positions.start == 1 {
            return groups.has(positions.start).then_some(positions.start);
        }
        first_where(positions, |group| groups.seen(group))
    }

    #[inline(always)]
    fn push(self, plan: impl Plan, words: &mut [u64], len: u64, position: u64, letter: u8) {
        let machine = plan.machine();
        let fills_group = Groups::new(machine, &mut *words).add(position, machine.class(letter));
        let group_is_short = position | (GROUP - 1) >= len;
        if fills_group || group_is_short {
            core::hint::cold_path();
            Chain::new(plan, len, self.block).close(words, position / self.block);
        }
    }

    fn push_slice(self, plan: impl Plan, words: &mut [u64], len: u64, offset: u64, letters: &[u8]) {
        let chain = Chain::new(plan, len, self.block);
        let end = offset + letters.len() as u64;
        Groups::new(plan.machine(), &mut *words).mark_seen(offset..end);

        let covered = chain.covered_by(offset..end);
        let mut folded = end..end;
        if !covered.is_empty() {
            folded = chain.positions(covered.clone());
            chain.cover(words, covered, letters_at(letters, offset, folded.clone()));
        }
        let before = parts(offset..folded.start, self.block);
        let after = parts(folded.end..end, self.block);
        for (block, positions) in before.chain(after) {
            let part = letters_at(letters, offset, positions.clone());
            Groups::new(plan.machine(), &mut *words).write(positions.start, part);
            chain.close(words, block);
        }
    }

    fn finish(self, plan: impl Plan, words: &[u64], len: u64) -> Option<State> {
        if len == 0 {
            return Some(START);
        }
        let chain = Chain::new(plan, len, self.block);
        Some(chain.with_product(words, 0, |whole| plan.machine().apply(START, whole.as_ref())))
    }

    fn is_valid(self, plan: impl Plan, words: &[u64], len: u64, received: u64) -> bool {
        Rules { chain: Chain::new(plan, len, self.block), words }.hold(received)
    }
}

impl Mergeable for Intervals {
    fn first_shared(
        self,
        machine: &Machine,
        ours: &[u64],
        theirs: &[u64],
        len: u64,
    ) -> Option<u64> {
        let ours = Groups::new(machine, ours);
        let theirs = Groups::new(machine, theirs);
        first_where(0..len, |group| ours.seen(group) & theirs.seen(group))
    }

    fn merge(self, plan: impl Plan, ours: &mut [u64], theirs: &[u64], len: u64) {
        let chain = Chain::new(plan, len, self.block);
        let their_groups = Groups::new(plan.machine(), theirs);
        for Stretch { blocks, is_interval } in chain.stretches(theirs) {
            let positions = chain.positions(blocks.clone());
            let has_grown = Groups::new(plan.machine(), &mut *ours).merge(&their_groups, positions);
            if is_interval {
                chain.adopt(ours, theirs, blocks);
            } else if has_grown {
                chain.close(ours, blocks.start);
            }
        }
    }
}
