//! `runs`: O(log n) bits.
//!
//! **Keeps**, for each tracked letter of each lane, its first and last row and `2 × most − 1`
//! exact sums of powers. One letter in each lane needs nothing, as it fills what is left.
//!
//! **That is enough** because those numbers determine a set of at most `most` runs among all sets
//! (docs/theory.md has the proof), and a word in which a letter has more ends in the sink.
//!
//! **Costs** a few multiplications for a letter or a run, and a pass of masks for each class for
//! a slice. `finish` takes a few thousand multiplications for each hole.

mod cell;
mod decode;
mod field;
mod polynomial;
mod queue;
mod sums;

use core::ops::Range;

use super::lanes::{Copies, for_each_lane, locate, masks_pay};
use super::parameters::{Number, Parameters};
use super::rebuild::{Rebuilt, Run, evaluate};
use super::{Mergeable, Plan, Strategy};
use crate::machine::{Machine, START, State, entries};
use cell::{Cell, cell_len};
use queue::{QUEUE_LEN, Queue};

/// The most runs that a tracked letter may have.
const LIMIT: usize = 8;

/// How many times dearer a single letter is here than in the other small strategies.
const LETTER_COST: usize = 4;

/// The roles of letters that have no cell.
const FORBIDDEN: usize = 0xfffe;
const FILLER: usize = 0xffff;

/// The word that is 1 once the word is known to end in the sink.
const DOOMED: usize = 0;
const FIRST_CELL: usize = 1;

/// The summary has a flag, a cell for each tracked letter, and then perhaps a queue for each cell.
#[derive(Clone, Copy, Debug)]
pub struct Runs<'a> {
    /// The number of lanes.
    pub period: usize,
    /// The most runs of a tracked letter, from 1 to 8.
    pub most: usize,
    /// The number of cells.
    pub tracked: usize,
    /// For each lane and class, its cell or `FORBIDDEN` or `FILLER`: 16 bits each.
    pub roles: &'a [u8],
    /// Where a word with too many runs ends.
    pub sink: State,
}

impl Runs<'_> {
    /// The size of the summary.
    pub const fn words(self, _: &Machine, _len: u64) -> u64 {
        let queues = if self.has_queues() { self.tracked } else { 0 };
        (self.first_queue() + queues * QUEUE_LEN) as u64
    }

    #[inline]
    const fn has_queues(self) -> bool {
        self.most >= queue::FEWEST_RUNS
    }

    #[inline]
    const fn first_queue(self) -> usize {
        FIRST_CELL + self.tracked * cell_len(self.most)
    }

    #[inline]
    fn queue_words(self, index: usize) -> Range<usize> {
        let start = self.first_queue() + index * QUEUE_LEN;
        start..start + QUEUE_LEN
    }

    #[inline]
    fn cell_words(self, index: usize) -> Range<usize> {
        let start = FIRST_CELL + index * cell_len(self.most);
        start..start + cell_len(self.most)
    }

    #[inline]
    fn cell(self, words: &[u64], index: usize) -> Cell<&[u64]> {
        Cell { words: &words[self.cell_words(index)], most: self.most }
    }

    #[inline]
    fn cell_mut(self, words: &mut [u64], index: usize) -> Cell<&mut [u64]> {
        Cell { words: &mut words[self.cell_words(index)], most: self.most }
    }

    #[inline]
    fn role(self, machine: &Machine, lane: usize, class: usize) -> usize {
        u16::from_le_bytes(entries(self.roles)[lane * machine.classes + class]).into()
    }

    /// Adds `row` to a cell at once, if `present` is all ones.
    #[inline(always)]
    fn push_directly(self, words: &mut [u64], index: usize, row: u64, present: u64) {
        self.cell_mut(words, index).add_row(row, present);
    }

    /// Adds `row` to a cell's queue, if `present` is all ones, and a full queue to the cell.
    #[inline(always)]
    fn push_queued(self, words: &mut [u64], index: usize, row: u64, present: u64) {
        let mut queue = Queue(&mut words[self.queue_words(index)]);
        queue.push(row, present);
        if queue.is_full() {
            core::hint::cold_path();
            let rows = queue.take_all();
            self.cell_mut(words, index).add_rows(&rows);
        }
    }

    /// Adds the runs of one letter in one lane of a slice.
    #[inline(always)]
    fn push_copies(self, words: &mut [u64], role: usize, copies: &Copies) {
        let mut room = match role {
            FILLER => return,
            FORBIDDEN => 0,
            _ => self.most,
        };
        copies.for_each_run(|rows| {
            if room == 0 {
                words[DOOMED] = 1;
                return false;
            }
            room -= 1;
            self.cell_mut(words, role).add_run(rows);
            true
        });
    }

    /// Adds the rows that wait in `source` to the cells of `words`.
    fn add_queued(self, words: &mut [u64], source: &[u64]) {
        if !self.has_queues() {
            return;
        }
        for index in 0..self.tracked {
            let queue = Queue(&source[self.queue_words(index)]);
            self.cell_mut(words, index).add_rows(queue.rows());
        }
    }
}

