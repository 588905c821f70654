//! Parse, analyse, emit.

use ooo_analysis::{Analysis, Source};
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::quote;
use syn::parse::Parser;

use crate::emit::Emitter;
use crate::parse::{self, Elements, Item, Language, Outline, Settings};
use crate::stand_in;

#[derive(Clone, Copy)]
pub(crate) enum Macro {
    Language,
    Semigroup,
    Machine,
}

impl Macro {
    /// Expands `[path to the runtime] declarations`. A declaration with a mistake gives one error
    /// and stand-ins for its types, and leaves the others as they are.
    pub(crate) fn expand(self, input: TokenStream) -> TokenStream {
        let mut tokens = input.into_iter();
        let Some(TokenTree::Group(root)) = tokens.next() else {
            return syn::Error::new(Span::call_site(), "call this macro through `ooo_runtime`")
                .into_compile_error();
        };
        let (emitter, input) = (Emitter { root: root.stream() }, tokens.collect::<TokenStream>());

        if matches!(self, Self::Language) && parse::is_expression(&input) {
            let expanded = Language::expression
                .parse2(input)
                .and_then(|declared| language(&emitter, &declared));
            let outline = Outline { evaluators: vec![Item::anonymous()], ..Outline::default() };
            let expanded = expanded.unwrap_or_else(|error| self.recover(&emitter, error, outline));
            return emitter.expression(&expanded);
        }
        let mut taken = Vec::new();
        let expand = |declaration: TokenStream| {
            let (outline, names_are_new) = Outline::read(declaration.clone(), &mut taken);
            let expanded = names_are_new.and_then(|()| self.declare(&emitter, declaration));
            expanded.unwrap_or_else(|error| self.recover(&emitter, error, outline))
        };
        parse::split(input).into_iter().map(expand).collect()
    }

    fn declare(self, emitter: &Emitter, declaration: TokenStream) -> syn::Result<TokenStream> {
        match self {
            Self::Language => language(emitter, &syn::parse2(declaration)?),
            Self::Semigroup => semigroup(emitter, &syn::parse2(declaration)?),
            Self::Machine => machine(emitter, syn::parse2(declaration)?),
        }
    }

    fn recover(self, emitter: &Emitter, error: syn::Error, outline: Outline) -> TokenStream {
        let (error, stand_ins) =
            (error.into_compile_error(), stand_in::declare(self, emitter, outline));
        quote!(#error #stand_ins)
    }
}

fn analyse(source: Source, settings: &Settings) -> syn::Result<Analysis> {
    Analysis::new(source, settings.options)
        .map_err(|refusal| syn::Error::new(settings.span_of(refusal.culprit), refusal))
}

fn language(emitter: &Emitter, declared: &Language) -> syn::Result<TokenStream> {
    let source = declared.pattern.read(&declared.settings, Source::from_pattern)?;
    Ok(emitter.language(&declared.item, &analyse(source, &declared.settings)?))
}

fn semigroup(emitter: &Emitter, declared: &parse::Semigroup) -> syn::Result<TokenStream> {
    let table = match &declared.elements {
        Elements::Listed(_, table) => table,
        Elements::Syntactic(_, syntactic) => &syntactic.table,
    };
    let analysis = analyse(Source::from_table(table), &declared.settings)?;
    Ok(emitter.semigroup(&declared.item, &declared.elements, &analysis))
}

fn machine(emitter: &Emitter, declared: parse::Machine) -> syn::Result<TokenStream> {
    let parse::Machine { item, settings, states, events, rows } = declared;
    let analysis =
        analyse(Source::from_transitions(states.labels(), events.labels(), rows), &settings)?;
    Ok(emitter.machine(&item, &states, &events, &analysis))
}
