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
        let (mut tails, mut sets) = (vec![None; nfa.states().len()], Interner::new());
        let mut matches = vec![false; tails.len()];
        for (id, node) in nfa.states().iter().enumerate().rev() {
            let is_match = |next: &StateID| matches[next.as_usize()];
            let mut tail = |moves: &[Transition]| {
                let next = moves
                    .first()
                    .filter(|first| moves.iter().all(|other| other.next == first.next))?
                    .next;
                let set = sets.intern(
                    &moves.iter().flat_map(|range| [range.start, range.end]).collect::<Vec<_>>(),
                );
                let rest = tails[next.as_usize()]
                    .filter(|rest: &Tail| rest.set == set)
                    .map(|rest| rest.bytes_left);
                Some(Tail { set, bytes_left: 1 + rest.or(is_match(&next).then_some(0))? })
            };
            (matches[id], tails[id]) = match node {
                Node::Match { .. } => (true, None),
                Node::Union { alternates } => (alternates.iter().any(is_match), None),
                Node::BinaryUnion { alt1, alt2 } => (is_match(alt1) || is_match(alt2), None),
                Node::ByteRange { trans } => (false, tail(&[*trans])),
                Node::Sparse(sparse) => (false, tail(&sparse.transitions)),
                _ => (false, None),
            };
        }
        Self(tails)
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
