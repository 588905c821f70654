//! Generated patterns, compared with the `regex` crate.

use ooo_analysis::{Analysis, Answer, Machine, Options, Pattern, Source};
use ooo_runtime::__private::Forced;
use ooo_runtime::Evaluator;
use regex::bytes::{Regex, RegexBuilder};

use crate::dice::Dice;
use crate::words::{chunks, live_word, nudge};

const WORDS_PER_PATTERN: usize = 16;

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

/// How many words matched, and how many did not.
#[derive(Debug, Default)]
pub struct Tally {
    /// Words that matched.
    pub matched: usize,
    /// Words that did not.
    pub unmatched: usize,
}

/// Asserts that the planned evaluator and a stream answer as `regex` does, on several words in
/// shuffled chunks.
pub fn compare(dice: &mut Dice, pattern: &Pattern, source: Source, regex: &Regex) -> Tally {
    let Analysis { survey, plan, .. } =
        Analysis::new(source, Options::default()).expect("no option can fail");
    let machine = &survey.source.machine;
    let declared = Forced::new(machine, survey.semigroup.as_ref(), &plan, None);
    let mut matched = 0;
    for _ in 0..WORDS_PER_PATTERN {
        let word = word_for(dice, machine);
        let matches = regex.is_match(&word);
        matched += usize::from(matches);
        let case = format_args!("{pattern:?} on \"{}\"", word.escape_ascii());
        assert_eq!(machine.evaluate(&word), Some(Answer(matches.into())), "{case}");

        let mut evaluator = declared.evaluator(word.len() as u64).unwrap();
        let mut stream = declared.stream_with_limit(usize::MAX);
        for chunk in chunks(dice, word.len()) {
            evaluator.push_slice(chunk.start as u64, &word[chunk.clone()]).unwrap();
            stream.push_slice(chunk.start as u64, &word[chunk]).unwrap();
        }
        stream.set_len(word.len() as u64).unwrap();
        assert_eq!(evaluator.finish(), Ok(matches.into()), "{case} under {plan:?}");
        assert_eq!(stream.finish(), Ok(matches.into()), "{case} in a stream");
    }
    Tally { matched, unmatched: WORDS_PER_PATTERN - matched }
}

/// A few snippets or a live word, perhaps nudged, within the machine's alphabet.
fn word_for(dice: &mut Dice, machine: &Machine) -> Vec<u8> {
    let snippets = dice.below(6);
    let len = dice.pick(&[1, 3, 8, 300]);
    let mut word = if dice.one_in(2) {
        live_word(dice, machine, len)
    } else {
        (0..snippets).flat_map(|_| dice.pick(SNIPPETS)).copied().collect()
    };
    if dice.one_in(3) {
        nudge(dice, machine, &mut word);
    }
    word.retain(|&letter| machine.class_of(letter).is_some());
    word
}
