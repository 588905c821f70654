//! What matches, by running each pattern forwards from every start of the whole text.

use std::collections::BTreeMap;

use regex_automata::hybrid::dfa::{DFA, OverlappingState};
use regex_automata::nfa::thompson;
use regex_automata::util::syntax;
use regex_automata::{Anchored, Input, MatchKind};

/// Rules with loops, assertions, overlaps and an empty match, for texts from `random_text`.
pub const PATTERNS: &[&str] =
    &["ab", r"a\w+", r"\bb+\b", "^a", "b$", "(?m)^b.*a$", "(?s)aaa.{0,9}bbb", r"a\B", "(?m)^$"];

pub fn random_text(rng: &mut fastrand::Rng, len: usize) -> Vec<u8> {
    (0..len).map(|_| *rng.choice(b"aaabbb \n").unwrap()).collect()
}

/// Each end and rule of a match, with the leftmost start.
pub fn matches(patterns: &[&str], text: &[u8]) -> BTreeMap<(u64, u64), u64> {
    let dfa = DFA::builder()
        .configure(DFA::config().match_kind(MatchKind::All))
        .syntax(syntax::Config::new().utf8(false).unicode(false))
        .thompson(thompson::Config::new().utf8(false))
        .build_many(patterns)
        .unwrap();
    let mut cache = dfa.create_cache();
    let mut found = BTreeMap::new();
    for start in 0..=text.len() {
        let input = Input::new(text).range(start..).anchored(Anchored::Yes);
        let mut state = OverlappingState::start();
        loop {
            dfa.try_search_overlapping_fwd(&mut cache, &input, &mut state).unwrap();
            let Some(end) = state.get_match() else { break };
            found.entry((end.offset() as u64, end.pattern().as_u64())).or_insert(start as u64);
        }
    }
    found
}

/// The end, rule, start and line that are to be printed for a file, in order.
pub fn printed(patterns: &[&str], text: &[u8]) -> Vec<[u64; 4]> {
    let found = matches(patterns, text);
    let newlines: Vec<u64> =
        (0..).zip(text).filter(|(_, it)| **it == b'\n').map(|it| it.0).collect();
    let mut printed = Vec::new();
    for (&(end, rule), &start) in &found {
        if !found.contains_key(&(end + 1, rule)) {
            printed.push([end, rule, start, 1 + newlines.partition_point(|&at| at < start) as u64]);
        }
    }
    printed
}
