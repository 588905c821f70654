//! The `compile` feature: sets built at run time.

use ooo_analysis::Syntax;
use ooo_analysis::set::{SetCompiler, SetOptions};

use super::pattern_set::PatternSet;
use crate::base::BuildError;
use crate::set::nfa::Nfa;
use crate::set::search::Tuning;

impl PatternSet {
    /// Compiles patterns, which are numbered from 0. Each is a search, and means what it means to
    /// `regex::bytes::Regex`.
    ///
    /// ```
    /// use ooo_runtime::{Match, PatternSet};
    ///
    /// let set = PatternSet::new([r"\d{4}-\d{2}", "(?i)error"])?;
    /// let mut scan = set.scan();
    /// scan.push_slice(5, b"12 ERROR")?;
    /// scan.push_slice(0, b"2026-")?;
    /// let found: Vec<_> = scan.take_matches().map(|Match { pattern, end, .. }| (pattern, end)).collect();
    /// assert_eq!(found, [(0, 7), (1, 13)]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// A pattern that does not parse, has a Unicode word boundary or has too much text, and a set of
    /// more than four million states.
    pub fn new(patterns: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Self, BuildError> {
        Self::builder().build(patterns)
    }

    /// Options for compiling a set.
    ///
    /// ```
    /// let rules = "password=\\w+\n\\bAKIA[0-9A-Z]{16}\\b";
    /// let set = ooo_runtime::PatternSet::builder().unicode(false).once(true).build(rules.lines())?;
    /// assert_eq!(set.len(), 2);
    /// # Ok::<(), ooo_runtime::BuildError>(())
    /// ```
    pub fn builder() -> PatternSetBuilder {
        let syntax = Syntax { unicode: true, case_insensitive: false };
        PatternSetBuilder { syntax, options: SetOptions::default(), limits_runs: false }
    }
}

/// The options of a [`PatternSet`], from [`PatternSet::builder`].
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct PatternSetBuilder {
    syntax: Syntax,
    options: SetOptions,
    limits_runs: bool,
}

impl PatternSetBuilder {
    /// Whether `.` and classes match UTF-8 characters, as they do by default, or bytes. Without
    /// Unicode, a set is smaller and `\b` is allowed.
    pub fn unicode(mut self, yes: bool) -> Self {
        self.syntax.unicode = yes;
        self
    }

    /// Whether every pattern starts as if with `(?i)`. By default it does not.
    pub fn case_insensitive(mut self, yes: bool) -> Self {
        self.syntax.case_insensitive = yes;
        self
    }

    /// Whether a scan reports each pattern at most once, with the least end found by the call that
    /// first finds it. No limit on matches then applies. By default it reports every end.
    pub fn once(mut self, yes: bool) -> Self {
        self.options.once = yes;
        self
    }

    /// The most matches that a scan holds until they are taken, and the most runs of consecutive
    /// ends that wait on a gap. Each takes up to 24 bytes, beside up to 90 for each list of those
    /// that wait. The default is 2²⁰.
    pub fn match_limit(mut self, limit: usize) -> Self {
        self.options.match_limit = limit as u64;
        self
    }

    /// Lets a run of consecutive ends count as one untaken match, for a caller that only takes runs.
    /// The set's bytes do not say so.
    #[doc(hidden)]
    pub fn limit_runs(mut self) -> Self {
        self.limits_runs = true;
        self
    }

    /// Compiles patterns, which are numbered from 0.
    ///
    /// # Errors
    ///
    /// As for [`PatternSet::new`].
    pub fn build(
        &self,
        patterns: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<PatternSet, BuildError> {
        let mut compiler = SetCompiler::default();
        for (number, pattern) in patterns.into_iter().enumerate() {
            if let Err(error) = compiler.add(pattern.as_ref(), self.syntax) {
                return Err(BuildError::new(Some(number), error));
            }
        }
        let image = compiler.finish(self.options);
        let mut nfa = Nfa::load(&image).map_err(|error| BuildError::new(None, error))?;
        nfa.options.limits_runs = self.limits_runs;
        Ok(PatternSet::of(nfa, image.into(), |number| number, Tuning::default()))
    }
}
