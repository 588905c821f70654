//! Only the ends of matches are reported, so a pattern may start as late as it can: wherever
//! `x{2,9}y` ends, `x{2}y` does too.

use regex_syntax::hir::{Hir, HirKind, Repetition};

/// A pattern whose matches have the same ends. The parser's nesting limit bounds the recursion.
pub(super) fn to_shortest_start(pattern: &Hir) -> Hir {
    match pattern.kind() {
        HirKind::Capture(group) => to_shortest_start(&group.sub),
        HirKind::Repetition(repetition) => match repetition.min {
            0 => Hir::empty(),
            1 => to_shortest_start(&repetition.sub),
            min => Hir::repetition(Repetition { max: Some(min), ..repetition.clone() }),
        },
        HirKind::Alternation(choices) => {
            let choices: Vec<_> = choices.iter().map(to_shortest_start).collect();
            if choices.iter().any(is_empty) { Hir::empty() } else { Hir::alternation(choices) }
        }
        HirKind::Concat(parts) => {
            for (index, part) in parts.iter().enumerate() {
                let first = to_shortest_start(part);
                if !is_empty(&first) {
                    return Hir::concat([&[first], &parts[index + 1..]].concat());
                }
            }
            Hir::empty()
        }
        _ => pattern.clone(),
    }
}

fn is_empty(pattern: &Hir) -> bool {
    matches!(pattern.kind(), HirKind::Empty)
}
