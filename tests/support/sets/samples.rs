//! Words made from a pattern.

use regex_syntax::ParserBuilder;
use regex_syntax::hir::{Class, Hir, HirKind};

use crate::dice::Dice;

/// A word that the pattern matches, if its assertions hold. Loops go round up to `rounds` times more
/// than they must.
pub fn sample(dice: &mut Dice, pattern: &str, unicode: bool, rounds: usize) -> Vec<u8> {
    let mut word = Vec::new();
    append_sample(dice, &parse(pattern, unicode), rounds, &mut word);
    word
}

pub(super) fn parse(pattern: &str, unicode: bool) -> Hir {
    let mut parser = ParserBuilder::new().unicode(unicode).utf8(false).build();
    parser.parse(pattern).expect("the pattern is valid")
}

fn append_sample(dice: &mut Dice, pattern: &Hir, rounds: usize, word: &mut Vec<u8>) {
    match pattern.kind() {
        HirKind::Empty | HirKind::Look(_) => {}
        HirKind::Literal(bytes) => word.extend(&bytes.0),
        HirKind::Class(class) => append_member(dice, class, word),
        HirKind::Capture(group) => append_sample(dice, &group.sub, rounds, word),
        HirKind::Repetition(repetition) => {
            let spare = repetition.max.map_or(rounds, |max| (max - repetition.min) as usize);
            for _ in 0..repetition.min as usize + dice.below(spare.min(rounds) + 1) {
                // Nested loops would multiply the length.
                append_sample(dice, &repetition.sub, rounds.min(2), word);
            }
        }
        HirKind::Concat(parts) => {
            for part in parts {
                append_sample(dice, part, rounds, word);
            }
        }
        HirKind::Alternation(choices) => {
            let choice = &choices[dice.below(choices.len())];
            append_sample(dice, choice, rounds, word);
        }
    }
}

/// Bytes that other patterns are likely to care about.
const FAVOURITES: &[u8] = b"aabbc 7\n\r";

fn append_member(dice: &mut Dice, class: &Class, word: &mut Vec<u8>) {
    let ranges: Vec<(u32, u32)> = match class {
        Class::Bytes(bytes) => {
            bytes.iter().map(|range| (range.start().into(), range.end().into())).collect()
        }
        Class::Unicode(chars) => {
            chars.iter().map(|range| (range.start().into(), range.end().into())).collect()
        }
    };
    if ranges.is_empty() {
        return;
    }
    let mut member = u32::from(dice.pick(FAVOURITES));
    if dice.one_in(3) || !ranges.iter().any(|&(first, last)| (first..=last).contains(&member)) {
        let (first, last) = dice.pick(&ranges);
        member = first + dice.below((last - first) as usize + 1) as u32;
    }
    match class {
        Class::Bytes(_) => word.push(member as u8),
        Class::Unicode(_) => word.extend(char::from_u32(member).unwrap_or('?').to_string().bytes()),
    }
}
