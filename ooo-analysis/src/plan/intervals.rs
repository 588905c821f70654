//! `intervals`: O(n) bits, for every machine. There is nothing to test, only a block to size.

use super::size::{WORD_BITS, bits_for, words_for};
use crate::machine::Machine;
use crate::semigroup::Semigroup;

/// A block's cell adds at most one word to this many of its positions' own.
const WORDS_PER_CELL_WORD: u64 = 8;

/// The groups of 64 positions in the shortest block.
const FEWEST_GROUPS: u64 = 4;

/// Keeps a bit and a packed letter for each position, and a product for each block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Intervals {
    /// Positions in a block, a multiple of 64. The push that fills a block folds this many letters.
    pub block: u64,
    /// The words of a block's cell: its extent and its product.
    cell: u64,
}

impl Intervals {
    pub(crate) fn new(machine: &Machine, semigroup: Option<&Semigroup>) -> Self {
        let has_table = semigroup.is_some_and(Semigroup::has_table);
        let product_len = if has_table { 1 } else { machine.state_count() as u64 };
        let cell = 1 + words_for(product_len * u64::from(u16::BITS));
        let groups = (WORDS_PER_CELL_WORD * cell).div_ceil(group_words(machine));
        Self { block: WORD_BITS * groups.max(FEWEST_GROUPS), cell }
    }

    pub(super) fn words(&self, machine: &Machine, len: u64) -> u64 {
        words_for(len) * group_words(machine) + len.div_ceil(self.block) * self.cell
    }
}

/// The words for 64 positions: one to mark them seen, and one for each bit of a class.
fn group_words(machine: &Machine) -> u64 {
    1 + bits_for(machine.class_count() as u64)
}
