//! The declared struct, its constants, and its `Declaration`.

use ooo_analysis::{Analysis, Options, Regime, Semigroup, Survey};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;

use super::attributes;
use super::emitter::{Emitter, Part};
use super::streams::{Streams, streams};
use super::tables::{self, Statics, number, optional};
use crate::parse::Item;

impl Emitter {
    pub(super) fn evaluator(
        &self,
        item: &Item,
        letter: &impl ToTokens,
        answer: &impl ToTokens,
        analysis: &Analysis,
    ) -> Part {
        let root = &self.root;
        let Item { visibility, name, .. } = item;
        let report = analysis.report();
        let attributes = attributes::own(item, "An out-of-order evaluator.", &["Clone", "Debug"]);
        let fenced = fenced(&report);
        let definition = quote! {
            #attributes
            #[doc = #fenced]
            #visibility struct #name<OooStorage: #root::Storage = #root::Owned>(
                #root::__private::SummaryIn<#name, OooStorage>,
            );
        };
        let declaration = self.declaration(name, letter, answer, analysis);
        let planned = self.planned(name, analysis);
        let constants = self.constants(name, analysis, &report);
        let merge = if analysis.options.merges() {
            quote!(#root::__merge!(#name);)
        } else {
            quote!(#root::__no_merge!(#name);)
        };
        let saved =
            analysis.options.strategy.map(|_| quote!(impl __ooo::NamesStrategy for #name {}));
        let storage = storage(Some(analysis));
        let methods = quote! {
            use #root::__private as __ooo;
            #declaration
            #planned
            #constants
            #root::__evaluator!(#name, #letter, #answer, MACHINE, STRATEGY, #storage);
            #merge
            #saved
        };
        Part { definition, methods }
    }

    fn declaration(
        &self,
        name: &Ident,
        letter: &impl ToTokens,
        answer: &impl ToTokens,
        analysis: &Analysis,
    ) -> TokenStream {
        let root = &self.root;
        let Survey { source, semigroup, .. } = &analysis.survey;
        let mut statics = Statics::default();
        let machine = tables::machine("", &source.machine, semigroup.as_ref(), &mut statics);
        let stamp = tables::stamp(source.machine.fingerprint(), source.names(&source.machine));
        let Streams { items, members } = streams(name, analysis, &mut statics);
        let max_len = max_len(analysis.options);
        let label = name.unraw().to_string();
        quote! {
            #statics
            #machine
            #items
            const MAX_LEN: __ooo::u64 = #max_len;

            impl #root::Declaration for #name {
                type Letter = #letter;
                type Answer = #answer;
                type Product = [__ooo::u16; MACHINE.product_len()];
                type Scratch = [__ooo::u16; __ooo::scratch_len(MACHINE.states)];
                const NAME: &'static __ooo::str = #label;
                const MAX_LEN: __ooo::u64 = MAX_LEN;
                #[inline]
                fn machine() -> &'static __ooo::Machine<'static> { MACHINE }
                #[inline]
                fn stamp() -> __ooo::Stamp { #stamp }
                #members
            }
        }
    }

    /// The strategy, and where its summary is kept.
    fn planned(&self, name: &Ident, analysis: &Analysis) -> TokenStream {
        let root = &self.root;
        let tables::Strategy { name: strategy, lifetime, fields } = tables::strategy(analysis);
        let inline = if analysis.plan.is_inline() {
            quote!([__ooo::u64; WORDS])
        } else {
            quote!([__ooo::u64; 0])
        };
        let is_in_struct = is_in_struct(analysis);
        let owned = if is_in_struct { quote!([__ooo::u64; WORDS]) } else { quote!(__ooo::Heap) };
        let mut constants =
            quote!(const STRATEGY: __ooo::#strategy #lifetime = __ooo::#strategy { #fields };);
        if is_in_struct {
            constants.extend(quote! {
                const WORDS: __ooo::usize =
                    #root::__array_len!(STRATEGY.words(MACHINE, MAX_LEN), __ooo::usize);
            });
        }
        quote! {
            #constants

            impl __ooo::Planned for #name {
                type Strategy = __ooo::#strategy #lifetime;
                type Inline = #inline;
                type Owned = #owned;
                #[inline]
                fn strategy() -> Self::Strategy { STRATEGY }
            }
        }
    }

    fn constants(&self, name: &Ident, analysis: &Analysis, report: &str) -> TokenStream {
        let root = &self.root;
        let bound = regime(analysis.survey.lower_bound());
        let regime = regime(analysis.plan.regime());
        let size = optional(analysis.survey.semigroup.as_ref().map(Semigroup::size).map(number));
        quote! {
            impl #name {
                /// How this evaluator's memory grows with the length.
                pub const REGIME: #root::Regime = #root::Regime::#regime;
                /// What is proved necessary for any evaluator.
                pub const LOWER_BOUND: #root::Regime = #root::Regime::#bound;
                /// The size of the semigroup; `None` past the enumeration limit.
                pub const SEMIGROUP_SIZE: __ooo::Option<__ooo::usize> = #size;
                /// The analysis in plain words, as the struct's documentation shows it.
                pub const REPORT: &'static __ooo::str = #report;
            }
        }
    }
}

/// Whether an evaluator that owns its summary needs no heap.
fn is_in_struct(analysis: &Analysis) -> bool {
    analysis.plan.is_inline() || analysis.options.max_len.is_some()
}

/// The same as a word for the runtime's macros. A stand-in has no analysis, and needs no heap.
pub(super) fn storage(analysis: Option<&Analysis>) -> TokenStream {
    if analysis.is_none_or(is_in_struct) { quote!(in_struct) } else { quote!(on_heap) }
}

/// The option as it was given, or else the longest word of all, as a power of two.
fn max_len(options: Options) -> TokenStream {
    if let Some(given) = options.max_len {
        return Literal::u64_unsuffixed(given).into_token_stream();
    }
    let bits = Literal::u32_unsuffixed(Options::LONGEST_WORD.ilog2());
    quote!(1 << #bits)
}

fn regime(regime: Regime) -> TokenStream {
    match regime {
        Regime::Constant => quote!(Constant),
        Regime::Logarithmic => quote!(Logarithmic),
        Regime::SquareRoot => quote!(SquareRoot),
        Regime::Linear => quote!(Linear),
    }
}

/// A block of plain text, with a fence that nothing inside can close. The pattern is in there, and
/// must become neither HTML nor a doc test.
fn fenced(text: &str) -> String {
    let longest = text.split(|letter| letter != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(3.max(longest + 1));
    format!("\n\n{fence}text\n{text}\n{fence}")
}
