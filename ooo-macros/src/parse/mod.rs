//! Reads and validates declarations. Every error sits on the token at fault.

mod arms;
mod enums;
mod item;
mod language;
mod machine;
mod outline;
mod pattern;
mod semigroup;
mod settings;

pub(crate) use enums::Enum;
pub(crate) use item::Item;
pub(crate) use language::{Language, is_expression};
pub(crate) use machine::Machine;
pub(crate) use outline::{Outline, split};
pub(crate) use semigroup::{Elements, Semigroup};
pub(crate) use settings::Settings;

/// "`a`, `b` or `c`", cut short if there are many.
fn one_of(names: impl IntoIterator<Item = impl std::fmt::Display>) -> String {
    let names: Vec<_> = names.into_iter().map(|name| format!("`{name}`")).collect();
    match names.as_slice() {
        [_, _, _, _, _, _, _, _, _, ..] => {
            format!("{} or one of {} more", names[..6].join(", "), names.len() - 6)
        }
        [most @ .., last] if !most.is_empty() => format!("{} or {last}", most.join(", ")),
        _ => names.concat(),
    }
}
