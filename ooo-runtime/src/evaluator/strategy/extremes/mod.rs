//! `extremes`: O(log n) bits.
//!
//! **Keeps**, for each lane and class, the count and the first and last `depth` rows.
//!
//! **That is enough** because the planner has shown that the other copies may change places, as
//! long as each stays between its letter's kept ones. `finish` puts kept letters where they were
//! and fills the free rows earliest deadline first, which gives a bounded number of runs.
//!
//! **Costs** O(depth) for a letter at worst, and a pass of masks for each class for a slice.

mod cell;
mod layout;
mod schedule;

pub use layout::Extremes;

use super::lanes::{for_each_cell, locate, masks_pay};
use super::parameters::{Number, Parameters};
use super::rebuild::evaluate;
use super::{Mergeable, Plan, Strategy, add_up_to};
use crate::machine::{Machine, START, State};
use cell::{Cell, cell_len};
use schedule::Schedule;

impl Strategy for Extremes {
    const IS_INLINE: bool = true;

    fn parameters(self) -> Parameters {
        Parameters::new(Number::Extremes, [self.period as u64, self.depth as u64])
    }

    fn words(self, machine: &Machine, len: u64) -> u64 {
        self.words(machine, len)
    }

    #[inline]
    fn push(self, plan: impl Plan, words: &mut [u64], _len: u64, position: u64, letter: u8) {
        let machine = plan.machine();
        let (row, lane) = locate(position, self.period);
        let mut cell = self.cell_mut(machine, words, lane, machine.class(letter));
        cell.add_copies(1);
        cell.offer_first(row);
        cell.offer_last(row);
    }

    #[inline]
    fn push_slice(self, plan: impl Plan, words: &mut [u64], len: u64, offset: u64, letters: &[u8]) {
        let machine = plan.machine();
        if masks_pay(self.period * machine.classes, letters.len()) {
            for_each_cell(machine, self.period, offset, letters, |lane, class, copies| {
                let mut cell = self.cell_mut(machine, words, lane, class);
                cell.add_copies(copies.count());
                copies.ascend(|row| cell.offer_first(row));
                copies.descend(|row| cell.offer_last(row));
            });
        } else {
            for (position, &letter) in (offset..).zip(letters) {
                self.push(plan, words, len, position, letter);
            }
        }
    }

    fn finish(self, plan: impl Plan, words: &[u64], len: u64) -> Option<State> {
        let machine = plan.machine();
        plan.with_copy(words, |words| {
            let mut schedule = Schedule { extremes: self, machine, words };
            evaluate(machine, &mut schedule, self.period, START, 0..len)
        })
    }

    fn is_valid(self, plan: impl Plan, words: &[u64], len: u64, received: u64) -> bool {
        let cells = || self.cells(plan.machine(), words);
        add_up_to(cells().map(|cell| cell.count()), received)
            && cells().all(|cell| cell.is_valid(len))
    }
}

impl Mergeable for Extremes {
    fn merge(self, plan: impl Plan, ours: &mut [u64], theirs: &[u64], _len: u64) {
        let ours = ours.chunks_mut(cell_len(self.depth)).map(Cell);
        for (mut ours, theirs) in ours.zip(self.cells(plan.machine(), theirs)) {
            ours.merge(&theirs);
        }
    }
}
