//! What `language!` declares.

use alloc::sync::Arc;
use alloc::vec::Vec;

use ooo_analysis::{Options, Pattern, Source};

use super::compiled::Compiled;
use super::methods::{Facts, Named, analyse, analysed, declared, shared_options};
use crate::base::BuildError;

/// Tells whether a word of bytes matches a pattern, as [`language!`](crate::language!) does.
#[derive(Clone)]
pub struct Language {
    compiled: Compiled,
    facts: Arc<Facts>,
}

impl Language {
    /// Analyses a pattern, which means what it means to `regex::bytes::Regex` and must match the
    /// whole word.
    ///
    /// # Errors
    ///
    /// A pattern that does not parse, has a Unicode word boundary, or has too large an automaton.
    pub fn new(pattern: &str) -> Result<Self, BuildError> {
        Self::builder().build(pattern)
    }

    /// The macro's options.
    ///
    /// ```
    /// use ooo_runtime::Evaluator;
    /// use ooo_runtime::dynamic::Language;
    ///
    /// let leak = Language::builder().search(true).locate(true).unicode(false).build(r"pin=\d{4}")?;
    /// let mut flow = leak.stream();
    /// flow.push_slice(9, b"11, ok")?;
    /// flow.push_slice(0, b"my pin=47")?;
    /// assert_eq!((flow.decided(), flow.try_decided_at()?), (Some(true), Some(11)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn builder() -> LanguageBuilder {
        LanguageBuilder {
            options: Options::default(),
            unicode: true,
            search: false,
            alphabet: None,
        }
    }
}

analysed!(Language);
declared!(Language, bool);

/// The options of a [`Language`], from [`Language::builder`].
#[derive(Clone, Debug)]
#[must_use]
pub struct LanguageBuilder {
    options: Options,
    unicode: bool,
    search: bool,
    alphabet: Option<Vec<u8>>,
}

impl LanguageBuilder {
    /// Whether `.` and classes match UTF-8 characters, as they do by default, or bytes. Without
    /// Unicode, the summary is often smaller and `\b` is allowed.
    pub fn unicode(mut self, yes: bool) -> Self {
        self.unicode = yes;
        self
    }

    /// Whether a word need only contain a match. By default all of it must match.
    pub fn search(mut self, yes: bool) -> Self {
        self.search = yes;
        self
    }

    /// Only these bytes occur. Any other is [`Error::NotInAlphabet`](crate::Error::NotInAlphabet).
    pub fn alphabet(mut self, bytes: impl AsRef<[u8]>) -> Self {
        self.alphabet = Some(bytes.as_ref().to_vec());
        self
    }

    /// Whether streams and parts [count](crate::Stream::try_count) the prefixes that match. By
    /// default they do not, and with `search` they cannot.
    pub fn count(mut self, yes: bool) -> Self {
        self.options.count = yes;
        self
    }

    /// Analyses a pattern.
    ///
    /// # Errors
    ///
    /// As for [`Language::new`], and an option that cannot be met.
    pub fn build(&self, pattern: &str) -> Result<Language, BuildError> {
        self.analyse(Pattern { unicode: self.unicode, ..Pattern::new(pattern) })
    }

    /// Analyses a pattern as the macro does a byte string: Unicode is off, whatever the option says,
    /// and a byte past ASCII stands for itself.
    ///
    /// # Errors
    ///
    /// As for [`build`](Self::build).
    pub fn build_bytes(&self, pattern: &[u8]) -> Result<Language, BuildError> {
        self.analyse(
            Pattern::try_from_bytes(pattern).map_err(|cause| BuildError::new(None, cause))?,
        )
    }

    fn analyse(&self, pattern: Pattern) -> Result<Language, BuildError> {
        let pattern = Pattern { search: self.search, alphabet: self.alphabet.clone(), ..pattern };
        let source =
            Source::from_pattern(&pattern).map_err(|cause| BuildError::new(None, cause))?;
        let (compiled, facts) = analyse(source, self.options, Named::NOTHING)?;
        Ok(Language { compiled, facts })
    }
}

shared_options!(LanguageBuilder);
