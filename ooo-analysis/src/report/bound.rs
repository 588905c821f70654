//! Shows a fooling set that a reader can check.

use super::page::Page;
use crate::analysis::Survey;
use crate::bounds::{Shape, tell_apart};
use crate::machine::{Class, State};
use crate::source::Source;

pub(super) fn show(survey: &Survey, page: &mut Page) {
    let (source, Some(family)) = (&survey.source, &survey.fooling_set) else { return };
    let (count, growth) = match family.shape {
        Shape::Choice => (
            4,
            "doubles with every few letters of length, which takes a number of bits proportional to n",
        ),
        Shape::Step | Shape::Spike => {
            (3, "grows in proportion to the length, which takes about log n bits")
        }
    };
    let members = family.members(count);
    page.paragraph(
        "Suppose that the letters of one of these words have come, and those marked · have not:",
    );
    page.display(members.iter().map(|member| spell(source, member)));

    let claim = "For any two of them, one way to fill in the rest gives different answers.";
    if let Some(words) = tell_apart(&source.machine, &members[0], &members[1]) {
        page.paragraph(&format!("{claim} For the first two:"));
        let spelled = words
            .each_ref()
            .map(|word| spell(source, &word.iter().copied().map(Some).collect::<Vec<_>>()));
        let width = spelled.iter().map(|word| word.chars().count()).max().unwrap_or(0);
        let answer = |word| {
            source.answer_name(source.machine.answer(source.machine.run(State::START, word)))
        };
        page.display(
            spelled
                .iter()
                .zip(words)
                .map(|(text, word)| format!("{text:width$}   gives {}", answer(word))),
        );
    } else {
        page.paragraph(claim);
    }
    page.paragraph(&format!(
        "So an evaluator must remember which it saw. The number of such words {growth}."
    ));
}

/// Long stretches of one letter are written as `x{40}`.
fn spell(source: &Source, word: &[Option<Class>]) -> String {
    let stretch = |same: &[Option<Class>]| {
        let letter = same[0].map_or("·".into(), |class| source.sample(class));
        if same.len() > 12 {
            format!("{letter}{{{}}}", same.len())
        } else {
            vec![letter; same.len()].join(source.separator())
        }
    };
    word.chunk_by(PartialEq::eq).map(stretch).collect::<Vec<_>>().join(source.separator())
}
