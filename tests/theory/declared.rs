//! Each of the paper's examples, declared by a macro and again at run time.

use std::fmt::Debug;

use ooo_analysis::{Machine, Source, Structure, Syntactic};
use ooo_runtime::__private::AnyDeclaration;
use ooo_runtime::dynamic::{Declared, Language, Semigroup, Strategy, Summary};
use ooo_runtime::{Error, Evaluator, Growing, Part, Regime, Stream, language, semigroup};
use support::declarations::answer;
use support::dice::Dice;
use support::families::over;
use support::words::{chunks, live_word, nudge};

use crate::examples::EXAMPLES;

/// An evaluator, a stream or a part of either form. Its letters and answers are numbers.
trait Subject {
    fn take(&mut self, offset: u64, letters: &[u8]);
    fn save(&self) -> Vec<u8>;
    fn load(&mut self, snapshot: &[u8]);
    fn answer(&mut self, len: u64) -> Result<u8, Error>;
}

/// A letter or an answer, of a macro or not.
trait Numbered: Copy + Debug {
    fn of(number: u8) -> Self;
    fn number(self) -> u8;
}

impl Numbered for u8 {
    fn of(number: u8) -> Self {
        number
    }

    fn number(self) -> u8 {
        self
    }
}

impl Numbered for bool {
    fn of(number: u8) -> Self {
        number != 0
    }

    fn number(self) -> u8 {
        self.into()
    }
}

fn letters_of<L: Numbered>(numbers: &[u8]) -> Vec<L> {
    numbers.iter().map(|&number| L::of(number)).collect()
}

impl<D: AnyDeclaration<Letter: Numbered, Answer: Numbered>> Subject for Stream<D, Growing> {
    fn take(&mut self, offset: u64, letters: &[u8]) {
        self.push_slice(offset, &letters_of(letters)).unwrap();
    }

    fn save(&self) -> Vec<u8> {
        self.to_bytes()
    }

    fn load(&mut self, snapshot: &[u8]) {
        self.restore(snapshot).unwrap();
    }

    fn answer(&mut self, len: u64) -> Result<u8, Error> {
        self.set_len(len)?;
        self.finish().map(Numbered::number)
    }
}

impl<D: AnyDeclaration<Letter: Numbered, Answer: Numbered>> Subject for Part<D> {
    fn take(&mut self, offset: u64, letters: &[u8]) {
        assert_eq!(offset, self.len());
        self.push_slice(&letters_of(letters)).unwrap();
    }

    fn save(&self) -> Vec<u8> {
        self.to_bytes()
    }

    fn load(&mut self, snapshot: &[u8]) {
        self.restore(snapshot).unwrap();
    }

    fn answer(&mut self, _: u64) -> Result<u8, Error> {
        self.finish().map(Numbered::number)
    }
}

/// An evaluator, with its form's ways to save it and to load it.
struct Saving<E> {
    evaluator: E,
    save: fn(&E) -> Vec<u8>,
    load: Box<Load<E>>,
}

type Load<E> = dyn Fn(&[u8]) -> Result<E, Error>;

impl<E: Evaluator<Letter: Numbered, Answer: Numbered>> Subject for Saving<E> {
    fn take(&mut self, offset: u64, letters: &[u8]) {
        self.evaluator.push_slice(offset, &letters_of(letters)).unwrap();
    }

    fn save(&self) -> Vec<u8> {
        (self.save)(&self.evaluator)
    }

    fn load(&mut self, snapshot: &[u8]) {
        self.evaluator = (self.load)(snapshot).unwrap();
    }

    fn answer(&mut self, _: u64) -> Result<u8, Error> {
        self.evaluator.finish().map(Numbered::number)
    }
}

/// What one form of a declaration says of itself.
#[derive(Debug, PartialEq)]
struct Facts {
    regime: Regime,
    lower_bound: Regime,
    semigroup_size: Option<usize>,
    report: String,
}

/// An evaluator for so many letters, a stream and a part.
type Start = Box<dyn Fn(u64) -> [Box<dyn Subject>; 3]>;

