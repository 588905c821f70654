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

mod decode;
mod field;
mod sums;

use core::ops::Range;

use super::lanes::{for_each_lane, locate, masks_pay};
use super::rebuild::{Rebuilt, evaluate};
use super::{Mergeable, Strategy, with_copy};
use crate::declaration::LONGEST_WORD;
use crate::evaluator::Planned;
use crate::machine::{Machine, START, State, entries};

/// The most runs that a tracked letter may have.
const LIMIT: usize = 8;

/// The rows that a queue holds.
const QUEUE: usize = 11;

const FORBIDDEN: usize = 0xfffe;
const FILLER: usize = 0xffff;

/// The summary has a flag for words known to end in the sink, and then a cell for each tracked
/// letter: 2⁴⁸ minus its first row, one past its last row, and its sums. All are 0 while it has
/// no row.
///
/// From three runs on, the sums cost too much to update for each letter. A queue for each cell then
/// follows: a count, and the single rows that wait to be added together. Snapshots leave it out.
#[derive(Clone, Copy, Debug)]
pub struct Runs {
    /// The number of lanes.
    pub period: usize,
    /// The most runs of a tracked letter, from 1 to 8.
    pub most: usize,
    /// The number of cells.
    pub tracked: usize,
    /// For each lane and class, its cell or `FORBIDDEN` or `FILLER`: 16 bits each.
    pub roles: &'static [u8],
    /// Where a word with too many runs ends.
    pub sink: State,
}

impl Runs {
    /// The size of the summary.
    pub const fn words(self, _: &Machine, _len: u64) -> u64 {
        self.queue(self.tracked).start as u64
    }

    #[inline]
    const fn queue(self, cell: usize) -> Range<usize> {
        let (first, len) =
            (self.cell(self.tracked).start, if self.most >= 3 { 1 + QUEUE } else { 0 });
        first + cell * len..first + (cell + 1) * len
    }

    #[inline(always)]
    fn add_rows(self, cell: &mut [u64], rows: &[u64]) {
        if let Some((first, last)) = rows.iter().min().zip(rows.iter().max()) {
            widen(cell, LONGEST_WORD - first, last + 1);
        }
        sums::add_rows(&mut cell[2..], self.powers(), rows);
    }

    /// Adds the rows that wait in `source` to the cells of `words`.
    fn add_queued(self, words: &mut [u64], source: &[u64]) {
        for cell in 0..self.tracked {
            if let [count, rows @ ..] = &source[self.queue(cell)] {
                self.add_rows(&mut words[self.cell(cell)], &rows[..*count as usize]);
            }
        }
    }

    #[inline]
    const fn powers(self) -> usize {
        2 * self.most - 1
    }

    #[inline]
    const fn cell(self, cell: usize) -> Range<usize> {
        let len = 2 + sums::limbs_below(self.powers() + 1);
        1 + cell * len..1 + (cell + 1) * len
    }

    #[inline]
    fn role(self, machine: &Machine, lane: usize, class: usize) -> usize {
        u16::from_le_bytes(entries(self.roles)[lane * machine.classes + class]).into()
    }

    fn add_run(self, cell: &mut [u64], rows: Range<u64>) {
        widen(cell, LONGEST_WORD - rows.start, rows.end);
        sums::add_run(&mut cell[2..], self.powers(), rows);
    }
}

#[inline]
fn widen(cell: &mut [u64], mirrored_start: u64, end: u64) {
    (cell[0], cell[1]) = (cell[0].max(mirrored_start), cell[1].max(end));
}

/// The rows from a cell's first to its last.
fn hull(cell: &[u64]) -> Range<u64> {
    LONGEST_WORD - cell[0]..cell[1]
}

impl Strategy for Runs {
    const IS_INLINE: bool = true;

    fn parameters(self) -> [u64; 7] {
        [3, self.period as u64, self.most as u64, self.tracked as u64, 0, 0, 0]
    }

    fn words(self, machine: &Machine, len: u64) -> u64 {
        self.words(machine, len)
    }

