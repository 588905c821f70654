//! After an error: types with the declared names and all their methods, so that later uses of them
//! add no errors of their own. The input did not parse, so names are picked out of bare tokens.

use ooo_analysis::{Analysis, Options, Pattern, Source, Strategy, Structure, Syntactic, Table};
use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};

use crate::emit::Emitter;
use crate::expand::Macro;
use crate::parse::{Elements, Enum, Item};

pub(crate) fn declare(kind: Macro, emitter: &Emitter, input: TokenStream) -> Option<TokenStream> {
    let tokens = flatten(input);
    let table = Table::new(vec![String::new()], vec![0]).ok()?;
    let options = Options { strategy: Some(Strategy::Counts), ..Options::default() };
    let analysis = Analysis::new(Source::from_table(&table), options).ok()?;

    let structs = named("struct", &tokens);
    let mut enums =
        named("enum", &tokens).into_iter().map(|(item, rest)| Enum::new(item, variants(rest)));
    Some(match kind {
        Macro::Language => {
            structs.iter().map(|(item, _)| emitter.language(item, &analysis)).collect()
        }
        Macro::Machine => {
            emitter.machine(&structs.first()?.0, &enums.next()?, &enums.next()?, &analysis)
        }
        Macro::Semigroup => {
            let elements =
                enums.next().map(|listed| Elements::Listed(listed, table)).or_else(|| {
                    let syntactic = Syntactic::new(&Pattern::new(""), Structure::Monoid).ok()?;
                    Some(Elements::Syntactic(named("type", &tokens).pop()?.0, syntactic))
                })?;
            emitter.semigroup(&structs.first()?.0, &elements, &analysis)
        }
    })
}

/// Opens the invisible groups that `macro_rules!` puts around its arguments.
fn flatten(tokens: TokenStream) -> Vec<TokenTree> {
    let open = |token| match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => flatten(group.stream()),
        token => vec![token],
    };
    tokens.into_iter().flat_map(open).collect()
}

fn name(token: &TokenTree) -> Option<Ident> {
    syn::parse2(token.clone().into()).ok()
}

/// Each distinct name that follows `keyword`, with the tokens after it.
fn named<'a>(keyword: &str, mut tokens: &'a [TokenTree]) -> Vec<(Item, &'a [TokenTree])> {
    let mut found: Vec<(Item, _)> = Vec::new();
    while let [first, second, rest @ ..] = tokens {
        if matches!(first, TokenTree::Ident(word) if word == keyword)
            && let Some(name) =
                name(second).filter(|name| found.iter().all(|(item, _)| item.name != *name))
        {
            found.push((Item::public(name), rest));
        }
        tokens = &tokens[1..];
    }
    found
}

/// The first name in each entry of the first braces.
fn variants(tokens: &[TokenTree]) -> Vec<Item> {
    let body = tokens.iter().find_map(|token| match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => {
            Some(flatten(group.stream()))
        }
        _ => None,
    });
    let body = body.unwrap_or_default();
    let entries =
        body.split(|token| matches!(token, TokenTree::Punct(punct) if punct.as_char() == ','));
    let mut seen = std::collections::BTreeSet::new();
    entries
        .filter_map(|entry| entry.iter().find_map(name))
        .filter(|name| seen.insert(name.clone()))
        .map(Item::public)
        .collect()
}
