//! What the macros cost at compile time, built unoptimised as they are by default.
//!
//! `cargo bench --bench compile [GROUP]` checks one declaration at a time in a scratch crate, and
//! prints the time over that of an empty crate. The compiler runs under a cap on memory and time,
//! and each case must compile, or be refused with the expected words. It needs a Unix shell.
//!
//! The group of rule files takes them from the folder that `OOO_RULES` names, or else generates some.

mod cases;
#[expect(dead_code, reason = "the benchmark of sets uses the rest")]
#[path = "../sets/rules.rs"]
mod rules;
mod scratch;

use std::error::Error;
use std::time::Duration;
use std::{env, io};

use cases::{Case, Group};
use scratch::{Checker, Outcome, Scratch};

const DEFAULT_FEATURES: &[&str] = &["std", "simd"];

/// Runs that are shorter than this are the noisy ones, so the fastest of `SHORT_RUNS` counts.
const SHORT: Duration = Duration::from_millis(300);
const SHORT_RUNS: usize = 3;

fn main() -> Result<(), Box<dyn Error>> {
    let filter = env::args().skip(1).find(|argument| !argument.starts_with('-'));
    let is_chosen = |group: &str| filter.as_ref().is_none_or(|filter| group.contains(filter));
    if is_chosen("clean build") {
        time_clean_builds()?;
    }
    let scratch = Scratch::new("expand", DEFAULT_FEATURES)?;
    for group in cases::groups() {
        if is_chosen(group.name) {
            time_group(&scratch, &group)?;
        }
    }
    Ok(())
}

fn time_clean_builds() -> io::Result<()> {
    println!("| clean build of a small crate | seconds |\n|---|--:|");
    for (name, features) in [("default features", DEFAULT_FEATURES), ("without `simd`", &["std"])] {
        let time = Scratch::new("clean", features)?.clean_build()?;
        println!("| {name} | {:.1} |", time.as_secs_f64());
    }
    Ok(())
}

fn time_group(scratch: &Scratch, group: &Group) -> Result<(), Box<dyn Error>> {
    let checker = scratch.checker(group.until)?;
    let baseline = fastest(&checker, "")?.time;
    println!("\n| {} | seconds | outcome |\n|---|--:|---|", group.name);
    for case in &group.cases {
        let outcome = fastest(&checker, &case.source)?;
        let seconds = outcome.time.saturating_sub(baseline).as_secs_f64();
        println!("| {} | {seconds:.3} | {} |", case.name, judge(case, outcome.errors)?);
    }
    Ok(())
}

fn fastest(checker: &Checker, declarations: &str) -> io::Result<Outcome> {
    let mut outcome = checker.check(declarations)?;
    if outcome.time < SHORT {
        for _ in 1..SHORT_RUNS {
            outcome.time = outcome.time.min(checker.check(declarations)?.time);
        }
    }
    Ok(outcome)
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
