//! The scan of an input from its first byte, and the printing of what that finds.

use std::io;

use ooo_runtime::{Error, Merge, PatternSet, Scan};

use super::window::{LOOK_BACK, Window};
use crate::scan::Job;
use crate::scan::output::{Found, Place, Progress, Text};
use crate::scan::rules::Start;
use crate::scan::runs::Runs;

pub struct Front<'a, 'b> {
    job: &'a mut Job<'b>,
    scan: Scan,
    /// How many bytes the scan has had.
    len: u64,
    /// Found, and not yet printed.
    runs: Runs,
    /// For each rule, whether `--once` has used it up.
    is_spent: Vec<bool>,
    spent: usize,
    /// The bytes that a worker had read in vain.
    read_again: u64,
}

impl<'a, 'b> Front<'a, 'b> {
    pub fn new(job: &'a mut Job<'b>) -> Self {
        let rules = job.rules.list.len();
        let scan = job.rules.set.scan();
        let is_spent = vec![false; rules];
        Self { job, scan, len: 0, runs: Runs::new(rules), is_spent, spent: 0, read_again: 0 }
    }

    pub fn set(&self) -> &'b PatternSet {
        &self.job.rules.set
    }

    pub fn progress(&self) -> &Progress {
        self.job.output.progress()
    }

    /// Whether `--once` has left nothing to look for.
    pub fn has_printed_all_once(&self) -> bool {
        self.spent > 0 && self.spent == self.is_spent.len()
    }

    /// Scans the bytes of the window that are new, and prints the matches that are then settled.
    pub fn push(&mut self, window: &mut Window) -> io::Result<()> {
        while self.len < window.end() {
            let bytes = &window.bytes()[window.index_of(self.len)..];
            let pushed = self.runs.push_some(&mut self.scan, self.len, bytes);
            self.len += pushed.map_err(io::Error::other)? as u64;
            let settled = self.settled_by(self.len);
            self.print(window, settled)?;
        }
        Ok(())
    }

    /// Takes a worker's scan of the next bytes, up to `end`, and the runs that it found. If that
    /// would make too many matches known at once, it changes nothing and gives `false`.
    pub fn merge(&mut self, scan: &Scan, runs: Runs, end: u64) -> io::Result<bool> {
        match self.scan.merge(scan) {
            Ok(()) => {}
            Err(Error::TooManyMatches { .. }) => return Ok(false),
            Err(error) => return Err(io::Error::other(error)),
        }
        self.len = end;
        self.runs.take_from(&mut self.scan);
        self.runs.append(runs);
        Ok(true)
    }

    pub fn count_read_again(&mut self, bytes: u64) {
        self.read_again += bytes;
    }

    /// How many runs are known to be over from the bytes before `offset`. An end at `offset` itself
    /// may wait for the next byte, so a run that stops just before it could still go on.
    pub fn settled_by(&mut self, offset: u64) -> usize {
        self.runs.in_order().partition_point(|run| run.last + 1 < offset)
    }

    /// Prints the runs that stop one byte from the end, if no next byte can prolong them. So a
    /// line from a slow pipe gives its matches at once.
    pub fn print_eagerly(&mut self, window: &mut Window) -> io::Result<()> {
        let candidates = self.runs.in_order().partition_point(|run| run.last < self.len);
        if candidates == 0 {
            return Ok(());
        }
        // An assertion can tell only these kinds of byte apart, and the end of the input.
        let mut waiting = Vec::new();
        for next in [&b"a"[..], b" ", b"\r", b"\n", b""] {
            let mut trial = self.scan.clone();
            let tried = if next.is_empty() {
                trial.set_len(self.len)
            } else {
                trial.push_slice(self.len, next)
            };
            tried.map_err(io::Error::other)?;
            waiting
                .extend(trial.take_matches().filter(|it| it.end == self.len).map(|it| it.pattern));
        }
        let runs = self.runs.in_order()[..candidates].iter();
        let settled = runs.take_while(|run| !waiting.contains(&run.rule)).count();
        self.print(window, settled)
    }

    /// Ends the input. The window has its last bytes.
    pub fn finish(&mut self, window: &mut Window) -> io::Result<()> {
        self.scan.set_len(self.len).map_err(io::Error::other)?;
        self.runs.take_from(&mut self.scan);
        self.print_all(window)
    }

    pub fn print_all(&mut self, window: &mut Window) -> io::Result<()> {
        let count = self.runs.in_order().len();
        self.print(window, count)
    }

    /// Prints the first `count` runs, which end within the window.
    pub fn print(&mut self, window: &mut Window, count: usize) -> io::Result<()> {
        let Job { arguments, starts, output, .. } = self.job;
        for run in self.runs.take(count) {
            if arguments.once {
                if std::mem::replace(&mut self.is_spent[run.rule], true) {
                    continue;
                }
                self.spent += 1;
            }
            let end = window.index_of(run.last);
            let span = end.saturating_sub(LOOK_BACK)..end;
            let (line, text) = match starts.find(run.rule, window.bytes(), span.clone()) {
                Start::At(start) => {
                    (window.line_at(start), Text::Whole(&window.bytes()[start..end]))
                }
                Start::Earlier => (window.line_at(end), Text::Tail(&window.bytes()[span])),
                Start::Unknown => (window.line_at(end), Text::Absent),
            };
            output.print(&Found {
                rule: run.rule,
                end: run.last,
                place: Place::File { line },
                text,
            })?;
        }
        output.flush()
    }

    pub fn print_stats(&self) {
        if !self.job.output.is_broken() {
            let figures = [("bytes searched", self.len), ("bytes scanned again", self.read_again)];
            self.job.output.stats(&figures);
        }
    }
}
