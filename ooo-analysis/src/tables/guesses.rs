//! Finds whether the last three letters tell a machine's state, as they do in UTF-8.
//!
//! A guess reads those letters from the home state, and makes up a step wherever it would reach a
//! sink. It is kept only if it is right for every run that reaches none.

use std::collections::BTreeSet;

use super::rows::ROW_LEN;
use crate::machine::{Class, Machine, State};

/// How many letters the runtime guesses from.
const LETTERS: usize = 3;

/// The steps that two wide vectors hold.
const STEPS: usize = 128;

/// Marks a step that really leads to a sink.
const ENDS: u8 = 1 << 7;

/// The most maps that classes share, and the most kinds of state, with narrow vectors.
const MOST_MAPS: usize = 4;
const MOST_KINDS: usize = 8;

/// The runtime's `Hints::guesses`. A step that is made up starts afresh from home.
pub(super) fn wide_table(machine: &Machine, home: State) -> Vec<u8> {
    let guess = |state, class| {
        live_step(machine, state, class).or(live_step(machine, home, class)).unwrap_or(home)
    };
    let classes = machine.class_count();
    if machine.state_count() * classes > STEPS || !is_always_right(machine, home, guess) {
        return Vec::new();
    }
    let mut steps = Vec::new();
    for state in machine.states() {
        for class in machine.classes() {
            let row = (guess(state, class).index() * classes) as u8;
            steps.push(if live_step(machine, state, class).is_none() { row | ENDS } else { row });
        }
    }
    steps.resize(STEPS, 0);
    steps
}

/// The runtime's `Hints::narrow_guesses`.
pub(super) fn narrow_table(machine: &Machine, home: State) -> Vec<u8> {
    if machine.state_count() > ROW_LEN || machine.class_count() > ROW_LEN {
        return Vec::new();
    }
    let steps = SharedSteps::of(machine, home);
    let Some([kinds, refusals]) = kinds_and_refusals(machine) else { return Vec::new() };
    let guess = |state, class| steps.guess(state, class);
    if steps.maps.len() > MOST_MAPS || !is_always_right(machine, home, guess) {
        return Vec::new();
    }
    let mut rows = vec![
        machine.classes().map(|class| guess(home, class).0 as u8).collect(),
        steps.moves.iter().map(|each| each.map_number()).collect(),
        kinds,
        refusals,
    ];
    for map in &steps.maps {
        rows.push(map.iter().map(|target| target.unwrap_or(home).0 as u8).collect());
    }
    for row in &mut rows {
        row.resize(ROW_LEN, 0);
    }
    rows.concat()
}

/// Where a class leads, unless that is a sink.
fn live_step(machine: &Machine, state: State, class: Class) -> Option<State> {
    Some(machine.next(state, class)).filter(|&target| !machine.is_sink(target))
}

fn is_always_right(machine: &Machine, home: State, guess: impl Fn(State, Class) -> State) -> bool {
    let mut pairs: BTreeSet<_> = machine.states().map(|state| (state, home)).collect();
    for _ in 0..LETTERS {
        let mut later = BTreeSet::new();
        for (state, guessed) in pairs {
            for class in machine.classes() {
                if let Some(target) = live_step(machine, state, class) {
                    later.insert((target, guess(guessed, class)));
                }
            }
        }
        pairs = later;
    }
    !pairs.is_empty() && pairs.iter().all(|(state, guessed)| state == guessed)
}

/// What a class does to a guess.
#[derive(Clone, Copy)]
enum Move {
    To(State),
    ByMap(usize),
}

impl Move {
    fn map_number(self) -> u8 {
        match self {
            Self::To(_) => 0,
            Self::ByMap(index) => 1 + index as u8,
        }
    }
}

/// The steps that lead to no sink. Classes share a map if they agree wherever both have such a step.
struct SharedSteps {
    home: State,
    /// For each class.
    moves: Vec<Move>,
    maps: Vec<Vec<Option<State>>>,
}

impl SharedSteps {
    fn of(machine: &Machine, home: State) -> Self {
        let mut steps = Self { home, moves: Vec::new(), maps: Vec::new() };
        for class in machine.classes() {
            let map: Vec<_> =
                machine.states().map(|state| live_step(machine, state, class)).collect();
            let first = map.iter().flatten().next().copied().unwrap_or(home);
            let is_constant = map.iter().flatten().all(|&target| target == first);
            let next = if is_constant { Move::To(first) } else { Move::ByMap(steps.share(map)) };
            steps.moves.push(next);
        }
        steps
    }

    /// Gives the index of a map that now has these steps.
    fn share(&mut self, map: Vec<Option<State>>) -> usize {
        for (index, shared) in self.maps.iter_mut().enumerate() {
            if shared.iter().zip(&map).all(|(ours, theirs)| ours.or(*theirs) == theirs.or(*ours)) {
                for (ours, theirs) in shared.iter_mut().zip(map) {
                    *ours = ours.or(theirs);
                }
                return index;
            }
        }
        self.maps.push(map);
        self.maps.len() - 1
    }

    fn guess(&self, state: State, class: Class) -> State {
        match self.moves[class.index()] {
            Move::To(target) => target,
            Move::ByMap(index) => self.maps[index][state.index()].unwrap_or(self.home),
        }
    }
}

/// For each state the bit of its kind, and for each class the kinds that it leads to a sink.
fn kinds_and_refusals(machine: &Machine) -> Option<[Vec<u8>; 2]> {
    let mut kinds: Vec<Vec<Class>> = Vec::new();
    let mut bits = Vec::new();
    let mut refusals = vec![0; machine.class_count()];
    for state in machine.states() {
        let is_refused = |&class: &Class| live_step(machine, state, class).is_none();
        let refused: Vec<_> = machine.classes().filter(is_refused).collect();
        // No guess is a sink.
        if machine.is_sink(state) || refused.is_empty() {
            bits.push(0);
            continue;
        }
        let kind = kinds.iter().take_while(|known| **known != refused).count();
        if kind == MOST_KINDS {
            return None;
        }
        bits.push(1 << kind);
        for class in &refused {
            refusals[class.index()] |= 1 << kind;
        }
        if kind == kinds.len() {
            kinds.push(refused);
        }
    }
    Some([bits, refusals])
}
