//! Shows a fooling set that a reader can check.

use super::page::Page;
use crate::bounds::{Shape, tell_apart};
use crate::machine::{Class, State};
use crate::source::Source;
use crate::survey::Survey;

/// A stretch of one letter that is longer than this is written as `x{40}`.
const LONGEST_SPELT_OUT: usize = 12;

pub(super) fn show(survey: &Survey, page: &mut Page) {
    let Some(family) = &survey.fooling_set else { return };
    let source = &survey.source;
    let members = family.members(if family.shape == Shape::Choice { 4 } else { 3 });
    page.paragraph(
        "Suppose that the letters of one of these words have come, and those marked · have not:",
    );
    page.display(members.iter().map(|member| spell(source, member)));

    let claim = "For any two of them, one way to fill in the rest gives different answers.";
    if let Some(words) = tell_apart(&source.machine, &members[0], &members[1]) {
        page.paragraph(&format!("{claim} For the first two:"));
        page.display(with_answers(source, &words));
    } else {
        page.paragraph(claim);
    }

    let growth = match family.shape {
        Shape::Choice => {
            "doubles with every few letters of length, which takes a number of bits proportional to n"
        }
        Shape::Step | Shape::Spike => {
            "grows in proportion to the length, which takes about log n bits"
        }
    };
    page.paragraph(&format!(
        "So an evaluator must remember which it saw. The number of such words {growth}."
    ));
}

/// A line for each word, with the answers in one column.
fn with_answers(source: &Source, words: &[Vec<Class>]) -> Vec<String> {
    let spell_whole = |word: &Vec<Class>| {
        let filled: Vec<_> = word.iter().copied().map(Some).collect();
        spell(source, &filled)
    };
    let texts: Vec<_> = words.iter().map(spell_whole).collect();
    let width = texts.iter().map(|text| text.chars().count()).max().unwrap_or(0);

    let mut lines = Vec::new();
    for (text, word) in texts.iter().zip(words) {
        let end = source.machine.run(State::START, word.iter().copied());
        let answer = source.answer_name(source.machine.answer(end));
        lines.push(format!("{text:width$}   gives {answer}"));
    }
    lines
}

fn spell(source: &Source, word: &[Option<Class>]) -> String {
    let stretch = |same: &[Option<Class>]| {
        let letter = same[0].map_or("·".into(), |class| source.sample(class));
        if same.len() > LONGEST_SPELT_OUT {
            format!("{letter}{{{}}}", same.len())
        } else {
            vec![letter; same.len()].join(source.separator())
        }
    };
    word.chunk_by(PartialEq::eq).map(stretch).collect::<Vec<_>>().join(source.separator())
}
