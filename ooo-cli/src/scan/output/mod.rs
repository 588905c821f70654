//! All that a search prints: its matches, and the warnings and progress beside them.

mod json;
mod progress;
mod text;

use std::fmt::Display;
use std::io::{self, Stdout, Write};
use std::path::Path;

use anstream::AutoStream;
use clap::ColorChoice;
use ooo_capture::Route;

use super::{Arguments, Rules};
use crate::{escape, messages};
pub use progress::Progress;

/// Lines are written once there are so many bytes of them, and before more input is awaited.
const BUFFER_BYTES: usize = 64 << 10;

/// One match, as it is printed.
pub struct Found<'a> {
    pub rule: usize,
    pub end: u64,
    pub place: Place,
    pub text: Text<'a>,
}

pub enum Place {
    Flow {
        route: Route,
        frame: u64,
    },
    /// The line of the start, or of the end if the start is not known.
    File {
        line: u64,
    },
}

/// The matched bytes, as far as they are at hand.
pub enum Text<'a> {
    Whole(&'a [u8]),
    /// The last bytes of a match that began before them.
    Tail(&'a [u8]),
    /// The first bytes of a match that ends after them.
    Head(&'a [u8]),
    Absent,
}

pub struct Output<'a> {
    arguments: &'a Arguments,
    rules: &'a Rules,
    stdout: AutoStream<Stdout>,
    has_colour: bool,
    buffer: Vec<u8>,
    progress: Progress,
    /// The current input, as it was named, and as it is safe to show.
    path: &'a Path,
    name: String,
    matches_in_input: u64,
    has_matched: bool,
    is_broken: bool,
}

impl<'a> Output<'a> {
    pub fn new(arguments: &'a Arguments, rules: &'a Rules) -> Self {
        let has_colour = match arguments.color {
            ColorChoice::Auto => AutoStream::choice(&io::stdout()) != anstream::ColorChoice::Never,
            choice => choice == ColorChoice::Always,
        };
        // Without colour the lines have no escapes, so they need not be searched for any.
        let stdout = if has_colour { AutoStream::always } else { AutoStream::always_ansi };
        Self {
            arguments,
            rules,
            stdout: stdout(io::stdout()),
            has_colour,
            buffer: Vec::new(),
            progress: Progress::hidden(),
            path: Path::new(""),
            name: String::new(),
            matches_in_input: 0,
            has_matched: false,
            is_broken: false,
        }
    }

    pub fn begin(&mut self, path: &'a Path) {
        self.path = path;
        self.name = escape::path(path);
        self.progress = Progress::hidden();
        self.matches_in_input = 0;
    }

    pub fn end(&mut self) -> io::Result<()> {
        self.progress.clear();
        self.flush()
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn progress(&self) -> &Progress {
        &self.progress
    }

    pub fn has_matched(&self) -> bool {
        self.has_matched
    }

    /// Whether an error was the output's own, and not an input's.
    pub fn is_broken(&self) -> bool {
        self.is_broken
    }

    pub fn print(&mut self, found: &Found) -> io::Result<()> {
        self.has_matched = true;
        self.matches_in_input += 1;
        let rule = &self.rules.list[found.rule];
        let unicode = self.arguments.unicode;
        if self.arguments.json {
            json::write(&mut self.buffer, self.path, rule, found, unicode)?;
        } else {
            text::write(&mut self.buffer, &self.name, rule, found, unicode, self.has_colour)?;
        }
        if self.buffer.len() >= BUFFER_BYTES { self.flush() } else { Ok(()) }
    }

    pub fn flush(&mut self) -> io::Result<()> {
        if self.buffer.is_empty() {
            return Ok(());
        }
        let written = self.progress.suspend(|| {
            self.stdout.write_all(&self.buffer)?;
            self.stdout.flush()
        });
        self.buffer.clear();
        self.is_broken |= written.is_err();
        written
    }

    pub fn warn(&self, message: impl Display) {
        self.progress.suspend(|| messages::warning(format_args!("{}: {message}", self.name)));
    }

    /// Prints these figures and the count of matches, if they were asked for.
    pub fn stats(&self, figures: &[(&str, u64)]) {
        if self.arguments.stats {
            let figures = [figures, &[("matches", self.matches_in_input)]].concat();
            self.progress.suspend(|| messages::figures(&self.name, &figures));
        }
    }
}
