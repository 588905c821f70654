//! The machine and the strategy as constants.
//!
//! The machine is a `const`, so that the optimiser sees its sizes wherever it is used. Tables that
//! can be large are `static`, so that there is one copy of each.

use ooo_analysis::plan::{Middle, Plan};
use ooo_analysis::tables::{ProductTables, Tables, encode_roles, encode_rules};
use ooo_analysis::{Analysis, Digests, Machine, Names, Semigroup};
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

/// Declares the statics that it is asked for. Equal tables share one.
#[derive(Default)]
pub(super) struct Statics {
    declarations: TokenStream,
    declared: Vec<(String, Vec<u8>)>,
}

impl Statics {
    pub(super) fn add(&mut self, name: &str, bytes: &[u8]) -> TokenStream {
        let namesakes = || self.declared.iter().filter(|(known, _)| known == name);
        let place = namesakes().take_while(|(_, known)| known != bytes).count();
        let is_new = place == namesakes().count();
        let ident =
            if place == 0 { format_ident!("{name}") } else { format_ident!("{name}_{place}") };
        if is_new {
            let len = number(bytes.len());
            let literal = Literal::byte_string(bytes);
            self.declarations.extend(quote!(static #ident: [__ooo::u8; #len] = *#literal;));
            self.declared.push((name.into(), bytes.into()));
        }
        quote!(&#ident)
    }
}

impl ToTokens for Statics {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.declarations.to_tokens(tokens);
    }
}

/// What identifies a declaration in its snapshots.
pub(super) fn stamp(fingerprint: u64, names: Option<Names>) -> TokenStream {
    let digests = |Digests { spelling, meaning }| quote!(__ooo::Digests { spelling: #spelling, meaning: #meaning });
    let names = optional(names.map(|names| {
        let letters = digests(names.letters);
        let answers = digests(names.answers);
        quote!(__ooo::Names { letters: #letters, answers: #answers })
    }));
    quote!(__ooo::Stamp { fingerprint: #fingerprint, names: #names })
}

/// Declares `MACHINE` and `SHUFFLES`, each with `prefix` before its name.
pub(super) fn machine(
    prefix: &str,
    machine: &Machine,
    semigroup: Option<&Semigroup>,
    statics: &mut Statics,
) -> TokenStream {
    let name = format_ident!("{prefix}MACHINE");
    let shuffles = format_ident!("{prefix}SHUFFLES");
    let tables = Tables::new(machine, semigroup);
    let states = number(machine.state_count());
    let classes = number(machine.class_count());
    let alphabet = optional(tables.alphabet.map(|set| Literal::byte_string(&set)));
    let samples = Literal::byte_string(&tables.samples);
    let home = tables.home;
    let filter = Literal::byte_string(&tables.filter);
    let rows = Literal::byte_string(&tables.rows);
    let guesses = Literal::byte_string(&tables.guesses);
    let narrow_guesses = Literal::byte_string(&tables.narrow_guesses);
    let ways = Literal::byte_string(&tables.ways);
    let image_starts = Literal::byte_string(&tables.image_starts);

    let class_of = statics.add("CLASS_OF", &tables.class_of);
    let sets = statics.add("SETS", &tables.sets);
    let next = statics.add("NEXT", &tables.next);
    let answers = statics.add("ANSWERS", &tables.answers);
    let resets = statics.add("RESETS", &tables.resets);
    let images = statics.add("IMAGES", &tables.images);
    let table = optional(tables.table.map(|table| multiplication(&table, statics)));
    quote! {
        static #shuffles: __ooo::Shuffles<{ __ooo::shuffles_len(#states) }> = __ooo::Shuffles::new(#states, #class_of, #next);
        const #name: &__ooo::Machine<'_> = &__ooo::Machine {
            states: #states,
            classes: #classes,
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
                shuffles: &#shuffles.0,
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
    /// What follows the name in a type: that of its tables, if it has any.
    pub(super) lifetime: TokenStream,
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
                lifetime: quote!(<'static>),
                fields: quote!(head: #head, tail: #tail, period: #period, middle: __ooo::Middle::#middle),
            }
        }
        Plan::Extremes(plan) => {
            let depth = number(plan.depth);
            let period = number(plan.period);
            Strategy {
                name: quote!(Extremes),
                lifetime: quote!(),
                fields: quote!(depth: #depth, period: #period),
            }
        }
        Plan::Runs(plan) => {
            let period = number(plan.period);
            let most = number(plan.most);
            let tracked = number(plan.tracked());
            let roles = Literal::byte_string(&encode_roles(&plan.roles));
            let sink = number(plan.sink.index());
            Strategy {
                name: quote!(Runs),
                lifetime: quote!(<'static>),
                fields: quote!(period: #period, most: #most, tracked: #tracked, roles: #roles, sink: #sink),
            }
        }
        Plan::Blocks(plan) => {
            let depth = number(plan.depth);
            let period = number(plan.period);
            Strategy {
                name: quote!(Blocks),
                lifetime: quote!(),
                fields: quote!(depth: #depth, period: #period),
            }
        }
        Plan::Intervals(plan) => {
            let block = plan.block;
            Strategy { name: quote!(Intervals), lifetime: quote!(), fields: quote!(block: #block) }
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
