//! Single rows that wait to be added to a cell together, where the sums cost too much to update
//! for each. Snapshots leave queues out.

use core::ops::{Deref, DerefMut};

/// From this many runs on, each cell has a queue.
pub(super) const FEWEST_RUNS: usize = 3;

/// The rows that a queue holds: as many as keep an evaluator for three runs within 256 bytes.
const CAPACITY: usize = 11;

const COUNT: usize = 0;
const ROWS: usize = 1;

/// The words of a queue. The planner has the same number.
pub(super) const QUEUE_LEN: usize = ROWS + CAPACITY;

/// A view of a count and that many rows. It is never left full.
pub(super) struct Queue<W>(pub(super) W);

impl<W: Deref<Target = [u64]>> Queue<W> {
    #[inline(always)]
    fn count(&self) -> usize {
        self.0[COUNT] as usize
    }

    pub(super) fn rows(&self) -> &[u64] {
        &self.0[ROWS..][..self.count()]
    }

    #[inline(always)]
    pub(super) fn is_full(&self) -> bool {
        self.count() == CAPACITY
    }
}

impl<W: DerefMut<Target = [u64]>> Queue<W> {
    /// Adds `row` if `present` is all ones, and nothing if it is zero.
    #[inline(always)]
    pub(super) fn push(&mut self, row: u64, present: u64) {
        let count = self.count();
        self.0[ROWS..][count] = row;
        self.0[COUNT] = count as u64 + (present & 1);
    }

    /// Empties a full queue.
    #[inline(always)]
    pub(super) fn take_all(&mut self) -> [u64; CAPACITY] {
        self.0[COUNT] = 0;
        let mut rows = [0; CAPACITY];
        rows.copy_from_slice(&self.0[ROWS..]);
        rows
    }
}