/// The facts are those of the plan that the analysis picks, and the evaluator names its strategy.
struct Form {
    facts: Facts,
    start: Start,
}

macro_rules! by_macro {
    ($planned:ident, $named:ident) => {
        Form {
            facts: Facts {
                regime: $planned::REGIME,
                lower_bound: $planned::LOWER_BOUND,
                semigroup_size: $planned::SEMIGROUP_SIZE,
                report: $planned::REPORT.into(),
            },
            start: Box::new(|len| {
                let evaluator = $named::new(len).unwrap();
                let load = Box::new($named::from_bytes);
                let saving = Saving { evaluator, save: $named::to_bytes, load };
                [
                    Box::new(saving),
                    Box::new($named::stream_with_limit(4096)),
                    Box::new($named::part()),
                ]
            }),
        }
    };
}

macro_rules! at_run_time {
    ($builder:expr, $strategy:expr, $source:expr) => {{
        let planned = $builder.build($source).unwrap();
        let named = $builder.strategy($strategy).build($source).unwrap();
        Form {
            facts: Facts {
                regime: planned.regime(),
                lower_bound: planned.lower_bound(),
                semigroup_size: planned.semigroup_size(),
                report: planned.report().into(),
            },
            start: Box::new(move |len| {
                let evaluator = named.evaluator(len).unwrap();
                let loader = named.clone();
                let load = Box::new(move |bytes: &[u8]| loader.evaluator_from_bytes(bytes));
                let saving = Saving { evaluator, save: save_summary, load };
                [Box::new(saving), Box::new(named.stream()), Box::new(named.part())]
            }),
        }
    }};
}

fn save_summary<D: Declared>(summary: &Summary<D>) -> Vec<u8> {
    summary.to_bytes().unwrap()
}

/// One problem in both forms.
struct Problem {
    pattern: &'static str,
    machine: Machine,
    forms: [Form; 2],
}

fn strategy(name: &str) -> Strategy {
    let all = [
        Strategy::Counts,
        Strategy::Extremes,
        Strategy::Runs,
        Strategy::Blocks,
        Strategy::Intervals,
    ];
    all.into_iter().find(|strategy| strategy.to_string() == name).unwrap()
}

fn membership(
    pattern: &'static str,
    alphabet: &str,
    strategy: Strategy,
    by_macro: Form,
) -> Problem {
    let at_run_time = at_run_time!(Language::builder().alphabet(alphabet), strategy, pattern);
    let machine = over(pattern, alphabet).machine().unwrap();
    Problem { pattern, machine, forms: [by_macro, at_run_time] }
}

fn evaluation(
    pattern: &'static str,
    syntactic: Syntactic,
    strategy: Strategy,
    by_macro: Form,
) -> Problem {
    let table = &syntactic.table;
    let rows: Vec<_> = table.products().chunks(table.names().len()).collect();
    let at_run_time = at_run_time!(Semigroup::builder().elements(table.names()), strategy, &rows);
    Problem { pattern, machine: Source::from_table(table).machine, forms: [by_macro, at_run_time] }
}

macro_rules! membership {
    ($pattern:literal, $alphabet:literal, $strategy:ident) => {{
        language! {
            #[ooo(alphabet = $alphabet)]
            struct Planned = $pattern;
            #[ooo(alphabet = $alphabet, strategy = $strategy)]
            struct Named = $pattern;
        }
        membership($pattern, $alphabet, strategy(stringify!($strategy)), by_macro!(Planned, Named))
    }};
}

macro_rules! evaluation {
    ($pattern:literal, $alphabet:literal, $strategy:ident, $syntactic:ident, $structure:ident) => {{
        semigroup! {
            #[ooo(alphabet = $alphabet)]
            struct Planned;
            type Unused = $syntactic($pattern);

            #[ooo(alphabet = $alphabet, strategy = $strategy)]
            struct Named;
            type Element = $syntactic($pattern);
        }
        impl Numbered for Element {
            fn of(number: u8) -> Self {
                Self::ALL[usize::from(number)]
            }

            fn number(self) -> u8 {
                Self::ALL.iter().position(|&element| element == self).unwrap() as u8
            }
        }
        let syntactic = Syntactic::new(&over($pattern, $alphabet), Structure::$structure).unwrap();
        evaluation($pattern, syntactic, strategy(stringify!($strategy)), by_macro!(Planned, Named))
    }};
}

