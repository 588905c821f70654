//! What has been printed for a flow, so that a retransmission does not print it again.

use std::collections::VecDeque;

use crate::scan::runs::Run;

/// How many of a flow's matches are remembered: those that end furthest on.
const WINDOW: usize = 4096;

#[derive(Default)]
pub struct Printed {
    /// Ascending by their last end. No two of one rule overlap.
    runs: VecDeque<Run>,
    /// The greatest `last - first` among them, which bounds the search for those that overlap.
    longest: u64,
}

impl Printed {
    /// Adds to `fresh`, and remembers, the parts of the run that have not been printed.
    pub fn add(&mut self, run: Run, fresh: &mut Vec<Run>) {
        let already = fresh.len();
        let from = self.runs.partition_point(|old| old.last < run.first);
        let near = self.runs.range(from..).take_while(|old| old.last <= run.last + self.longest);
        let mut first = run.first;
        for old in near.filter(|old| old.rule == run.rule && old.first <= run.last) {
            if first < old.first {
                fresh.push(Run { first, last: old.first - 1, ..run });
            }
            first = old.last + 1;
        }
        if first <= run.last {
            fresh.push(Run { first, ..run });
        }

        for &new in &fresh[already..] {
            if self.runs.len() == WINDOW {
                self.runs.pop_front();
            }
            self.longest = self.longest.max(new.last - new.first);
            self.runs.insert(self.runs.partition_point(|old| old.last <= new.last), new);
        }
    }

    /// The run, if it is its rule's first. Used in place of `add`, this forgets nothing.
    pub fn add_once(&mut self, run: Run) -> Option<Run> {
        if self.runs.iter().any(|old| old.rule == run.rule) {
            return None;
        }
        self.runs.push_back(run);
        Some(run)
    }

    pub fn heap_bytes(&self) -> usize {
        self.runs.capacity() * size_of::<Run>()
    }
}
