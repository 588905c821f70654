//! Finds whether the last three letters tell a machine's state, as they do in UTF-8.
//!
//! The guess reads those letters from the home state, and starts afresh where it would reach a
//! sink. It is kept only if it is right for every run that reaches none.

use std::collections::BTreeSet;

use crate::machine::{Class, Machine, State};

/// How many letters the runtime guesses from.
const LETTERS: usize = 3;

/// The steps that two vectors hold.
const STEPS: usize = 128;

/// Marks a step that really leads to a sink.
const ENDS: u8 = 1 << 7;

/// The runtime's `Hints::guesses`.
pub(super) fn table(machine: &Machine, home: State) -> Vec<u8> {
    let classes = machine.class_count();
    if machine.state_count() * classes > STEPS || !is_always_right(machine, home) {
        return Vec::new();
    }
    let mut steps = Vec::new();
    for state in machine.states() {
        for class in machine.classes() {
            let row = (guess(machine, home, state, class).index() * classes) as u8;
            steps.push(if machine.is_sink(machine.next(state, class)) { row | ENDS } else { row });
        }
    }
    steps.resize(STEPS, 0);
    steps
}

fn guess(machine: &Machine, home: State, state: State, class: Class) -> State {
    let targets = [machine.next(state, class), machine.next(home, class)];
    targets.into_iter().find(|&target| !machine.is_sink(target)).unwrap_or(home)
}

fn is_always_right(machine: &Machine, home: State) -> bool {
    let mut pairs: BTreeSet<_> = machine.states().map(|state| (state, home)).collect();
    for _ in 0..LETTERS {
        let mut later = BTreeSet::new();
        for (state, guessed) in pairs {
            for class in machine.classes() {
                let target = machine.next(state, class);
                if !machine.is_sink(target) {
                    later.insert((target, guess(machine, home, guessed, class)));
                }
            }
        }
        pairs = later;
    }
    !pairs.is_empty() && pairs.iter().all(|(state, guessed)| state == guessed)
}
