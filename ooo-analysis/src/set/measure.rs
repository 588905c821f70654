//! The size of a pattern's automaton, known before any of it is built.

use regex_syntax::hir::{Hir, HirKind, Repetition};

use super::classes::Classes;

/// Every sum saturates, since repetitions multiply.
#[derive(Clone, Copy, Default)]
pub(super) struct Measure {
    pub(super) states: u64,
    pub(super) moves: u64,
    /// The bytes of the longest match that goes round no loop.
    pub(super) longest: u64,
    pub(super) has_loop: bool,
}

impl Measure {
    pub(super) fn of(pattern: &Hir, classes: &mut Classes) -> Self {
        match pattern.kind() {
            HirKind::Empty => Self::default(),
            HirKind::Literal(bytes) => {
                Self { longest: 1, ..Self::state(1) }.times(bytes.0.len() as u64)
            }
            HirKind::Look(_) => Self::state(1),
            HirKind::Class(class) => {
                let fragment = classes.fragment(class);
                Self {
                    states: fragment.len() as u64,
                    moves: fragment.iter().map(|reads| reads.len() as u64).sum(),
                    longest: class.maximum_len().unwrap_or(0) as u64,
                    has_loop: false,
                }
            }
            HirKind::Capture(group) => Self::of(&group.sub, classes),
            HirKind::Repetition(repetition) => Self::of_repetition(repetition, classes),
            HirKind::Concat(parts) => {
                parts.iter().fold(Self::default(), |sum, part| sum.plus(Self::of(part, classes)))
            }
            HirKind::Alternation(choices) => {
                let mut sum = Self::state(choices.len() as u64);
                for choice in choices {
                    let choice = Self::of(choice, classes);
                    sum = Self { longest: sum.longest.max(choice.longest), ..sum.plus(choice) };
                }
                sum
            }
        }
    }

    fn of_repetition(repetition: &Repetition, classes: &mut Classes) -> Self {
        let mut once = Self::of(&repetition.sub, classes);
        // Writing out a copy takes time even if it has no state.
        once.states = once.states.max(1);
        let fork = Self::state(2);
        match repetition.max {
            Some(max) => once.times(max.into()).plus(fork.times((max - repetition.min).into())),
            None => Self { has_loop: true, ..once.times(repetition.min.max(1).into()).plus(fork) },
        }
    }

    fn state(moves: u64) -> Self {
        Self { states: 1, moves, ..Self::default() }
    }

    fn plus(self, other: Self) -> Self {
        Self {
            states: self.states.saturating_add(other.states),
            moves: self.moves.saturating_add(other.moves),
            longest: self.longest.saturating_add(other.longest),
            has_loop: self.has_loop || other.has_loop,
        }
    }

    fn times(self, count: u64) -> Self {
        Self {
            states: self.states.saturating_mul(count),
            moves: self.moves.saturating_mul(count),
            longest: self.longest.saturating_mul(count),
            has_loop: self.has_loop,
        }
    }
}
