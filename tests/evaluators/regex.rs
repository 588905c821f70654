//! Patterns mean what they mean to `regex::bytes::Regex`.

use ooo_analysis::{Pattern, Source};
use support::dice::Dice;
use support::families::over;
use support::patterns::{Tally, compare, generate, reference};

#[test]
fn generated_patterns_answer_as_regex_does() {
    let mut dice = Dice::seeded(10);
    let mut total = Tally::default();
    for _ in 0..1500 {
        let pattern = generate(&mut dice);
        match (Source::from_pattern(&pattern), reference(&pattern)) {
            (Ok(source), Ok(regex)) => {
                let tally = compare(&mut dice, &pattern, source, &regex);
                total.matched += tally.matched;
                total.unmatched += tally.unmatched;
            }
            (ours, theirs) => {
                assert!(ours.is_err() && theirs.is_err(), "{pattern:?}: {:?}", ours.err())
            }
        }
    }
    assert!(total.matched.min(total.unmatched) > 5000, "both answers are common: {total:?}");
}

#[test]
fn a_search_has_the_machine_of_the_pattern_with_anything_around_it() {
    let mut dice = Dice::seeded(14);
    let parts =
        ["a", "ab", "[ab]{3}", "[abc]{4}", "[ab]{2,4}", "[bc]{2,}", "c?", "$", "(?:[ab]{2}|c)"];
    for _ in 0..1000 {
        let mut branch = || (0..3).map(|_| dice.pick(&parts)).collect::<String>();
        let text = format!("{}|{}", branch(), branch());
        let search = Pattern { search: true, ..over(&text, "abcd") };
        assert_eq!(
            search.machine().unwrap(),
            over(&format!(".*(?:{text}).*"), "abcd").machine().unwrap(),
            "{text}"
        );
    }
}

#[test]
fn a_search_for_a_token_whose_prefix_can_occur_inside_it_stays_small() {
    for (text, states) in [(r"AIza[\w-]{35}", 40), ("sk[0-9a-z]{32,48}", 35)] {
        let search = Pattern { search: true, ..Pattern::from_bytes(text.as_bytes()) };
        assert_eq!(search.machine().unwrap().state_count(), states);
    }
}
