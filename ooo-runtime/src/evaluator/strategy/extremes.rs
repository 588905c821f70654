//! `extremes`: O(log n) bits.
//!
//! **Keeps**, for each lane and class, the count and the first and last `depth` rows.
//!
//! **That is enough** because the planner has shown that the other copies may change places, as
//! long as each stays between its letter's kept ones. `finish` puts kept letters where they were
//! and fills the free rows earliest deadline first, which gives a bounded number of runs.
//!
//! **Costs** O(depth) for a letter at worst, and a pass of masks for each class for a slice.

use core::ops::Range;

use super::lanes::{for_each_cell, locate, masks_pay};
use super::rebuild::{Rebuilt, evaluate};
use super::{Mergeable, Strategy, with_copy};
use crate::declaration::LONGEST_WORD;
use crate::evaluator::Planned;
use crate::machine::{Machine, START, State};

/// The summary has a cell for each lane and class: the count, `depth` keys of first rows, and
/// `depth` keys of last rows. Keys descend from the most extreme row, and 0 is no row.
#[derive(Clone, Copy, Debug)]
pub struct Extremes {
    /// How many rows are kept at each end.
    pub depth: usize,
    /// The number of lanes.
    pub period: usize,
}

/// Turns a row into its key among the first rows, and back.
#[inline]
fn mirror(row: u64) -> u64 {
    LONGEST_WORD - row
}

/// Puts `key` among the largest keys, and tells whether it belongs there.
#[inline]
fn keep(keys: &mut [u64], key: u64) -> bool {
    if keys.last().is_none_or(|&least| key <= least) {
        return false;
    }
    let place = keys.partition_point(|&kept| kept > key);
    keys.copy_within(place..keys.len() - 1, place + 1);
    keys[place] = key;
    true
}

impl Extremes {
    /// The size of the summary.
    pub const fn words(self, machine: &Machine, _len: u64) -> u64 {
        (self.period * machine.classes * self.cell_len()) as u64
    }

    #[inline]
    const fn cell_len(self) -> usize {
        1 + 2 * self.depth
    }

    /// Counts copies in a cell, and gives its first and last keys.
    #[inline]
    fn count(self, words: &mut [u64], cell: usize, copies: u64) -> (&mut [u64], &mut [u64]) {
        let cell = &mut words[cell * self.cell_len()..][..self.cell_len()];
        cell[0] += copies;
        cell[1..].split_at_mut(self.depth)
    }

    fn cells<'a>(
        self,
        machine: &Machine,
        words: &'a [u64],
    ) -> impl Iterator<Item = Cell<'a>> + Clone + use<'a> {
        words.chunks(self.cell_len()).take(self.period * machine.classes).map(Cell::new)
    }
}

#[derive(Clone, Copy)]
struct Cell<'a> {
    count: u64,
    firsts: &'a [u64],
    lasts: &'a [u64],
}

impl<'a> Cell<'a> {
    fn new(words: &'a [u64]) -> Self {
        let (firsts, lasts) = words[1..].split_at(words.len() / 2);
        Self { count: words[0], firsts, lasts }
    }

    fn kept_rows(self) -> impl Iterator<Item = u64> {
        let firsts = self.firsts.iter().filter(|&&key| key != 0).map(|&key| mirror(key));
        firsts.chain(self.lasts.iter().filter_map(|key| key.checked_sub(1)))
    }

    /// The row before which the letter's free copies must come, if one may come at `row`.
    fn deadline(self, row: u64) -> Option<u64> {
        let has_free = self.count > 2 * self.firsts.len() as u64;
        (has_free && mirror(*self.firsts.last()?) < row).then_some(*self.lasts.last()?)
    }
}

impl Strategy for Extremes {
    const IS_INLINE: bool = true;

    fn parameters(self) -> [u64; 7] {
        [2, self.period as u64, self.depth as u64, 0, 0, 0, 0]
    }

    fn words(self, machine: &Machine, len: u64) -> u64 {
        self.words(machine, len)
    }

