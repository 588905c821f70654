//! Any pattern is refused, or means what it means to `regex`.

#![no_main]

use ooo_analysis::{Pattern, PatternError, Source};
use support::dice::Dice;
use support::patterns::{compare, generate, reference};

/// Larger machines take seconds each, and are no likelier to be wrong.
const MOST_STATES: usize = 60;

/// The bits of the input's first byte. With either bit of `AS_TEXT`, the rest is the pattern.
const AS_TEXT: u8 = 0b0011;
const UNICODE: u8 = 0b0100;
const SEARCH: u8 = 0b1000;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((&mode, rest)) = input.split_first() else { return };
    let dice = &mut Dice::scripted(rest);
    let pattern = match str::from_utf8(rest) {
        Ok(text) if mode & AS_TEXT != 0 => Pattern {
            unicode: mode & UNICODE != 0,
            search: mode & SEARCH != 0,
            ..Pattern::new(text)
        },
        _ => generate(dice),
    };
    let is_valid = reference(&Pattern { search: true, ..pattern.clone() }).is_ok();
    match Source::from_pattern(&pattern) {
        Ok(source) if source.machine.state_count() > MOST_STATES => {}
        Ok(source) => {
            // Anchoring fails on a pattern that ends in a comment, or is nested to the limit.
            if let Ok(regex) = reference(&pattern) {
                compare(dice, &pattern, source, &regex);
            }
        }
        Err(error @ PatternError::Syntax { .. }) => {
            assert!(error.to_string().contains("word boundary") || !is_valid, "{error}")
        }
        Err(_) => {}
    }
});
