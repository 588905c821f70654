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

/// How many problems have each regime.
#[derive(Debug, Default, PartialEq)]
struct Tally {
    constant: usize,
    logarithmic: usize,
    square_root: usize,
    linear: usize,
}

impl Tally {
    /// Counts a problem, and asserts that its bound is as tight as the theory knows.
    fn add(&mut self, regime: Regime, bound: Regime) {
        assert_eq!(bound, if regime == Regime::SquareRoot { Regime::Logarithmic } else { regime });
        match regime {
            Regime::Constant => self.constant += 1,
            Regime::Logarithmic => self.logarithmic += 1,
            Regime::SquareRoot => self.square_root += 1,
            Regime::Linear => self.linear += 1,
        }
    }
}

#[test]
fn every_small_language_over_two_letters_gets_the_known_regime() {
    for (states, expected) in [
        (2, Tally { constant: 16, logarithmic: 8, square_root: 0, linear: 0 }),
        (3, Tally { constant: 244, logarithmic: 256, square_root: 48, linear: 480 }),
    ] {
        let mut tally = Tally::default();
        for machine in two_letter_languages(states) {
            let family = bounds::linear(&machine).or_else(|| bounds::logarithmic(&machine));
            tally.add(
                best_regime(&machine),
                family.map_or(Regime::Constant, |family| family.regime()),
            );
        }
        assert_eq!(tally, expected);
    }
}

#[test]
fn every_small_semigroup_gets_the_known_regime() {
    let options = Options { require: Some(Regime::SquareRoot), ..Options::default() };
    for (order, monoids_only, expected) in [
        (3, false, Tally { constant: 107, logarithmic: 6, square_root: 0, linear: 0 }),
        (4, false, Tally { constant: 2908, logarithmic: 560, square_root: 0, linear: 24 }),
        (4, true, Tally { constant: 376, logarithmic: 224, square_root: 0, linear: 24 }),
    ] {
        let mut tally = Tally::default();
        for table in semigroups(order) {
            if monoids_only && table.identity().is_none() {
                continue;
            }
            let survey = Survey::new(Source::from_table(&table));
            let best = best_regime(&survey.source.machine);
            tally.add(best, survey.lower_bound());
            let chosen =
                survey.choose(options).map_or(Regime::Linear, |analysis| analysis.plan.regime());
            assert_eq!(chosen, best);
        }
        assert_eq!(tally, expected);
    }
}
