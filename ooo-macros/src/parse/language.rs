//! `language!`: `struct Name = "pattern";` or `"pattern", options`.

use proc_macro2::TokenStream;
use syn::parse::{Parse, ParseStream, Parser};
use syn::{Attribute, Result, Token, Visibility};

use super::item::Item;
use super::pattern::PatternLiteral;
use super::settings::Settings;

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
        let has_name = input.peek(syn::Ident) && input.peek2(Token![=]);
        let has_keyword = input.peek(Token![struct])
            || input.peek(Token![enum])
            || input.peek(Token![type])
            || input.peek(Token![static])
            || input.peek(Token![const]);
        let is_item =
            has_attributes || has_visibility || has_name || has_keyword || input.is_empty();
        input.parse::<TokenStream>()?;
        Ok(is_item)
    };
    starts_like_an_item.parse2(input.clone()).is_ok_and(|is_item| !is_item)
}

impl Parse for Language {
    fn parse(input: ParseStream) -> Result<Self> {
        let (item, settings) = Item::parse_struct(input)?;
        input.parse::<Token![=]>()?;
        let pattern = input.parse()?;
        if input.peek(Token![,]) {
            return Err(input.error("options go on the struct, as `#[ooo(..)]`"));
        }
        if !input.is_empty() {
            input.parse::<Token![;]>()?;
        }
        if !input.is_empty() {
            return Err(input.error("expected `struct`"));
        }
        Ok(Self { item, settings, pattern })
    }
}

impl Language {
    pub(crate) fn expression(input: ParseStream) -> Result<Self> {
        let pattern = input.parse()?;
        let mut settings = Settings::default();
        if !input.is_empty() {
            input.parse::<Token![,]>()?;
            settings.read(input)?;
        }
        Ok(Self { item: Item::anonymous(), settings, pattern })
    }
}
