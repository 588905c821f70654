//! The subset construction, over regex-automata's Thompson automaton.
//!
//! That crate's own determinisers limit memory but not work, and report matches a byte late. This
//! one counts steps, so that any pattern is done or refused within seconds, on every machine alike.

use regex_automata::nfa::thompson::{NFA, State as Node, Transition};
use regex_automata::util::primitives::StateID;
use regex_syntax::is_word_byte;

use super::tails::Tails;
use super::{Pattern, PatternError};
use crate::budget::{Budget, Exhausted};
use crate::interner::Interner;
use crate::machine::{Answer, Draft};

/// The most states before minimising, which often removes most of them.
pub(super) const SUBSET_LIMIT: usize = 40_000;

/// The key of the state that a search is in once it has seen a match. Every other key is the byte
/// before, as `Subsets::context` gives it, and then the nodes reached by that byte.
const MATCHED: &[u32] = &[];

/// The byte before the first.
const NO_BYTE: u32 = 256;

pub(super) fn determinise(nfa: &NFA, pattern: &Pattern) -> Result<Draft, PatternError> {
    let mut subsets = Subsets::new(nfa, pattern);
    let (mut rows, mut answers) = (Vec::new(), Vec::new());
    while rows.len() < subsets.keys.len() {
        let (row, accepts) =
            subsets.expand(rows.len()).map_err(|Exhausted| PatternError::TooManySteps)?;
        if subsets.keys.len() > SUBSET_LIMIT {
            return Err(PatternError::TooManySubsets);
        }
        rows.push(row);
        answers.push(Answer(accepts.into()));
    }
    let column = |byte| {
        pattern
            .alphabet
            .as_ref()
            .is_none_or(|bytes| bytes.contains(&byte))
            .then(|| subsets.column(byte))
    };
    Ok(Draft { column_of: (0..=u8::MAX).map(column).collect(), rows, answers, start: 0 })
}

struct Subsets<'a> {
    nfa: &'a NFA,
    search: bool,
    /// Empty unless this is a search.
    tails: Tails,
    /// The alphabet's columns, grouped by what an assertion can see of them.
    contexts: Vec<(u8, Vec<usize>)>,
    keys: Interner<u32>,
    budget: Budget,
    /// For each node, the last closure that visited it.
    visited: Vec<u64>,
    closures: u64,
    /// For each column, the key being built.
    targets: Vec<Vec<u32>>,
}

impl<'a> Subsets<'a> {
    fn new(nfa: &'a NFA, pattern: &Pattern) -> Self {
        let mut subsets = Self {
            nfa,
            search: pattern.search,
            tails: if pattern.search { Tails::new(nfa) } else { Tails::default() },
            contexts: Vec::new(),
            keys: Interner::new(),
            budget: Budget::new(200_000_000),
            visited: vec![0; nfa.states().len()],
            closures: 0,
            targets: vec![Vec::new(); nfa.byte_classes().alphabet_len() - 1],
        };
        let bytes = pattern.alphabet.clone().unwrap_or_else(|| (0..=u8::MAX).collect());
        let mut columns: Vec<_> =
            bytes.into_iter().map(|byte| (subsets.context(byte), subsets.column(byte))).collect();
        columns.sort_unstable();
        columns.dedup();
        let group =
            |same: &[(u8, usize)]| (same[0].0, same.iter().map(|&(_, column)| column).collect());
        subsets.contexts = columns.chunk_by(|a, b| a.0 == b.0).map(group).collect();
        subsets.keys.intern(&[NO_BYTE, nfa.start_anchored().as_u32()]);
        subsets
    }

    fn column(&self, byte: u8) -> usize {
        self.nfa.byte_classes().get(byte).into()
    }

    /// One byte for all those that the pattern's assertions treat alike.
    fn context(&self, byte: u8) -> u8 {
        let looks = self.nfa.look_set_any();
        match byte {
            b'\n' if looks.contains_anchor_line() => byte,
            b'\r' if looks.contains_anchor_crlf() => byte,
            _ if looks.contains_word() && is_word_byte(byte) => b'a',
            _ => b' ',
        }
    }

