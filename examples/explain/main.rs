//! Prints what the macros work out for a pattern: `cargo run --example explain -- 'a*b*a*'`.
//!
//! This is `ooo explain`, for use without installing the command.

use std::io::{self, ErrorKind, Write};
use std::process::ExitCode;

use clap::Parser;
use ooo_cli::explain::{Arguments, explain};

/// Explains how a pattern is matched out of order: what is kept, and why less cannot do.
#[derive(Parser)]
#[command(name = "explain")]
struct Example {
    #[command(flatten)]
    arguments: Arguments,
}

fn main() -> ExitCode {
    let print = |text: String| match writeln!(io::stdout(), "{text}") {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    };
    match explain(&Example::parse().arguments).and_then(print) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}
