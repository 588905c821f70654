//! `blocks`: O(√n) bits.
//!
//! **Keeps** the count of each class in each lane; for each block of about √n positions, the one
//! class that each lane has seen, or else that the block is mixed; and the letters of the first and
//! last `depth` mixed blocks.
//!
//! **That is enough** because the planner has shown that, between those blocks, each lane may be
//! put in any order. `finish` fills the other mixed blocks from the counts that are left over.
//!
//! **Costs** a few operations for a letter, and O(√n) for each push that makes a kept block mixed,
//! which happens at most √n times. `finish` takes O(√n). Two summaries cannot be merged: a block
//! that each saw as uniform may be mixed, and neither knows which positions it has seen.

mod layout;
mod refill;

use super::lanes::{for_each_cell, lane_of, masks_pay};
use super::parameters::{Number, Parameters};
use super::{Plan, Strategy, add_up_to};
use crate::evaluator::packing::{letters_at, parts};
use crate::machine::fold::Cpu;
use crate::machine::{Machine, State};
use layout::Layout;

/// The summary has the counts, marks for each block, and a slot for each block that is kept.
#[derive(Clone, Copy, Debug)]
pub struct Blocks {
    /// How many mixed blocks are kept at each end.
    pub depth: usize,
    /// The number of lanes. Times the number of classes, it is at most 256.
    pub period: usize,
}

impl Blocks {
    /// The size of the summary.
    pub const fn words(self, machine: &Machine, len: u64) -> u64 {
        self.layout(machine, len).words()
    }

    #[inline]
    const fn layout<'a>(self, machine: &'a Machine, len: u64) -> Layout<'a> {
        Layout::new(machine, self.depth, self.period, len)
    }
}

impl Strategy for Blocks {
    const IS_INLINE: bool = false;

    fn parameters(self) -> Parameters {
        Parameters::new(Number::Blocks, [self.depth as u64, self.period as u64 - 1])
    }

    fn words(self, machine: &Machine, len: u64) -> u64 {
        self.words(machine, len)
    }

    #[inline]
    fn push(self, plan: impl Plan, words: &mut [u64], len: u64, position: u64, letter: u8) {
        let layout = self.layout(plan.machine(), len);
        let class = plan.machine().class(letter);
        let lane = lane_of(position, self.period);
        layout.counts_mut(words)[lane * plan.machine().classes + class] += 1;
        let block = position / layout.block_len;
        if let Some(kept) = layout.receive(words, block, position, &[letter], || true) {
            kept.set(words, position % layout.block_len, class);
        }
    }

    #[inline]
    fn push_slice(self, plan: impl Plan, words: &mut [u64], len: u64, offset: u64, letters: &[u8]) {
        let machine = plan.machine();
        let layout = self.layout(machine, len);
        count_classes(machine, self.period, layout.counts_mut(words), offset, letters);
        for (block, positions) in parts(offset..offset + letters.len() as u64, layout.block_len) {
            let part = letters_at(letters, offset, positions.clone());
            let first_row = &part[..part.len().min(self.period)];
            let rest_repeats = || has_period(machine, self.period, part);
            if let Some(kept) =
                layout.receive(words, block, positions.start, first_row, rest_repeats)
            {
                kept.write(words, machine, positions.start % layout.block_len, part);
            }
        }
    }

    #[inline]
    fn finish(self, plan: impl Plan, words: &[u64], len: u64) -> Option<State> {
        refill::evaluate(self.layout(plan.machine(), len), words)
    }

    fn is_valid(self, plan: impl Plan, words: &[u64], len: u64, received: u64) -> bool {
        let layout = self.layout(plan.machine(), len);
        add_up_to(layout.counts(words).iter().copied(), received)
            && layout.marks_are_valid(words)
            && layout.slots_belong_to_mixed_blocks(words)
            && layout.slots_hold_classes(words)
    }
}

/// Whether each of at least one letter has the class of the letter a period after it.
#[inline(always)]
fn has_period(machine: &Machine, period: usize, letters: &[u8]) -> bool {
    if period == 1 {
        let members = machine.members(machine.class(letters[0]));
        return Cpu::best().first_outside(members, letters).is_none();
    }
    let later = letters.get(period..).unwrap_or_default();
    // Comparing bytes is much faster than comparing their classes, and often enough.
    letters.starts_with(later)
        || letters.iter().zip(later).all(|(&a, &b)| machine.class(a) == machine.class(b))
}

#[inline(always)]
fn count_classes(
    machine: &Machine,
    period: usize,
    counts: &mut [u64],
    offset: u64,
    letters: &[u8],
) {
    let classes = machine.classes;
    if masks_pay(period * classes, letters.len()) {
        for_each_cell(machine, period, offset, letters, |lane, class, copies| {
            counts[lane * classes + class] += copies.count();
        });
    } else {
        let mut lane = lane_of(offset, period);
        for &letter in letters {
            counts[lane * classes + machine.class(letter)] += 1;
            lane = if lane + 1 == period { 0 } else { lane + 1 };
        }
    }
}
