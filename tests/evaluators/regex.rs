//! Patterns mean what they mean to `regex::bytes::Regex`.

use ooo::dice::Dice;
use ooo::patterns::{compare, generate, reference};
use ooo_analysis::Source;

#[test]
fn generated_patterns_answer_as_regex_does() {
    let (mut dice, mut totals) = (Dice::seeded(10), [0, 0]);
    for _ in 0..1500 {
        let pattern = generate(&mut dice);
        match (Source::from_pattern(&pattern), reference(&pattern)) {
            (Ok(source), Ok(regex)) => {
                let [matched, unmatched] = compare(&mut dice, &pattern, source, &regex);
                totals = [totals[0] + matched, totals[1] + unmatched];
            }
            (ours, theirs) => {
                assert!(ours.is_err() && theirs.is_err(), "{pattern:?}: {:?}", ours.err())
            }
        }
    }
    assert!(totals.iter().all(|&total| total > 5000), "both answers are common: {totals:?}");
}
