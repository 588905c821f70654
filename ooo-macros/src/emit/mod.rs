//! Writes the expansion: the declared types, tables and constants. The methods come from
//! `macro_rules!` macros in the runtime.

mod evaluator;
mod symbols;
mod tables;

use ooo_analysis::Analysis;
use proc_macro2::TokenStream;
use quote::quote;

use crate::parse::{Elements, Enum, Item};

pub(crate) struct Emitter {
    /// The path to the runtime crate.
    pub(crate) root: TokenStream,
}

impl Emitter {
    pub(crate) fn language(&self, item: &Item, analysis: &Analysis) -> TokenStream {
        let root = &self.root;
        let (letter, answer) = (quote!(#root::__private::u8), quote!(#root::__private::bool));
        let (declared, methods) = self.evaluator(item, &letter, &answer, analysis);
        let methods = scope(&[item], &methods);
        quote!(#declared #methods)
    }

    /// The expression form, around the declaration of `Item::anonymous`.
    pub(crate) fn expression(&self, declaration: &TokenStream) -> TokenStream {
        let (root, name) = (&self.root, Item::anonymous().name);
        quote!({
            #declaration
            #root::__starter!(Starter, #name);
            Starter
        })
    }

    pub(crate) fn semigroup(
        &self,
        item: &Item,
        elements: &Elements,
        analysis: &Analysis,
    ) -> TokenStream {
        let (element, (symbols, symbol_methods)) = match elements {
            Elements::Listed(listed, _) => (&listed.item, self.listed(listed, "element", item)),
            Elements::Syntactic(element, syntactic) => {
                (element, self.syntactic(element, syntactic, item))
            }
        };
        let (root, name, element_name) = (&self.root, &item.name, &element.name);
        let (declared, evaluator) = self.evaluator(item, element_name, element_name, analysis);
        let methods = scope(
            &[item, element],
            &quote!(#evaluator #symbol_methods #root::__multiply!(#element_name, #name);),
        );
        quote!(#declared #symbols #methods)
    }

    pub(crate) fn machine(
        &self,
        item: &Item,
        states: &Enum,
        events: &Enum,
        analysis: &Analysis,
    ) -> TokenStream {
        let (state_enum, state_methods) = self.listed(states, "state", item);
        let (event_enum, event_methods) = self.listed(events, "event", item);
        let (declared, evaluator) =
            self.evaluator(item, &events.item.name, &states.item.name, analysis);
        let methods = scope(
            &[item, &states.item, &events.item],
            &quote!(#evaluator #state_methods #event_methods),
        );
        quote!(#declared #state_enum #event_enum #methods)
    }
}

/// Keeps the names in `body` to itself, and makes it exist exactly when all of `items` do.
fn scope(items: &[&Item], body: &TokenStream) -> TokenStream {
    let conditions = items.iter().flat_map(|item| item.attributes_named("cfg"));
    let is_deprecated =
        items.iter().any(|item| item.attributes_named("deprecated").next().is_some());
    let own_use = is_deprecated.then(|| quote!(#[allow(deprecated)]));
    quote! {
        #(#conditions)*
        #own_use
        const _: () = { #body };
    }
}