    #[inline(always)]
    fn push<D: Planned>(self, words: &mut [u64], _len: u64, position: u64, letter: u8) {
        let (machine, (row, lane)) = (D::machine(), locate(position, self.period));
        let role = self.role(machine, lane, machine.class(letter));
        if role == FORBIDDEN {
            words[0] = 1;
        }
        let Some(last) = self.tracked.checked_sub(1) else { return };
        // Shuffled letters defeat branch prediction, so an untracked one goes through the motions.
        let present = u64::from(role <= last).wrapping_neg();
        if let [count, rows @ ..] = &mut words[self.queue(role.min(last))] {
            rows[*count as usize] = row;
            *count += present & 1;
            if *count == QUEUE as u64 {
                core::hint::cold_path();
                let rows: [u64; QUEUE] = core::array::from_fn(|index| rows[index]);
                *count = 0;
                self.add_rows(&mut words[self.cell(role.min(last))], &rows);
            }
            return;
        }
        let cell = &mut words[self.cell(role.min(last))];
        let (mirrored, end) = ((LONGEST_WORD - row) & present, (row + 1) & present);
        if mirrored > cell[0] || end > cell[1] {
            core::hint::cold_path();
            widen(cell, mirrored, end);
        }
        sums::add_row(&mut cell[2..], self.powers(), row, present);
    }

    #[inline]
    fn push_slice<D: Planned>(self, words: &mut [u64], len: u64, offset: u64, letters: &[u8]) {
        let machine = D::machine();
        if !masks_pay(self.period * machine.classes / 4, letters.len()) {
            return (offset..)
                .zip(letters)
                .for_each(|(position, &letter)| self.push::<D>(words, len, position, letter));
        }
        for class in 0..machine.classes {
            if words[0] != 0
                || (0..self.period).all(|lane| self.role(machine, lane, class) == FILLER)
            {
                continue;
            }
            for_each_lane(machine.members(class), self.period, offset, letters, |lane, copies| {
                let role = self.role(machine, lane, class);
                let mut room = if role == FORBIDDEN { 0 } else { self.most };
                if role != FILLER {
                    copies.for_each_run(|rows| {
                        if room == 0 {
                            words[0] = 1;
                            return false;
                        }
                        room -= 1;
                        self.add_run(&mut words[self.cell(role)], rows);
                        true
                    });
                }
            });
        }
    }

    fn finish<D: Planned>(self, words: &[u64], len: u64) -> Option<State> {
        if words[0] != 0 {
            return Some(self.sink);
        }
        let machine = D::machine();
        let source = words;
        with_copy::<D, _>(source, |words| {
            self.add_queued(words, source);
            for cell in 0..self.tracked {
                let cell = &mut words[self.cell(cell)];
                let Some(edges) = decode::edges(hull(cell), &cell[2..], self.most) else {
                    return Some(self.sink);
                };
                cell[..2 * self.most].copy_from_slice(&edges[..2 * self.most]);
            }
            evaluate(
                machine,
                &mut Decoded { runs: self, machine, words },
                self.period,
                START,
                0..len,
            )
        })
    }

    fn saved_words(self, _: &Machine, _len: u64) -> u64 {
        self.queue(0).start as u64
    }

    fn save<D: Planned>(self, words: &[u64], _len: u64, write: impl FnOnce(&[u64])) {
        with_copy::<D, _>(words, |settled| {
            self.add_queued(settled, words);
            write(&settled[..self.queue(0).start]);
            Some(())
        });
    }

    fn is_valid<D: Planned>(self, words: &[u64], len: u64, _received: u64) -> bool {
        let mut cells = (0..self.tracked).map(|cell| &words[self.cell(cell)]);
        words[0] <= 1 && cells.all(|cell| cell[0] <= LONGEST_WORD && cell[1] <= len)
    }
}

impl Mergeable for Runs {
    fn merge<D: Planned>(self, ours: &mut [u64], theirs: &[u64], _len: u64) {
        ours[0] |= theirs[0];
        self.add_queued(ours, theirs);
        for cell in 0..self.tracked {
            let (ours, theirs) = (&mut ours[self.cell(cell)], &theirs[self.cell(cell)]);
            widen(ours, theirs[0], theirs[1]);
            sums::add_all(&mut ours[2..], &theirs[2..], self.powers());
        }
    }
}

/// The word itself: each cell now starts with the edges of its letter's runs.
struct Decoded<'a> {
    runs: Runs,
    machine: &'a Machine,
    words: &'a [u64],
}

impl Rebuilt for Decoded<'_> {
    fn letter(&self, lane: usize, row: u64) -> Option<(usize, u64)> {
        let (mut filler, mut until) = (None, u64::MAX);
        for class in 0..self.machine.classes {
            match self.runs.role(self.machine, lane, class) {
                FORBIDDEN => {}
                FILLER => filler = Some(class),
                cell => {
                    let edges = &self.words[self.runs.cell(cell)][..2 * self.runs.most];
                    let passed = edges.partition_point(|&edge| edge <= row);
                    let next = edges.get(passed).copied().unwrap_or(u64::MAX);
                    if passed % 2 == 1 {
                        return Some((class, next));
                    }
                    until = until.min(next);
                }
            }
        }
        Some((filler?, until))
    }
}
