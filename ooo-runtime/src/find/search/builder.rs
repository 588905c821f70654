//! A finder's options.

use ooo_analysis::Syntax;

use super::finder::Finder;
use crate::base::{BuildError, LONGEST_WORD};
use crate::find::rules::{Filter, FinderTuning, Options};

impl Finder {
    /// Compiles patterns, which are numbered from 0 and mean what they mean to `regex::bytes::Regex`.
    ///
    /// # Errors
    ///
    /// A pattern that does not parse or has too much text, and patterns of more than four million
    /// states together.
    pub fn new(patterns: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Self, BuildError> {
        Self::builder().build(patterns)
    }

    /// Options for compiling a finder.
    ///
    /// ```
    /// let finder = ooo_runtime::Finder::builder().literal(true).max_len(4096).build(["a.b", "(c"])?;
    /// assert_eq!(finder.len(), 2);
    /// # Ok::<(), ooo_runtime::BuildError>(())
    /// ```
    pub fn builder() -> FinderBuilder {
        let options = Options {
            syntax: Syntax { unicode: true, case_insensitive: false },
            is_literal: false,
            max_len: 1 << 16,
            tuning: FinderTuning::default(),
        };
        FinderBuilder { options, memory_limit: usize::MAX }
    }
}

/// The options of a [`Finder`], from [`Finder::builder`].
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct FinderBuilder {
    options: Options,
    memory_limit: usize,
}

impl FinderBuilder {
    /// Whether `.`, classes and `\b` go by UTF-8 characters, as they do by default, or by bytes.
    /// Without Unicode, a finder is smaller and faster.
    pub fn unicode(mut self, yes: bool) -> Self {
        self.options.syntax.unicode = yes;
        self
    }

    /// Whether every pattern starts as if with `(?i)`. By default it does not.
    pub fn case_insensitive(mut self, yes: bool) -> Self {
        self.options.syntax.case_insensitive = yes;
        self
    }

    /// Whether every pattern is a fixed string. By default it is not. Fixed strings have no limit on
    /// their states, unless Unicode and `case_insensitive` are both on.
    pub fn literal(mut self, yes: bool) -> Self {
        self.options.is_literal = yes;
        self
    }

    /// The most bytes of a finding, and so of an attempt that a search holds on to. One that could
    /// have gone on is an [`Overrun`](crate::Overrun). The default is 65,536.
    pub fn max_len(mut self, bytes: usize) -> Self {
        self.options.max_len = LONGEST_WORD.min(bytes as u64);
        self
    }

    /// The most bytes of input and of untaken findings that a search holds. The findings of its
    /// latest call do not count. By default there is no limit.
    pub fn memory_limit(mut self, bytes: usize) -> Self {
        self.memory_limit = bytes;
        self
    }

    #[doc(hidden)]
    pub fn tuning(mut self, tuning: FinderTuning) -> Self {
        self.options.tuning = tuning;
        self
    }

    /// Compiles patterns, which are numbered from 0.
    ///
    /// # Errors
    ///
    /// As for [`Finder::new`], and a `max_len` of 0.
    pub fn build(
        &self,
        patterns: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<Finder, BuildError> {
        if self.options.max_len == 0 {
            return Err(BuildError::new(
                None,
                "`max_len` must be at least 1, since no finding is empty",
            ));
        }
        let (rules, filter) = Filter::build(patterns, self.options)?;
        Ok(Finder::of(rules, filter, self.memory_limit))
    }
}
