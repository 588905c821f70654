//! Finds where a match starts, by running its rule backwards from the end that a scan reported.

use std::collections::HashMap;
use std::ops::Range;

use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::nfa::thompson::{self, WhichCaptures};
use regex_automata::util::syntax;
use regex_automata::{Anchored, Input, MatchKind};

use super::Rules;

/// The room for one rule's cached states, unless it needs more to work at all.
const CACHE_BYTES: usize = 256 << 10;

pub enum Start {
    /// The index of the leftmost start.
    At(usize),
    /// All the bytes looked at can be the last of a match that began before them.
    Earlier,
    /// No match ends with these bytes. A scan may have seen another copy of them.
    Unknown,
}

/// A reverse automaton for each rule that has matched.
pub struct Starts<'a> {
    rules: &'a Rules,
    built: HashMap<usize, Option<(DFA, Cache)>>,
}

impl<'a> Starts<'a> {
    pub fn new(rules: &'a Rules) -> Self {
        Self { rules, built: HashMap::new() }
    }

    /// The start within `span` of a match that ends with it. Assertions see the bytes around it.
    pub fn find(&mut self, rule: usize, bytes: &[u8], span: Range<usize>) -> Start {
        let built = self.built.entry(rule).or_insert_with(|| build(self.rules, rule));
        let start = built.as_mut().and_then(|(dfa, cache)| run_back(dfa, cache, bytes, span));
        start.unwrap_or(Start::Unknown)
    }
}

fn build(rules: &Rules, rule: usize) -> Option<(DFA, Cache)> {
    let syntax = syntax::Config::new()
        .utf8(false)
        .unicode(rules.unicode)
        .case_insensitive(rules.ignore_case);
    let reverse =
        thompson::Config::new().utf8(false).reverse(true).which_captures(WhichCaptures::None);
    let config = DFA::config()
        .match_kind(MatchKind::All)
        .cache_capacity(CACHE_BYTES)
        .skip_cache_capacity_check(true);
    let pattern = &rules.list[rule].pattern;
    let dfa =
        DFA::builder().configure(config).syntax(syntax).thompson(reverse).build(pattern).ok()?;
    let cache = dfa.create_cache();
    Some((dfa, cache))
}

/// The crate's own search would not tell a dead automaton from one that ran out of bytes.
fn run_back(dfa: &DFA, cache: &mut Cache, bytes: &[u8], span: Range<usize>) -> Option<Start> {
    let input = Input::new(bytes).span(span.clone()).anchored(Anchored::Yes);
    let mut state = dfa.start_state_reverse(cache, &input).ok()?;
    let mut start = None;
    // A state shows a match one byte late.
    for index in span.clone().rev() {
        state = dfa.next_state(cache, state, bytes[index]).ok()?;
        if state.is_match() {
            start = Some(index + 1);
        } else if state.is_dead() {
            return start.map(Start::At);
        }
    }
    state = match span.start.checked_sub(1) {
        Some(index) => dfa.next_state(cache, state, bytes[index]).ok()?,
        None => dfa.next_eoi_state(cache, state).ok()?,
    };
    if state.is_match() {
        start = Some(span.start);
    }
    Some(start.map_or(Start::Earlier, Start::At))
}
