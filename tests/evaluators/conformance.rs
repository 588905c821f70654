//! Each strategy, on every machine of a family to which it applies, against the machine run in order.

use std::collections::BTreeSet;

use ooo_analysis::plan::{Blocks, Plan};
use ooo_analysis::{Machine, Options, Pattern, Semigroup, Source, Strategy, Structure, Syntactic};
use ooo_runtime::__private::{Chosen, Forced};
use ooo_runtime::{Error, Evaluator, Merge};
use support::declarations::answer;
use support::dice::Dice;
use support::families::{over, random_machine, semigroups, sequences, two_letter_languages};
use support::words::{chunks, live_word, nudge, periodic_word, samples};

/// The words of the summary, as the runtime works them out.
fn summary_words(declared: &Forced, len: u64) -> u64 {
    let machine = declared.machine();
    match declared.strategy() {
        Chosen::Counts(counts) => counts.words(machine, len),
        Chosen::Extremes(extremes) => extremes.words(machine, len),
        Chosen::Runs(runs) => runs.words(machine, len),
        Chosen::Blocks(blocks) => blocks.words(machine, len),
        Chosen::Intervals(intervals) => intervals.words(machine, len),
    }
}

fn check(
    dice: &mut Dice,
    machine: &Machine,
    semigroup: Option<&Semigroup>,
    plan: &Plan,
    words: &[Vec<u8>],
) {
    let declared = Forced::new(machine, semigroup, plan, None);
    for len in [0, 1, 1000, 1 << 32, Options::LONGEST_WORD] {
        assert_eq!(
            summary_words(&declared, len),
            plan.words(machine, len),
            "the planner knows the size"
        );
    }
    for word in words {
        let count = if plan.strategy() == Strategy::Blocks { 1 } else { dice.pick(&[1, 1, 2, 3]) };
        let mut workers = vec![declared.evaluator(word.len() as u64).unwrap(); count];
        for chunk in chunks(dice, word.len()) {
            let worker = &mut workers[dice.below(count)];
            assert!(matches!(worker.finish(), Err(Error::Incomplete { .. })));
            match word[chunk.clone()] {
                [letter] if !dice.one_in(8) => worker.push(chunk.start as u64, letter).unwrap(),
                ref letters => worker.push_slice(chunk.start as u64, letters).unwrap(),
            }
            if dice.one_in(word.len() + 8) {
                *worker = declared.evaluator_from_bytes(&worker.to_bytes().unwrap()).unwrap();
            }
        }
        let mut whole = workers.pop().unwrap();
        for worker in &workers {
            whole.merge(worker).unwrap();
        }
        assert_eq!(
            answer(whole.finish()).ok(),
            machine.evaluate(word),
            "{plan:?} on {machine:?} with {word:?}"
        );
    }
}

/// Which words to try on each machine.
struct Words {
    /// All words, up to the length at which there are this many.
    short: usize,
    /// This many longer ones, each also with a small change.
    long: usize,
}

impl Words {
    const LONGEST_SHORT: usize = 11;
    const LONG_LENS: [usize; 5] = [12, 30, 100, 500, 2500];

    fn of(&self, dice: &mut Dice, machine: &Machine) -> Vec<Vec<u8>> {
        let letters = samples(machine);
        let mut words = Vec::new();
        for len in 0..=Self::LONGEST_SHORT {
            if letters.len().pow(len as u32) > self.short {
                break;
            }
            for classes in sequences(letters.len(), len) {
                words.push(classes.into_iter().map(|class| letters[class]).collect());
            }
        }
        for len in Self::LONG_LENS.into_iter().cycle().take(self.long) {
            let mut word = live_word(dice, machine, len);
            words.push(word.clone());
            nudge(dice, machine, &mut word);
            words.push(word);
        }
        words
    }
}

/// Runs every strategy that applies to each machine, and asserts that each strategy took part.
fn conform(machines: impl IntoIterator<Item = Machine>, words: Words) {
    let dice = &mut Dice::seeded(6);
    let mut tested = BTreeSet::new();
    for machine in machines {
        let machine = &machine;
        let words = &words.of(dice, machine);
        let mut run = |semigroup: Option<&Semigroup>, strategies: &[Strategy]| {
            for &strategy in strategies {
                if let Ok(plan) = &Plan::attempt(strategy, machine, semigroup) {
                    check(dice, machine, semigroup, plan, words);
                    tested.insert(strategy);
                }
            }
        };
        // Only two strategies use the semigroup. Without it, products are state maps and counts
        // take their other forms.
        run(Semigroup::of(machine).as_ref(), &[Strategy::Counts, Strategy::Intervals]);
        run(None, &Strategy::ALL);
    }
    assert_eq!(tested, BTreeSet::from(Strategy::ALL));
}

