//! The machine, its semigroup, and the varieties.

use super::page::{Page, plural};
use crate::semigroup::Semigroup;
use crate::source::Source;
use crate::survey::Survey;
use crate::varieties::{Factor, Membership, Variety, Violation};

/// The most classes whose letters the legend lists.
const LISTED_CLASSES: usize = 4;

/// How to read the equations.
fn legend(source: &Source) -> String {
    let wide =
        source.machine.classes().filter(|&class| source.machine.letters(class).nth(1).is_some());
    let samples: Vec<_> = wide
        .map(|class| format!("{} for {}", source.sample(class), source.letters_name(&[class])))
        .collect();
    let samples = match samples.len() {
        0 => String::new(),
        1..=LISTED_CLASSES => format!(", with {}", samples.join(", ")),
        _ => ", with one letter for each class".into(),
    };
    format!(
        "Elements are named by their shortest words{samples}. The power of x that equals its own square is x^ω."
    )
}

pub(super) fn show(survey: &Survey, page: &mut Page) {
    let source = &survey.source;
    let machine = &source.machine;
    let sizes = format!(
        "The minimal machine has {} and {} of letters.",
        plural(machine.state_count(), "state"),
        plural(machine.class_count(), "class"),
    );
    let (Some(semigroup), Some(varieties)) = (&survey.semigroup, &survey.varieties) else {
        page.paragraph(&format!(
            "{sizes} Its semigroup passes the limit of {} elements, so products are state maps and its varieties are not determined.",
            Semigroup::LIMIT
        ));
        return;
    };
    page.paragraph(&format!(
        "{sizes} Its semigroup has {}, and its monoid {}. Products are {}.",
        plural(semigroup.size(), "element"),
        semigroup.size() + usize::from(semigroup.neutral().is_none()),
        if semigroup.has_table() { "looked up in a table" } else { "state maps" },
    ));

    page.paragraph(&legend(source));

    for variety in Variety::ALL {
        let verdict = match varieties.membership(variety) {
            Membership::Holds => "yes".into(),
            Membership::Undetermined => "not determined".into(),
            Membership::Broken(violation) => {
                format!("no. {}", counterexample(source, semigroup, violation))
            }
        };
        page.item(&format!("{}: {verdict}.", variety.name()));
    }
}

fn counterexample(source: &Source, semigroup: &Semigroup, violation: &Violation) -> String {
    let name = |factor: &Factor| {
        source.word_name(&factor.map_or_else(Vec::new, |element| semigroup.word(element)))
    };
    let variables = violation.equation.variables().chars().zip(&violation.values);
    let values: Vec<_> =
        variables.map(|(variable, value)| format!("{variable}={}", name(value))).collect();
    let [left, right] = violation.sides.each_ref().map(name);
    format!("{} fails for {}: {left} ≠ {right}", violation.equation.text(), values.join(", "))
}
