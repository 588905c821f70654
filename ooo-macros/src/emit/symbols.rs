//! Element, state and event types. Each function gives the type, and then its methods.

use ooo_analysis::Syntactic;
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::tables::number;
use super::{Emitter, attributes};
use crate::parse::{Enum, Item};

/// What every such type implements.
const TRAITS: [&str; 8] =
    ["Debug", "Clone", "Copy", "PartialEq", "Eq", "PartialOrd", "Ord", "Hash"];

impl Emitter {
    pub(super) fn listed(
        &self,
        listed: &Enum,
        noun: &str,
        evaluator: &Item,
    ) -> (TokenStream, TokenStream) {
        let (root, Item { visibility, name, .. }, labels) =
            (&self.root, &listed.item, listed.labels());
        let attributes = attributes::own(
            &listed.item,
            &format!("The {noun}s of `{}`.", evaluator.name),
            &TRAITS,
        );
        let names: Vec<_> = listed.variants.iter().map(|variant| &variant.name).collect();
        let variant_attributes = listed.variants.iter().map(|variant| {
            attributes::own(variant, &format!("The {noun} `{}`.", variant.name), &[])
        });
        let (derives, count) = (self.derives(), number(names.len()));
        let declared = quote! {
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
        (declared, methods)
    }

    pub(super) fn syntactic(
        &self,
        item: &Item,
        syntactic: &Syntactic,
        evaluator: &Item,
    ) -> (TokenStream, TokenStream) {
        let (root, Item { visibility, name, .. }, evaluator) = (&self.root, item, &evaluator.name);
        let attributes = attributes::own(
            item,
            &format!("The elements of `{evaluator}`. Each prints as its shortest word."),
            &TRAITS,
        );
        let labels = syntactic.words.iter().map(|word| word.escape_ascii().to_string());
        let (derives, count, indices) =
            (self.derives(), number(labels.len()), (0..labels.len()).map(number));
        let elements = syntactic.element_of.iter().chain([&syntactic.empty]);
        let elements: Vec<_> = elements
            .flat_map(|element| element.map_or(u16::MAX, u16::from).to_le_bytes())
            .collect();
        let elements = Literal::byte_string(&elements);
        let declared = quote! {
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
        (declared, methods)
    }

    /// All but `Debug`.
    fn derives(&self) -> TokenStream {
        let (root, traits) = (&self.root, TRAITS[1..].iter().map(|name| format_ident!("{name}")));
        quote!(#(#root::__private::derive::#traits),*)
    }
}
