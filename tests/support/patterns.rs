//! Generated patterns, compared with the `regex` crate.

use ooo_analysis::plan::Plan;
use ooo_analysis::{Analysis, Answer, Options, Pattern, Source};
use ooo_runtime::__private::Planned;
use ooo_runtime::__private::growing_stream;
use ooo_runtime::Evaluator;
use regex::bytes::{Regex, RegexBuilder};

use crate::dice::Dice;
use crate::dynamic::{self, Check, Installed, MergeFn, Number};
use crate::words::{chunks, live_word, nudge};

const ATOMS: &[&str] = &[
    "a",
    "a",
    "b",
    "b",
    "c",
    "K",
    " ",
    r"\n",
    r"\r",
    "é",
    "€",
    "𝄞",
    ".",
    "[ab]",
    "[^a]",
    "[a-c0-9]",
    r"\s",
    "[[:upper:]]",
    r"(?-u:\w)",
    r"(?-u:\D)",
    r"(?-u:\xFF)",
    r"(?-u:[^\n])",
    "(?u:[α-ω])",
    r"(?u:\p{Ogham})",
    "[a-z&&[^b]]",
    "",
    "[a&&b]",
];
const ASSERTIONS: &[&str] = &[
    "^",
    "$",
    r"\A",
    r"\z",
    "(?m:^)",
    "(?m:$)",
    "(?Rm:^)",
    "(?Rm:$)",
    r"(?-u:\b)",
    r"(?-u:\B)",
    r"(?-u:\<)",
    r"(?-u:\>)",
    r"(?-u:\b{start-half})",
    r"(?-u:\b{end-half})",
];
const REPEATS: &[&str] = &["*", "*", "+", "?", "*?", "+?", "{2}", "{0,3}", "{2,}"];
const GROUPS: &[&str] = &["", "?:", "?i:", "?s:", "?m:", "?R:", "?U:", "?-u:", "?u:", "?Rm:"];
const SNIPPETS: &[&[u8]] = &[
    b"a",
    b"b",
    b"c",
    b"A",
    b"k",
    b" ",
    b"\n",
    b"\r",
    b"7",
    b"_",
    b"\xff",
    b"\xc3",
    b"\xa9",
    "é".as_bytes(),
    "É".as_bytes(),
    "€".as_bytes(),
    "𝄞".as_bytes(),
    "β".as_bytes(),
    "\u{212a}".as_bytes(),
];

/// A pattern with classes, Unicode, flags, anchors, ASCII word boundaries and repetition.
pub fn generate(dice: &mut Dice) -> Pattern {
    fn text(dice: &mut Dice, depth: usize) -> String {
        match dice.below(if depth == 0 { 4 } else { 14 }) {
            0..3 => dice.pick(ATOMS).into(),
            3 => dice.pick(ASSERTIONS).into(),
            4..8 => text(dice, depth - 1) + &text(dice, depth - 1),
            8..10 => format!("(?:{}|{})", text(dice, depth - 1), text(dice, depth - 1)),
            10..13 => format!("(?:{}){}", text(dice, depth - 1), dice.pick(REPEATS)),
            _ => format!("({}{})", dice.pick(GROUPS), text(dice, depth - 1)),
        }
    }
    let alphabet =
        dice.one_in(8).then(|| dice.pick(&[&b"ab"[..], b"abc \n", b"a\xc3\xa9\r\n"]).to_vec());
    Pattern { text: text(dice, 4), unicode: dice.one_in(2), search: dice.one_in(2), alphabet }
}

/// The same language, in the `regex` crate.
pub fn reference(pattern: &Pattern) -> Result<Regex, regex::Error> {
    let whole =
        if pattern.search { pattern.text.clone() } else { format!(r"\A(?:{})\z", pattern.text) };
    RegexBuilder::new(&whole).unicode(pattern.unicode).build()
}

/// Asserts that the planned evaluator and a stream answer as `regex` does, on several words in
/// shuffled chunks. Gives how many words matched and how many did not.
pub fn compare(dice: &mut Dice, pattern: &Pattern, source: Source, regex: &Regex) -> [usize; 2] {
    let Analysis { survey, plan, .. } =
        Analysis::new(source, Options::default()).expect("no option can fail");
    let machine = &survey.source.machine;
    let mut cases = Vec::new();
    for _ in 0..16 {
        let (snippets, len) = (dice.below(6), dice.pick(&[1, 3, 8, 300]));
        let mut word: Vec<u8> = match dice.below(2) {
            0 => (0..snippets).flat_map(|_| dice.pick(SNIPPETS)).copied().collect(),
            _ => live_word(dice, machine, len),
        };
        if dice.one_in(3) {
            nudge(dice, machine, &mut word);
        }
        word.retain(|&letter| machine.class_of(letter).is_some());
        let expected = regex.is_match(&word);
        assert_eq!(
            machine.evaluate(&word),
            Some(Answer(expected.into())),
            "{pattern:?} on {:?}",
            word.escape_ascii().to_string()
        );
        cases.push((word, expected));
    }
    if machine.state_count() <= dynamic::MOST_STATES {
        dynamic::install(machine, survey.semigroup.as_ref());
        dynamic::with_plan(machine, &plan, Shuffled { dice, pattern, plan: &plan, cases: &cases });
    }
    [true, false].map(|answer| cases.iter().filter(|(_, expected)| *expected == answer).count())
}

struct Shuffled<'a, 'b> {
    dice: &'a mut Dice<'b>,
    pattern: &'a Pattern,
    plan: &'a Plan,
    cases: &'a [(Vec<u8>, bool)],
}

impl Check for Shuffled<'_, '_> {
    fn run<D: Planned<Letter = u8, Answer = Number>>(self, _: Option<MergeFn<D>>) {
        for (word, expected) in self.cases {
            let (mut evaluator, mut stream) =
                (dynamic::start::<D>(word.len() as u64), growing_stream::<Installed>(usize::MAX));
            for chunk in chunks(self.dice, word.len()) {
                evaluator.push_slice(chunk.start as u64, &word[chunk.clone()]).unwrap();
                stream.push_slice(chunk.start as u64, &word[chunk]).unwrap();
            }
            stream.set_len(word.len() as u64).unwrap();
            let expected = Ok(Number((*expected).into()));
            let context = (self.pattern, self.plan, word.escape_ascii().to_string());
            assert_eq!(
                (evaluator.finish(), stream.finish()),
                (expected.clone(), expected),
                "{context:?}"
            );
        }
    }
}
