//! What the three kinds of declaration have in common. These are macros, so that each kind has
//! them as methods of its own and needs no trait in scope.

use alloc::string::String;
use alloc::sync::Arc;

use ooo_analysis::{Analysis, Names, Options, Semigroup, Source};

use super::compiled::{Blueprint, Compiled};
use super::options::regime_from_analysis;
use crate::base::{BuildError, Regime};

/// What a macro puts into constants. Streams do not keep it alive.
pub(super) struct Facts {
    pub(super) regime: Regime,
    pub(super) lower_bound: Regime,
    pub(super) semigroup_size: Option<usize>,
    pub(super) report: String,
}

/// Which names were given. The others are numbers that only serve the report, and snapshots leave
/// them out.
#[derive(Clone, Copy)]
pub(super) struct Named {
    pub(super) letters: bool,
    pub(super) answers: bool,
}

impl Named {
    pub(super) const NOTHING: Self = Self { letters: false, answers: false };

    fn keep(self, names: Names) -> Option<Names> {
        let letters = if self.letters { names.letters } else { Default::default() };
        let answers = if self.answers { names.answers } else { Default::default() };
        (self.letters || self.answers).then_some(Names { letters, answers })
    }
}

pub(super) fn analyse(
    source: Source,
    options: Options,
    named: Named,
) -> Result<(Compiled, Arc<Facts>), BuildError> {
    let analysis = Analysis::new(source, options).map_err(|cause| BuildError::new(None, cause))?;
    let survey = &analysis.survey;
    let blueprint = Blueprint {
        machine: &survey.source.machine,
        semigroup: survey.semigroup.as_ref(),
        plan: &analysis.plan,
        weighted: analysis.weighted.as_ref(),
        options,
    };
    let compiled = Compiled::new(&blueprint, |machine| named.keep(survey.source.names(machine)?));
    let facts = Facts {
        regime: regime_from_analysis(analysis.plan.regime()),
        lower_bound: regime_from_analysis(survey.lower_bound()),
        semigroup_size: survey.semigroup.as_ref().map(Semigroup::size),
        report: analysis.report(),
    };
    Ok((compiled, Arc::new(facts)))
}

/// Evaluators, streams and parts, for a struct with the field `compiled`.
macro_rules! declared {
    ($name:ident, $answer:ty) => {
        const _: () = {
            use $crate::base::{Error, Sealed};
            use $crate::declaration::AnyDeclaration;
            use $crate::dynamic::compiled::{Compiled, Declared};
            use $crate::dynamic::summary::Summary;
            use $crate::ranges::{Spilling, USUAL_LIMIT};
            use $crate::stream::{Growing, Part, Stream};

            impl AnyDeclaration for $name {
                type Letter = u8;
                type Answer = $answer;
                type View = Compiled;
                const LABEL: &'static str = stringify!($name);
            }

            impl Sealed for $name {}
            impl Declared for $name {}

            impl $name {
                /// Starts a word of `len` letters, each of which is to come once.
                ///
                /// # Errors
                ///
                /// [`Error::TooLong`], and [`Error::Storage`] if the allocation fails.
                pub fn evaluator(&self, len: u64) -> Result<Summary<Self>, Error> {
                    Summary::new(&self.compiled, len)
                }

                /// Resumes from an evaluator's snapshot.
                ///
                /// # Errors
                ///
                /// [`Error::Snapshot`], [`Error::Storage`], and [`Error::NotDeclared`] unless the
                /// declaration names a `strategy`.
                pub fn evaluator_from_bytes(&self, bytes: &[u8]) -> Result<Summary<Self>, Error> {
                    Summary::from_bytes(&self.compiled, bytes)
                }

                /// A stream with room for the piece at offset 0 and 4,096 others.
                #[must_use]
                pub fn stream(&self) -> Stream<Self, Growing> {
                    self.stream_with_limit(USUAL_LIMIT)
                }

                /// A stream with room for the piece at offset 0 and `pieces` others.
                #[must_use]
                pub fn stream_with_limit(&self, pieces: usize) -> Stream<Self, Growing> {
                    Stream::over(self.compiled.clone(), Spilling::new(pieces))
                }

                /// An empty part: a stretch of a word whose position is not known yet.
                #[must_use]
                pub fn part(&self) -> Part<Self> {
                    Part::empty(&self.compiled)
                }
            }
        };
    };
}

/// What the analysis found, for a struct with the field `facts`.
macro_rules! analysed {
    ($name:ident) => {
        impl $name {
            /// How an evaluator's memory grows with the length.
            pub fn regime(&self) -> $crate::Regime {
                self.facts.regime
            }

            /// What is proved necessary for any evaluator.
            pub fn lower_bound(&self) -> $crate::Regime {
                self.facts.lower_bound
            }

            /// The size of the semigroup; `None` past the enumeration limit.
            pub fn semigroup_size(&self) -> Option<usize> {
                self.facts.semigroup_size
            }

            /// The analysis in plain words, as a macro gives it.
            pub fn report(&self) -> &str {
                &self.facts.report
            }
        }

        impl core::fmt::Debug for $name {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                let mut fields = f.debug_struct(stringify!($name));
                fields.field("regime", &self.regime()).finish_non_exhaustive()
            }
        }
    };
}

/// The options of all three macros, for a builder with the field `options`.
macro_rules! shared_options {
    ($builder:ident) => {
        impl $builder {
            /// Fails to build unless the evaluator is at least this small. `SquareRoot` allows the
            /// strategy `blocks`, and so gives up merging.
            pub fn require(mut self, regime: $crate::Regime) -> Self {
                self.options.require = Some($crate::dynamic::options::regime_for_analysis(regime));
                self
            }

            /// Uses this strategy, or fails to build. Only then can an evaluator be saved.
            pub fn strategy(mut self, strategy: $crate::dynamic::Strategy) -> Self {
                self.options.strategy = Some(strategy.for_analysis());
                self
            }

            /// Words have at most so many letters, for which an evaluator may take up to 1 MiB. The
            /// default is 2⁴⁸, with no such limit.
            pub fn max_len(mut self, letters: u64) -> Self {
                self.options.max_len = Some(letters);
                self
            }

            /// Whether streams and parts tell
            /// [where the answer was decided](crate::Stream::try_decided_at). By default they do not.
            pub fn locate(mut self, yes: bool) -> Self {
                self.options.locate = yes;
                self
            }
        }
    };
}

pub(super) use {analysed, declared, shared_options};