impl Strategy for Runs<'_> {
    const IS_INLINE: bool = true;

    fn parameters(self) -> Parameters {
        Parameters::new(Number::Runs, [self.period as u64, self.most as u64, self.tracked as u64])
    }

    fn words(self, machine: &Machine, len: u64) -> u64 {
        self.words(machine, len)
    }

    #[inline(always)]
    fn push(self, plan: impl Plan, words: &mut [u64], _len: u64, position: u64, letter: u8) {
        let machine = plan.machine();
        let (row, lane) = locate(position, self.period);
        let role = self.role(machine, lane, machine.class(letter));
        if role == FORBIDDEN {
            words[DOOMED] = 1;
        }
        let Some(last_cell) = self.tracked.checked_sub(1) else { return };
        // Shuffled letters defeat branch prediction, so an untracked one goes through the motions.
        let present = u64::from(role <= last_cell).wrapping_neg();
        let index = role.min(last_cell);
        if self.has_queues() {
            self.push_queued(words, index, row, present);
        } else {
            self.push_directly(words, index, row, present);
        }
    }

    #[inline]
    fn push_slice(self, plan: impl Plan, words: &mut [u64], len: u64, offset: u64, letters: &[u8]) {
        let machine = plan.machine();
        if !masks_pay(self.period * machine.classes / LETTER_COST, letters.len()) {
            for (position, &letter) in (offset..).zip(letters) {
                self.push(plan, words, len, position, letter);
            }
            return;
        }
        for class in 0..machine.classes {
            if words[DOOMED] != 0 {
                return;
            }
            if (0..self.period).all(|lane| self.role(machine, lane, class) == FILLER) {
                continue;
            }
            for_each_lane(machine.members(class), self.period, offset, letters, |lane, copies| {
                self.push_copies(words, self.role(machine, lane, class), copies);
            });
        }
    }

    fn finish(self, plan: impl Plan, words: &[u64], len: u64) -> Option<State> {
        if words[DOOMED] != 0 {
            return Some(self.sink);
        }
        let machine = plan.machine();
        plan.with_copy(words, |copy| {
            self.add_queued(copy, words);
            for index in 0..self.tracked {
                let mut cell = self.cell_mut(copy, index);
                let Some(edges) = cell.decode() else { return Some(self.sink) };
                cell.replace_by(&edges);
            }
            let mut decoded = Decoded { runs: self, machine, words: copy };
            evaluate(machine, &mut decoded, self.period, START, 0..len)
        })
    }

    fn saved_words(self, _: &Machine, _len: u64) -> u64 {
        self.first_queue() as u64
    }

    fn save(self, plan: impl Plan, words: &[u64], _len: u64, write: impl FnOnce(&[u64])) {
        plan.with_copy(words, |copy| {
            self.add_queued(copy, words);
            write(&copy[..self.first_queue()]);
            Some(())
        });
    }

    fn is_valid(self, _: impl Plan, words: &[u64], len: u64, _received: u64) -> bool {
        words[DOOMED] <= 1 && (0..self.tracked).all(|index| self.cell(words, index).is_valid(len))
    }
}

impl Mergeable for Runs<'_> {
    fn merge(self, _: impl Plan, ours: &mut [u64], theirs: &[u64], _len: u64) {
        ours[DOOMED] |= theirs[DOOMED];
        self.add_queued(ours, theirs);
        for index in 0..self.tracked {
            self.cell_mut(ours, index).merge(&self.cell(theirs, index));
        }
    }
}

/// The word itself: a copy of the summary, in which each cell holds the edges of its runs.
struct Decoded<'a> {
    runs: Runs<'a>,
    machine: &'a Machine<'a>,
    words: &'a [u64],
}

impl Rebuilt for Decoded<'_> {
    fn run_at(&self, lane: usize, row: u64) -> Option<Run> {
        let mut filler = None;
        let mut filled_until = Run::ENDLESS;
        for class in 0..self.machine.classes {
            match self.runs.role(self.machine, lane, class) {
                FORBIDDEN => {}
                FILLER => filler = Some(class),
                index => {
                    let cell = self.runs.cell(self.words, index);
                    let passed = cell.edges().partition_point(|&edge| edge <= row);
                    let next_edge = cell.edges().get(passed).copied().unwrap_or(Run::ENDLESS);
                    let is_inside_a_run = passed % 2 == 1;
                    if is_inside_a_run {
                        return Some(Run { class, until: next_edge });
                    }
                    filled_until = filled_until.min(next_edge);
                }
            }
        }
        Some(Run { class: filler?, until: filled_until })
    }
}