    #[inline]
    fn push<D: Planned>(self, words: &mut [u64], _len: u64, position: u64, letter: u8) {
        let (machine, (row, lane)) = (D::machine(), locate(position, self.period));
        let cell = lane * machine.classes + machine.class(letter);
        let (firsts, lasts) = self.count(words, cell, 1);
        keep(firsts, mirror(row));
        keep(lasts, row + 1);
    }

    #[inline]
    fn push_slice<D: Planned>(self, words: &mut [u64], len: u64, offset: u64, letters: &[u8]) {
        let machine = D::machine();
        if !masks_pay(self.period * machine.classes, letters.len()) {
            return (offset..)
                .zip(letters)
                .for_each(|(position, &letter)| self.push::<D>(words, len, position, letter));
        }
        for_each_cell(machine, self.period, offset, letters, |cell, copies| {
            let (firsts, lasts) = self.count(words, cell, copies.count());
            copies.ascend(|row| keep(firsts, mirror(row)));
            copies.descend(|row| keep(lasts, row + 1));
        });
    }

    fn finish<D: Planned>(self, words: &[u64], len: u64) -> Option<State> {
        let machine = D::machine();
        with_copy::<D, _>(words, |words| {
            evaluate(
                machine,
                &mut Schedule { extremes: self, machine, words },
                self.period,
                START,
                0..len,
            )
        })
    }

    fn is_valid<D: Planned>(self, words: &[u64], len: u64, received: u64) -> bool {
        let mut cells = self.cells(D::machine(), words);
        let is_sound = |keys: &[u64]| keys.is_sorted_by(|a, b| a >= b) && keys[0] <= LONGEST_WORD;
        cells.clone().try_fold(0, |sum, cell| cell.count.checked_add(sum)) == Some(received)
            && cells.all(|cell| {
                is_sound(cell.firsts)
                    && is_sound(cell.lasts)
                    && cell.kept_rows().all(|row| row < len)
            })
    }
}

impl Mergeable for Extremes {
    fn merge<D: Planned>(self, ours: &mut [u64], theirs: &[u64], _len: u64) {
        for (index, cell) in self.cells(D::machine(), theirs).enumerate() {
            let (firsts, lasts) = self.count(ours, index, cell.count);
            cell.firsts.iter().all(|&key| keep(firsts, key));
            cell.lasts.iter().all(|&key| keep(lasts, key));
        }
    }
}

/// The word with its free copies placed earliest deadline first. Counts fall as they are placed.
struct Schedule<'a> {
    extremes: Extremes,
    machine: &'a Machine,
    words: &'a mut [u64],
}

impl Schedule<'_> {
    /// The class at `row`, the row up to which it stays, and whether it is a free copy.
    fn choose(&self, lane: usize, row: u64) -> Option<(usize, u64, bool)> {
        let words = &self.words[lane * self.machine.classes * self.extremes.cell_len()..];
        let cells = self.extremes.cells(self.machine, words).take(self.machine.classes).enumerate();
        let kept =
            cells.clone().flat_map(|(class, cell)| cell.kept_rows().map(move |kept| (kept, class)));
        let (next_kept, class) = kept.filter(|&(kept, _)| kept >= row).min()?;
        if next_kept == row {
            return Some((class, row + 1, false));
        }
        let (_, class, count) = cells
            .filter_map(|(class, cell)| Some((cell.deadline(row)?, class, cell.count)))
            .min()?;
        Some((class, next_kept.min(row + count - 2 * self.extremes.depth as u64), true))
    }
}

impl Rebuilt for Schedule<'_> {
    fn letter(&self, lane: usize, row: u64) -> Option<(usize, u64)> {
        self.choose(lane, row).map(|(class, until, _)| (class, until))
    }

    fn consume(&mut self, lane: usize, rows: Range<u64>) {
        if let Some((class, _, true)) = self.choose(lane, rows.start) {
            self.words[(lane * self.machine.classes + class) * self.extremes.cell_len()] -=
                rows.end - rows.start;
        }
    }
}
