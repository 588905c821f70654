//! Renames the dependency, and re-exports it.

pub use unordered::{Error, Evaluator, language, machine, patterns, semigroup};

unordered::language! { pub struct OneBurst = "a*b*a*"; }

/// A macro of this crate's own, around one of the dependency's.
#[macro_export]
macro_rules! rule {
    ($name:ident, $pattern:expr) => {
        $crate::language! { #[ooo(search, max_len = 9)] struct $name = $pattern; }
    };
}
