//! A set's nondeterministic automaton. Each pattern has a range of states to itself.

mod bytes;
mod components;
mod load;
mod look;
mod walk;

pub(crate) use bytes::Bytes;
pub(crate) use components::Components;
pub(crate) use look::{Look, Side};
pub(crate) use walk::Walker;

use alloc::vec::Vec;
use core::ops::Range;

/// A state's number within the set.
pub(crate) type State = u32;

/// A pattern's number.
pub(crate) type Pattern = u32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    /// A match ends here.
    Accept,
    /// Its moves read nothing.
    Fork,
    /// Each of its moves reads a byte of a set.
    Read,
    /// Its move reads nothing, and is open if the assertion holds.
    Look(Look),
}

#[derive(Clone, Copy)]
pub(crate) struct Move {
    /// The number of the bytes that it reads, if it leaves a `Read`.
    pub(crate) set: u32,
    pub(crate) to: State,
}

struct Node {
    kind: Kind,
    pattern: Pattern,
    moves: Range<u32>,
}

struct Entry {
    states: Range<State>,
    start: State,
}

/// What a set promises, beside its patterns.
#[derive(Clone, Copy)]
pub(crate) struct Options {
    pub(crate) once: bool,
    pub(crate) match_limit: u64,
    /// The most bytes that a piece keeps.
    pub(crate) head: usize,
}

pub(crate) struct Automaton {
    pub(crate) options: Options,
    sets: Vec<Bytes>,
    patterns: Vec<Entry>,
    nodes: Vec<Node>,
    moves: Vec<Move>,
}

impl Automaton {
    pub(crate) fn patterns(&self) -> Range<Pattern> {
        0..self.patterns.len() as Pattern
    }

    pub(crate) fn states(&self) -> Range<State> {
        0..self.nodes.len() as State
    }

    pub(crate) fn states_of(&self, pattern: Pattern) -> Range<State> {
        self.patterns[pattern as usize].states.clone()
    }

    pub(crate) fn start(&self, pattern: Pattern) -> State {
        self.patterns[pattern as usize].start
    }

    #[inline]
    pub(crate) fn pattern_of(&self, state: State) -> Pattern {
        self.nodes[state as usize].pattern
    }

    #[inline]
    pub(crate) fn kind(&self, state: State) -> Kind {
        self.nodes[state as usize].kind
    }

    #[inline]
    pub(crate) fn moves(&self, state: State) -> &[Move] {
        let moves = &self.nodes[state as usize].moves;
        &self.moves[moves.start as usize..moves.end as usize]
    }

    /// The state's moves, if they read a byte.
    pub(crate) fn reads(&self, state: State) -> &[Move] {
        if self.kind(state) == Kind::Read { self.moves(state) } else { &[] }
    }

    /// The bytes that a move from a `Read` reads.
    #[inline]
    pub(crate) fn bytes(&self, read: Move) -> &Bytes {
        &self.sets[read.set as usize]
    }

    pub(crate) fn sets(&self) -> &[Bytes] {
        &self.sets
    }
}
