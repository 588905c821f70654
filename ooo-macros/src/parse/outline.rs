//! What can be made out even in input that has mistakes: where each declaration starts, and which
//! types it names.

use std::collections::HashSet;

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Result, Token, Visibility};

use super::enums::Enum;
use super::item::Item;
use crate::tokens::{delimited, is_punct, is_word};

/// Cuts the input after each `;` or pair of braces that an item with `keyword` follows.
pub(crate) fn split(input: TokenStream, keyword: &str) -> Vec<TokenStream> {
    let tokens: Vec<_> = input.into_iter().collect();
    let mut declarations: Vec<TokenStream> = Vec::new();
    for item in tokens.split_inclusive(ends_an_item) {
        let is_first = item.iter().any(|token| is_word(token, keyword));
        match declarations.last_mut() {
            Some(last) if !is_first => last.extend(item.iter().cloned()),
            _ => declarations.push(item.iter().cloned().collect()),
        }
    }
    declarations
}

/// The types that a declaration names. All are public, so that no use of them can fail.
#[derive(Default)]
pub(crate) struct Outline {
    pub(crate) evaluators: Vec<Item>,
    pub(crate) enums: Vec<Enum>,
    pub(crate) aliases: Vec<Item>,
}

impl Outline {
    /// Adds the declaration's names to `taken`. One that is there already is left out of the
    /// outline, and is an error.
    pub(crate) fn read(declaration: TokenStream, taken: &mut Vec<Ident>) -> (Self, Result<()>) {
        let mut outline = Self::default();
        let mut names_are_new = Ok(());
        let tokens: Vec<_> = declaration.into_iter().collect();
        for item in tokens.split_inclusive(ends_an_item) {
            let Ok(heads) = heads.parse2(item.iter().cloned().collect()) else { continue };
            for (keyword, head) in heads {
                if taken.contains(&head.name) {
                    names_are_new = names_are_new.and(Err(head.declared_twice()));
                    continue;
                }
                taken.push(head.name.clone());
                match keyword {
                    Keyword::Struct => outline.evaluators.push(head),
                    Keyword::Type => outline.aliases.push(head),
                    Keyword::Enum => outline.enums.push(Enum::new(head, variants(item))),
                }
            }
        }
        (outline, names_are_new)
    }

    pub(crate) fn items(&self) -> impl Iterator<Item = &Item> {
        let enums = self.enums.iter().map(|listed| &listed.item);
        self.evaluators.iter().chain(enums).chain(&self.aliases)
    }
}

enum Keyword {
    Struct,
    Enum,
    Type,
}

/// Every `struct Name`, `enum Name` and `type Name`, and a `Name =` that lacks its `struct`.
fn heads(input: ParseStream) -> Result<Vec<(Keyword, Item)>> {
    let mut heads = Vec::new();
    while !input.is_empty() {
        let mut attributes = input.call(Attribute::parse_outer).unwrap_or_default();
        attributes.retain(|attribute| !attribute.path().is_ident("ooo"));
        input.parse::<Visibility>()?;
        let keyword = if heads.is_empty() && input.peek(syn::Ident) && input.peek2(Token![=]) {
            Keyword::Struct
        } else {
            match input.parse::<Option<TokenTree>>()? {
                Some(TokenTree::Ident(word)) if word == "struct" => Keyword::Struct,
                Some(TokenTree::Ident(word)) if word == "enum" => Keyword::Enum,
                Some(TokenTree::Ident(word)) if word == "type" => Keyword::Type,
                _ => continue,
            }
        };
        if let Some(name) = input.parse()? {
            heads.push((keyword, Item { attributes, ..Item::public(name) }));
        }
    }
    Ok(heads)
}

/// The first name in each entry of the braces that end `item`, if a variant may have that name.
fn variants(item: &[TokenTree]) -> Vec<Item> {
    let Some(braces) = item.last().and_then(|last| delimited(last, Delimiter::Brace)) else {
        return Vec::new();
    };
    let body: Vec<_> = braces.stream().into_iter().collect();
    let mut seen = HashSet::new();
    let mut variants = Vec::new();
    for entry in body.split(|token| is_punct(token, ',')) {
        let Ok(variant) = variant.parse2(entry.iter().cloned().collect()) else { continue };
        if variant.label() != "ALL" && seen.insert(variant.label()) {
            variants.push(variant);
        }
    }
    variants
}

/// A variant's name and the attributes that it may have, whatever follows them.
fn variant(input: ParseStream) -> Result<Item> {
    let mut attributes = input.call(Attribute::parse_outer)?;
    attributes
        .retain(|attribute| !["cfg", "ooo"].iter().any(|name| attribute.path().is_ident(name)));
    let name = input.parse()?;
    input.parse::<TokenStream>()?;
    Ok(Item { attributes, ..Item::public(name) })
}

fn ends_an_item(token: &TokenTree) -> bool {
    is_punct(token, ';') || delimited(token, Delimiter::Brace).is_some()
}
