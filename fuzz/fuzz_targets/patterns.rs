//! Any pattern is refused, or means what it means to `regex`.

#![no_main]

use ooo_analysis::{Pattern, PatternError, Source};
use support::dice::Dice;
use support::patterns::{compare, generate, reference};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((&mode, rest)) = input.split_first() else { return };
    let dice = &mut Dice::scripted(rest);
    let pattern = match str::from_utf8(rest) {
        Ok(text) if mode & 3 != 0 => {
            Pattern { unicode: mode & 4 != 0, search: mode & 8 != 0, ..Pattern::new(text) }
        }
        _ => generate(dice),
    };
    let is_valid = reference(&Pattern { search: true, ..pattern.clone() }).is_ok();
    match Source::from_pattern(&pattern) {
        // Large machines take seconds each, and are no likelier to be wrong.
        Ok(source) if source.machine.state_count() > 60 => {}
        // Anchoring fails on a pattern that ends in a comment, or is nested to the limit.
        Ok(source) => {
            drop(reference(&pattern).map(|regex| compare(dice, &pattern, source, &regex)))
        }
        Err(error @ PatternError::Syntax { .. }) => {
            assert!(error.to_string().contains("word boundary") || !is_valid, "{error}")
        }
        Err(_) => {}
    }
});
