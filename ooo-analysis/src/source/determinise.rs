//! The subset construction, over regex-automata's Thompson automaton.
//!
//! That crate's own determinisers limit memory but not work, and report matches a byte late. This
//! one counts steps, so that any pattern is done or refused within seconds, on every machine alike.
//!
//! A search starts a fresh attempt at every position. For a list of keywords that is most of every
//! subset, so what it adds is worked out once, and each state pays only for the attempts under way.

use regex_automata::nfa::thompson::NFA;
use regex_syntax::is_word_byte;

use super::closure::{Around, Closure, column, column_count};
use super::error::{PatternError, SUBSET_LIMIT};
use super::tails::Tails;
use crate::budget::{Budget, Exhausted};
use crate::interner::Interner;
use crate::machine::{Answer, Draft};

const STEPS: u64 = 200_000_000;

/// The steps that each column of a row takes, and those of looking up a key, beside its nodes.
const COLUMN_COST: usize = 8;
const LOOKUP_COST: usize = 64;

/// The key of the state that a search is in once it has seen a match. Every other key is the byte
/// before, as `context` gives it, and then the nodes reached by that byte.
const MATCHED: &[u32] = &[];

/// The byte before the first.
const NO_BYTE: u32 = 256;

pub(super) fn determinise(
    nfa: &NFA,
    search: bool,
    alphabet: Option<&[u8]>,
) -> Result<Draft, PatternError> {
    let mut column_of = Vec::new();
    for byte in 0..=u8::MAX {
        let may_occur = alphabet.is_none_or(|bytes| bytes.contains(&byte));
        column_of.push(if may_occur { Some(column(nfa, byte)) } else { None });
    }
    let contexts = contexts(nfa, &column_of);

    let mut subsets = Subsets::new(nfa, search);
    let mut draft = Draft { column_of, rows: Vec::new(), answers: Vec::new(), start: 0 };
    while draft.rows.len() < subsets.keys.len() {
        let Expanded { row, accepts } = subsets
            .expand(draft.rows.len(), &contexts)
            .map_err(|Exhausted| PatternError::TooManySteps)?;
        if subsets.keys.len() > SUBSET_LIMIT {
            return Err(PatternError::TooManySubsets);
        }
        draft.rows.push(row);
        draft.answers.push(Answer(accepts.into()));
    }
    Ok(draft)
}

/// The columns that the pattern's assertions treat alike.
struct Context {
    /// What an assertion is shown in their place.
    byte: u8,
    columns: Vec<usize>,
}

fn contexts(nfa: &NFA, column_of: &[Option<usize>]) -> Vec<Context> {
    let mut contexts: Vec<Context> = Vec::new();
    for (byte, &column) in (0..=u8::MAX).zip(column_of) {
        let Some(column) = column else { continue };
        let byte = context(nfa, byte);
        match contexts.iter_mut().find(|context| context.byte == byte) {
            Some(context) if context.columns.contains(&column) => {}
            Some(context) => context.columns.push(column),
            None => contexts.push(Context { byte, columns: vec![column] }),
        }
    }
    contexts.sort_by_key(|context| context.byte);
    contexts
}

/// One byte for all those that the pattern's assertions treat alike.
fn context(nfa: &NFA, byte: u8) -> u8 {
    let looks = nfa.look_set_any();
    match byte {
        b'\n' if looks.contains_anchor_line() => byte,
        b'\r' if looks.contains_anchor_crlf() => byte,
        _ if looks.contains_word() && is_word_byte(byte) => b'a',
        _ => b' ',
    }
}

/// One state of the draft.
struct Expanded {
    /// Where each column leads.
    row: Vec<u16>,
    accepts: bool,
}

/// What starts at a position with these bytes around it: an attempt in a search, and otherwise
/// nothing.
struct Fresh<'a> {
    around: Around,
    closure: Closure<'a>,
    /// For each column, a number that it shares with those that have the same targets.
    likeness: Vec<u32>,
}

struct Subsets<'a> {
    nfa: &'a NFA,
    search: bool,
    /// Empty unless this is a search.
    tails: Tails,
    keys: Interner<u32>,
    budget: Budget,
    /// The closure of the attempts under way, in the state that is being expanded.
    under_way: Closure<'a>,
    fresh: Vec<Fresh<'a>>,
    /// Short names for subsets: a fresh attempt's number and likeness, and then the other nodes.
    short_keys: Interner<u32>,
    /// The state that each of those names.
    short_states: Vec<u16>,
}

impl<'a> Subsets<'a> {
    fn new(nfa: &'a NFA, search: bool) -> Self {
        let mut keys = Interner::new();
        keys.intern(&[NO_BYTE, nfa.start_anchored().as_u32()]);
        Self {
            nfa,
            search,
            tails: if search { Tails::new(nfa) } else { Tails::default() },
            keys,
            budget: Budget::new(STEPS),
            under_way: Closure::new(nfa),
            fresh: Vec::new(),
            short_keys: Interner::new(),
            short_states: Vec::new(),
        }
    }

