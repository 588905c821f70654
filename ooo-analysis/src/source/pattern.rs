//! A pattern, read as `regex::bytes::Regex` reads it.

use std::fmt;
use std::ops::Range;

use regex_automata::nfa::thompson::{self, WhichCaptures};
use regex_syntax::ast::{self, AssertionKind, Ast};
use regex_syntax::hir::Hir;

use super::SYMBOL_LIMIT;
use super::determinise::{SUBSET_LIMIT, determinise};
use crate::machine::Machine;

/// The most memory for the pattern's nondeterministic automaton.
const NFA_LIMIT: usize = 2 << 20;

/// The most states of a minimal machine. Past this, the analysis would take more than a few seconds.
const STATE_LIMIT: usize = 12_000;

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

/// Why a pattern gives no machine, or no table.
#[derive(Clone, Debug)]
pub enum PatternError {
    /// Something at one place in the pattern.
    Syntax {
        /// What is wrong.
        message: String,
        /// The pattern.
        text: String,
        /// Where, in bytes.
        place: Range<usize>,
    },
    /// An alphabet with no bytes.
    EmptyAlphabet,
    /// Written out, the pattern is too long.
    TooLong,
    /// Determinising met too many states.
    TooManySubsets,
    /// The minimal machine has too many states.
    TooManyStates(usize),
    /// Determinising took too many steps.
    TooManySteps,
    /// The syntactic semigroup is too large for a table.
    TooManyElements {
        /// How large, if that is known.
        size: Option<usize>,
    },
}

impl Pattern {
    /// A whole-word pattern from a string literal: Unicode is on.
    pub fn new(text: &str) -> Self {
        Self { text: text.into(), unicode: true, search: false, alphabet: None }
    }

    /// A whole-word pattern from a byte string: Unicode is off, and a byte past ASCII is itself.
    pub fn from_bytes(bytes: &[u8]) -> Self {
        let mut text = String::new();
        let mut is_escaped = false;
        for &byte in bytes {
            match byte {
                ..0x80 => text.push(byte.into()),
                _ => text += &format!("{}x{byte:02X}", if is_escaped { "" } else { "\\" }),
            }
            is_escaped = byte == b'\\' && !is_escaped;
        }
        Self { text, unicode: false, search: false, alphabet: None }
    }

    /// The minimal machine of the pattern's language.
    pub fn machine(&self) -> Result<Machine, PatternError> {
        if self.alphabet.as_ref().is_some_and(Vec::is_empty) {
            return Err(PatternError::EmptyAlphabet);
        }
        let config = thompson::Config::new()
            .utf8(false)
            .which_captures(WhichCaptures::None)
            .nfa_size_limit(Some(NFA_LIMIT));
        let nfa = thompson::Compiler::new().configure(config).build_from_hir(&self.parse()?);
        let machine = Machine::new(&determinise(&nfa.map_err(|_| PatternError::TooLong)?, self)?);
        match machine.state_count() {
            ..=STATE_LIMIT => Ok(machine),
            states => Err(PatternError::TooManyStates(states)),
        }
    }

    fn parse(&self) -> Result<Hir, PatternError> {
        let error_at = |message: &dyn fmt::Display, span: &ast::Span| PatternError::Syntax {
            message: message.to_string(),
            text: self.text.clone(),
            place: span.start.offset..span.end.offset,
        };
        let syntax = ast::parse::Parser::new()
            .parse(&self.text)
            .map_err(|error| error_at(error.kind(), error.span()))?;
        let mut translator = regex_syntax::hir::translate::TranslatorBuilder::new()
            .utf8(false)
            .unicode(self.unicode)
            .build();
        let meaning = translator
            .translate(&self.text, &syntax)
            .map_err(|error| error_at(error.kind(), error.span()))?;
        if meaning.properties().look_set().contains_word_unicode() {
            let span =
                unicode_boundary(&syntax, &mut self.unicode.clone()).unwrap_or(syntax.span());
            let message = r"a Unicode word boundary has no small automaton; write `(?-u:\b)` for the ASCII one";
            return Err(error_at(&message, span));
        }
        Ok(meaning)
    }
}

