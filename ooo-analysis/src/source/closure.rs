//! Follows the empty moves of a Thompson automaton, to find the moves on bytes that come next.

use regex_automata::nfa::thompson::{NFA, State as Node, Transition};
use regex_automata::util::look::Look;
use regex_automata::util::primitives::StateID;

use crate::budget::{Budget, Exhausted};

/// The steps that a node takes, those that a move takes, and those that each of its columns adds.
const NODE_COST: usize = 12;
const MOVE_COST: usize = 8;
const COLUMN_COST: usize = 2;

/// The bytes on either side of a position, which are all that an assertion sees. `None` is an end
/// of the word.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Around {
    pub(super) before: Option<u8>,
    pub(super) after: Option<u8>,
}

/// What some nodes lead to without reading a byte.
pub(super) struct Closure<'a> {
    nfa: &'a NFA,
    /// Whether a match ends here.
    pub(super) matches: bool,
    /// For each column, the nodes to which its bytes lead.
    pub(super) targets: Vec<Vec<u32>>,
    /// For each node, the last round that visited it.
    visited: Box<[u64]>,
    round: u64,
}

impl<'a> Closure<'a> {
    pub(super) fn new(nfa: &'a NFA) -> Self {
        Self {
            nfa,
            matches: false,
            targets: vec![Vec::new(); column_count(nfa)],
            visited: vec![0; nfa.states().len()].into(),
            round: 0,
        }
    }

    /// Becomes the closure of `nodes`, without the nodes that `known` has visited.
    pub(super) fn follow(
        &mut self,
        nodes: &[u32],
        around: Around,
        known: Option<&Self>,
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        self.matches = false;
        self.round += 1;
        for targets in &mut self.targets {
            targets.clear();
        }
        let mut pending: Vec<_> =
            nodes.iter().map(|&node| StateID::new_unchecked(node as usize)).collect();
        while let Some(id) = pending.pop() {
            budget.spend(NODE_COST)?;
            let index = id.as_usize();
            if self.has_visited(index) || matches!(known, Some(known) if known.has_visited(index)) {
                continue;
            }
            self.visited[index] = self.round;
            match self.nfa.state(id) {
                Node::ByteRange { trans } => self.add_move(trans, budget)?,
                Node::Sparse(sparse) => {
                    for transition in &sparse.transitions {
                        self.add_move(transition, budget)?;
                    }
                }
                Node::Dense(dense) => {
                    for byte in 0..=u8::MAX {
                        if let Some(next) = dense.matches_byte(byte) {
                            self.add_move(&Transition { start: byte, end: byte, next }, budget)?;
                        }
                    }
                }
                Node::Look { look, next } if self.holds(*look, around) => pending.push(*next),
                Node::Union { alternates } => pending.extend_from_slice(alternates),
                Node::BinaryUnion { alt1, alt2 } => pending.extend([*alt1, *alt2]),
                Node::Capture { next, .. } => pending.push(*next),
                Node::Match { .. } => self.matches = true,
                Node::Look { .. } | Node::Fail => {}
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn has_visited(&self, node: usize) -> bool {
        self.visited[node] == self.round
    }

    fn holds(&self, look: Look, around: Around) -> bool {
        let matcher = self.nfa.look_matcher();
        match (around.before, around.after) {
            (Some(before), Some(after)) => matcher.matches(look, &[before, after], 1),
            (Some(before), None) => matcher.matches(look, &[before], 1),
            (None, after) => matcher.matches(look, after.as_slice(), 0),
        }
    }

    /// Columns are ranges of bytes, in order, so a range of bytes is a range of columns.
    fn add_move(&mut self, transition: &Transition, budget: &mut Budget) -> Result<(), Exhausted> {
        let columns = column(self.nfa, transition.start)..=column(self.nfa, transition.end);
        let next = transition.next.as_u32();
        let columns = &mut self.targets[columns];
        budget.spend(MOVE_COST + COLUMN_COST * columns.len())?;
        for targets in columns {
            targets.push(next);
        }
        Ok(())
    }
}

/// The number of columns, in each of which are bytes that no node tells apart.
pub(super) fn column_count(nfa: &NFA) -> usize {
    // The last of regex-automata's classes is the end of the input.
    nfa.byte_classes().alphabet_len() - 1
}

pub(super) fn column(nfa: &NFA, byte: u8) -> usize {
    nfa.byte_classes().get(byte).into()
}
