//! The library has a type for each kind of declaration, and Python one class for all three.

use std::fmt;

#[derive(Clone)]
pub enum Kind<L, M, S> {
    Language(L),
    Machine(M),
    Semigroup(S),
}

/// Evaluates `$work` for whichever kind it is.
macro_rules! each {
    ($kind:expr, |$value:ident| $work:expr) => {
        match $kind {
            Kind::Language($value) => $work,
            Kind::Machine($value) => $work,
            Kind::Semigroup($value) => $work,
        }
    };
}

/// The same, where the result is of that kind too.
macro_rules! map {
    ($kind:expr, |$value:ident| $work:expr) => {
        match $kind {
            Kind::Language($value) => Kind::Language($work),
            Kind::Machine($value) => Kind::Machine($work),
            Kind::Semigroup($value) => Kind::Semigroup($work),
        }
    };
}

/// Evaluates `$work` for two of one kind, and gives `None` for two of different kinds.
macro_rules! both {
    ($first:expr, $second:expr, |$ours:ident, $theirs:ident| $work:expr) => {
        match ($first, $second) {
            (Kind::Language($ours), Kind::Language($theirs)) => Some($work),
            (Kind::Machine($ours), Kind::Machine($theirs)) => Some($work),
            (Kind::Semigroup($ours), Kind::Semigroup($theirs)) => Some($work),
            _ => None,
        }
    };
}

pub(super) use {both, each, map};

impl<L: fmt::Debug, M: fmt::Debug, S: fmt::Debug> fmt::Debug for Kind<L, M, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        each!(self, |value| value.fmt(f))
    }
}
