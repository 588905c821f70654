//! `blocks`: O(√n) bits.
//!
//! **Keeps** the count of each class; for each block of ⌈√n⌉ positions, whether it has seen one
//! class or is mixed; and the letters of the first and last `depth` mixed blocks.
//!
//! **That is enough** because the planner has shown that letters between those blocks may be put
//! in any order. `finish` fills the other mixed blocks from the counts that are left over.
//!
//! **Costs** a few operations for a letter, and O(√n) for each push that makes a kept block mixed,
//! which happens at most √n times. `finish` takes O(√n). Two summaries cannot be merged: a block
//! that each saw as uniform may be mixed, and neither knows which positions it has seen.

mod layout;
mod refill;

use super::lanes::{for_each_cell, masks_pay};
use super::parameters::{Number, Parameters};
use super::{Strategy, add_up_to};
use crate::evaluator::Planned;
use crate::evaluator::packing::{letters_at, parts};
use crate::machine::fold::Cpu;
use crate::machine::{Machine, State};
use layout::Layout;

/// The summary has the counts, a mark for each block, and a slot for each block that is kept.
#[derive(Clone, Copy, Debug)]
pub struct Blocks {
    /// How many mixed blocks are kept at each end.
    pub depth: usize,
}

impl Blocks {
    /// The size of the summary.
    pub const fn words(self, machine: &Machine, len: u64) -> u64 {
        Layout::new(machine, self.depth, len).words()
    }
}

impl Strategy for Blocks {
    const IS_INLINE: bool = false;

    fn parameters(self) -> Parameters {
        Parameters::new(Number::Blocks, [self.depth as u64])
    }

    fn words(self, machine: &Machine, len: u64) -> u64 {
        self.words(machine, len)
    }

    #[inline]
    fn push<D: Planned>(self, words: &mut [u64], len: u64, position: u64, letter: u8) {
        let layout = Layout::new(D::machine(), self.depth, len);
        let class = D::machine().class(letter);
        layout.counts_mut(words)[class] += 1;
        if let Some(kept) = layout.receive(words, position / layout.block_len, class, || true) {
            kept.set(words, position % layout.block_len, class);
        }
    }

    fn push_slice<D: Planned>(self, words: &mut [u64], len: u64, offset: u64, letters: &[u8]) {
        let machine = D::machine();
        let layout = Layout::new(machine, self.depth, len);
        count_classes(machine, layout.counts_mut(words), letters);
        for (block, positions) in parts(offset..offset + letters.len() as u64, layout.block_len) {
            let part = letters_at(letters, offset, positions.clone());
            let first = machine.class(part[0]);
            let all_alike = || Cpu::best().first_outside(machine.members(first), part).is_none();
            if let Some(kept) = layout.receive(words, block, first, all_alike) {
                kept.write(words, machine, positions.start % layout.block_len, part);
            }
        }
    }

    fn finish<D: Planned>(self, words: &[u64], len: u64) -> Option<State> {
        refill::evaluate(Layout::new(D::machine(), self.depth, len), words)
    }

    fn is_valid<D: Planned>(self, words: &[u64], len: u64, received: u64) -> bool {
        let layout = Layout::new(D::machine(), self.depth, len);
        add_up_to(layout.counts(words).iter().copied(), received)
            && layout.marks_name_classes(words)
            && layout.slots_belong_to_mixed_blocks(words)
            && layout.slots_hold_classes(words)
    }
}

#[inline(always)]
fn count_classes(machine: &Machine, counts: &mut [u64], letters: &[u8]) {
    if masks_pay(machine.classes, letters.len()) {
        // With one lane, it does not matter where the letters lie.
        for_each_cell(machine, 1, 0, letters, |_, class, copies| counts[class] += copies.count());
    } else {
        for &letter in letters {
            counts[machine.class(letter)] += 1;
        }
    }
}
