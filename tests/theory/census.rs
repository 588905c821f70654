//! Every small language and semigroup. The totals are OEIS A129622, A023814 and A058153, and the
//! regimes are from an independent implementation.

use ooo_analysis::plan::Plan;
use ooo_analysis::{Machine, Options, Regime, Semigroup, Source, Strategy, Survey, bounds};
use support::families::{semigroups, two_letter_languages};

/// The best regime of any strategy, each tried whatever the bounds say.
pub fn best_regime(machine: &Machine) -> Regime {
    let semigroup = Semigroup::of(machine);
    let plans = Strategy::ALL
        .into_iter()
        .filter_map(|strategy| Plan::attempt(strategy, machine, semigroup.as_ref()).ok());
    plans.map(|plan| plan.regime()).min().unwrap()
}

/// Counts each regime, and asserts that the bound is as tight as the theory knows.
fn tally(results: impl Iterator<Item = (Regime, Regime)>) -> [usize; 4] {
    let mut counts = [0; 4];
    for (regime, bound) in results {
        assert_eq!(bound, if regime == Regime::SquareRoot { Regime::Logarithmic } else { regime });
        counts[regime as usize] += 1;
    }
    counts
}

#[test]
fn every_small_language_over_two_letters_gets_the_known_regime() {
    for (states, expected) in [(2, [16, 8, 0, 0]), (3, [244, 256, 48, 480])] {
        let results = two_letter_languages(states).into_iter().map(|machine| {
            let family = bounds::linear(&machine).or_else(|| bounds::logarithmic(&machine));
            (best_regime(&machine), family.map_or(Regime::Constant, |family| family.regime()))
        });
        assert_eq!(tally(results), expected);
    }
}

#[test]
fn every_small_semigroup_gets_the_known_regime() {
    for (order, monoids_only, expected) in
        [(3, false, [107, 6, 0, 0]), (4, false, [2908, 560, 0, 24]), (4, true, [376, 224, 0, 24])]
    {
        let tables = semigroups(order)
            .into_iter()
            .filter(|table| !monoids_only || table.identity().is_some());
        let results = tables.map(|table| {
            let options = Options { require: Some(Regime::SquareRoot), ..Options::default() };
            let survey = Survey::new(Source::from_table(&table));
            let (best, bound) = (best_regime(&survey.source.machine), survey.lower_bound());
            assert_eq!(
                survey.choose(options).map_or(Regime::Linear, |analysis| analysis.plan.regime()),
                best
            );
            (best, bound)
        });
        assert_eq!(tally(results), expected);
    }
}
