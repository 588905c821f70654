//! The machine and the strategy as constants.
//!
//! The machine is a `const`, so that the optimiser sees its sizes wherever it is used. Tables that
//! can be large are `static`, so that there is one copy of each.

use ooo_analysis::plan::{Middle, Plan};
use ooo_analysis::tables::{ProductTables, Tables, encode_roles, encode_rules};
use ooo_analysis::{Analysis, Survey};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};

pub(super) fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

pub(super) fn optional(value: Option<impl ToTokens>) -> TokenStream {
    match value {
        Some(value) => quote!(__ooo::Some(#value)),
        None => quote!(__ooo::None),
    }
}

/// Declares the statics that it is asked for.
#[derive(Default)]
struct Statics(TokenStream);

impl Statics {
    fn add(&mut self, name: &str, bytes: &[u8]) -> TokenStream {
        let name = format_ident!("{name}");
        let len = number(bytes.len());
        let bytes = Literal::byte_string(bytes);
        self.0.extend(quote!(static #name: [__ooo::u8; #len] = *#bytes;));
        quote!(&#name)
    }
}

/// Declares `MACHINE`.
pub(super) fn machine(survey: &Survey) -> TokenStream {
    let machine = &survey.source.machine;
    let tables = Tables::new(machine, survey.semigroup.as_ref());
    let states = number(machine.state_count());
    let classes = number(machine.class_count());
    let fingerprint = machine.fingerprint();
    let alphabet = optional(tables.alphabet.map(|set| Literal::byte_string(&set)));
    let samples = Literal::byte_string(&tables.samples);
    let home = tables.home;
    let filter = Literal::byte_string(&tables.filter);
    let rows = Literal::byte_string(&tables.rows);
    let guesses = Literal::byte_string(&tables.guesses);
    let narrow_guesses = Literal::byte_string(&tables.narrow_guesses);
    let ways = Literal::byte_string(&tables.ways);
    let image_starts = Literal::byte_string(&tables.image_starts);

    let mut statics = Statics::default();
    let class_of = statics.add("CLASS_OF", &tables.class_of);
    let sets = statics.add("SETS", &tables.sets);
    let next = statics.add("NEXT", &tables.next);
    let answers = statics.add("ANSWERS", &tables.answers);
    let resets = statics.add("RESETS", &tables.resets);
    let images = statics.add("IMAGES", &tables.images);
    let table = optional(tables.table.map(|table| multiplication(&table, &mut statics)));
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
                rows: #rows,
                guesses: #guesses,
                narrow_guesses: #narrow_guesses,
                ways: #ways,
                image_starts: #image_starts,
                images: #images,
                shuffles: &SHUFFLES.0,
            },
        };
    }
}

fn multiplication(table: &ProductTables, statics: &mut Statics) -> TokenStream {
    let stride = number(table.stride);
    let products = statics.add("PRODUCTS", &table.products);
    let maps = statics.add("MAPS", &table.maps);
    let by_map = Literal::byte_string(&table.by_map);
    let keys = statics.add("KEYS", &table.keys);
    quote! {
        __ooo::Table { stride: #stride, products: #products, maps: #maps, by_map: #by_map, keys: #keys }
    }
}

/// One of the runtime's strategies, with its parameters.
pub(super) struct Strategy {
    pub(super) name: TokenStream,
    pub(super) fields: TokenStream,
}

pub(super) fn strategy(analysis: &Analysis) -> Strategy {
    match &analysis.plan {
        Plan::Counts(plan) => {
            let head = number(plan.head);
            let tail = number(plan.tail);
            let period = number(plan.period);
            let middle = middle(analysis, &plan.middle);
            Strategy {
                name: quote!(Counts),
                fields: quote!(head: #head, tail: #tail, period: #period, middle: __ooo::Middle::#middle),
            }
        }
        Plan::Extremes(plan) => {
            let depth = number(plan.depth);
            let period = number(plan.period);
            Strategy { name: quote!(Extremes), fields: quote!(depth: #depth, period: #period) }
        }
        Plan::Runs(plan) => {
            let period = number(plan.period);
            let most = number(plan.most);
            let tracked = number(plan.tracked());
            let roles = Literal::byte_string(&encode_roles(&plan.roles));
            let sink = number(plan.sink.index());
            Strategy {
                name: quote!(Runs),
                fields: quote!(period: #period, most: #most, tracked: #tracked, roles: #roles, sink: #sink),
            }
        }
        Plan::Blocks(plan) => {
            let depth = number(plan.depth);
            let period = number(plan.period);
            Strategy { name: quote!(Blocks), fields: quote!(depth: #depth, period: #period) }
        }
        Plan::Intervals(plan) => {
            let block = plan.block;
            Strategy { name: quote!(Intervals), fields: quote!(block: #block) }
        }
    }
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
