//! A pattern, read as `regex::bytes::Regex` reads it.

use regex_automata::nfa::thompson::{self, WhichCaptures};

use super::byte_string::Spelling;
use super::determinise::determinise;
use super::error::{NFA_LIMIT, PatternError, STATE_LIMIT};
use super::syntax::Syntax;
use crate::machine::Machine;

/// A pattern and the options that change its language.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pattern {
    /// The regular expression.
    pub text: String,
    /// Whether Unicode is on at the start.
    pub unicode: bool,
    /// Whether a word need only contain a match.
    pub search: bool,
    /// The bytes that may occur, if not all may.
    pub alphabet: Option<Vec<u8>>,
}

impl Pattern {
    /// A whole-word pattern from a string literal: Unicode is on.
    pub fn new(text: &str) -> Self {
        Self { text: text.into(), unicode: true, search: false, alphabet: None }
    }

    /// A whole-word pattern from a byte string. Unicode is off, and a byte past ASCII is itself.
    /// Where the pattern turns Unicode on, such bytes spell characters in UTF-8, and one that does
    /// not is an error.
    pub fn try_from_bytes(bytes: &[u8]) -> Result<Self, PatternError> {
        Ok(Self::without_unicode(Spelling::of(bytes).into_checked_text()?))
    }

    /// As [`Self::try_from_bytes`], but what that refuses gives a pattern that has no machine.
    pub fn from_bytes(bytes: &[u8]) -> Self {
        Self::without_unicode(Spelling::of(bytes).into_text())
    }

    fn without_unicode(text: String) -> Self {
        Self { text, unicode: false, search: false, alphabet: None }
    }

    /// The minimal machine of the pattern's language.
    pub fn machine(&self) -> Result<Machine, PatternError> {
        if self.alphabet.as_ref().is_some_and(Vec::is_empty) {
            return Err(PatternError::EmptyAlphabet);
        }
        let syntax = Syntax { unicode: self.unicode, case_insensitive: false };
        let config = thompson::Config::new()
            .utf8(false)
            .which_captures(WhichCaptures::None)
            .nfa_size_limit(Some(NFA_LIMIT));
        let nfa = thompson::Compiler::new()
            .configure(config)
            .build_from_hir(&syntax.parse(&self.text)?)
            .map_err(|_| PatternError::TooLong)?;
        let machine = Machine::new(&determinise(&nfa, self.search, self.alphabet.as_deref())?);
        match machine.state_count() {
            ..=STATE_LIMIT => Ok(machine),
            states => Err(PatternError::TooManyStates(states)),
        }
    }
}
