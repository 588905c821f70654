//! Families of machines: all the small ones, and random larger ones.

use std::collections::HashSet;

use ooo_analysis::{Answer, Draft, Machine, Pattern, Source, Table};

use crate::dice::Dice;

/// A whole-word pattern over `alphabet`.
pub fn over(pattern: &str, alphabet: &str) -> Pattern {
    Pattern { alphabet: Some(alphabet.into()), ..Pattern::new(pattern) }
}

/// Every sequence of `len` numbers below `base`.
pub fn sequences(base: usize, len: usize) -> impl Iterator<Item = Vec<usize>> {
    (0..base.pow(len as u32))
        .map(move |code| (0..len).map(|place| code / base.pow(place as u32) % base).collect())
}

fn named(prefix: &str, count: usize) -> Vec<String> {
    (0..count).map(|index| format!("{prefix}{index}")).collect()
}

/// Every language over the letters 0 and 1 whose minimal machine has `states` states.
pub fn two_letter_languages(states: usize) -> Vec<Machine> {
    let mut seen = HashSet::new();
    let drafts = sequences(states, 2 * states).flat_map(|targets| {
        sequences(2, states).map(move |accepts| Draft {
            column_of: vec![Some(0), Some(1)],
            rows: targets.chunks(2).map(|row| vec![row[0] as u16, row[1] as u16]).collect(),
            answers: accepts.into_iter().map(|accept| Answer(accept as u16)).collect(),
            start: 0,
        })
    });
    let machines = drafts.map(|draft| Machine::new(&draft));
    machines
        .filter(|machine| machine.state_count() == states && seen.insert(machine.clone()))
        .collect()
}

/// Every associative table on `order` labelled elements, found by backtracking.
pub fn semigroups(order: usize) -> Vec<Table> {
    fn extend(order: usize, cells: &mut Vec<u8>, found: &mut Vec<Table>) {
        let times = |x: Option<u8>, y: Option<u8>| {
            cells.get(usize::from(x?) * order + usize::from(y?)).copied()
        };
        let elements = || (0..order as u8).map(Some);
        let agree = |x, y, z| {
            times(times(x, y), z)
                .zip(times(x, times(y, z)))
                .is_none_or(|(left, right)| left == right)
        };
        if !elements().all(|x| elements().all(|y| elements().all(|z| agree(x, y, z)))) {
            return;
        }
        if cells.len() == order * order {
            return found
                .push(Table::new(named("e", order), cells.clone()).expect("it is associative"));
        }
        for product in 0..order as u8 {
            cells.push(product);
            extend(order, cells, found);
            cells.pop();
        }
    }
    let mut found = Vec::new();
    extend(order, &mut Vec::new(), &mut found);
    found
}

/// A random machine with every state its own answer. With `forwards`, no move leads back, which
/// makes small regimes likely.
pub fn random_machine(dice: &mut Dice, states: usize, letters: usize, forwards: bool) -> Source {
    let target = |dice: &mut Dice, from: usize| match forwards {
        true if dice.one_in(2) => from,
        true if dice.one_in(2) => states - 1,
        true => from + dice.below(states - from),
        false => dice.below(states),
    };
    let rows =
        (0..states).map(|from| (0..letters).map(|_| target(dice, from) as u16).collect()).collect();
    Source::from_transitions(named("s", states), named("l", letters), rows)
}
