//! Checks one file on every core with rayon: each chunk gets a summary, and the summaries merge.
//!
//! `cargo run --release --example parallel FILE`

#[path = "../cluster/csv.rs"]
mod csv;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Parser;
use ooo_runtime::{Evaluator, Merge};
use rayon::prelude::*;

fn check(path: &Path) -> Result<bool, csv::Failure> {
    let chunks = csv::Chunks::of(path, csv::CHUNK_BYTES)?;
    let whole = (0..chunks.count())
        .into_par_iter()
        .map(|chunk| chunks.summarise(chunk))
        .try_reduce(csv::blank, |mut left, right| {
            left.merge(&right)?;
            Ok(left)
        })?;
    Ok(whole.finish()?)
}

/// Checks on every core that a file is well-formed CSV.
#[derive(Parser)]
struct Args {
    /// The file to check
    file: PathBuf,
}

fn main() -> ExitCode {
    let path = Args::parse().file;
    match check(&path) {
        Ok(answer) => println!("{}: {}", path.display(), csv::verdict(answer)),
        Err(error) => {
            eprintln!("error: {}: {error}", path.display());
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}
