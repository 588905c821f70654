//! Rebuilds a word from the cells: kept letters where they were, and the free copies earliest
//! deadline first.

use core::ops::Range;

use super::Extremes;
use crate::evaluator::strategy::rebuild::{Rebuilt, Run};
use crate::machine::Machine;

/// A copy of the summary, whose counts fall as free copies are placed.
pub(super) struct Schedule<'a> {
    pub(super) extremes: Extremes,
    pub(super) machine: &'a Machine<'a>,
    pub(super) words: &'a mut [u64],
}

/// What a lane holds from some row on.
enum Placed {
    Kept(Run),
    Free(Run),
}

impl Schedule<'_> {
    fn choose(&self, lane: usize, row: u64) -> Option<Placed> {
        let classes = 0..self.machine.classes;
        let cell = |class| self.extremes.cell(self.machine, self.words, lane, class);

        let next_kept_of = |class| cell(class).kept_rows().filter(|&kept| kept >= row).min();
        let (next_kept, class) = least(classes.clone(), next_kept_of)?;
        if next_kept == row {
            return Some(Placed::Kept(Run { class, until: row + 1 }));
        }
        let (_, class) = least(classes, |class| cell(class).deadline(row))?;
        let until = next_kept.min(row + cell(class).free_copies());
        Some(Placed::Free(Run { class, until }))
    }
}

/// The least row that any class has, and the first class that has it.
fn least(classes: Range<usize>, row_of: impl Fn(usize) -> Option<u64>) -> Option<(u64, usize)> {
    classes.filter_map(|class| Some((row_of(class)?, class))).min()
}

impl Rebuilt for Schedule<'_> {
    fn run_at(&self, lane: usize, row: u64) -> Option<Run> {
        let (Placed::Kept(run) | Placed::Free(run)) = self.choose(lane, row)?;
        Some(run)
    }

    fn consume(&mut self, lane: usize, rows: Range<u64>) {
        if let Some(Placed::Free(run)) = self.choose(lane, rows.start) {
            let mut cell = self.extremes.cell_mut(self.machine, self.words, lane, run.class);
            cell.remove_copies(rows.end - rows.start);
        }
    }
}
