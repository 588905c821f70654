//! Merges the workers' reports in whatever order they come, and shows how far they are.

use std::fmt;
use std::time::{Duration, Instant};

use ooo_runtime::Error;

use crate::task::{Answer, Merged, Task};

/// The file's length and the snapshot of one chunk, or why a worker gave up.
pub type Report = Result<(u64, Vec<u8>), String>;

#[derive(Clone)]
pub struct Tally {
    whole: Merged,
    failure: Option<String>,
    workers: usize,
    snapshots: u64,
    snapshot_bytes: usize,
    /// `None` in all but one worker of each process.
    progress_every: Option<Duration>,
    last_progress: Instant,
}

impl Tally {
    pub fn new(task: &Task, workers: usize, progress_every: Option<Duration>) -> Self {
        Self {
            whole: task.blank(),
            failure: None,
            workers,
            snapshots: 0,
            snapshot_bytes: 0,
            progress_every,
            last_progress: Instant::now(),
        }
    }

    pub fn take(&mut self, report: &Report) {
        if self.has_failed() {
            return;
        }
        self.failure = match report {
            Ok((file_len, snapshot)) => self.merge(*file_len, snapshot).err().map(disagreement),
            Err(failure) => Some(failure.clone()),
        };
    }

    pub fn has_failed(&self) -> bool {
        self.failure.is_some()
    }

    pub fn answer(&self) -> Result<Answer, String> {
        match &self.failure {
            Some(failure) => Err(failure.clone()),
            None => self.whole.answer().map_err(disagreement),
        }
    }

    fn merge(&mut self, file_len: u64, snapshot: &[u8]) -> Result<(), Error> {
        self.whole.add(snapshot)?;
        self.snapshots += 1;
        self.snapshot_bytes += snapshot.len();
        if self.progress_every.is_some_and(|every| self.last_progress.elapsed() >= every) {
            self.show_progress(file_len);
        }
        Ok(())
    }

    fn show_progress(&mut self, len: u64) {
        let received = len - self.whole.missing();
        if received < len {
            eprintln!("{:>3}% ({received} of {len} bytes)", received * 100 / len);
            self.last_progress = Instant::now();
        }
    }
}

fn disagreement(error: impl fmt::Display) -> String {
    format!(
        "the summaries do not fit: {error}; give every process the same file and --chunk, and the same rules or none"
    )
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { workers, snapshots, snapshot_bytes, .. } = self;
        write!(f, "workers: {workers}, snapshots: {snapshots}, bytes in them: {snapshot_bytes}")
    }
}
