//! A machine and a plan, encoded as the byte tables that the runtime reads. Its `Machine`, `Table`,
//! `Hints` and strategy types document each layout, under the same field names.

mod filter;

use crate::machine::{Class, Machine, State};
use crate::plan::Role;
use crate::semigroup::Semigroup;

/// The fields of the runtime's `Machine` and `Hints`.
#[derive(Clone, Debug)]
#[expect(missing_docs, reason = "the runtime documents the layouts")]
pub struct Tables {
    pub alphabet: Option<[u8; 32]>,
    pub class_of: [u8; 256],
    pub samples: Vec<u8>,
    pub sets: Vec<u8>,
    pub next: Vec<u8>,
    pub answers: Vec<u8>,
    pub table: Option<ProductTables>,
    pub home: u16,
    pub resets: Vec<u8>,
    pub filter: Vec<u8>,
    pub image_starts: Vec<u8>,
    pub images: Vec<u8>,
}

/// The fields of the runtime's `Table`.
#[derive(Clone, Debug)]
#[expect(missing_docs, reason = "the runtime documents the layouts")]
pub struct ProductTables {
    pub stride: usize,
    pub products: Vec<u8>,
    pub maps: Vec<u8>,
    pub by_map: Vec<u8>,
}

impl Tables {
    /// Encodes a machine, with a multiplication table if its semigroup is small enough.
    pub fn new(machine: &Machine, semigroup: Option<&Semigroup>) -> Self {
        let alphabet = byte_set(machine, |_| true);
        let members = machine.classes().map(|class| byte_set(machine, |other| other == class));
        let bits = 0..machine.class_count().next_power_of_two().ilog2();
        let planes = bits.map(|bit| byte_set(machine, |class| class.0 >> bit & 1 == 1));
        let columns: Vec<_> = machine.classes().map(|class| machine.column(class)).collect();

        let images: Vec<_> = columns.iter().map(|column| image(column)).collect();
        let image_ends = images.iter().scan(0, |end, image| {
            *end += image.len() as u32;
            Some(*end)
        });
        let (home, filter) = filter::choose(machine);
        let table = semigroup.filter(|semigroup| semigroup.has_table()).map(ProductTables::new);
        // With a table, only skipping needs a single state to follow.
        let resets = if table.is_none() || !filter.is_empty() {
            resets(machine, &images)
        } else {
            Vec::new()
        };
        Self {
            alphabet: (alphabet != [u8::MAX; 32]).then_some(alphabet),
            class_of: std::array::from_fn(|letter| {
                machine.class_of(letter as u8).map_or(u8::MAX, |class| class.0)
            }),
            samples: machine.classes().filter_map(|class| machine.letters(class).next()).collect(),
            sets: members.chain(planes).flatten().collect(),
            next: shorts(columns.concat()),
            answers: shorts(
                machine
                    .states()
                    .map(|state| machine.answer(state).0 | u16::from(machine.is_sink(state)) << 15),
            ),
            table,
            home: home.0,
            resets,
            filter,
            image_starts: [0].into_iter().chain(image_ends).flat_map(u32::to_le_bytes).collect(),
            images: shorts(images.concat()),
        }
    }
}

fn image(column: &[u16]) -> Vec<u16> {
    let mut seen = vec![false; column.len()];
    column
        .iter()
        .copied()
        .filter(|&state| !std::mem::replace(&mut seen[usize::from(state)], true))
        .collect()
}

fn resets(machine: &Machine, images: &[Vec<u16>]) -> Vec<u8> {
    const SEVERAL: u16 = u16::MAX;
    let is_sink: Vec<_> = machine.states().map(|state| machine.is_sink(state)).collect();
    let reset = |image: &[u16], class| {
        let targets = image.iter().map(|&state| machine.next(State(state), class));
        let mut live = targets.filter(|state| !is_sink[state.index()]);
        let only = live.next().unwrap_or(machine.next(State(image[0]), class));
        if live.all(|state| state == only) { only.0 } else { SEVERAL }
    };
    let resets: Vec<_> = images
        .iter()
        .flat_map(|image| machine.classes().map(|class| reset(image, class)))
        .collect();
    // Two letters that doom every state say nothing of the words that are likely.
    let is_useful = |&state: &u16| state != SEVERAL && !is_sink[usize::from(state)];
    if resets.iter().any(is_useful) { shorts(resets) } else { Vec::new() }
}

impl ProductTables {
    fn new(semigroup: &Semigroup) -> Self {
        let stride = semigroup.size().max(16);
        let mut products = vec![0; stride * stride];
        for (row, known) in
            products.chunks_mut(stride).zip(semigroup.table().chunks(semigroup.size()))
        {
            row.iter_mut().zip(known).for_each(|(cell, product)| *cell = product.0 as u8);
        }
        let mut by_map: Vec<_> = semigroup.elements().collect();
        by_map.sort_by_key(|&element| semigroup.map(element));
        Self {
            stride,
            products,
            maps: shorts(semigroup.elements().flat_map(|element| semigroup.map(element)).copied()),
            by_map: by_map.into_iter().map(|element| element.0 as u8).collect(),
        }
    }
}

/// The `rules`, `forbids` and `lanes_of` of the runtime's `Middle::Flag`.
pub fn encode_rules(machine: &Machine, rules: &[Vec<Class>], rule_of: &[u8]) -> [Vec<u8>; 3] {
    let sets = rules.iter().flat_map(|rule| byte_set(machine, |class| rule.contains(&class)));
    // The runtime reads 16 bytes from the one that holds any lane.
    let row = |rule: usize| {
        let has_rule =
            move |lane: usize| u8::from(usize::from(rule_of[lane % rule_of.len()]) == rule);
        (0..rule_of.len() / 8 + 16)
            .map(move |byte| (0..8).fold(0, |bits, bit| bits | has_rule(8 * byte + bit) << bit))
    };
    let forbids = |&rule: &u8| {
        machine.classes().map(move |class| u8::from(rules[usize::from(rule)].contains(&class)))
    };
    [
        sets.collect(),
        rule_of.iter().flat_map(forbids).collect(),
        (0..rules.len()).flat_map(row).collect(),
    ]
}

/// The `roles` of the runtime's `Runs`.
pub fn encode_roles(roles: &[Role]) -> Vec<u8> {
    let mut cells = 0..;
    shorts(roles.iter().filter_map(|role| match role {
        Role::Tracked => cells.next(),
        Role::Forbidden => Some(0xfffe),
        Role::Filler => Some(0xffff),
    }))
}

fn byte_set(machine: &Machine, includes: impl Fn(Class) -> bool) -> [u8; 32] {
    let mut set = [0; 32];
    for letter in (0..=u8::MAX).filter(|&letter| machine.class_of(letter).is_some_and(&includes)) {
        set[usize::from(letter & 15 | letter >> 7 << 4)] |= 1 << (letter >> 4 & 7);
    }
    set
}

fn shorts(numbers: impl IntoIterator<Item = u16>) -> Vec<u8> {
    let mut bytes = Vec::new();
    for number in numbers {
        bytes.push(number as u8);
        bytes.push((number >> 8) as u8);
    }
    bytes
}
