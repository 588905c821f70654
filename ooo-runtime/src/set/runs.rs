//! Matches, as runs of consecutive ends. A pattern such as `a.*` ends at every position, and takes
//! one run.
//!
//! A list is *tidy* if it ascends by key and then by position, and no two runs of a key touch.

use alloc::vec::Vec;

/// A match ends at each of `first..after`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Run {
    /// The pattern, or the origin on which the matches wait.
    pub(super) key: u32,
    pub(super) first: u64,
    pub(super) after: u64,
}

impl Run {
    pub(super) fn single(key: u32, end: u64) -> Self {
        Self { key, first: end, after: end + 1 }
    }

    pub(super) fn shifted(self, by: u64) -> Self {
        Self { key: self.key, first: self.first + by, after: self.after + by }
    }
}

/// How many matches there are.
pub(super) fn count(runs: &[Run]) -> u64 {
    runs.iter().fold(0, |count, run| count.saturating_add(run.after - run.first))
}

pub(super) fn tidy(runs: &mut Vec<Run>) {
    runs.sort();
    runs.dedup_by(|later, earlier| {
        let touches = later.key == earlier.key && later.first <= earlier.after;
        if touches {
            earlier.after = earlier.after.max(later.after);
        }
        touches
    });
}

/// Keeps only the least end of each key, which leaves the list tidy.
pub(super) fn keep_least(runs: &mut Vec<Run>) {
    runs.sort();
    runs.dedup_by_key(|run| run.key);
    for run in runs {
        run.after = run.first + 1;
    }
}

/// The matches of `runs` that are not in `known`, which must be tidy.
pub(super) fn without(runs: Vec<Run>, known: &[Run]) -> Vec<Run> {
    if known.is_empty() {
        return runs;
    }
    let mut left = Vec::new();
    for mut run in runs {
        let earlier = known.partition_point(|cut| (cut.key, cut.after) <= (run.key, run.first));
        for cut in &known[earlier..] {
            if cut.key != run.key || cut.first >= run.after {
                break;
            }
            if run.first < cut.first {
                left.push(Run { after: cut.first, ..run });
            }
            run.first = cut.after;
        }
        if run.first < run.after {
            left.push(run);
        }
    }
    left
}
