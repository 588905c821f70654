//! The declared struct, its constants, and its `Declaration`.

use ooo_analysis::{Analysis, Options, Regime, Semigroup};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;

use super::tables::{machine, number, strategy};
use super::{Emitter, attributes};
use crate::parse::Item;

impl Emitter {
    /// The struct, and then its methods.
    pub(super) fn evaluator(
        &self,
        item: &Item,
        letter: &impl ToTokens,
        answer: &impl ToTokens,
        analysis: &Analysis,
    ) -> (TokenStream, TokenStream) {
        let (root, Item { visibility, name, .. }, report) = (&self.root, item, analysis.report());
        let (attributes, fenced) = (
            attributes::own(item, "An out-of-order evaluator.", &["Clone", "Debug"]),
            fenced(&report),
        );
        let declared = quote! {
            #attributes
            #[doc = #fenced]
            #visibility struct #name<OooStorage: #root::Storage = #root::Owned>(
                #root::__private::Summary<#name, OooStorage>,
            );
        };
        let (declaration, constants) = (
            self.declaration(name, letter, answer, analysis),
            self.constants(name, analysis, &report),
        );
        let merge = if analysis.options.merges() {
            quote!(#root::__merge!(#name);)
        } else {
            quote!(#root::__no_merge!(#name);)
        };
        let saved =
            analysis.options.strategy.map(|_| quote!(impl __ooo::NamesStrategy for #name {}));
        let methods = quote! {
            use #root::__private as __ooo;
            #declaration
            #constants
            #root::__evaluator!(#name, #letter, #answer, MACHINE, STRATEGY);
            #merge
            #saved
        };
        (declared, methods)
    }

    fn declaration(
        &self,
        name: &Ident,
        letter: &impl ToTokens,
        answer: &impl ToTokens,
        analysis: &Analysis,
    ) -> TokenStream {
        let (root, options) = (&self.root, analysis.options);
        let (machine, (strategy_type, strategy)) = (machine(&analysis.survey), strategy(analysis));
        let max_len = Literal::u64_unsuffixed(options.max_len.unwrap_or(Options::LONGEST_WORD));
        let words = quote!([__ooo::u64; STRATEGY.words(MACHINE, #max_len) as __ooo::usize]);
        let (inline, owned) = match options.max_len {
            _ if analysis.plan.is_inline() => (words.clone(), words),
            Some(_) => (quote!([__ooo::u64; 0]), words),
            None => (quote!([__ooo::u64; 0]), quote!(__ooo::Heap)),
        };
        let label = name.unraw().to_string();
        quote! {
            #machine
            const STRATEGY: #strategy_type = #strategy;

            impl #root::Declaration for #name {
                type Letter = #letter;
                type Answer = #answer;
                type Product = [__ooo::u16; MACHINE.product_len()];
                type Scratch = [__ooo::u16; __ooo::scratch_len(MACHINE.states)];
                const NAME: &'static __ooo::str = #label;
                const MAX_LEN: __ooo::u64 = #max_len;
                #[inline]
                fn machine() -> &'static __ooo::Machine { MACHINE }
            }

            impl __ooo::Planned for #name {
                type Strategy = #strategy_type;
                type Inline = #inline;
                type Owned = #owned;
                #[inline]
                fn strategy() -> #strategy_type { STRATEGY }
            }
        }
    }

    fn constants(&self, name: &Ident, analysis: &Analysis, report: &str) -> TokenStream {
        let root = &self.root;
        let (regime, bound) =
            (regime(analysis.plan.regime()), regime(analysis.survey.lower_bound()));
        let size = analysis.survey.semigroup.as_ref().map(Semigroup::size).map(number);
        let size = size.map_or(quote!(__ooo::None), |size| quote!(__ooo::Some(#size)));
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
