//! Element, state and event types. Each function gives the type, and then its methods.

use ooo_analysis::Syntactic;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::Emitter;
use super::tables::number;
use crate::parse::{Enum, Item};

impl Emitter {
    pub(super) fn listed(
        &self,
        listed: &Enum,
        noun: &str,
        evaluator: &Item,
    ) -> (TokenStream, TokenStream) {
        let (root, Item { visibility, name, .. }, labels) =
            (&self.root, &listed.item, listed.labels());
        let attributes = documented(&listed.item, &format!("The {noun}s of `{}`.", evaluator.name));
        let names: Vec<_> = listed.variants.iter().map(|variant| &variant.name).collect();
        let variant_attributes = listed
            .variants
            .iter()
            .map(|variant| documented(variant, &format!("The {noun} `{}`.", variant.name)));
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
        let attributes = documented(
            item,
            &format!("The elements of `{evaluator}`. Each prints as its shortest word."),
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

    fn derives(&self) -> TokenStream {
        let root = &self.root;
        let traits = [
            quote!(Clone),
            quote!(Copy),
            quote!(PartialEq),
            quote!(Eq),
            quote!(PartialOrd),
            quote!(Ord),
            quote!(Hash),
        ];
        quote!(#(#root::__private::derive::#traits),*)
    }
}

/// The item's attributes, with `default` if it has no documentation, for `deny(missing_docs)`.
pub(super) fn documented(item: &Item, default: &str) -> TokenStream {
    let attributes = &item.attributes;
    let default = item.attributes_named("doc").next().is_none().then(|| quote!(#[doc = #default]));
    quote!(#default #(#attributes)*)
}
