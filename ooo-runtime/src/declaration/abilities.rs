//! What only some declarations can answer. The macros implement these, and their absence is the
//! compiler's message.

use super::{AnyDeclaration, Declaration, View};
use crate::machine::Trail;

/// A declaration with `locate`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot tell where its answer was decided, because it is declared without `locate`",
    label = "`decided_at` needs the option `locate`",
    note = "add `#[ooo(locate)]` to the declaration, or call `try_decided_at` if that is made at run time"
)]
pub trait HasLocate: Declaration {}

/// A declaration with `count`, or with an arm that has `#[count]`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` counts nothing, because it is declared without `count`",
    label = "`count` needs the option `count`",
    note = "add `#[ooo(count)]` to a `language!`, or put `#[count]` on the arms of a `machine!` that are to be counted; a declaration that is made at run time has `try_count`"
)]
pub trait HasCount: Declaration {}

/// A `machine!`, whose answer is its whole state.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no state to start at, because it is not declared with `machine!`",
    label = "`start_at` is for the stream of a `machine!`"
)]
pub trait IsMachine: AnyDeclaration {}

/// Where the answer of a word with this trail was decided.
pub(crate) fn decided_at(view: &impl View, trail: Trail) -> Option<u64> {
    view.machine().is_sink(trail.state).then_some(trail.undecided)
}
