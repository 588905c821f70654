//! The evaluator. Each call finds out the strategy once, and then runs the macros' code for it.

use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use super::compiled::{Compiled, Declared};
use super::strategy::Chosen;
use crate::base::{Error, Evaluator, Merge, Sealed};
use crate::declaration::View;
use crate::evaluator::buffer::Heap;
use crate::evaluator::strategy::{Parameters, Strategy};
use crate::evaluator::{Plan, summary};

/// What has come of one word of known length, in which each position comes once. It is the
/// [`Evaluator`] of a declaration that is made at run time, from its `evaluator(len)`.
pub struct Summary<D: Declared> {
    compiled: Compiled,
    inner: summary::Summary<Heap>,
    declaration: PhantomData<fn() -> D>,
}

/// A declaration, once it is known that its strategy is an `S`.
#[derive(Clone, Copy)]
struct Known<'a, S> {
    compiled: &'a Compiled,
    strategy: &'a S,
}

impl<S: Strategy> Plan for Known<'_, S> {
    type View = Compiled;
    type Strategy = S;

    #[inline(always)]
    fn view(&self) -> &Compiled {
        self.compiled
    }

    #[inline(always)]
    fn strategy(self) -> S {
        *self.strategy
    }

    fn with_copy<T>(self, words: &[u64], work: impl FnOnce(&mut [u64]) -> Option<T>) -> Option<T> {
        work(&mut words.to_vec())
    }
}

/// Evaluates `$work` with the declaration's `$plan`, whose type depends on the strategy. `blocks`
/// may have an arm of its own.
macro_rules! with_plan {
    ($compiled:expr, |$plan:ident| $work:expr) => {
        with_plan!($compiled, |$plan| $work, |$plan| $work)
    };
    ($compiled:expr, |$plan:ident| $work:expr, |$blocks:pat_param| $under_blocks:expr) => {{
        let compiled: &Compiled = $compiled;
        match compiled.strategy() {
            Chosen::Counts(strategy) => {
                let $plan = Known { compiled, strategy };
                $work
            }
            Chosen::Extremes(strategy) => {
                let $plan = Known { compiled, strategy };
                $work
            }
            Chosen::Runs(strategy) => {
                let $plan = Known { compiled, strategy };
                $work
            }
            Chosen::Intervals(strategy) => {
                let $plan = Known { compiled, strategy };
                $work
            }
            Chosen::Blocks(strategy) => {
                let $blocks = Known { compiled, strategy };
                $under_blocks
            }
        }
    }};
}

const CANNOT_MERGE: Error = Error::NotDeclared {
    reason: "an evaluator with the strategy `blocks`, or that requires `square_root`, cannot merge",
};

impl<D: Declared> Summary<D> {
    pub(super) fn new(compiled: &Compiled, len: u64) -> Result<Self, Error> {
        let mut summary = Self::blank(compiled);
        with_plan!(compiled, |plan| summary.inner.allocate(plan, len))?;
        Ok(summary)
    }

    pub(super) fn from_bytes(compiled: &Compiled, bytes: &[u8]) -> Result<Self, Error> {
        check_names_a_strategy(compiled)?;
        let mut summary = Self::blank(compiled);
        with_plan!(compiled, |plan| summary.inner.load(plan, bytes))?;
        Ok(summary)
    }

    fn blank(compiled: &Compiled) -> Self {
        Self {
            compiled: compiled.clone(),
            inner: summary::Summary::BLANK,
            declaration: PhantomData,
        }
    }

    /// Starts a new word of `len` letters, in the same storage if that is large enough.
    ///
    /// # Errors
    ///
    /// [`Error::TooLong`], and [`Error::Storage`] if the allocation fails.
    pub fn reset(&mut self, len: u64) -> Result<(), Error> {
        if with_plan!(&self.compiled, |plan| self.inner.reset(plan, len)).is_err() {
            *self = Self::new(&self.compiled, len)?;
        }
        Ok(())
    }

    /// A snapshot, which `evaluator_from_bytes` opens in any later release. So does `from_bytes` on
    /// a macro's declaration of the same.
    ///
    /// # Errors
    ///
    /// [`Error::NotDeclared`] unless the declaration names a `strategy`.
    pub fn to_bytes(&self) -> Result<Vec<u8>, Error> {
        check_names_a_strategy(&self.compiled)?;
        Ok(with_plan!(&self.compiled, |plan| self.inner.to_bytes(plan)))
    }

    fn parameters(&self) -> Parameters {
        with_plan!(&self.compiled, |plan| plan.strategy().parameters())
    }
}

fn check_names_a_strategy(compiled: &Compiled) -> Result<(), Error> {
    match compiled.options().strategy {
        Some(_) => Ok(()),
        None => Err(Error::NotDeclared {
            reason: "an evaluator is saved only under a named `strategy`, since a later release may \
                     plan it differently; name the one that the report gives, or use a stream",
        }),
    }
}

impl<D: Declared> Sealed for Summary<D> {}

impl<D: Declared> Evaluator for Summary<D> {
    type Letter = u8;
    type Answer = D::Answer;

    #[inline]
    fn push(&mut self, position: u64, letter: u8) -> Result<(), Error> {
        with_plan!(&self.compiled, |plan| self.inner.push(plan, position, letter))
    }

    fn push_slice(&mut self, offset: u64, letters: &[u8]) -> Result<(), Error> {
        with_plan!(&self.compiled, |plan| self.inner.push_slice(plan, offset, letters))
    }

    fn finish(&self) -> Result<D::Answer, Error> {
        with_plan!(&self.compiled, |plan| self.inner.finish(plan))
    }
}

impl<D: Declared> Merge for Summary<D> {
    fn merge(&mut self, other: &Self) -> Result<(), Error> {
        // This follows the options and not the plan, so that a better plan never changes it.
        if !self.compiled.options().merges() {
            return Err(CANNOT_MERGE);
        }
        let is_same = self.compiled.stamp().agrees_with(other.compiled.stamp())
            && self.parameters() == other.parameters();
        if !is_same {
            return Err(Error::OtherDeclaration {});
        }
        with_plan!(&self.compiled, |plan| self.inner.merge(plan, &other.inner), |_| Err(
            CANNOT_MERGE
        ))
    }
}

impl<D: Declared> Clone for Summary<D> {
    fn clone(&self) -> Self {
        Self { inner: self.inner.clone(), ..Self::blank(&self.compiled) }
    }
}

impl<D: Declared> fmt::Debug for Summary<D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Summary<{}>", D::LABEL)?;
        self.inner.describe("", f)
    }
}
