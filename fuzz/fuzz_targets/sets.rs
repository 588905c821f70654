//! Any set, by any route, reports what regex-automata's overlapping search finds: once, and on time.

#![no_main]

use support::dice::Dice;
use support::sets::{Case, exercise};

libfuzzer_sys::fuzz_target!(|script: &[u8]| {
    let dice = &mut Dice::scripted(script);
    let case = Case::generate(dice);
    exercise(dice, &case);
});
