//! Every claimed lower bound, checked pair by pair by running the machine.

use std::collections::BTreeSet;

use ooo_analysis::bounds::{self, Bound, FoolingSet, PartialWord};
use ooo_analysis::{Machine, Source, State, Survey};
use support::dice::Dice;
use support::families::{over, random_machine, semigroups, two_letter_languages};

use crate::census::best_regime;
use crate::examples::{EXAMPLES, problems};
use crate::reduction::replay;

/// Whether some one way of filling the free positions gives the two words different answers.
fn can_be_told_apart(machine: &Machine, left: &PartialWord, right: &PartialWord) -> bool {
    let states = machine.state_count();
    let mut pairs = vec![(State::START, State::START)];
    for (&left, &right) in left.iter().zip(right) {
        assert_eq!(left.is_some(), right.is_some(), "members fill the same positions");
        let mut seen = vec![false; states * states];
        for (p, q) in std::mem::take(&mut pairs) {
            for free in machine.classes() {
                let p = machine.next(p, left.unwrap_or(free));
                let q = machine.next(q, right.unwrap_or(free));
                let is_seen = &mut seen[p.index() * states + q.index()];
                if !*is_seen {
                    *is_seen = true;
                    pairs.push((p, q));
                }
            }
        }
    }
    pairs.into_iter().any(|(p, q)| machine.answer(p) != machine.answer(q))
}

/// More members than pairs of states rule out a family that works only while it is small.
fn check(machine: &Machine, family: &FoolingSet) {
    let members = family.members(machine.state_count().pow(2) + 1);
    assert_eq!(members.iter().map(Vec::len).collect::<BTreeSet<_>>().len(), 1);
    for (index, left) in members.iter().enumerate() {
        for right in &members[..index] {
            assert!(can_be_told_apart(machine, left, right), "{family:?} on {machine:?}");
        }
    }
    assert!(family.regime() <= best_regime(machine), "{family:?} on {machine:?}");
}

/// Checks the bound that each source is given, and counts them.
fn check_surveys(sources: impl Iterator<Item = Source>) -> usize {
    let mut bounded = 0;
    for survey in sources.map(Survey::new) {
        let machine = &survey.source.machine;
        match &survey.bound {
            Some(Bound::FoolingSet(family)) => check(machine, family),
            Some(Bound::Reduction(reduction)) => replay(machine, reduction),
            None => continue,
        }
        bounded += 1;
    }
    bounded
}

#[test]
fn the_fooling_sets_of_the_papers_examples_fool() {
    let sources = EXAMPLES.iter().flat_map(|&(pattern, alphabet, _, regimes)| {
        problems(&over(pattern, alphabet)).into_iter().take(regimes.len())
    });
    assert_eq!(check_surveys(sources), 26);
}

#[test]
fn the_fooling_sets_of_all_small_languages_fool() {
    for machine in [2, 3].into_iter().flat_map(two_letter_languages) {
        for family in [bounds::linear(&machine), bounds::logarithmic(&machine)].iter().flatten() {
            check(&machine, family);
        }
    }
}

#[test]
#[ignore = "an exhaustive census, which .ci/run runs"]
fn the_fooling_sets_of_all_small_semigroups_fool() {
    assert_eq!(
        check_surveys((1..=4).flat_map(semigroups).map(|table| Source::from_table(&table))),
        6 + 560 + 24
    );
}

#[test]
fn the_fooling_sets_of_random_machines_fool() {
    let mut dice = Dice::seeded(3);
    let sources = (0..300)
        .map(|round| random_machine(&mut dice, 4 + round % 2, 2 + round % 3 / 2, round % 4 < 2));
    assert!(check_surveys(sources) > 75, "a good part of the machines have a bound");
}
