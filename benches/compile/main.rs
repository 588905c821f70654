//! What the macros cost at compile time, built unoptimised as they are by default.
//!
//! `cargo bench --bench compile [GROUP]` checks one declaration at a time in a scratch crate, and
//! prints the time over that of an empty crate. The compiler runs under a cap on memory and time,
//! and each case must compile, or be refused with the expected words. It needs a Unix shell.

mod cases;
mod scratch;

use std::error::Error;
use std::time::Duration;

use cases::Case;
use scratch::{Outcome, Scratch};

const DEFAULT_FEATURES: &str = r#""std", "simd""#;

fn main() -> Result<(), Box<dyn Error>> {
    let filter =
        std::env::args().skip(1).find(|argument| !argument.starts_with('-')).unwrap_or_default();
    if "clean build".contains(&filter) {
        println!("| clean build of a small crate | seconds |\n|---|--:|");
        for (name, features) in
            [("default features", DEFAULT_FEATURES), ("without `simd`", r#""std""#)]
        {
            println!(
                "| {name} | {:.1} |",
                Scratch::new("clean", features)?.clean_build()?.as_secs_f64()
            );
        }
    }

    let scratch = Scratch::new("expand", DEFAULT_FEATURES)?;
    let cases: Vec<_> =
        cases::all().into_iter().filter(|case| case.group.contains(&filter)).collect();
    for cases in cases.chunk_by(|a, b| a.group == b.group) {
        // For the paper's examples, type checking takes longer than the macro, so it is left out.
        let group = cases[0].group;
        let check = scratch.checker(if group == "paper" { "dep-info" } else { "metadata" })?;
        let (baseline, _) = fastest(|| check(""))?;
        println!("\n| {group} | seconds | outcome |\n|---|--:|---|");
        for case in cases {
            let (time, errors) = fastest(|| check(&case.source))?;
            println!(
                "| {} | {:.3} | {} |",
                case.name,
                time.saturating_sub(baseline).as_secs_f64(),
                judge(case, errors)?
            );
        }
    }
    Ok(())
}

/// The fastest of three runs if they are short, since those are the noisy ones.
fn fastest(run: impl Fn() -> std::io::Result<Outcome>) -> std::io::Result<Outcome> {
    let first = run()?;
    Ok(if first.0 < Duration::from_millis(300) { first.min(run()?).min(run()?) } else { first })
}

fn judge(case: &Case, errors: Option<String>) -> Result<String, String> {
    match (case.refusal, errors) {
        (None, None) => Ok("compiles".into()),
        (Some(words), Some(errors)) if errors.contains(words) => {
            Ok(format!("refused: \"{words}\""))
        }
        (_, errors) => Err(format!("{}: unexpected outcome: {errors:?}", case.name)),
    }
}
