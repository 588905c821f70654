//! What `runs` keeps of one tracked letter.

use core::ops::{Deref, DerefMut, Range};

use super::decode::{self, Edges};
use super::sums;
use crate::base::LONGEST_WORD;

/// 2⁴⁸ minus the first row, so that it too can only grow from 0.
const MIRRORED_START: usize = 0;
/// One past the last row.
const END: usize = 1;
const SUMS: usize = 2;

/// The words of a cell for up to `most` runs.
#[inline]
pub(super) const fn cell_len(most: usize) -> usize {
    SUMS + sums::limbs_below(sums::powers_for(most) + 1)
}

/// A view of a letter's hull and sums. All are 0 while it has no row.
pub(super) struct Cell<W> {
    pub(super) words: W,
    /// The most runs that the sums can recover.
    pub(super) most: usize,
}

impl<W: Deref<Target = [u64]>> Cell<W> {
    #[inline]
    fn powers(&self) -> usize {
        sums::powers_for(self.most)
    }

    /// The rows from the first to the last.
    fn hull(&self) -> Range<u64> {
        LONGEST_WORD - self.words[MIRRORED_START]..self.words[END]
    }

    /// The edges of the letter's runs, or `None` if it has too many.
    pub(super) fn decode(&self) -> Option<Edges> {
        decode::edges(self.hull(), &self.words[SUMS..], self.most)
    }

    /// The edges that `replace_by` has left.
    pub(super) fn edges(&self) -> &[u64] {
        &self.words[..2 * self.most]
    }

    /// Whether words from a snapshot have a hull within a word of `len` letters.
    pub(super) fn is_valid(&self, len: u64) -> bool {
        self.words[MIRRORED_START] <= LONGEST_WORD && self.words[END] <= len
    }
}

impl<W: DerefMut<Target = [u64]>> Cell<W> {
    #[inline(always)]
    fn widen(&mut self, mirrored_start: u64, end: u64) {
        self.words[MIRRORED_START] = self.words[MIRRORED_START].max(mirrored_start);
        self.words[END] = self.words[END].max(end);
    }

    /// Adds one row if `present` is all ones, and nothing if it is zero.
    #[inline(always)]
    pub(super) fn add_row(&mut self, row: u64, present: u64) {
        let mirrored_start = (LONGEST_WORD - row) & present;
        let end = (row + 1) & present;
        if mirrored_start > self.words[MIRRORED_START] || end > self.words[END] {
            core::hint::cold_path();
            self.widen(mirrored_start, end);
        }
        let powers = self.powers();
        sums::add_row(&mut self.words[SUMS..], powers, row, present);
    }

    /// Adds the rows of a queue.
    #[inline(always)]
    pub(super) fn add_rows(&mut self, rows: &[u64]) {
        if let Some(first) = rows.iter().min()
            && let Some(last) = rows.iter().max()
        {
            self.widen(LONGEST_WORD - first, last + 1);
        }
        let powers = self.powers();
        sums::add_rows(&mut self.words[SUMS..], powers, rows);
    }

    #[inline]
    pub(super) fn add_run(&mut self, rows: Range<u64>) {
        self.widen(LONGEST_WORD - rows.start, rows.end);
        let powers = self.powers();
        sums::add_run(&mut self.words[SUMS..], powers, rows);
    }

    pub(super) fn merge(&mut self, other: &Cell<&[u64]>) {
        self.widen(other.words[MIRRORED_START], other.words[END]);
        sums::add_all(&mut self.words[SUMS..], &other.words[SUMS..], other.powers());
    }

    /// Overwrites a copy of the cell with its decoded edges, which take less room.
    pub(super) fn replace_by(&mut self, edges: &Edges) {
        let len = 2 * self.most;
        self.words[..len].copy_from_slice(&edges[..len]);
    }
}
