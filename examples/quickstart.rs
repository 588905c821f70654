//! Checks three things of a file that is read in shuffled chunks and never held whole.
//!
//! `cargo run --release --example quickstart [FILE]`

use std::error::Error;
use std::fs::{self, File};
use std::io::{Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Parser;
use ooo_runtime::{Evaluator, Regime, language};

language! {
    /// With Unicode on, `.` matches only a well-formed character.
    struct Utf8 = "(?s).*";

    /// Every double quote that opens is closed.
    struct Quotes = br#"[^"]*("[^"]*"[^"]*)*"#;

    #[ooo(search)]
    struct Link = br"https?://\w";
}

const CHUNKS: u64 = 32;

/// Pieces have gaps between them, so the worst order leaves one for every other chunk.
const PIECES: usize = CHUNKS as usize / 2;

const BUFFER_BYTES: u64 = 64 << 10;

/// Checks a file in shuffled chunks: valid UTF-8, balanced quotes, and a search for a link.
#[derive(Parser)]
struct Args {
    /// The file to check [default: this project's README]
    file: Option<PathBuf>,
}

fn main() -> ExitCode {
    let readme = || Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name("README.md");
    let path = Args::parse().file.unwrap_or_else(readme);
    if let Err(error) = check(&path) {
        eprintln!("error: {}: {error}", path.display());
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

fn check(path: &Path) -> Result<(), Box<dyn Error>> {
    let metadata = fs::metadata(path)?;
    if !metadata.is_file() {
        return Err("not a regular file, so it cannot be read out of order".into());
    }
    let len = metadata.len();

    // The evaluator of `Quotes` is a few counters, whatever the length and the order.
    let mut quotes = Quotes::new(len)?;
    // Those of the other two grow with the length. Their streams grow only with the gaps.
    let mut utf8 = Utf8::stream::<PIECES>();
    let mut link = Link::stream::<PIECES>();
    utf8.set_len(len)?;
    link.set_len(len)?;

    let chunks = read_shuffled(File::open(path)?, len, |offset, bytes| {
        utf8.push_slice(offset, bytes)?;
        quotes.push_slice(offset, bytes)?;
        link.push_slice(offset, bytes)
    })?;

    println!("{}: {len} bytes, read in {chunks} shuffled chunks\n", path.display());
    println!("check            answer  regime    kept in    bytes of state");
    print_row("valid UTF-8", &utf8, Utf8::REGIME, "stream")?;
    print_row("balanced quotes", &quotes, Quotes::REGIME, "evaluator")?;
    print_row("contains a link", &link, Link::REGIME, "stream")?;
    println!("\nThe regime is how an evaluator's state grows with the file. Where that is O(n),");
    println!("a stream stands in: its state follows the gaps, here {PIECES} at most.");
    Ok(())
}

fn print_row(
    name: &str,
    state: &impl Evaluator<Answer = bool>,
    regime: Regime,
    kept_in: &str,
) -> Result<(), ooo_runtime::Error> {
    let answer = if state.finish()? { "yes" } else { "no" };
    println!("{name:<16} {answer:<7} {regime:<9} {kept_in:<10} {:>14}", size_of_val(state));
    Ok(())
}

/// Gives `take` every byte of the file once, in a random order of chunks, and counts the chunks.
fn read_shuffled(
    mut file: File,
    len: u64,
    mut take: impl FnMut(u64, &[u8]) -> Result<(), ooo_runtime::Error>,
) -> Result<usize, Box<dyn Error>> {
    let chunk_len = len.div_ceil(CHUNKS).max(1);
    let mut starts: Vec<u64> = (0..len.div_ceil(chunk_len)).map(|i| i * chunk_len).collect();
    fastrand::shuffle(&mut starts);

    let mut buffer = [0; BUFFER_BYTES as usize];
    for &start in &starts {
        file.seek(SeekFrom::Start(start))?;
        let end = len.min(start + chunk_len);
        for offset in (start..end).step_by(buffer.len()) {
            let bytes = &mut buffer[..BUFFER_BYTES.min(end - offset) as usize];
            file.read_exact(bytes)?;
            take(offset, bytes)?;
        }
    }

    // A log may have grown meanwhile, and a file under /proc claims to be empty.
    file.seek(SeekFrom::Start(len))?;
    if file.read(&mut buffer)? > 0 {
        return Err(format!("holds more than its stated {len} bytes; check a copy of it").into());
    }
    Ok(starts.len())
}
