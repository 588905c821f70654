//! Says where attempts are worth making: by a set's prefilter, or by a list of fixed strings.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::ControlFlow;

use ooo_analysis::set::{SetCompiler, SetOptions};

use super::patterns::{Options, Pattern, Rules};
use super::strings::Strings;
use crate::base::BuildError;
use crate::set::candidates::{Candidate, Screen, ScreenMemory, Stretch, Trials};

/// A shorter fixed string is far within the parser's limits, and need not be tried.
const SURELY_PARSED: usize = 4096;

/// Its methods are those of [`Screen`].
pub(crate) enum Filter {
    Set(Box<Screen>),
    Strings(Strings),
}

/// Only a set needs any.
#[derive(Default)]
pub(crate) struct FilterMemory(Option<ScreenMemory>);

impl FilterMemory {
    pub(crate) fn work(&mut self) -> u64 {
        self.0.as_mut().map_or(0, ScreenMemory::work)
    }

    #[inline]
    fn of(&mut self, screen: &Screen) -> &mut ScreenMemory {
        self.0.get_or_insert_with(|| screen.memory())
    }
}

impl Filter {
    /// Checks the patterns, and gives them with their filter.
    pub(crate) fn build(
        patterns: impl IntoIterator<Item = impl AsRef<str>>,
        options: Options,
    ) -> Result<(Rules, Self), BuildError> {
        let Options { syntax, is_literal, tuning, .. } = options;
        let mut rules = Rules::new(options);
        let mut patterns = patterns.into_iter();
        // Unicode's cases are not one byte for another.
        if is_literal && !(syntax.unicode && syntax.case_insensitive) {
            patterns.by_ref().for_each(|text| rules.add(text.as_ref()));
            if rules.size() >= tuning.sorted_from {
                check_strings(&rules)?;
                let strings = Strings::new(&rules);
                return Ok((rules, Self::Strings(strings)));
            }
        }

        let mut compiler = SetCompiler::for_starts();
        for pattern in 0.. {
            if pattern as usize == rules.len() {
                let Some(text) = patterns.next() else { break };
                rules.add(text.as_ref());
            }
            let properties = compiler.add(&rules.expression(pattern), syntax);
            let properties =
                properties.map_err(|error| BuildError::new(Some(pattern as usize), error))?;
            rules.describe(pattern, &properties);
        }
        let screen = Screen::new(&compiler.finish(SetOptions::default()), tuning.set);
        Ok((rules, Self::Set(Box::new(screen.map_err(|error| BuildError::new(None, error))?))))
    }

    #[inline]
    pub(crate) fn candidates(
        &self,
        memory: &mut FilterMemory,
        stretch: Stretch,
        found: &mut Vec<Candidate>,
    ) -> bool {
        match self {
            Self::Set(screen) => screen.candidates(memory.of(screen), stretch, found),
            Self::Strings(strings) => {
                strings.candidates(stretch.bytes, found);
                false
            }
        }
    }

    #[inline]
    pub(crate) fn opening(&self, memory: &mut FilterMemory, bytes: &[u8], old: usize) -> usize {
        match self {
            Self::Set(screen) => screen.opening(memory.of(screen), bytes, old),
            Self::Strings(strings) => strings.opening(bytes),
        }
    }

    #[inline]
    pub(crate) fn earliest_start(&self, candidate: Candidate, bytes: &[u8]) -> usize {
        match self {
            Self::Set(screen) => screen.earliest_start(candidate, bytes),
            Self::Strings(_) => bytes.len(),
        }
    }

    #[inline]
    pub(crate) fn probe(
        &self,
        memory: &mut FilterMemory,
        trials: Trials,
        visit: impl FnMut(usize, Pattern) -> ControlFlow<()>,
    ) -> Option<usize> {
        match self {
            Self::Set(screen) => screen.probe(memory.of(screen), trials, visit),
            Self::Strings(strings) => strings.probe(trials, visit),
        }
    }

    pub(crate) fn reach(&self, bytes: &[u8]) -> Option<usize> {
        match self {
            Self::Set(screen) => screen.reach(bytes),
            Self::Strings(strings) => strings.reach(bytes),
        }
    }
}

fn check_strings(rules: &Rules) -> Result<(), BuildError> {
    let Ok(count) = Pattern::try_from(rules.len()) else {
        return Err(BuildError::new(None, "a finder takes fewer than 2^32 fixed strings"));
    };
    for pattern in (0..count).filter(|&pattern| rules.text(pattern).len() > SURELY_PARSED) {
        if let Err(error) = rules.options.syntax.parse_any(&rules.expression(pattern)) {
            return Err(BuildError::new(Some(pattern as usize), error));
        }
    }
    Ok(())
}
