//! A stored set, scan or part with any contents and a valid checksum is refused, or gives a value
//! on which no call panics or hangs.

#![no_main]

use std::sync::LazyLock;

use ooo_runtime::PatternSet;
use support::dice::Dice;
use support::sets::{Case, Stored, try_forgery};

/// Sets, each with a word. Compiling one takes longer than a trial does.
static SUBJECTS: LazyLock<Vec<(PatternSet, Vec<u8>)>> = LazyLock::new(|| {
    let cases = (0..256).map(|seed| Case::generate(&mut Dice::seeded(seed)));
    cases.map(|case| (case.set(), case.word)).collect()
});

libfuzzer_sys::fuzz_target!(|script: &[u8]| {
    let dice = &mut Dice::scripted(script);
    let (set, word) = &SUBJECTS[dice.below(SUBJECTS.len())];
    let stored = dice.pick(&Stored::ALL);
    try_forgery(dice, stored, set, word);
});
