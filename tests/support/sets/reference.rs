//! The matches that a set must report.

use std::cell::RefCell;
use std::ops::Range;

use regex_automata::hybrid::dfa::{Cache, DFA, OverlappingState};
use regex_automata::nfa::thompson;
use regex_automata::util::syntax;
use regex_automata::{Input, MatchKind};

/// regex-automata's overlapping search.
pub struct Reference {
    dfa: DFA,
    cache: RefCell<Cache>,
}

impl Reference {
    /// The patterns must be valid.
    pub fn new(patterns: &[impl AsRef<str>], unicode: bool) -> Self {
        let dfa = DFA::builder()
            .configure(DFA::config().match_kind(MatchKind::All).cache_capacity(256 << 20))
            .syntax(syntax::Config::new().unicode(unicode).utf8(false))
            .thompson(thompson::Config::new().utf8(false))
            .build_many(patterns)
            .expect("the patterns are valid");
        Self { cache: RefCell::new(dfa.create_cache()), dfa }
    }

    /// Each end and its pattern, ascending.
    pub fn matches(&self, word: &[u8]) -> Vec<(u64, usize)> {
        self.matches_within(word, 0..word.len())
    }

    /// The same for the matches that lie within `span`. Assertions see the whole word.
    pub fn matches_within(&self, word: &[u8], span: Range<usize>) -> Vec<(u64, usize)> {
        let input = Input::new(word).span(span);
        let cache = &mut self.cache.borrow_mut();
        let mut state = OverlappingState::start();
        let mut matches = Vec::new();
        loop {
            let step = self.dfa.try_search_overlapping_fwd(cache, &input, &mut state);
            step.expect("the search never gives up");
            let Some(found) = state.get_match() else { break };
            matches.push((found.offset() as u64, found.pattern().as_usize()));
        }
        matches.sort_unstable();
        matches.dedup();
        matches
    }
}
