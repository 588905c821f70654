//! Every small language and semigroup. The totals are OEIS A129622, A023814 and A058153, and the
//! regimes are from an independent implementation.

use ooo_analysis::bounds::Bound;
use ooo_analysis::plan::Plan;
use ooo_analysis::{Machine, Options, Regime, Semigroup, Source, Strategy, Survey};
use support::families::{as_source, languages, semigroups};

use crate::reduction::replay;

/// The best regime of any strategy, each tried whatever the bounds say.
pub fn best_regime(machine: &Machine) -> Regime {
    let semigroup = Semigroup::of(machine);
    let plans = Strategy::ALL
        .into_iter()
        .filter_map(|strategy| Plan::attempt(strategy, machine, semigroup.as_ref()).ok());
    plans.map(|plan| plan.regime()).min().unwrap()
}

/// How many problems have each regime, as both the plan and the lower bound.
#[derive(Debug, Default, PartialEq)]
struct Tally {
    constant: usize,
    logarithmic: usize,
    /// With period 1, and with period 2.
    square_root: [usize; 2],
    linear: usize,
}

/// What the analysis makes of some problems under `require = square_root`.
#[derive(Default)]
struct Census {
    tight: Tally,
    /// The bound and the regime, wherever they differ.
    gaps: Vec<[Regime; 2]>,
    /// The reductions that need words of two letters, and those that need the reversal.
    two_letters: usize,
    reversed: usize,
}

impl Census {
    fn of(sources: impl IntoIterator<Item = Source>) -> Self {
        let mut census = Self::default();
        for source in sources {
            census.add(Survey::new(source));
        }
        census
    }

    fn of_languages(letters: usize, states: usize) -> Self {
        Self::of(languages(letters, states).into_iter().map(as_source))
    }

    fn add(&mut self, survey: Survey) {
        let machine = survey.source.machine.clone();
        let bound = survey.lower_bound();
        if let Some(Bound::Reduction(reduction)) = &survey.bound {
            replay(&machine, reduction);
            self.two_letters += usize::from(reduction.u.len() == 2);
            self.reversed += usize::from(reduction.is_reversed);
        }
        let options = Options { require: Some(Regime::SquareRoot), ..Options::default() };
        let plan = survey.choose(options).ok().map(|analysis| analysis.plan);
        let regime = plan.as_ref().map_or(Regime::Linear, Plan::regime);
        assert_eq!(regime, best_regime(&machine), "{machine:?}");
        assert!(bound <= regime, "{machine:?}");
        if bound < regime {
            self.gaps.push([bound, regime]);
            return;
        }
        match plan {
            Some(Plan::Blocks(blocks)) => self.tight.square_root[blocks.period - 1] += 1,
            Some(_) if regime == Regime::Constant => self.tight.constant += 1,
            Some(_) => self.tight.logarithmic += 1,
            None => self.tight.linear += 1,
        }
    }

    #[track_caller]
    fn assert_is(&self, expected: Tally) {
        assert_eq!(self.tight, expected);
        assert!(self.gaps.is_empty(), "{:?}", self.gaps);
    }
}

#[test]
fn every_language_of_two_letters_and_up_to_three_states_gets_a_regime_that_is_proved_optimal() {
    let two = Tally { constant: 16, logarithmic: 8, square_root: [0, 0], linear: 0 };
    Census::of_languages(2, 2).assert_is(two);
    let three = Tally { constant: 244, logarithmic: 256, square_root: [48, 0], linear: 480 };
    Census::of_languages(2, 3).assert_is(three);
}

#[test]
#[ignore = "an exhaustive census, which .ci/run runs"]
fn every_language_of_two_letters_and_four_states_gets_a_regime_that_is_proved_optimal() {
    let census = Census::of_languages(2, 4);
    census.assert_is(Tally {
        constant: 4162,
        logarithmic: 7452,
        square_root: [1440, 448],
        linear: 42_512,
    });
    assert_eq!(census.two_letters, 448);
    assert_eq!(census.reversed, 32);
}

/// Nothing independent gives these numbers. They hold the manual to what the analysis does.
#[test]
#[ignore = "an exhaustive census, which .ci/run runs"]
fn as_many_languages_of_three_letters_and_three_states_keep_a_gap_as_the_manual_says() {
    let gaps = Census::of_languages(3, 3).gaps;
    let count = |wanted| gaps.iter().filter(|&&gap| gap == wanted).count();
    assert_eq!(count([Regime::Logarithmic, Regime::SquareRoot]), 288);
    assert_eq!(count([Regime::SquareRoot, Regime::Linear]), 144);
    assert_eq!(gaps.len(), 432);
}

#[test]
fn every_small_semigroup_gets_the_known_regime() {
    for (order, monoids_only, expected) in [
        (3, false, Tally { constant: 107, logarithmic: 6, square_root: [0, 0], linear: 0 }),
        (4, false, Tally { constant: 2908, logarithmic: 560, square_root: [0, 0], linear: 24 }),
        (4, true, Tally { constant: 376, logarithmic: 224, square_root: [0, 0], linear: 24 }),
    ] {
        let mut tables = semigroups(order);
        tables.retain(|table| !monoids_only || table.identity().is_some());
        Census::of(tables.iter().map(Source::from_table)).assert_is(expected);
    }
}
