//! Generated sets by every route, against regex-automata's overlapping search.

use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

use support::dice::Dice;
use support::sets::{Case, exercise};

fn check_seeds(seeds: Range<u64>) {
    let mut with_matches = 0;
    for seed in seeds.clone() {
        let dice = &mut Dice::seeded(seed);
        let case = Case::generate(dice);
        let Ok(matches) = catch_unwind(AssertUnwindSafe(|| exercise(dice, &case))) else {
            let Case { patterns, options, tuning, word } = case;
            panic!(
                "seed {seed}: {patterns:?}, {options:?}, {tuning:?}, \"{}\"",
                word.escape_ascii()
            );
        };
        with_matches += usize::from(matches > 0);
    }
    assert!(with_matches > seeds.count() / 2, "only {with_matches} cases had a match");
}

#[test]
fn every_match_is_reported_once_and_on_time_by_every_route() {
    check_seeds(0..1000);
}

#[test]
#[ignore = "takes half a minute"]
fn every_match_is_reported_once_and_on_time_in_many_more_cases() {
    check_seeds(1000..5000);
}
