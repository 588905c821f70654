//! `intervals`: O(n) bits, for every machine. There is nothing to test, only a block to size.

use super::bits_for;
use crate::machine::Machine;
use crate::semigroup::Semigroup;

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
        let cell = 1 + if has_table { 1 } else { (machine.state_count() as u64).div_ceil(4) };
        // The shortest block whose cell adds at most an eighth to its positions' own bits.
        let groups = (8 * cell).div_ceil(group_words(machine));
        Self { block: 64 * groups.max(4), cell }
    }

    pub(super) fn words(&self, machine: &Machine, len: u64) -> u64 {
        len.div_ceil(64) * group_words(machine) + len.div_ceil(self.block) * self.cell
    }
}

/// The words for 64 positions: one to mark them seen, and one for each bit of a class.
fn group_words(machine: &Machine) -> u64 {
    1 + bits_for(machine.class_count() as u64)
}