/// The strategies of membership, and of evaluating the semigroup and the monoid.
macro_rules! problems {
    ($($pattern:literal over $alphabet:literal: $member:ident $(, $semigroup:ident, $monoid:ident)?;)*) => {
        [$(vec![
            membership!($pattern, $alphabet, $member),
            $(
                evaluation!($pattern, $alphabet, $semigroup, syntactic_semigroup, Semigroup),
                evaluation!($pattern, $alphabet, $monoid, syntactic_monoid, Monoid),
            )?
        ]),*]
    };
}

fn problems() -> [Vec<Problem>; EXAMPLES.len()] {
    problems! {
        "(aa)*" over "a": counts, counts, counts;
        "(ab)*" over "ab": counts, intervals, intervals;
        "a.*b" over "ab": counts, counts, extremes;
        "ab" over "ab": counts, counts, extremes;
        ".*a.*b.*" over "abe": extremes, extremes, extremes;
        "a*bc*" over "abc": runs, extremes, extremes;
        "a*bba*" over "ab": runs, runs, intervals;
        "a*ba+ca*" over "abc": runs, runs, intervals;
        "a*b*a*" over "ab": runs, runs, intervals;
        "a*b*c*b*a*" over "abc": runs;
        "a*b*a*b*a*" over "ab": runs;
        "a*b*a*c*a*b*a*" over "abc": runs;
        "a*b*a*b*a*b*" over "ab": blocks;
        ".*aa.*" over "ab": intervals, intervals, intervals;
    }
}

#[test]
fn both_forms_have_the_known_regime_and_the_same_bound_and_report() {
    for (problems, (pattern, _, _, regimes)) in problems().iter().zip(EXAMPLES) {
        assert_eq!(problems.len(), regimes.len());
        for (problem, regime) in problems.iter().zip(regimes) {
            let [by_macro, at_run_time] = &problem.forms;
            assert_eq!(problem.pattern, pattern);
            assert_eq!(by_macro.facts, at_run_time.facts);
            assert_eq!(format!("{:?}", at_run_time.facts.regime), format!("{regime:?}"));
        }
    }
}

#[test]
fn both_forms_answer_as_in_order_and_go_on_from_each_others_snapshots() {
    let dice = &mut Dice::seeded(31);
    for Problem { pattern, machine, forms } in problems().iter().flatten() {
        for len in [0, 1, 2, 5, 9, 30, 300, 2000].repeat(4) {
            let mut word = live_word(dice, machine, len);
            if dice.one_in(2) {
                nudge(dice, machine, &mut word);
            }
            let len = word.len() as u64;
            let [ours, theirs] = forms.each_ref().map(|form| (form.start)(len));
            for (index, (mut ours, mut theirs)) in ours.into_iter().zip(theirs).enumerate() {
                let mut chunks = chunks(dice, word.len());
                let is_a_part = index == 2;
                if is_a_part {
                    chunks.sort_by_key(|chunk| chunk.start);
                }
                // One form takes some chunks, and the other goes on from its snapshot.
                for chunk in chunks {
                    if dice.below(word.len()) < 4 * chunk.len() {
                        let snapshot = ours.save();
                        theirs.load(&snapshot);
                        assert_eq!(theirs.save(), snapshot, "{pattern}");
                        std::mem::swap(&mut ours, &mut theirs);
                    }
                    ours.take(chunk.start as u64, &word[chunk]);
                }
                theirs.load(&ours.save());
                for mut subject in [ours, theirs] {
                    assert_eq!(
                        answer(subject.answer(len)).ok(),
                        machine.evaluate(&word),
                        "{pattern} on {word:?}"
                    );
                }
            }
        }
    }
}
