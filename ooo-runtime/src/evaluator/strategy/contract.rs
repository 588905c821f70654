//! What a declaration's plan and a strategy ask of each other.

use core::ops::Range;

use super::parameters::Parameters;
use crate::declaration::{Declaration, Inlined, View};
use crate::evaluator::buffer::{Buffer, OwnedBuffer};
use crate::machine::{Machine, State};

/// What the planner chose for the evaluator of a macro's declaration.
pub trait Planned: Declaration {
    /// How the word is summarised.
    type Strategy: Strategy;
    /// The summary of a constant or logarithmic strategy, and otherwise empty.
    type Inline: OwnedBuffer;
    /// The summary, when the evaluator owns it.
    type Owned: OwnedBuffer;
    /// The strategy's parameters.
    fn strategy() -> Self::Strategy;
}

/// A declaration whose evaluator can be saved.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be saved, because its declaration names no strategy",
    label = "a later release may plan this evaluator differently",
    note = "add `#[ooo(strategy = ...)]` to the declaration, with the strategy that `{Self}::REPORT` names, or use a stream, which can always be saved"
)]
pub trait NamesStrategy: Planned {}

/// A declaration and its strategy, as an evaluator's calls see them. For a macro's it takes no room.
pub trait Plan: Copy {
    /// The declaration.
    type View: View;
    /// How the word is summarised.
    type Strategy: Strategy;

    /// The declaration's tables.
    fn view(&self) -> &Self::View;

    /// The strategy's parameters.
    fn strategy(self) -> Self::Strategy;

    /// Lends `work` a copy of an inline summary, so that `finish` has room.
    fn with_copy<T>(self, words: &[u64], work: impl FnOnce(&mut [u64]) -> Option<T>) -> Option<T>;

    /// The declaration's machine.
    #[inline(always)]
    fn machine(&self) -> &Machine<'_> {
        self.view().machine()
    }
}

impl<D: Planned> Plan for Inlined<D> {
    type View = Self;
    type Strategy = D::Strategy;

    #[inline(always)]
    fn view(&self) -> &Self {
        self
    }

    #[inline(always)]
    fn strategy(self) -> D::Strategy {
        D::strategy()
    }

    fn with_copy<T>(self, words: &[u64], work: impl FnOnce(&mut [u64]) -> Option<T>) -> Option<T> {
        let mut copy = D::Inline::BLANK;
        let copy = copy.words_mut();
        copy.copy_from_slice(words.get(..copy.len())?);
        work(copy)
    }
}

/// A way to summarise a word of known length.
pub trait Strategy: Copy {
    /// Whether the summary has one size for every length, and lives inside the struct.
    const IS_INLINE: bool;

    /// Whether `first_seen` is exact, which makes the guard needless.
    const SEES_REPEATS: bool = false;

    /// The strategy's number and its parameters, as snapshots record them.
    fn parameters(self) -> Parameters;

    /// The size of the summary. Each strategy has this as a `const fn` too.
    fn words(self, machine: &Machine, len: u64) -> u64;

    /// The first of these positions that is known to have come already.
    #[inline]
    fn first_seen(self, _: &Machine, _words: &[u64], _positions: Range<u64>) -> Option<u64> {
        None
    }

    /// Takes one letter.
    fn push(self, plan: impl Plan, words: &mut [u64], len: u64, position: u64, letter: u8);

    /// Takes at least one letter.
    fn push_slice(self, plan: impl Plan, words: &mut [u64], len: u64, offset: u64, letters: &[u8]);

    /// A state with the word's answer, or `None` if no word has this summary.
    fn finish(self, plan: impl Plan, words: &[u64], len: u64) -> Option<State>;

    /// How many of the words, from the first, a snapshot holds. The others are zero on loading.
    fn saved_words(self, machine: &Machine, len: u64) -> u64 {
        self.words(machine, len)
    }

    /// Gives `write` the words of a snapshot.
    fn save(self, plan: impl Plan, words: &[u64], len: u64, write: impl FnOnce(&[u64])) {
        write(&words[..self.saved_words(plan.machine(), len) as usize]);
    }

    /// Whether words from a snapshot keep the strategy's invariants.
    fn is_valid(self, plan: impl Plan, words: &[u64], len: u64, received: u64) -> bool;
}

/// A strategy whose summaries of disjoint positions can be joined.
pub trait Mergeable: Strategy {
    /// The first position that both summaries are known to hold.
    fn first_shared(self, _: &Machine, _ours: &[u64], _theirs: &[u64], _len: u64) -> Option<u64> {
        None
    }

    /// Adds `theirs` to `ours`.
    fn merge(self, plan: impl Plan, ours: &mut [u64], theirs: &[u64], len: u64);
}

/// Whether counts from a snapshot, which may be any numbers, add up to `received`.
pub(super) fn add_up_to(mut counts: impl Iterator<Item = u64>, received: u64) -> bool {
    counts.try_fold(0, u64::checked_add) == Some(received)
}
