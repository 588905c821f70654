//! Follows a machine whose state, short of a sink, depends only on the last three letters.
//!
//! ```text
//! for 64 positions at once:
//!     guess the state from the three letters up to there, taking a sink for a fresh start
//!     check that the next letter does not lead from that guess to a sink
//! ```
//!
//! The analysis has shown that a guess is right for any run that has not reached a sink. So if no
//! check fails, every run that outlives the first three letters ends in the last guess.

use fearless_simd::{prelude::*, u8x64};

use super::last_vector;
use super::lookup::{Lookup, load_two};
use crate::machine::hints::{GUESSED_FROM, Guessed};
use crate::machine::{Machine, State};

/// The fewest letters that are worth a vector.
pub(super) const SHORTEST: usize = 16;

/// Marks a step of `Hints::guesses` that really leads to a sink.
const ENDS: u8 = 1 << 7;

/// The positions that one vector checks. The letters before them serve only to guess.
const STRIDE: usize = 64 - GUESSED_FROM;

/// `Hints::guesses` in vectors. A state is held as the start of its row there.
struct Guesser<'a, S: Simd> {
    class_of: Lookup<'a, S>,
    steps: [u8x64<S>; 2],
    home: u8x64<S>,
}

impl<S: Simd> Guesser<'_, S> {
    #[inline(always)]
    fn step(&self, rows: u8x64<S>, classes: u8x64<S>) -> u8x64<S> {
        let [low, high] = self.steps;
        low.concat_swizzle_dyn(high, (rows + classes) & !ENDS)
    }

    /// The guess after each letter, and a bit for each position past the first three whose check
    /// fails.
    #[inline(always)]
    fn guess(&self, letters: u8x64<S>) -> (u8x64<S>, u64) {
        let classes = self.class_of.get(letters);
        let mut guesses = self.step(self.home, classes);
        for _ in 1..GUESSED_FROM {
            guesses = self.step(one_later(guesses), classes);
        }
        let failed = self.step(one_later(guesses), classes).simd_ge(ENDS).to_bitmask();
        (guesses, failed & u64::MAX << GUESSED_FROM)
    }
}

/// Moves each lane to the next.
#[inline(always)]
fn one_later<S: Simd>(lanes: u8x64<S>) -> u8x64<S> {
    lanes.slide::<63>(lanes)
}

/// What at least `SHORTEST` letters do, unless a check fails.
#[inline(always)]
pub(super) fn follow<S: Simd>(simd: S, machine: &Machine, letters: &[u8]) -> Option<Guessed> {
    let classes = machine.classes as u8;
    let guesser = Guesser {
        class_of: Lookup::new(simd, machine.class_of),
        steps: load_two(simd, machine.hints.guesses),
        home: u8x64::splat(simd, machine.hints.home as u8 * classes),
    };
    let mut rest = letters;
    while rest.len() > 64 {
        let (_, failed) = guesser.guess(u8x64::from_slice(simd, &rest[..64]));
        if failed != 0 {
            return None;
        }
        rest = &rest[STRIDE..];
    }
    let (guesses, failed) = guesser.guess(last_vector(simd, letters));
    if failed >> (64 - rest.len() + GUESSED_FROM) != 0 {
        return None;
    }

    let mut first = machine.hints.home as u8 * classes;
    for &letter in &letters[..GUESSED_FROM] {
        first = machine.hints.guesses[usize::from(first) + machine.class(letter)] & !ENDS;
    }
    let state = |row: u8| State::from((row & !ENDS) / classes);
    Some(Guessed { first: state(first), last: state(guesses[63]) })
}
