//! Element, state and event types.

use ooo_analysis::Syntactic;
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::attributes;
use super::emitter::{Emitter, Part};
use super::tables::number;
use crate::parse::{Enum, Item};

/// What every such type implements.
const TRAITS: [&str; 8] =
    ["Debug", "Clone", "Copy", "PartialEq", "Eq", "PartialOrd", "Ord", "Hash"];

impl Emitter {
    pub(super) fn listed(&self, listed: &Enum, noun: &str, evaluator: &Item) -> Part {
        let root = &self.root;
        let Item { visibility, name, .. } = &listed.item;
        let labels = listed.labels();
        let attributes = attributes::own(
            &listed.item,
            &format!("The {noun}s of `{}`.", evaluator.name),
            &TRAITS,
        );
        let names: Vec<_> = listed.variants.iter().map(|variant| &variant.name).collect();
        let variant_attributes = listed.variants.iter().map(|variant| {
            attributes::own(variant, &format!("The {noun} `{}`.", variant.name), &[])
        });
        let derives = self.derives();
        let count = number(names.len());
        let definition = quote! {
            #[derive(#derives, #root::__private::fmt::Debug)]
            #attributes
            #visibility enum #name { #(#variant_attributes #names,)* }
        };
        let methods = quote! {
            impl #name {
                /// Every value, in declared order.
                pub const ALL: [Self; #count] = [#(Self::#names),*];
            }
            #root::__symbol!(#name, [#(#labels),*], |value| value as #root::__private::u8);
        };
        Part { definition, methods }
    }

    pub(super) fn syntactic(&self, item: &Item, syntactic: &Syntactic, evaluator: &Item) -> Part {
        let root = &self.root;
        let Item { visibility, name, .. } = item;
        let evaluator = &evaluator.name;
        let attributes = attributes::own(
            item,
            &format!("The elements of `{evaluator}`. Each prints as its shortest word."),
            &TRAITS,
        );
        let labels = syntactic.words.iter().map(|word| word.escape_ascii().to_string());
        let derives = self.derives();
        let count = number(labels.len());
        let indices = (0..labels.len()).map(number);
        let elements = element_table(syntactic);
        let definition = quote! {
            #[derive(#derives)]
            #attributes
            #visibility struct #name(#root::__private::u8);
        };
        let methods = quote! {
            impl #name {
                /// Every element, by shortest word.
                pub const ALL: [Self; #count] = [#(Self(#indices)),*];
            }
            #root::__symbol!(#name, [#(#labels),*], |value| value.0);
            #root::__syntactic!(#name, #evaluator, #elements);
        };
        Part { definition, methods }
    }

    /// All but `Debug`.
    fn derives(&self) -> TokenStream {
        let root = &self.root;
        let traits =
            TRAITS.iter().filter(|&&name| name != "Debug").map(|name| format_ident!("{name}"));
        quote!(#(#root::__private::derive::#traits),*)
    }
}

/// The element of each byte and then that of the empty word, as the runtime's `element_of` reads them.
fn element_table(syntactic: &Syntactic) -> Literal {
    const NO_ELEMENT: u16 = u16::MAX;
    let mut bytes = Vec::new();
    for element in syntactic.element_of.iter().chain([&syntactic.empty]) {
        bytes.extend(element.map_or(NO_ELEMENT, u16::from).to_le_bytes());
    }
    Literal::byte_string(&bytes)
}
