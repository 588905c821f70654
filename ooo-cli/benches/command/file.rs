//! A file of 1 GB beside the library's own rate, and its beginning beside ripgrep.

use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::thread;
use std::time::Instant;

use ooo_runtime::PatternSet;

use crate::measure::{Measured, OOO, ROUNDS, Table, create, fastest, least, piped};
use crate::text::{SECRET, slice};
use crate::{Bench, Result};

const MEGABYTE: usize = 1_000_000;
const WHOLE_MEGABYTES: usize = 1000;
const BEGINNING_MEGABYTES: usize = 4;
const TURNS: usize = 7;

/// The library is given what the command gives it at once.
const BLOCK_BYTES: usize = 256 << 10;

pub fn rows(bench: &Bench) -> Result {
    if bench.wants("file/threads") {
        beside_the_library(bench)?;
    }
    if bench.wants("peer/rg") {
        beside_ripgrep(bench)?;
    }
    Ok(())
}

/// Each megabyte ends in a secret.
fn write(out: &mut dyn Write, text: &[u8], megabytes: usize) -> io::Result<()> {
    let mut rng = fastrand::Rng::with_seed(4);
    for _ in 0..megabytes {
        out.write_all(slice(text, &mut rng, MEGABYTE - SECRET.len()))?;
        out.write_all(SECRET.as_bytes())?;
    }
    Ok(())
}

fn secrets(run: &Measured) -> usize {
    run.stdout.lines().filter(|line| line.ends_with(SECRET.trim())).count()
}

fn beside_the_library(bench: &Bench) -> Result {
    let path = bench.path("file");
    create(&path, &|out| write(out, &bench.text, WHOLE_MEGABYTES))?;
    let set =
        PatternSet::builder().unicode(false).build(fs::read_to_string(&bench.rules)?.lines())?;

    // The machine's speed drifts, so the rows take turns.
    let (mut library, mut halves) = (f64::INFINITY, f64::INFINITY);
    let mut commands = [("-j1", Vec::new()), ("-j2", Vec::new())];
    for _ in 0..TURNS {
        library = library.min(seconds_in_library(&set, &path, 1)?);
        halves = halves.min(seconds_in_library(&set, &path, 2)?);
        for (threads, runs) in &mut commands {
            runs.push(fastest(bench, &[OOO, "scan", threads, "-f", &bench.rules, &path], 1)?);
        }
    }

    let mut table = Table::new(
        "| Search of 1 GB | Of the library's rate | Seconds | CPU seconds | Peak MB | Secrets found |\n\
         |---|--:|--:|--:|--:|--:|",
    );
    table.row(format_args!("The library in order, less the reading | 1 | {library:.2} | | | "));
    let ratio = library / halves;
    table.row(format_args!(
        "The same, a half on each of two threads | {ratio:.2} | {halves:.2} | | | "
    ));
    for (threads, runs) in commands {
        let run = least(runs)?;
        table.row(format_args!(
            "`ooo scan {threads}` | {:.2} | {} | {} of {WHOLE_MEGABYTES}",
            library / run.seconds,
            run.cost(),
            secrets(&run),
        ));
    }
    Ok(fs::remove_file(path)?)
}

/// Each thread scans its share as a word of its own, which shows what the cores allow.
fn seconds_in_library(set: &PatternSet, path: &str, threads: u64) -> Result<f64> {
    let share = fs::metadata(path)?.len() / threads;
    thread::scope(|scope| {
        let spawn = |index| scope.spawn(move || scan_share(set, path, index * share, share));
        let workers: Vec<_> = (0..threads).map(spawn).collect();
        let mut slowest = 0.0;
        for worker in workers {
            slowest = worker.join().map_err(|_| "a thread panicked")??.max(slowest);
        }
        Ok(slowest)
    })
}

/// The seconds spent in the library.
fn scan_share(set: &PatternSet, path: &str, start: u64, len: u64) -> io::Result<f64> {
    let mut file = File::open(path)?;
    file.seek(SeekFrom::Start(start))?;
    let mut share = file.take(len);
    let mut block = vec![0; BLOCK_BYTES];
    let mut scan = set.scan();
    let (mut offset, mut seconds) = (0, 0.0);
    while let len @ 1.. = share.read(&mut block)? {
        let started = Instant::now();
        scan.push_slice(offset, &block[..len]).map_err(io::Error::other)?;
        std::hint::black_box(scan.take_matches().count());
        seconds += started.elapsed().as_secs_f64();
        offset += len as u64;
    }
    Ok(seconds)
}

fn beside_ripgrep(bench: &Bench) -> Result {
    let [path, rules] = ["beginning", "rules-for-rg"].map(|name| bench.path(name));
    create(&path, &|out| write(out, &bench.text, BEGINNING_MEGABYTES))?;
    let ripgrep = ["rg", "--no-config", "--no-unicode", "--only-matching"];
    let mut taken = String::new();
    for rule in fs::read_to_string(&bench.rules)?.lines() {
        if piped(bench, &[&ripgrep[..], &["-e", rule, "-"]].concat(), &|_| Ok(()))?.code != 2 {
            taken += &format!("{rule}\n");
        }
    }
    fs::write(&rules, &taken)?;

    let mut table = Table::new(
        "| Search of the first 4 MB | Rules | Seconds | CPU seconds | Peak MB | Secrets found |\n\
         |---|--:|--:|--:|--:|--:|",
    );
    let roomy = [&ripgrep[..], &["--dfa-size-limit=1G"]].concat();
    for (name, program, rounds) in [
        ("ooo scan -j1", &[OOO, "scan", "-j1"][..], ROUNDS),
        ("rg", &ripgrep, 1),
        ("rg --dfa-size-limit=1G", &roomy, 1),
    ] {
        let run = fastest(bench, &[program, &["-f", &rules, &path]].concat(), rounds)?;
        table.row(format_args!(
            "`{name}` | {} | {} | {} of {BEGINNING_MEGABYTES}",
            taken.lines().count(),
            run.cost(),
            secrets(&run),
        ));
    }
    Ok(())
}
