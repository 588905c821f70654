//! Runs a program under GNU time, and prints the tables.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::process::{Command, Stdio};
use std::time::Instant;

use crate::{Bench, Result};

pub const OOO: &str = env!("CARGO_BIN_EXE_ooo");

/// A prefix that caps a program's address space at 1 GiB.
pub const CAPPED: [&str; 4] = ["sh", "-c", r#"ulimit -v 1048576 && exec "$@""#, "sh"];

pub const ROUNDS: usize = 3;

pub type Generator<'a> = &'a dyn Fn(&mut dyn Write) -> io::Result<()>;

pub struct Measured {
    pub seconds: f64,
    /// The time on all cores together, the kernel's included.
    pub cpu_seconds: f64,
    /// The peak resident memory.
    pub megabytes: f64,
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Measured {
    /// The cells under "Seconds", "CPU seconds" and "Peak MB".
    pub fn cost(&self) -> String {
        format!("{:.2} | {:.2} | {:.0}", self.seconds, self.cpu_seconds, self.megabytes)
    }
}

/// Runs a command once, with what `input` writes on its standard input.
pub fn piped(bench: &Bench, command: &[&str], input: Generator) -> Result<Measured> {
    let [usage, stdout, stderr] = ["usage", "stdout", "stderr"].map(|name| bench.path(name));
    let started = Instant::now();
    let mut child = Command::new("time")
        .args(["--quiet", "--format=%U %S %M", "--output", &usage])
        .args(command)
        .stdin(Stdio::piped())
        .stdout(File::create(&stdout)?)
        .stderr(File::create(&stderr)?)
        .spawn()
        .map_err(|error| format!("GNU time: {error}"))?;
    // A program that stops reading says why, and that is checked.
    let _ = write_buffered(child.stdin.take().ok_or("no pipe")?, input);
    let code = child.wait()?.code().ok_or("GNU time was killed")?;
    let seconds = started.elapsed().as_secs_f64();

    let text = |path| fs::read(path).map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    let (stdout, stderr) = (text(stdout)?, text(stderr)?);
    if code > 2 {
        return Err(format!("{command:?} exited with {code}: {stderr}").into());
    }
    let usage: Vec<f64> = text(usage)?.split_whitespace().flat_map(str::parse).collect();
    let [user, kernel, kibibytes] = usage[..] else { return Err("this is not GNU time".into()) };
    let megabytes = kibibytes * 1024.0 / 1e6;
    Ok(Measured { seconds, cpu_seconds: user + kernel, megabytes, code, stdout, stderr })
}

/// The fastest of so many runs, each of which must end without an error.
pub fn fastest(bench: &Bench, command: &[&str], rounds: usize) -> Result<Measured> {
    let mut runs = Vec::new();
    for _ in 0..rounds {
        let run = piped(bench, command, &|_| Ok(()))?;
        if run.code == 2 {
            return Err(format!("{command:?} failed: {}", run.stderr).into());
        }
        runs.push(run);
    }
    least(runs)
}

/// The run that took the least time.
pub fn least(runs: Vec<Measured>) -> Result<Measured> {
    Ok(runs.into_iter().min_by(|a, b| a.seconds.total_cmp(&b.seconds)).ok_or("no rounds")?)
}

/// Writes a file and waits for the disk, so that nothing is measured while that goes on.
pub fn create(path: &str, contents: Generator) -> io::Result<()> {
    let file = File::create(path)?;
    write_buffered(&file, contents)?;
    file.sync_all()
}

fn write_buffered(out: impl Write, contents: Generator) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(64 << 10, out);
    contents(&mut out)?;
    out.flush()
}

/// A table that is printed only if it has rows.
pub struct Table(Option<&'static str>);

impl Table {
    pub fn new(heading: &'static str) -> Self {
        Self(Some(heading))
    }

    pub fn row(&mut self, cells: std::fmt::Arguments) {
        if let Some(heading) = self.0.take() {
            println!("\n{heading}");
        }
        println!("| {cells} |");
    }
}
