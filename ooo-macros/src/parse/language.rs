//! `language!`: `struct Name = "pattern";` any number of times, or `"pattern", options`.

use proc_macro2::TokenStream;
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Result, Token, Visibility};

use super::pattern::PatternLiteral;
use super::{Item, Settings};

pub(crate) struct Language {
    pub(crate) item: Item,
    pub(crate) settings: Settings,
    pub(crate) pattern: PatternLiteral,
}

/// Whether the input is meant as the expression form, even if it has mistakes.
pub(crate) fn is_expression(input: &TokenStream) -> bool {
    let starts_like_an_item = |input: ParseStream| {
        let has_attributes = !input.call(Attribute::parse_outer)?.is_empty();
        let has_visibility = !matches!(input.parse()?, Visibility::Inherited);
        let is_item =
            has_attributes || has_visibility || input.peek(Token![struct]) || input.is_empty();
        input.parse::<TokenStream>().map(|_| is_item)
    };
    starts_like_an_item.parse2(input.clone()).is_ok_and(|is_item| !is_item)
}

impl Language {
    pub(crate) fn items(input: ParseStream) -> Result<Vec<Self>> {
        let mut items = Vec::new();
        while !input.is_empty() {
            let (item, settings) = Item::parse_struct(input)?;
            input.parse::<Token![=]>()?;
            items.push(Self { item, settings, pattern: input.parse()? });
            if !input.is_empty() {
                input.parse::<Token![;]>()?;
            }
        }
        Ok(items)
    }

    pub(crate) fn expression(input: ParseStream) -> Result<Self> {
        let (pattern, mut settings) = (input.parse()?, Settings::default());
        if !input.is_empty() {
            input.parse::<Token![,]>()?;
            settings.read(input)?;
        }
        Ok(Self { item: Item::anonymous(), settings, pattern })
    }
}
