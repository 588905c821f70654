//! Writes the expansion: the declared types, tables and constants. The methods come from
//! `macro_rules!` macros in the runtime.

mod attributes;
mod evaluator;
mod symbols;
mod tables;

use ooo_analysis::Analysis;
use proc_macro2::TokenStream;
use quote::quote;

use self::attributes::Shared;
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
        assemble(&Shared::of([item]), &[declared], &methods)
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
        let (element, variants, (symbols, symbol_methods)) = match elements {
            Elements::Listed(listed, _) => {
                (&listed.item, &listed.variants[..], self.listed(listed, "element", item))
            }
            Elements::Syntactic(element, syntactic) => {
                (element, &[][..], self.syntactic(element, syntactic, item))
            }
        };
        let (root, name, element_name) = (&self.root, &item.name, &element.name);
        let (declared, evaluator) = self.evaluator(item, element_name, element_name, analysis);
        assemble(
            &Shared::of([item, element].into_iter().chain(variants)),
            &[declared, symbols],
            &quote!(#evaluator #symbol_methods #root::__multiply!(#element_name, #name);),
        )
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
        let variants = states.variants.iter().chain(&events.variants);
        assemble(
            &Shared::of([item, &states.item, &events.item].into_iter().chain(variants)),
            &[declared, state_enum, event_enum],
            &quote!(#evaluator #state_methods #event_methods),
        )
    }
}

fn assemble(shared: &Shared, types: &[TokenStream], methods: &TokenStream) -> TokenStream {
    let (conditions, methods) = (&shared.conditions, shared.scope(methods));
    quote!(#(#conditions #types)* #methods)
}
