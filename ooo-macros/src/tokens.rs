//! Reading and rewriting tokens that have not been parsed.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

/// Opens the invisible groups that `macro_rules!` puts around its arguments, so that a declaration
/// reads the same whichever fragments it came through.
///
/// Brackets are left alone. They hold attributes, which are passed on as they came, and rows of
/// paths, which can be very long and which `syn` reads through such groups.
pub(crate) fn open_fragments(tokens: TokenStream) -> TokenStream {
    let mut opened = Vec::new();
    for token in tokens {
        match token {
            // `name @ $pattern` binds all of the pattern's alternatives.
            TokenTree::Group(group) if is_fragment(&group) && has_alternatives(&group) => {
                opened.push(regroup(
                    &group,
                    Delimiter::Parenthesis,
                    open_fragments(group.stream()),
                ));
            }
            TokenTree::Group(group) if is_fragment(&group) => {
                opened.extend(open_fragments(group.stream()));
            }
            TokenTree::Group(group) if holds_fragment(&group) => {
                opened.push(regroup(&group, group.delimiter(), open_fragments(group.stream())));
            }
            other => opened.push(other),
        }
    }
    opened.into_iter().collect()
}

fn is_fragment(group: &Group) -> bool {
    group.delimiter() == Delimiter::None
}

fn has_alternatives(group: &Group) -> bool {
    group.stream().into_iter().any(|token| is_punct(&token, '|'))
}

fn holds_fragment(group: &Group) -> bool {
    if group.delimiter() == Delimiter::Bracket {
        return false;
    }
    group.stream().into_iter().any(|token| match token {
        TokenTree::Group(inner) => is_fragment(&inner) || holds_fragment(&inner),
        _ => false,
    })
}

/// A group in the place of `old`. Its delimiters lose their own spans, so make one only if its
/// contents have changed.
pub(crate) fn regroup(old: &Group, delimiter: Delimiter, contents: TokenStream) -> TokenTree {
    let mut group = Group::new(delimiter, contents);
    group.set_span(old.span());
    group.into()
}

pub(crate) fn is_punct(token: &TokenTree, expected: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == expected)
}

pub(crate) fn is_word(token: &TokenTree, expected: &str) -> bool {
    matches!(token, TokenTree::Ident(word) if word == expected)
}

/// The token as a group, if it is one with this delimiter.
pub(crate) fn delimited(token: &TokenTree, delimiter: Delimiter) -> Option<&Group> {
    match token {
        TokenTree::Group(group) if group.delimiter() == delimiter => Some(group),
        _ => None,
    }
}
