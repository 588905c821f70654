//! What each strategy keeps, and why that is enough.

use super::page::plural;
use crate::machine::Class;
use crate::plan::{Blocks, Counts, Middle, Plan, Role, Runs, bits_for};
use crate::source::Source;

/// The most tracked letters that are named.
const NAMED_LETTERS: usize = 6;

pub(super) fn describe(source: &Source, plan: &Plan) -> String {
    match plan {
        Plan::Counts(plan) => counts(plan),
        Plan::Extremes(plan) => format!(
            "It keeps how often each letter came{}, and the {} at either end of its copies. The places of the other copies do not matter.",
            lanes(plan.period),
            plural(plan.depth, "position"),
        ),
        Plan::Runs(plan) => runs(source, plan),
        Plan::Blocks(plan) => blocks(plan),
        Plan::Intervals(plan) => format!(
            "It keeps {} for each position: whether it has come, and as much of its letter as matters. Each block of {} \
             letters is evaluated when it fills, so nothing is left to scan at the end.",
            plural(1 + bits_for(source.machine.class_count() as u64) as usize, "bit"),
            plan.block,
        ),
    }
}

fn lanes(period: usize) -> String {
    if period == 1 {
        String::new()
    } else {
        format!(" in each of {period} lanes (the positions that are equal modulo {period})")
    }
}

fn counts(plan: &Counts) -> String {
    let letters = |count| plural(count, "letter");
    let ends = match (plan.head, plan.tail) {
        (0, 0) => String::new(),
        (head, 0) => format!("the first {} and, of the others, ", letters(head)),
        (0, tail) => format!("the last {} and, of the others, ", letters(tail)),
        (head, tail) => {
            format!("the first {}, the last {} and, of the others, ", letters(head), letters(tail))
        }
    };
    let lanes = lanes(plan.period);
    let middle = match &plan.middle {
        Middle::Flag { rules, .. } if rules.iter().all(Vec::is_empty) => {
            return format!("It keeps {ends}nothing but their number.");
        }
        Middle::Flag { .. } if plan.period == 1 => {
            "one flag: whether a forbidden letter came".into()
        }
        Middle::Flag { .. } => {
            return format!(
                "It keeps {ends}one flag: whether a letter came where it is forbidden. That depends only on its position modulo {}.",
                plan.period
            );
        }
        Middle::Product => "only their combined effect, in the order they arrive".into(),
        Middle::Capped { threshold, modulus } => {
            format!(
                "how often each letter came{lanes}: exactly below {threshold}, and then modulo {modulus}"
            )
        }
        Middle::Exact => format!("how often each letter came{lanes}"),
    };
    format!(
        "It keeps {ends}{middle}. Their order{} does not matter.",
        if plan.period == 1 { "" } else { " within a lane" }
    )
}

fn runs(source: &Source, plan: &Runs) -> String {
    let is_tracked = |class: &Class| {
        plan.roles
            .chunks(source.machine.class_count())
            .any(|lane| lane[class.index()] == Role::Tracked)
    };
    let tracked: Vec<_> = source.machine.classes().filter(is_tracked).collect();
    let names =
        tracked.iter().map(|&class| source.letters_name(&[class])).collect::<Vec<_>>().join(", ");
    let which = match tracked.len() {
        0 => {
            return "It keeps one flag: whether a letter came that settles the answer at once."
                .into();
        }
        1 => names,
        2..=NAMED_LETTERS => format!("each of {names}"),
        count => format!("each of {count} letters"),
    };
    let sums = match plan.most {
        1 => "its count".into(),
        most => format!("the sums of the powers 0 to {} of its positions", 2 * most - 2),
    };
    format!(
        "For {which}{}, it keeps the first and last position and {sums}. That recovers up to {} of the letter exactly, and \
         a word with more always gives the same answer ({}). One other letter fills the rest.",
        lanes(plan.period),
        plural(plan.most, "unbroken run"),
        source.answer_name(source.machine.answer(plan.sink)),
    )
}

fn blocks(plan: &Blocks) -> String {
    let kept = plural(plan.depth, "block");
    match plan.period {
        1 => format!(
            "It keeps how often each letter came, and cuts the word into blocks of √n letters. Of a block that repeats one \
             letter it keeps that letter; of the others, the {kept} nearest each end. Between those, order does not matter."
        ),
        period => format!(
            "It keeps how often each letter came{}, and cuts the word into blocks of √({period}n) letters. Of a block that \
             repeats {period} letters it keeps those letters; of the others, the {kept} nearest each end. Between those, \
             order within a lane does not matter.",
            lanes(period),
        ),
    }
}
