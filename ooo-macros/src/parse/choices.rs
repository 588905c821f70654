//! How an error lists what could have been written.

use std::fmt::Display;

/// The most names that are listed in full, and how many are listed of more than that.
const MOST_IN_FULL: usize = 8;
const SAMPLE: usize = 6;

/// "`a`, `b` or `c`", cut short if there are many.
pub(super) fn one_of(names: impl IntoIterator<Item = impl Display>) -> String {
    let names: Vec<_> = names.into_iter().map(|name| format!("`{name}`")).collect();
    if names.len() > MOST_IN_FULL {
        return format!("{} or one of {} more", names[..SAMPLE].join(", "), names.len() - SAMPLE);
    }
    match names.as_slice() {
        [most @ .., last] if !most.is_empty() => format!("{} or {last}", most.join(", ")),
        _ => names.concat(),
    }
}
