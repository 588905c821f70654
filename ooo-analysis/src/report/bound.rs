//! Shows the words behind a lower bound, so that a reader can check them.

use super::page::Page;
use crate::bounds::{Bound, FoolingSet, Reduction, Shape, tell_apart};
use crate::machine::{Class, State};
use crate::source::Source;
use crate::survey::Survey;

/// A stretch of one letter that is longer than this is written as `x{40}`.
const LONGEST_SPELT_OUT: usize = 12;

pub(super) fn show(survey: &Survey, page: &mut Page) {
    match &survey.bound {
        Some(Bound::FoolingSet(family)) => show_fooling_set(&survey.source, family, page),
        Some(Bound::Reduction(reduction)) => show_reduction(&survey.source, reduction, page),
        None => {}
    }
}

fn show_fooling_set(source: &Source, family: &FoolingSet, page: &mut Page) {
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

fn show_reduction(source: &Source, reduction: &Reduction, page: &mut Page) {
    let name = |word: &[Class]| spell_whole(source, &reduction.in_order(word));
    let [u, v, y] = [&reduction.u, &reduction.v, &reduction.y].map(|word| name(word));
    let (side, end) = if reduction.is_reversed { ("before", "first") } else { ("after", "last") };
    page.paragraph(&format!("These two words differ only in the order of `{u}` and `{v}`:"));
    page.display(with_answers(source, &reduction.examples()));
    page.paragraph(&format!(
        "Call that a choice. A long stretch of `{v}` {side} it, and one of `{u}` {side} that, do not \
         hide it. But `{y}` in place of the second stretch wipes it out, and makes room for another. \
         So a word can hold √n rows of √n choices, of which only the {end} counts."
    ));
    page.paragraph(&format!(
        "The letters can come so that any row may turn out to be the {end}, and so that a row's \
         choices pass before it is known which of them counts. An evaluator must then remember much \
         of one row, or something of every row. Either takes about √n bits."
    ));
}

/// A line for each word, with the answers in one column.
fn with_answers(source: &Source, words: &[Vec<Class>]) -> Vec<String> {
    let texts: Vec<_> = words.iter().map(|word| spell_whole(source, word)).collect();
    let width = texts.iter().map(|text| text.chars().count()).max().unwrap_or(0);

    let mut lines = Vec::new();
    for (text, word) in texts.iter().zip(words) {
        let end = source.machine.run(State::START, word.iter().copied());
        let answer = source.answer_name(source.machine.answer(end));
        lines.push(format!("{text:width$}   gives {answer}"));
    }
    lines
}

fn spell_whole(source: &Source, word: &[Class]) -> String {
    let filled: Vec<_> = word.iter().copied().map(Some).collect();
    spell(source, &filled)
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