#[test]
fn on_every_language_over_two_letters_with_up_to_three_states() {
    conform((1..=3).flat_map(two_letter_languages), Words { short: 128, long: 10 });
}

#[test]
fn on_every_semigroup_of_order_three_and_some_of_order_four() {
    let tables = (1..=3).flat_map(semigroups).chain(semigroups(4).into_iter().step_by(11));
    conform(tables.map(|table| Source::from_table(&table).machine), Words { short: 256, long: 5 });
}

#[test]
fn on_random_machines() {
    let mut dice = Dice::seeded(7);
    let machines = (0..400).map(|round| {
        random_machine(&mut dice, 3 + round % 5, 2 + round % 3, round % 4 != 0).machine
    });
    conform(machines, Words { short: 100, long: 10 });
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
    conform(patterns.map(|pattern| pattern.machine().unwrap()), Words { short: 800, long: 60 });
}

#[test]
fn on_syntactic_semigroups_and_monoids() {
    let patterns =
        ["a*bba*", "a*ba+ca*", "a*b*a*", "(ab)*", ".*a.*b.*c.*", "abca", ".*a.*a.*b.*b.*"];
    let tables = patterns.into_iter().flat_map(|text| {
        [Structure::Semigroup, Structure::Monoid]
            .map(|structure| Syntactic::new(&over(text, "abc"), structure).unwrap().table)
    });
    conform(
        tables.map(|table| Source::from_table(&table).machine),
        Words { short: 2000, long: 30 },
    );
}

/// Runs `blocks` on each machine for which it takes a period, and gives the periods that came up.
fn conform_in_lanes(machines: impl IntoIterator<Item = Machine>, rounds: usize) -> BTreeSet<usize> {
    let dice = &mut Dice::seeded(8);
    let mut periods = BTreeSet::new();
    for machine in machines {
        let machine = &machine;
        let Ok(plan @ Plan::Blocks(Blocks { period: period @ 2.., .. })) =
            Plan::attempt(Strategy::Blocks, machine, None)
        else {
            continue;
        };
        let mut words = Words { short: 32, long: rounds }.of(dice, machine);
        for rows in [3, 20, 150, 1000].into_iter().cycle().take(2 * rounds) {
            let len = rows * period + dice.below(period);
            words.push(periodic_word(dice, machine, period, len));
        }
        check(dice, machine, None, &plan, &words);
        periods.insert(period);
    }
    periods
}

#[test]
fn blocks_with_a_period_on_patterns() {
    let lettered = [
        ("(ab)*", "ab"),
        ("(..)*(aa|bb|ba)ab(abab)*(ba)*", "ab"),
        ("(.c)*acbc(bcbc)*(ac)*", "abc"),
        ("(.ab)*aabbab(babbab)*(aab)*", "ab"),
        ("(.{5})*abbbbaaaab(aaaabaaaab)*(abbbb)*", "ab"),
        ("((b.|c.)*a.(b.|c.)*a.(b.|c.)*a.)*", "abc"),
        ("(abc)*(acc)*(abc)*(bbc)*", "abc"),
        ("(a{66}b)*(a{66}c)*", "abc"),
    ];
    let wide = Pattern::from_bytes(br"([a-z]\d)*[a-m]\d[n-z]\d([n-z]\d[n-z]\d)*([a-m]\d)*");
    let patterns = lettered.into_iter().map(|(text, letters)| over(text, letters)).chain([wide]);
    let periods = conform_in_lanes(patterns.map(|pattern| pattern.machine().unwrap()), 40);
    assert!(periods.is_superset(&BTreeSet::from([2, 3, 5, 67])), "{periods:?}");
}

#[test]
fn blocks_with_a_period_on_languages_of_four_states() {
    let periods = conform_in_lanes(two_letter_languages(4).into_iter().step_by(13), 5);
    assert!(periods.is_superset(&BTreeSet::from([2, 3])), "{periods:?}");
}
