//! Each strategy, on every machine of a family to which it applies, against the machine run in order.

use std::collections::BTreeMap;

use ooo_analysis::plan::Plan;
use ooo_analysis::{Machine, Pattern, Semigroup, Source, Strategy, Structure, Syntactic};
use ooo_runtime::__private::Planned;
use ooo_runtime::__private::{Strategy as _, Summary};
use ooo_runtime::{Error, Evaluator};
use support::dice::Dice;
use support::dynamic::{self, Check, MergeFn, Number};
use support::families::{over, random_machine, semigroups, sequences, two_letter_languages};
use support::words::{chunks, live_word, nudge, samples};

struct Conformance<'a> {
    dice: &'a mut Dice<'static>,
    machine: &'a Machine,
    plan: &'a Plan,
    words: &'a [Vec<u8>],
}

impl Check for Conformance<'_> {
    fn run<D: Planned<Letter = u8, Answer = Number>>(self, merge: Option<MergeFn<D>>) {
        let Self { dice, machine, plan, words } = self;
        for len in [0, 1, 1000, 1 << 32, 1 << 48] {
            assert_eq!(
                D::strategy().words(D::machine(), len),
                plan.words(machine, len),
                "the planner knows the size"
            );
        }
        for word in words {
            let count = if merge.is_some() { dice.pick(&[1, 1, 2, 3]) } else { 1 };
            let mut workers = vec![dynamic::start::<D>(word.len() as u64); count];
            for chunk in chunks(dice, word.len()) {
                let worker = &mut workers[dice.below(count)];
                assert!(matches!(worker.finish(), Err(Error::Incomplete { .. })));
                match word[chunk.clone()] {
                    [letter] if !dice.one_in(8) => worker.push(chunk.start as u64, letter).unwrap(),
                    ref letters => worker.push_slice(chunk.start as u64, letters).unwrap(),
                }
                if dice.one_in(word.len() + 8) {
                    let saved = std::mem::replace(worker, Summary::BLANK).to_bytes();
                    worker.load(&saved).unwrap();
                }
            }
            let mut whole = workers.pop().unwrap();
            workers
                .iter()
                .zip(merge.iter().cycle())
                .for_each(|(worker, merge)| merge(&mut whole, worker).unwrap());
            assert_eq!(
                dynamic::answer(whole.finish()).ok(),
                machine.evaluate(word),
                "{plan:?} on {machine:?} with {word:?}"
            );
        }
    }
}

/// Runs every strategy that applies to each machine, on all words up to the length at which there
/// are `short` of them and on `long` longer ones. Asserts that each of `expected` took part.
fn conform(
    machines: impl IntoIterator<Item = Machine>,
    short: usize,
    long: usize,
    expected: &[Strategy],
) {
    let (mut dice, mut tested) = (Dice::seeded(6), BTreeMap::new());
    for machine in machines {
        let letters = samples(&machine);
        let lens = (0..12).take_while(|&len| letters.len().pow(len as u32) <= short);
        let mut words: Vec<Vec<u8>> = lens
            .flat_map(|len| sequences(letters.len(), len))
            .map(|word| word.into_iter().map(|class| letters[class]).collect())
            .collect();
        for round in 0..long {
            let mut word = live_word(&mut dice, &machine, [12, 30, 100, 500, 2500][round % 5]);
            words.push(word.clone());
            nudge(&mut dice, &machine, &mut word);
            words.push(word);
        }
        let semigroup = Semigroup::of(&machine);
        // Without the semigroup, products are state maps and counts take their other forms.
        for semigroup in [semigroup.as_ref(), None] {
            dynamic::install(&machine, semigroup);
            let uses_semigroup =
                |strategy: &Strategy| matches!(strategy, Strategy::Counts | Strategy::Intervals);
            for strategy in Strategy::ALL
                .into_iter()
                .filter(|strategy| semigroup.is_none() || uses_semigroup(strategy))
            {
                let Ok(plan) = Plan::attempt(strategy, &machine, semigroup) else { continue };
                let ran = dynamic::with_plan(
                    &machine,
                    &plan,
                    Conformance { dice: &mut dice, machine: &machine, plan: &plan, words: &words },
                );
                *tested.entry(strategy).or_insert(0) += usize::from(ran);
            }
        }
    }
    assert!(expected.iter().all(|strategy| tested.get(strategy) > Some(&0)), "{tested:?}");
}

#[test]
fn on_every_language_over_two_letters_with_up_to_three_states() {
    conform((1..=3).flat_map(two_letter_languages), 128, 10, &Strategy::ALL);
}

#[test]
fn on_every_semigroup_of_order_three_and_some_of_order_four() {
    let tables = (1..=3).flat_map(semigroups).chain(semigroups(4).into_iter().step_by(11));
    conform(tables.map(|table| Source::from_table(&table).machine), 256, 5, &Strategy::ALL);
}

#[test]
fn on_random_machines() {
    let mut dice = Dice::seeded(7);
    let machines = (0..400).map(|round| {
        random_machine(&mut dice, 3 + round % 5, 2 + round % 3, round % 4 != 0).machine
    });
    conform(machines, 100, 10, &Strategy::ALL);
}

#[test]
fn on_patterns_with_lanes_long_ends_and_many_runs() {
    let lettered = [
        "(ab)*",
        "(ab)*|(abc)*",
        "(bc|ac(bc)*ac)*",
        "(ab)*(ba)*(ab)*",
        "(abc)*(acc)*(abc)*(bbc)*",
        "a*b*c*b*a*",
        "a*b*a*c*a*b*a*",
        "(a*b*){3}",
        "(a*b*){5}",
        "(a*b*){8}",
        "(a*b*){10}",
        ".*ab(bb)*a*",
        "ab.*ca",
        "(..)*a(..)*.b(..)*",
        "(...)*a(...)*..b(...)*",
        ".*a.*b.*a.*c.*b.*",
        "((b.|c.)*a.(b.|c.)*a.(b.|c.)*a.)*",
        "ab((a[ab]|[bc]c)(..)*a.)?",
        "(.[ab]|.c(.[ab])*.c)*a",
        "(a{70}b)*(a{70}c)*",
        "([ab]{12}c)*(a{12}b)*",
        "([ab].{66}|c.{66}([ab].{66})*c.{66})*",
    ];
    let bytewise = [
        &br"(?s)(\x47.{187})*"[..],
        br"(?s)\x89PNG.*IEND",
        br"([a-z]{3}[0-9]{2}\n)*",
        br"[a-z]*[0-9]*[^\n]?\n*",
        br"(?s).*a.*b.*c.*d.*e.*f.*g.*h.*i.*",
    ];
    let patterns =
        lettered.into_iter().map(|text| over(text, "abc")).chain(bytewise.map(Pattern::from_bytes));
    conform(patterns.map(|pattern| pattern.machine().unwrap()), 800, 60, &Strategy::ALL);
}

#[test]
fn on_syntactic_semigroups_and_monoids() {
    let patterns =
        ["a*bba*", "a*ba+ca*", "a*b*a*", "(ab)*", ".*a.*b.*c.*", "abca", ".*a.*a.*b.*b.*"];
    let tables = patterns.into_iter().flat_map(|text| {
        [Structure::Semigroup, Structure::Monoid]
            .map(|structure| Syntactic::new(&over(text, "abc"), structure).unwrap().table)
    });
    conform(tables.map(|table| Source::from_table(&table).machine), 2000, 30, &Strategy::ALL);
}