    /// Where each column leads from a state, and whether the state accepts.
    fn expand(&mut self, state: usize) -> Result<(Vec<u16>, bool), Exhausted> {
        let mut row = vec![state as u16; self.targets.len()];
        let key = self.keys.row(state).to_vec();
        if key == MATCHED {
            return Ok((row, true));
        }
        let mut matches = false;
        for context in 0..self.contexts.len() {
            let byte = self.contexts[context].0;
            self.budget.spend(8 * row.len())?;
            self.targets.iter_mut().for_each(Vec::clear);
            matches = self.close(&key, Some(byte))?;

            let mut previous: Option<usize> = None;
            for &column in &self.contexts[context].1 {
                let same =
                    previous.filter(|&previous| self.targets[previous] == self.targets[column]);
                row[column] = if let Some(same) = same {
                    row[same]
                } else if matches && self.search {
                    self.keys.intern(MATCHED) as u16
                } else {
                    let mut key = self.targets[column].clone();
                    self.budget.spend(64 + 2 * key.len() * (key.len() + 4).ilog2() as usize)?;
                    self.tails.prune(&mut key);
                    key.sort_unstable();
                    key.dedup();
                    key.insert(0, byte.into());
                    self.keys.intern(&key) as u16
                };
                previous = Some(column);
            }
        }
        // Only an assertion can tell the end of the word from another byte.
        Ok((
            row,
            if self.nfa.look_set_any().is_empty() { matches } else { self.close(&key, None)? },
        ))
    }

    /// Follows empty moves from a key's nodes, given the byte that comes next. Adds the moves on
    /// bytes to `targets`, and tells whether a match ends here.
    fn close(&mut self, key: &[u32], next: Option<u8>) -> Result<bool, Exhausted> {
        let (nfa, before) = (self.nfa, u8::try_from(key[0]).ok());
        let around: Vec<u8> = before.into_iter().chain(next).collect();
        let mut pending: Vec<_> =
            key[1..].iter().map(|&node| StateID::new_unchecked(node as usize)).collect();
        pending.extend(self.search.then(|| nfa.start_anchored()));
        self.closures += 1;

        let mut matches = false;
        while let Some(id) = pending.pop() {
            self.budget.spend(12)?;
            if std::mem::replace(&mut self.visited[id.as_usize()], self.closures) == self.closures {
                continue;
            }
            match nfa.state(id) {
                Node::ByteRange { trans } => self.add_move(trans)?,
                Node::Sparse(sparse) => {
                    sparse.transitions.iter().try_for_each(|trans| self.add_move(trans))?
                }
                Node::Dense(dense) => (0..=u8::MAX)
                    .filter_map(|byte| {
                        Some(Transition { start: byte, end: byte, next: dense.matches_byte(byte)? })
                    })
                    .try_for_each(|trans| self.add_move(&trans))?,
                Node::Look { look, next } => {
                    let holds = nfa.look_matcher().matches(*look, &around, before.is_some().into());
                    pending.extend(holds.then_some(*next));
                }
                Node::Union { alternates } => pending.extend_from_slice(alternates),
                Node::BinaryUnion { alt1, alt2 } => pending.extend([*alt1, *alt2]),
                Node::Capture { next, .. } => pending.push(*next),
                Node::Match { .. } => matches = true,
                Node::Fail => {}
            }
        }
        Ok(matches)
    }

    /// Columns are ranges of bytes, in order, so a range of bytes is a range of columns.
    fn add_move(&mut self, transition: &Transition) -> Result<(), Exhausted> {
        let (columns, next) =
            (self.column(transition.start)..=self.column(transition.end), transition.next.as_u32());
        let targets = &mut self.targets[columns];
        targets.iter_mut().for_each(|target| target.push(next));
        self.budget.spend(8 + 2 * targets.len())
    }
}
