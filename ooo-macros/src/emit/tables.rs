//! The machine and the strategy as constants.
//!
//! The machine is a `const`, so that the optimiser sees its sizes wherever it is used. Tables that
//! can be large are `static`, so that there is one copy of each.

use ooo_analysis::plan::{Middle, Plan};
use ooo_analysis::tables::{Tables, encode_roles, encode_rules};
use ooo_analysis::{Analysis, Survey};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

pub(super) fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

/// Declares the statics that it is asked for.
#[derive(Default)]
struct Statics(TokenStream);

impl Statics {
    fn add(&mut self, name: &str, bytes: &[u8]) -> TokenStream {
        let (name, len, bytes) =
            (format_ident!("{name}"), number(bytes.len()), Literal::byte_string(bytes));
        self.0.extend(quote!(static #name: [__ooo::u8; #len] = *#bytes;));
        quote!(&#name)
    }
}

/// Declares `MACHINE`.
pub(super) fn machine(survey: &Survey) -> TokenStream {
    let machine = &survey.source.machine;
    let tables = Tables::new(machine, survey.semigroup.as_ref());
    let (states, classes) = (number(machine.state_count()), number(machine.class_count()));
    let (fingerprint, home) = (machine.fingerprint(), tables.home);
    let [samples, filter, image_starts] = [&tables.samples, &tables.filter, &tables.image_starts]
        .map(|bytes| Literal::byte_string(bytes));
    let alphabet = tables
        .alphabet
        .map(|set| Literal::byte_string(&set))
        .map_or(quote!(__ooo::None), |set| quote!(__ooo::Some(#set)));

    let mut statics = Statics::default();
    let (class_of, sets) =
        (statics.add("CLASS_OF", &tables.class_of), statics.add("SETS", &tables.sets));
    let (next, answers) =
        (statics.add("NEXT", &tables.next), statics.add("ANSWERS", &tables.answers));
    let (resets, images) =
        (statics.add("RESETS", &tables.resets), statics.add("IMAGES", &tables.images));
    let table = tables.table.map_or(quote!(__ooo::None), |table| {
        let (products, maps) = (statics.add("PRODUCTS", &table.products), statics.add("MAPS", &table.maps));
        let (stride, by_map) = (number(table.stride), Literal::byte_string(&table.by_map));
        quote!(__ooo::Some(__ooo::Table { stride: #stride, products: #products, maps: #maps, by_map: #by_map }))
    });
    let Statics(statics) = statics;
    quote! {
        #statics
        static SHUFFLES: __ooo::Shuffles<{ __ooo::shuffles_len(#states) }> = __ooo::Shuffles::new(#states, #class_of, #next);
        const MACHINE: &__ooo::Machine = &__ooo::Machine {
            states: #states,
            classes: #classes,
            fingerprint: #fingerprint,
            alphabet: #alphabet,
            class_of: #class_of,
            samples: #samples,
            sets: #sets,
            next: #next,
            answers: #answers,
            table: #table,
            hints: __ooo::Hints {
                home: #home,
                resets: #resets,
                filter: #filter,
                image_starts: #image_starts,
                images: #images,
                shuffles: &SHUFFLES.0,
            },
        };
    }
}

/// The strategy's type, and its value.
pub(super) fn strategy(analysis: &Analysis) -> (TokenStream, TokenStream) {
    let (name, fields) = match &analysis.plan {
        Plan::Counts(plan) => {
            let ([head, tail, period], middle) =
                ([plan.head, plan.tail, plan.period].map(number), middle(analysis, &plan.middle));
            (
                quote!(Counts),
                quote!(head: #head, tail: #tail, period: #period, middle: __ooo::Middle::#middle),
            )
        }
        Plan::Extremes(plan) => {
            let [depth, period] = [plan.depth, plan.period].map(number);
            (quote!(Extremes), quote!(depth: #depth, period: #period))
        }
        Plan::Runs(plan) => {
            let [period, most, tracked, sink] =
                [plan.period, plan.most, plan.tracked(), plan.sink.index()].map(number);
            let roles = Literal::byte_string(&encode_roles(&plan.roles));
            (
                quote!(Runs),
                quote!(period: #period, most: #most, tracked: #tracked, roles: #roles, sink: #sink),
            )
        }
        Plan::Blocks(plan) => {
            let depth = number(plan.depth);
            (quote!(Blocks), quote!(depth: #depth))
        }
        Plan::Intervals(plan) => {
            let block = plan.block;
            (quote!(Intervals), quote!(block: #block))
        }
    };
    (quote!(__ooo::#name), quote!(__ooo::#name { #fields }))
}

fn middle(analysis: &Analysis, middle: &Middle) -> TokenStream {
    match middle {
        Middle::Flag { rules, rule_of, sink } => {
            let tables = encode_rules(&analysis.survey.source.machine, rules, rule_of);
            let [rules, forbids, lanes_of] = tables.map(|bytes| Literal::byte_string(&bytes));
            let sink = number(sink.index());
            quote!(Flag { rules: #rules, forbids: #forbids, lanes_of: #lanes_of, sink: #sink })
        }
        Middle::Product => quote!(Product),
        Middle::Capped { threshold, modulus } => {
            quote!(Capped { threshold: #threshold, modulus: #modulus })
        }
        Middle::Exact => quote!(Exact),
    }
}
