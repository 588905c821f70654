//! `patterns!`: `enum Name { Variant = "pattern", .. }`.

use ooo_analysis::set::SetOptions;
use syn::parse::{Parse, ParseStream};
use syn::{Error, Result, Token};

use super::enums::Enum;
use super::item::Item;
use super::options::{Given, Known, whole_number};
use super::pattern::PatternLiteral;

/// The most variants.
pub(crate) const PATTERN_LIMIT: usize = u16::MAX as usize;

const OPTIONS: Known = Known { flags: &["once"], valued: &["match_limit"] };

pub(crate) struct Patterns {
    pub(crate) names: Enum,
    /// One for each variant.
    pub(crate) patterns: Vec<PatternLiteral>,
    pub(crate) options: SetOptions,
}

impl Parse for Patterns {
    fn parse(input: ParseStream) -> Result<Self> {
        let mut options = SetOptions::default();
        let mut given = Given::default();
        let item = Item::parse_with_options::<Token![enum]>(input, |list| {
            given.read(list, &OPTIONS, |name| {
                match name {
                    "once" => options.once = true,
                    _ => options.match_limit = whole_number(list, name)?,
                }
                Ok(())
            })
        })?;

        let (names, patterns) = Enum::parse_variants(input, item, pattern)?;
        names
            .validate(PATTERN_LIMIT, "options go on the enum, and hold for all of its patterns")?;
        if let Some(variant) = names.variants.iter().find(|variant| variant.label() == "set") {
            let name = &names.item.name;
            let message = format!("`{name}::set` gives the pattern set; choose another name");
            return Err(Error::new(variant.name.span(), message));
        }
        if !input.is_empty() {
            return Err(input.error("expected `enum`"));
        }
        Ok(Self { names, patterns, options })
    }
}

/// What follows a variant's name.
fn pattern(input: ParseStream) -> Result<PatternLiteral> {
    if input.parse::<Option<Token![=]>>()?.is_none() {
        return Err(input.error("expected `=` and the variant's pattern"));
    }
    let pattern = input.parse()?;
    if !input.is_empty() && !input.peek(Token![,]) {
        return Err(input.error("expected `,`"));
    }
    Ok(pattern)
}