    fn expand(&mut self, state: usize, contexts: &[Context]) -> Result<Expanded, Exhausted> {
        let mut row = vec![state as u16; column_count(self.nfa)];
        let key = self.keys.row(state).to_vec();
        let [before, nodes @ ..] = key.as_slice() else {
            // The key is `MATCHED`.
            return Ok(Expanded { row, accepts: true });
        };
        let before = u8::try_from(*before).ok();

        let mut accepts = false;
        for context in contexts {
            self.budget.spend(COLUMN_COST * row.len())?;
            let fresh = self.close(nodes, Around { before, after: Some(context.byte) })?;
            accepts = self.matches(fresh);
            if accepts && self.search {
                let matched = self.keys.intern(MATCHED) as u16;
                for &column in &context.columns {
                    row[column] = matched;
                }
            } else {
                self.fill(&mut row, context, fresh)?;
            }
        }
        // Only an assertion can tell the end of the word from another byte.
        if !self.nfa.look_set_any().is_empty() {
            let fresh = self.close(nodes, Around { before, after: None })?;
            accepts = self.matches(fresh);
        }
        Ok(Expanded { row, accepts })
    }

    /// Follows `nodes` into `under_way`, and gives the number of what starts beside them.
    fn close(&mut self, nodes: &[u32], around: Around) -> Result<usize, Exhausted> {
        let fresh = match self.fresh.iter().position(|fresh| fresh.around == around) {
            Some(known) => known,
            None => self.add_fresh(around)?,
        };
        self.under_way.follow(nodes, around, Some(&self.fresh[fresh].closure), &mut self.budget)?;
        Ok(fresh)
    }

    fn add_fresh(&mut self, around: Around) -> Result<usize, Exhausted> {
        let start: &[u32] = if self.search { &[self.nfa.start_anchored().as_u32()] } else { &[] };
        let mut closure = Closure::new(self.nfa);
        closure.follow(start, around, None, &mut self.budget)?;

        let mut distinct = Interner::new();
        let mut likeness = Vec::new();
        for targets in &closure.targets {
            likeness.push(distinct.intern(targets) as u32);
        }
        self.fresh.push(Fresh { around, closure, likeness });
        Ok(self.fresh.len() - 1)
    }

    fn matches(&self, fresh: usize) -> bool {
        self.under_way.matches || self.fresh[fresh].closure.matches
    }

    /// Writes where each column of one context leads.
    fn fill(&mut self, row: &mut [u16], context: &Context, fresh: usize) -> Result<(), Exhausted> {
        let mut previous: Option<usize> = None;
        for &column in &context.columns {
            row[column] = match previous {
                Some(previous) if self.lead_alike(previous, column, fresh) => row[previous],
                _ => self.target(context.byte, column, fresh)?,
            };
            previous = Some(column);
        }
        Ok(())
    }

    #[inline(always)]
    fn lead_alike(&self, one: usize, other: usize, fresh: usize) -> bool {
        let targets = &*self.under_way.targets;
        let likeness = &*self.fresh[fresh].likeness;
        likeness[one] == likeness[other] && targets[one] == targets[other]
    }

    /// The state to which a column leads, by its short name where that is shorter by half.
    fn target(&mut self, byte: u8, column: usize, fresh: usize) -> Result<u16, Exhausted> {
        let Fresh { closure, likeness, .. } = &self.fresh[fresh];
        let under_way = &self.under_way.targets[column];
        if under_way.len() >= closure.targets[column].len() {
            return self.intern(byte, column, fresh);
        }
        let mut short_key = vec![fresh as u32, likeness[column]];
        short_key.extend_from_slice(under_way);
        let name = self.short_keys.intern(&short_key);
        if name < self.short_states.len() {
            self.budget.spend(LOOKUP_COST + under_way.len())?;
        } else {
            let state = self.intern(byte, column, fresh)?;
            self.short_states.push(state);
        }
        Ok(self.short_states[name])
    }

    /// The same, by its whole key.
    fn intern(&mut self, byte: u8, column: usize, fresh: usize) -> Result<u16, Exhausted> {
        let mut key = self.fresh[fresh].closure.targets[column].clone();
        key.extend_from_slice(&self.under_way.targets[column]);
        self.budget.spend(LOOKUP_COST + sorting_cost(key.len()))?;
        self.tails.prune(&mut key);
        key.sort_unstable();
        key.dedup();
        key.insert(0, byte.into());
        Ok(self.keys.intern(&key) as u16)
    }
}

/// About 2 n log n, and at least four steps for each node.
fn sorting_cost(nodes: usize) -> usize {
    2 * nodes * (nodes + 4).ilog2() as usize
}
