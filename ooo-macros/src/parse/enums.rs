//! An enum of elements, states, events or patterns.

use std::collections::HashMap;

use ooo_analysis::SYMBOL_LIMIT;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Attribute, Error, Ident, Path, Result, Token, Visibility, braced};

use super::choices::one_of;
use super::item::Item;

pub(crate) struct Enum {
    pub(crate) item: Item,
    pub(crate) variants: Vec<Item>,
    index_of: HashMap<String, usize>,
}

impl Enum {
    pub(crate) fn new(item: Item, variants: Vec<Item>) -> Self {
        let indices = variants.iter().enumerate().rev();
        let index_of = indices.map(|(index, variant)| (variant.label(), index)).collect();
        Self { item, variants, index_of }
    }

    /// Reads an `enum Name { .. }` of `evaluator`'s symbols.
    pub(super) fn parse<T>(
        input: ParseStream,
        evaluator: &Item,
        extra: fn(ParseStream) -> Result<T>,
    ) -> Result<(Self, Vec<T>)> {
        let item = Item::parse_companion::<Token![enum]>(input, evaluator)?;
        let (parsed, extras) = Self::parse_variants(input, item, extra)?;
        parsed.validate(SYMBOL_LIMIT, "options go on the struct")?;
        Ok((parsed, extras))
    }

    /// Reads the braces, and with `extra` whatever follows each variant's name.
    pub(super) fn parse_variants<T>(
        input: ParseStream,
        item: Item,
        extra: fn(ParseStream) -> Result<T>,
    ) -> Result<(Self, Vec<T>)> {
        let body;
        braced!(body in input);
        let mut variants = Vec::new();
        let mut extras = Vec::new();
        while !body.is_empty() {
            let attributes = body.call(Attribute::parse_outer)?;
            variants.push(Item {
                attributes,
                visibility: Visibility::Inherited,
                name: body.parse()?,
            });
            extras.push(extra(&body)?);
            if !body.is_empty() && body.parse::<Option<Token![,]>>()?.is_none() {
                return Err(body.error("expected `,`: a variant has no fields and no discriminant"));
            }
        }
        Ok((Self::new(item, variants), extras))
    }

    /// `misplaced_options` is what to say of options on a variant.
    pub(super) fn validate(&self, limit: usize, misplaced_options: &str) -> Result<()> {
        let name = &self.item.name;
        if self.variants.is_empty() {
            return Err(Error::new(name.span(), format!("`{name}` needs at least one variant")));
        }
        for (index, variant) in self.variants.iter().enumerate() {
            variant.forbid(
                "cfg",
                "a variant cannot be conditional, because the tables number them all",
            )?;
            variant.forbid("ooo", misplaced_options)?;
            if self.find(&variant.name) != Some(index) {
                return Err(variant.declared_twice());
            }
            if index == limit {
                let count = self.variants.len();
                let message = format!("`{name}` has {count} variants, past the limit of {limit}");
                return Err(Error::new(variant.name.span(), message));
            }
            if variant.label() == "ALL" {
                let message =
                    format!("`{name}::ALL` is the array of all variants; choose another name");
                return Err(Error::new(variant.name.span(), message));
            }
        }
        Ok(())
    }

    /// How the variants print.
    pub(crate) fn labels(&self) -> Vec<String> {
        self.variants.iter().map(Item::label).collect()
    }

    pub(super) fn find(&self, name: &Ident) -> Option<usize> {
        self.index_of.get(&name.unraw().to_string()).copied()
    }

    /// The index of `Variant` or `Enum::Variant`.
    pub(super) fn resolve(&self, path: &Path) -> Result<usize> {
        let mut names = path.segments.iter().rev().map(|segment| &segment.ident);
        let index = names.next().and_then(|name| self.find(name));
        let is_ours = names.next().is_none_or(|owner| *owner == self.item.name);
        match index {
            Some(index) if is_ours => Ok(index),
            _ => Err(self.expected(path)),
        }
    }

    pub(super) fn expected(&self, found: impl quote::ToTokens) -> Error {
        Error::new_spanned(
            found,
            format!("expected a variant of `{}`: {}", self.item.name, one_of(self.labels())),
        )
    }
}
