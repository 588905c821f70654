//! Where in a pattern Unicode is on.

use regex_syntax::ast::{AssertionKind, Ast, Flag, Flags, GroupKind, Span};

/// The first word boundary at which Unicode is on.
pub(super) fn first_boundary(syntax: &Ast, starts_on: bool) -> Option<&Span> {
    use AssertionKind::{EndLine, EndText, StartLine, StartText};
    for part in parts(syntax, starts_on) {
        if let Ast::Assertion(assertion) = part
            && !matches!(assertion.kind, StartLine | EndLine | StartText | EndText)
        {
            return Some(&assertion.span);
        }
    }
    None
}

/// The literals, classes and group names for which Unicode is on, from left to right.
pub(super) fn texts(syntax: &Ast, starts_on: bool) -> Vec<Span> {
    let mut spans = Vec::new();
    for part in parts(syntax, starts_on) {
        match part {
            Ast::Literal(_) | Ast::ClassUnicode(_) | Ast::ClassBracketed(_) => {
                spans.push(*part.span());
            }
            Ast::Group(group) if let GroupKind::CaptureName { name, .. } = &group.kind => {
                spans.push(name.span);
            }
            _ => {}
        }
    }
    spans
}

/// The parts that start with Unicode on, from left to right and each before its own parts.
fn parts(syntax: &Ast, mut is_on: bool) -> Vec<&Ast> {
    let mut found = Vec::new();
    collect(syntax, &mut is_on, &mut found);
    found
}

/// A flag holds to the end of its group. The parser's nesting limit bounds the recursion.
fn collect<'a>(syntax: &'a Ast, is_on: &mut bool, found: &mut Vec<&'a Ast>) {
    if *is_on {
        found.push(syntax);
    }
    let setting = |flags: &Flags| flags.flag_state(Flag::Unicode);
    match syntax {
        Ast::Flags(set) => *is_on = setting(&set.flags).unwrap_or(*is_on),
        Ast::Group(group) => {
            let mut is_on_inside = group.flags().and_then(setting).unwrap_or(*is_on);
            collect(&group.ast, &mut is_on_inside, found);
        }
        Ast::Repetition(repetition) => collect(&repetition.ast, is_on, found),
        Ast::Alternation(alternation) => {
            for part in &alternation.asts {
                collect(part, is_on, found);
            }
        }
        Ast::Concat(concat) => {
            for part in &concat.asts {
                collect(part, is_on, found);
            }
        }
        _ => {}
    }
}
