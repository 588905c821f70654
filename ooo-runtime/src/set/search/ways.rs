//! Which states are worth resting in, and the ways out of them.

use alloc::vec::Vec;
use core::cell::LazyCell;

use crate::set::automaton::{Automaton, Bytes, Kind, Pattern, State};
use crate::set::filter::{PathFinder, Window};

/// The fewest bytes of a loop in which threads rest. ASCII without its line ends has more.
pub(super) const BROAD: usize = 120;

/// Nanoseconds a byte past which a loop's exits are too common to be worth finding.
const DEAR: f32 = 0.01;

/// The same, below which the filter for starts hardly notices them.
const CHEAP: f32 = 1e-4;

/// What keeps a thread in a state, and what takes it out.
pub(super) struct Ways {
    pub(super) bytes: Bytes,
    pub(super) exits: Vec<Window>,
    pub(super) leaves_by_a_stop: bool,
    pub(super) has_rare_exits: bool,
    /// Whether its pattern matches wherever a thread is in it.
    pub(super) is_matching: bool,
}

/// The states of a pattern that are worth resting in, ascending.
pub(super) fn of_pattern(
    automaton: &Automaton,
    finder: &mut PathFinder,
    pattern: Pattern,
) -> Vec<(State, Ways)> {
    finder.begin(automaton.states_of(pattern).len());
    let mut rests = Vec::new();
    let final_loop = LazyCell::new(|| final_loop(automaton, pattern));
    for state in automaton.states_of(pattern) {
        let Some(bytes) = broad_loop(automaton, state) else { continue };
        if Some(state) == *final_loop {
            let exits = Vec::new();
            rests.push((
                state,
                Ways {
                    bytes,
                    exits,
                    leaves_by_a_stop: false,
                    has_rare_exits: false,
                    is_matching: true,
                },
            ));
            continue;
        }
        let exits = finder.windows(state, |read| {
            let stays = read.to == state && bytes.includes(*automaton.bytes(read));
            stays || (!bytes).includes(*automaton.bytes(read))
        });
        let cost: f32 = exits.iter().map(Window::cost).sum();
        if cost < DEAR {
            let leaves_by_a_stop = !bytes.includes(finder.first_bytes(state));
            let has_rare_exits = cost < CHEAP;
            rests.push((
                state,
                Ways { bytes, exits, leaves_by_a_stop, has_rare_exits, is_matching: false },
            ));
        }
    }
    rests
}

/// The bytes that lead from a state straight back to it, if they are many.
fn broad_loop(automaton: &Automaton, state: State) -> Option<Bytes> {
    if automaton.kind(state) != Kind::Fork {
        return None;
    }
    let mut bytes = Bytes::default();
    for step in automaton.moves(state).iter().take(2) {
        for &read in automaton.reads(step.to).iter().filter(|read| read.to == state) {
            bytes = bytes | *automaton.bytes(read);
        }
    }
    (bytes.len() >= BROAD).then_some(bytes)
}

/// The fork of a loop such that the pattern matches just where a byte has led there, and from which a
/// thread can only come back. If that is a rest, no moving thread ever makes a match of the pattern.
fn final_loop(automaton: &Automaton, pattern: Pattern) -> Option<State> {
    let accepts = |state: State| automaton.kind(state) == Kind::Accept;
    let reads = |state: State| automaton.kind(state) == Kind::Read;
    let targets = |state: State| automaton.moves(state).iter().map(|step| step.to);
    let mut finals = automaton.states_of(pattern).filter(|&state| targets(state).any(accepts));
    let fork = finals.next()?;
    let start = automaton.start(pattern);
    if finals.next().is_some() || start == fork || accepts(start) {
        return None;
    }
    let comes_back = |state: State| reads(state) && targets(state).all(|to| to == fork);
    let only_loops =
        targets(fork).count() == 2 && targets(fork).all(|to| accepts(to) || comes_back(to));
    let mut silent = automaton.states_of(pattern).filter(|&state| !reads(state));
    let needs_a_byte = silent.all(|state| targets(state).all(|to| to != fork));
    (only_loops && needs_a_byte).then_some(fork)
}
