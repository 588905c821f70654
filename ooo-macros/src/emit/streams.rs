//! What a declaration's streams and parts keep: plain products, or weighted ones.

use ooo_analysis::tables::WeightTables;
use ooo_analysis::{Analysis, Semigroup, Survey, Weighted};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::tables::{self, Statics, number};

pub(super) struct Streams {
    /// Tables, and the traits that give the methods.
    pub(super) items: TokenStream,
    /// What goes into the `Declaration`.
    pub(super) members: TokenStream,
}

pub(super) fn streams(name: &Ident, analysis: &Analysis, statics: &mut Statics) -> Streams {
    let Some(weighted) = &analysis.weighted else {
        let members = quote!(
            type Front = __ooo::u16;
            type Piece = Self::Product;
        );
        return Streams { items: TokenStream::new(), members };
    };
    let mut items = machine(&analysis.survey, weighted, statics);
    items.extend(weights(&analysis.survey, weighted, statics));
    if weighted.locates {
        items.extend(quote!(impl __ooo::HasLocate for #name {}));
    }
    if weighted.counted.is_some() {
        items.extend(quote!(impl __ooo::HasCount for #name {}));
    }
    let members = quote! {
        type Front = __ooo::Trail;
        type Piece = [__ooo::u16; WEIGHTED.product_len()];
        #[inline]
        fn weighted() -> __ooo::Option<&'static __ooo::Weighted<'static>> { __ooo::Some(WEIGHTED) }
    };
    Streams { items, members }
}

/// Declares `WEIGHTED_MACHINE`, which has no multiplication table.
fn machine(survey: &Survey, weighted: &Weighted, statics: &mut Statics) -> TokenStream {
    let has_table = survey.semigroup.as_ref().is_some_and(Semigroup::has_table);
    if has_table || weighted.machine != survey.source.machine {
        return tables::machine("WEIGHTED_", &weighted.machine, None, statics);
    }
    quote!(
        const WEIGHTED_MACHINE: &__ooo::Machine<'_> = MACHINE;
    )
}

/// Declares `WEIGHTED`.
fn weights(survey: &Survey, weighted: &Weighted, statics: &mut Statics) -> TokenStream {
    let WeightTables { counted, counts_in_a_sink } = WeightTables::new(weighted);
    let counted = statics.add("COUNTED", &counted);
    let locates = weighted.locates;
    // Names that are all 0 still put the snapshot into the format that has sums.
    let names = survey.source.names(&weighted.machine).unwrap_or_default();
    let stamp = tables::stamp(weighted.fingerprint(), Some(names));
    let states = number(weighted.machine.state_count());
    let rows = quote!(__ooo::Shuffles<{ __ooo::shuffles_len(#states) }>);

    let mut declarations = TokenStream::new();
    let mut undecided_rows = quote!(&[]);
    let mut count_rows = quote!(&[]);
    if locates {
        declarations.extend(quote! {
            static UNDECIDED_ROWS: #rows = __ooo::Shuffles::of_undecided(WEIGHTED_MACHINE);
        });
        undecided_rows = quote!(&UNDECIDED_ROWS.0);
    }
    if weighted.counted.is_some() {
        declarations.extend(quote! {
            static COUNT_ROWS: #rows = __ooo::Shuffles::of_counts(WEIGHTED_MACHINE, #counted);
        });
        count_rows = quote!(&COUNT_ROWS.0);
    }
    quote! {
        #declarations
        const WEIGHTED: &__ooo::Weighted<'_> = &__ooo::Weighted {
            machine: WEIGHTED_MACHINE,
            stamp: #stamp,
            locates: #locates,
            counted: #counted,
            counts_in_a_sink: #counts_in_a_sink,
            undecided_rows: #undecided_rows,
            count_rows: #count_rows,
        };
    }
}
