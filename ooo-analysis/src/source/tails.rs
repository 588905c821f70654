//! Keeps a search for a token, such as `AIza[\w-]{35}`, from taking exponentially many subsets.
//!
//! When the prefix can occur inside the repetition, many attempts can be under way at once. But a
//! search ends at its first match, so among attempts that need only more bytes of one set, the one
//! that needs fewest makes the others pointless.

use regex_automata::nfa::thompson::{NFA, State as Node, Transition};
use regex_automata::util::primitives::StateID;

use crate::interner::Interner;

/// Some number of bytes from one set leads to a match, and nothing else does.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Tail {
    set: usize,
    bytes_left: usize,
}

/// The tail of each node that has one.
#[derive(Default)]
pub(super) struct Tails(Vec<Option<Tail>>);

impl Tails {
    /// One pass from the back, since nodes nearly always come before those they lead to.
    pub(super) fn new(nfa: &NFA) -> Self {
        let mut tails = Self(vec![None; nfa.states().len()]);
        let mut matches = vec![false; nfa.states().len()];
        let mut sets = Interner::new();
        for (id, node) in nfa.states().iter().enumerate().rev() {
            let is_match = |next: &StateID| matches[next.as_usize()];
            match node {
                Node::Match { .. } => matches[id] = true,
                Node::Union { alternates } => matches[id] = alternates.iter().any(is_match),
                Node::BinaryUnion { alt1, alt2 } => matches[id] = is_match(alt1) || is_match(alt2),
                Node::ByteRange { trans } => {
                    tails.0[id] = tails.before(&[*trans], &matches, &mut sets)
                }
                Node::Sparse(sparse) => {
                    tails.0[id] = tails.before(&sparse.transitions, &matches, &mut sets)
                }
                _ => {}
            }
        }
        tails
    }

    /// The tail of a node with these moves: they all lead to a match, or all to one node whose
    /// tail has the same set.
    fn before(
        &self,
        moves: &[Transition],
        matches: &[bool],
        sets: &mut Interner<u8>,
    ) -> Option<Tail> {
        let next = moves.first()?.next;
        if moves.iter().any(|other| other.next != next) {
            return None;
        }
        let ranges: Vec<_> = moves.iter().flat_map(|range| [range.start, range.end]).collect();
        let set = sets.intern(&ranges);
        match self.0[next.as_usize()] {
            Some(rest) if rest.set == set => Some(Tail { set, bytes_left: rest.bytes_left + 1 }),
            _ if matches[next.as_usize()] => Some(Tail { set, bytes_left: 1 }),
            _ => None,
        }
    }

    /// Drops the nodes that another makes pointless.
    pub(super) fn prune(&self, nodes: &mut Vec<u32>) {
        let tail = |node: &u32| *self.0.get(*node as usize)?;
        let mut nearest: Vec<_> = nodes.iter().filter_map(tail).collect();
        if nearest.len() > 1 {
            nearest.sort_unstable();
            nearest.dedup_by_key(|tail| tail.set);
            nodes.retain(|node| tail(node).is_none_or(|tail| nearest.binary_search(&tail).is_ok()));
        }
    }
}
