//! A bar on standard error, which appears only on a terminal and once the work has proved long.

use std::io::{self, Read};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

const DELAY: Duration = Duration::from_millis(500);
const TEMPLATE: &str = "{wide_bar} {bytes} of {total_bytes}, {bytes_per_sec}, {eta} left";

#[derive(Clone)]
pub struct Progress(ProgressBar);

impl Progress {
    pub fn hidden() -> Self {
        Self(ProgressBar::hidden())
    }

    /// Sets how many bytes there are to read.
    pub fn begin(&self, len: u64) -> &Self {
        self.0.set_length(len);
        if let Ok(style) = ProgressStyle::with_template(TEMPLATE) {
            self.0.set_style(style);
        }
        self
    }

    pub fn set(&self, done: u64) {
        if self.0.is_hidden() && self.0.elapsed() > DELAY {
            self.0.set_draw_target(ProgressDrawTarget::stderr());
        }
        self.0.set_position(done);
    }

    /// A reader that moves the bar.
    pub fn watch<R: Read>(&self, reader: R) -> Watched<R> {
        Watched { reader, progress: self.clone(), done: 0 }
    }

    /// Keeps the bar out of the way of something else that is printed.
    pub fn suspend<T>(&self, print: impl FnOnce() -> T) -> T {
        self.0.suspend(print)
    }

    pub fn clear(&self) {
        self.0.finish_and_clear();
    }
}

pub struct Watched<R> {
    reader: R,
    progress: Progress,
    done: u64,
}

impl<R: Read> Read for Watched<R> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        let read = self.reader.read(into)?;
        self.done += read as u64;
        self.progress.set(self.done);
        Ok(read)
    }
}
