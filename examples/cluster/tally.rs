//! Merges the workers' reports in whatever order they come, and shows how far they are.

use std::fmt;
use std::time::{Duration, Instant};

use ooo_runtime::{Error, Evaluator, Merge};

use crate::csv::{self, Summary};

/// The snapshot of one chunk's summary, or why a worker gave up.
pub type Report = Result<Vec<u8>, String>;

#[derive(Clone)]
pub struct Tally {
    whole: Summary,
    failure: Option<String>,
    workers: usize,
    snapshots: u64,
    snapshot_bytes: usize,
    /// `None` in all but one worker of each process.
    progress_every: Option<Duration>,
    last_progress: Instant,
}

impl Tally {
    pub fn new(workers: usize, progress_every: Option<Duration>) -> Self {
        Self {
            whole: csv::blank(),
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
            Ok(snapshot) => self.merge(snapshot).err().map(disagreement),
            Err(failure) => Some(failure.clone()),
        };
    }

    pub fn has_failed(&self) -> bool {
        self.failure.is_some()
    }

    pub fn answer(&self) -> Result<bool, String> {
        match &self.failure {
            Some(failure) => Err(failure.clone()),
            None => self.whole.finish().map_err(disagreement),
        }
    }

    fn merge(&mut self, snapshot: &[u8]) -> Result<(), Error> {
        let mut chunk = csv::blank();
        chunk.restore(snapshot)?;
        self.whole.merge(&chunk)?;
        self.snapshots += 1;
        self.snapshot_bytes += snapshot.len();
        self.show_progress();
        Ok(())
    }

    fn show_progress(&mut self) {
        if self.progress_every.is_some_and(|every| self.last_progress.elapsed() >= every)
            && let Err(Error::Incomplete { received, len: Some(len), .. }) = self.whole.finish()
        {
            eprintln!("{:>3}% ({received} of {len} bytes)", received * 100 / len);
            self.last_progress = Instant::now();
        }
    }
}

fn disagreement(error: Error) -> String {
    format!("the summaries do not fit: {error}; give every process the same file and --chunk")
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { workers, snapshots, snapshot_bytes, .. } = self;
        write!(f, "workers: {workers}, snapshots: {snapshots}, bytes in them: {snapshot_bytes}")
    }
}
