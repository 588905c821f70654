//! Evaluators: a summary of a word of known length, in which each position comes once.

mod guard;
mod packing;
mod snapshot;
pub(crate) mod storage;
pub(crate) mod strategy;
pub(crate) mod summary;

use crate::declaration::Declaration;
use storage::OwnedBuffer;
use strategy::Strategy;

/// What the planner chose for a declaration's evaluator.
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