/// The first word boundary at which Unicode is on. The parser's nesting limit bounds the recursion.
fn unicode_boundary<'a>(syntax: &'a Ast, unicode: &mut bool) -> Option<&'a ast::Span> {
    use AssertionKind::{EndLine, EndText, StartLine, StartText};
    let setting = |flags: &ast::Flags| flags.flag_state(ast::Flag::Unicode);
    match syntax {
        Ast::Assertion(assertion) => {
            let is_anchor = matches!(assertion.kind, StartLine | EndLine | StartText | EndText);
            (*unicode && !is_anchor).then_some(&assertion.span)
        }
        Ast::Flags(set) => {
            *unicode = setting(&set.flags).unwrap_or(*unicode);
            None
        }
        Ast::Group(group) => {
            unicode_boundary(&group.ast, &mut group.flags().and_then(setting).unwrap_or(*unicode))
        }
        Ast::Repetition(repetition) => unicode_boundary(&repetition.ast, unicode),
        Ast::Alternation(parts) => {
            parts.asts.iter().find_map(|part| unicode_boundary(part, unicode))
        }
        Ast::Concat(parts) => parts.asts.iter().find_map(|part| unicode_boundary(part, unicode)),
        _ => None,
    }
}

impl fmt::Display for PatternError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const CAUSES: &str = "The usual causes are a counted repetition of a Unicode class, as in `\\w{50}` (try a byte \
            string, or `(?-u:\\w)`), and one that can start at many places at once, as in `.*a.{30}` or under `search`";
        match self {
            Self::Syntax { message, text, place } => {
                write!(f, "invalid pattern: {message}\n{}", caret(text, place))
            }
            Self::EmptyAlphabet => f.write_str("the alphabet needs at least one byte"),
            Self::TooLong => write!(
                f,
                "with its repetitions written out, the pattern passes the limit of {} MiB.\n{CAUSES}",
                NFA_LIMIT >> 20
            ),
            Self::TooManySubsets => write!(
                f,
                "while it is built, the pattern's automaton passes the limit of {SUBSET_LIMIT} states.\n{CAUSES}"
            ),
            Self::TooManyStates(states) => write!(
                f,
                "the pattern's automaton has {states} states, past the limit of {STATE_LIMIT} states.\n{CAUSES}"
            ),
            Self::TooManySteps => {
                write!(f, "building the pattern's automaton passes the limit on steps.\n{CAUSES}")
            }
            Self::TooManyElements { size } => {
                let size = size.map_or("far more".into(), |size| size.to_string());
                write!(
                    f,
                    "a table has a limit of {SYMBOL_LIMIT} elements, and this one would have {size}; `language!` has no such limit"
                )
            }
        }
    }
}

impl std::error::Error for PatternError {}

/// The text around `place` on its line, with carets below.
fn caret(text: &str, place: &Range<usize>) -> String {
    const CONTEXT: usize = 40;
    let visible = |letter: char| {
        if letter.is_control() { letter.escape_default().collect() } else { String::from(letter) }
    };
    let line = |letters: &mut dyn Iterator<Item = char>| -> Vec<String> {
        let mut shown: Vec<_> =
            letters.take_while(|&letter| letter != '\n').take(CONTEXT + 1).map(visible).collect();
        shown.get_mut(CONTEXT).into_iter().for_each(|last| *last = "...".into());
        shown
    };
    let before: String = line(&mut text[..place.start].chars().rev()).into_iter().rev().collect();
    let after = line(&mut text[place.start..].chars());
    let marked: String =
        after.iter().take(text[place.clone()].chars().count()).map(String::as_str).collect();
    let (indent, carets) =
        (" ".repeat(before.chars().count()), "^".repeat(marked.chars().count().max(1)));
    format!("    {before}{}\n    {indent}{carets}", after.concat())
}
