//! What the macros cost at compile time, built unoptimised as they are by default.
//!
//! `cargo bench --bench compile [FILTER]` checks one declaration at a time in a scratch crate, and
//! prints the time over that of an empty crate. The compiler runs under a cap on memory and time,
//! and each case must compile, or be refused with the expected words. It needs a Unix shell.

mod cases;
mod scratch;

use std::error::Error;

use scratch::Scratch;

fn main() -> Result<(), Box<dyn Error>> {
    let filter =
        std::env::args().skip(1).find(|argument| !argument.starts_with('-')).unwrap_or_default();
    if "clean build".contains(&filter) {
        println!("| clean build of a small crate | seconds |\n|---|--:|");
        for (name, features) in
            [("default features", r#""std", "simd""#), ("without `simd`", r#""std""#)]
        {
            println!(
                "| {name} | {:.1} |",
                Scratch::new("clean", features)?.clean_build()?.as_secs_f64()
            );
        }
    }

    let cases: Vec<_> = cases::all()
        .into_iter()
        .filter(|case| case.group.contains(&filter) || case.name.contains(&filter))
        .collect();
    let scratch = Scratch::new("expand", r#""std", "simd""#)?;
    let check = scratch.checker()?;
    let baseline = (0..5)
        .map(|_| check(""))
        .collect::<Result<Vec<_>, _>>()?
        .into_iter()
        .map(|(time, _)| time)
        .min()
        .unwrap_or_default();
    for cases in cases.chunk_by(|a, b| a.group == b.group) {
        println!("\n| {} | seconds | outcome |\n|---|--:|---|", cases[0].group);
        for case in cases {
            let (mut time, errors) = check(&case.source)?;
            // Short times are the noisy ones.
            for _ in 0..if time.as_millis() < 300 { 2 } else { 0 } {
                time = time.min(check(&case.source)?.0);
            }
            let outcome = match (case.refusal, errors) {
                (None, None) => "compiles".to_owned(),
                (Some(words), Some(errors)) if errors.contains(words) => {
                    format!("refused: \"{words}\"")
                }
                (_, errors) => {
                    return Err(format!("{}: unexpected outcome: {errors:?}", case.name).into());
                }
            };
            println!(
                "| {} | {:.2} | {outcome} |",
                case.name,
                time.saturating_sub(baseline).as_secs_f64()
            );
        }
    }
    Ok(())
}
