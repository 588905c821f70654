//! Parse, analyse, emit.

use ooo_analysis::{Analysis, Source};
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::quote;
use syn::parse::Parser;

use crate::emit::Emitter;
use crate::parse::{self, Elements, Language, Settings};
use crate::stand_in;

#[derive(Clone, Copy)]
pub(crate) enum Macro {
    Language,
    Semigroup,
    Machine,
}

impl Macro {
    /// Expands `[path to the runtime] declarations`. After a mistake, it gives one error and
    /// stand-ins for the declared types.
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
            return emitter.expression(&expanded.unwrap_or_else(|error| {
                self.recover(&emitter, error, parse::Item::anonymous().declaration())
            }));
        }
        let expanded = match self {
            Self::Language => languages(&emitter, input.clone()),
            Self::Semigroup => semigroup(&emitter, input.clone()),
            Self::Machine => machine(&emitter, input.clone()),
        };
        expanded.unwrap_or_else(|error| self.recover(&emitter, error, input))
    }

    fn recover(self, emitter: &Emitter, error: syn::Error, input: TokenStream) -> TokenStream {
        let (error, stand_ins) =
            (error.into_compile_error(), stand_in::declare(self, emitter, input));
        quote!(#error #stand_ins)
    }
}

fn analyse(source: Source, settings: &Settings) -> syn::Result<Analysis> {
    Analysis::new(source, settings.options)
        .map_err(|refusal| syn::Error::new(settings.span_of(refusal.culprit), refusal))
}

fn languages(emitter: &Emitter, input: TokenStream) -> syn::Result<TokenStream> {
    Language::items.parse2(input)?.iter().map(|declared| language(emitter, declared)).collect()
}

fn language(emitter: &Emitter, declared: &Language) -> syn::Result<TokenStream> {
    let source = declared.pattern.read(&declared.settings, Source::from_pattern)?;
    Ok(emitter.language(&declared.item, &analyse(source, &declared.settings)?))
}

fn semigroup(emitter: &Emitter, input: TokenStream) -> syn::Result<TokenStream> {
    let declared: parse::Semigroup = syn::parse2(input)?;
    let table = match &declared.elements {
        Elements::Listed(_, table) => table,
        Elements::Syntactic(_, syntactic) => &syntactic.table,
    };
    let analysis = analyse(Source::from_table(table), &declared.settings)?;
    Ok(emitter.semigroup(&declared.item, &declared.elements, &analysis))
}

fn machine(emitter: &Emitter, input: TokenStream) -> syn::Result<TokenStream> {
    let parse::Machine { item, settings, states, events, rows } = syn::parse2(input)?;
    let analysis =
        analyse(Source::from_transitions(states.labels(), events.labels(), rows), &settings)?;
    Ok(emitter.machine(&item, &states, &events, &analysis))
}
