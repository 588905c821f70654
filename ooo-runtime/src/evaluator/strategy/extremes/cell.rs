//! What `extremes` keeps of one class in one lane.

use core::ops::{Deref, DerefMut};

use crate::base::LONGEST_WORD;

const COUNT: usize = 0;
const KEYS: usize = 1;

/// The key of no row.
const VACANT: u64 = 0;

/// A view of the count, `depth` keys of first rows, and `depth` keys of last rows. Keys descend
/// from the most extreme row.
pub(super) struct Cell<W>(pub(super) W);

/// The words of a cell.
#[inline]
pub(super) const fn cell_len(depth: usize) -> usize {
    KEYS + 2 * depth
}

/// Turns a row into its key among the first rows, and back.
#[inline]
fn mirror(row: u64) -> u64 {
    LONGEST_WORD - row
}

impl<W: Deref<Target = [u64]>> Cell<W> {
    pub(super) fn count(&self) -> u64 {
        self.0[COUNT]
    }

    #[inline]
    fn depth(&self) -> usize {
        (self.0.len() - KEYS) / 2
    }

    fn first_keys(&self) -> &[u64] {
        &self.0[KEYS..][..self.depth()]
    }

    fn last_keys(&self) -> &[u64] {
        &self.0[KEYS + self.depth()..]
    }

    fn first_rows(&self) -> impl Iterator<Item = u64> {
        self.first_keys().iter().filter(|&&key| key != VACANT).map(|&key| mirror(key))
    }

    fn last_rows(&self) -> impl Iterator<Item = u64> {
        self.last_keys().iter().filter(|&&key| key != VACANT).map(|&key| key - 1)
    }

    pub(super) fn kept_rows(&self) -> impl Iterator<Item = u64> {
        self.first_rows().chain(self.last_rows())
    }

    /// How many copies are neither among the first nor among the last.
    pub(super) fn free_copies(&self) -> u64 {
        self.count().saturating_sub(2 * self.depth() as u64)
    }

    /// The row before which the free copies must come, if one may come at `row`.
    pub(super) fn deadline(&self, row: u64) -> Option<u64> {
        let innermost_first = mirror(*self.first_keys().last()?);
        let past_innermost_last = *self.last_keys().last()?;
        (self.free_copies() > 0 && innermost_first < row).then_some(past_innermost_last)
    }

    /// Whether words from a snapshot are keys, in order, of rows below `len`.
    pub(super) fn is_valid(&self, len: u64) -> bool {
        are_keys(self.first_keys())
            && are_keys(self.last_keys())
            && self.kept_rows().all(|row| row < len)
    }
}

impl<W: DerefMut<Target = [u64]>> Cell<W> {
    #[inline]
    pub(super) fn add_copies(&mut self, copies: u64) {
        self.0[COUNT] += copies;
    }

    pub(super) fn remove_copies(&mut self, copies: u64) {
        self.0[COUNT] -= copies;
    }

    /// Keeps `row` if it is among the first, and tells whether it is.
    #[inline]
    pub(super) fn offer_first(&mut self, row: u64) -> bool {
        let depth = self.depth();
        keep(&mut self.0[KEYS..][..depth], mirror(row))
    }

    /// Keeps `row` if it is among the last, and tells whether it is.
    #[inline]
    pub(super) fn offer_last(&mut self, row: u64) -> bool {
        let depth = self.depth();
        keep(&mut self.0[KEYS + depth..], row + 1)
    }

    pub(super) fn merge(&mut self, other: &Cell<&[u64]>) {
        self.add_copies(other.count());
        for row in other.first_rows() {
            self.offer_first(row);
        }
        for row in other.last_rows() {
            self.offer_last(row);
        }
    }
}

fn are_keys(keys: &[u64]) -> bool {
    keys.is_sorted_by(|a, b| a >= b) && keys.iter().all(|&key| key <= LONGEST_WORD)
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
