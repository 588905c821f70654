//! Element, state and event types, and the names of patterns.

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
        let name = &listed.item.name;
        let labels = listed.labels();
        let derives = self.derives();
        let derives = quote!(#derives, #root::__private::fmt::Debug);
        let summary = format!("The {noun}s of `{}`.", evaluator.name);
        let mut part = enumeration(listed, &derives, &summary, noun);
        part.methods.extend(quote! {
            #root::__symbol!(#name, [#(#labels),*], |value| value as #root::__private::u8);
        });
        part
    }

    /// The enum that names a set's patterns. It does not derive `Debug`, whose `match` would be slow
    /// to compile for thousands of variants.
    pub(super) fn named(&self, names: &Enum, image: &[u8]) -> Part {
        let root = &self.root;
        let name = &names.item.name;
        let labels = names.labels();
        let image = Literal::byte_string(image);
        let mut part = enumeration(names, &self.derives(), "The patterns of a set.", "pattern");
        part.methods.extend(quote!(#root::__patterns!(#name, [#(#labels),*], #image);));
        part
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

/// The enum and its `ALL`. `summary` and `noun` document what the caller has not.
fn enumeration(listed: &Enum, derives: &TokenStream, summary: &str, noun: &str) -> Part {
    let Item { visibility, name, .. } = &listed.item;
    let attributes = attributes::own(&listed.item, summary, &TRAITS);
    let names: Vec<_> = listed.variants.iter().map(|variant| &variant.name).collect();
    let variant_attributes = listed
        .variants
        .iter()
        .map(|variant| attributes::own(variant, &format!("The {noun} `{}`.", variant.name), &[]));
    let count = number(names.len());
    let definition = quote! {
        #[derive(#derives)]
        #attributes
        #visibility enum #name { #(#variant_attributes #names,)* }
    };
    // For each `Self::Variant`, the compiler would search through all the variants.
    let methods = quote! {
        impl #name {
            /// Every value, in declared order.
            pub const ALL: [Self; #count] = [#(#name::#names),*];
        }
    };
    Part { definition, methods }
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
