//! Searches every TCP flow of a capture for a leaked password, with no reassembly buffer.
//!
//! `cargo run --release --example pcap [FILE]`
//!
//! A packet goes from `capture` through `segment` and `flows` to a `flow`, whose stream takes the
//! payload and keeps none of it. The pattern and the use of the library are in `flow.rs`.

mod capture;
mod flow;
mod flows;
mod sample;
mod segment;
mod survey;

use std::error::Error;
use std::fs::File;
use std::io::{self, Read, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;

use crate::capture::Ending;
use crate::survey::Survey;

/// Searches every TCP flow of a capture for `password=[0-9a-z]{4}`, without reassembling it.
#[derive(Parser)]
struct Args {
    /// A pcap or pcapng file [default: a small built-in capture]
    file: Option<PathBuf>,
}

fn main() -> ExitCode {
    let outcome = match Args::parse().file {
        Some(path) => (File::open(&path).map_err(Box::from).and_then(search))
            .map_err(|error| format!("{}: {error}", path.display()).into()),
        None => sample::capture().and_then(|bytes| search(&bytes[..])),
    };
    if let Err(error) = outcome {
        eprintln!("error: {error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

fn search(input: impl Read + Send) -> Result<(), Box<dyn Error>> {
    let mut survey = Survey::default();
    let ending = capture::for_each_frame(input, |frame| Ok(survey.take(&frame)?))?;
    if let Some(reason) = survey.nothing_readable() {
        return Err(format!("no packet can be searched: {reason}").into());
    }

    // What came before a fault is still worth reporting.
    match write!(io::stdout(), "{survey}") {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => return Err(error.into()),
        _ => survey.warnings().for_each(|warning| eprintln!("warning: {warning}")),
    }
    match ending {
        Ending::Whole => {}
        Ending::CutOff { at } => {
            eprintln!("warning: the file is cut off in the record at byte {at}")
        }
        Ending::Unreadable { at, fault } => {
            return Err(
                format!("the record at byte {at} {fault}; the rest was not searched").into()
            );
        }
    }
    Ok(())
}
