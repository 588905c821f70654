//! Passes over letters that cannot matter, while the machine is in its home state.
//!
//! The analysis finds the windows of a few letters in which the first letter still makes a
//! difference after the last, and covers them with eight buckets. If no bucket allows the window
//! at some position, that position's letter may as well not have been there.
//!
//! ```text
//! at home:    test 64 windows at once, and jump to the first that a bucket allows
//! elsewhere:  read letter by letter until home again
//! give up when that costs more than a kernel that reads everything
//! ```

use fearless_simd::{prelude::*, u8x64};

use super::Nibbles;
use crate::machine::{Machine, State};

/// What a stop costs, in letters read one by one.
const STOP: usize = 14;

/// What skipping may cost before it has passed any letter.
const ALLOWANCE: usize = 48;

/// How many letters a kernel that reads everything takes for the cost of one read by itself.
const KERNEL_GAIN: usize = 6;

/// The filter's bytes for one place in the window: 16 for the low nibble, and 16 for the high.
pub(super) const PLACE_BYTES: usize = 32;

/// For each place in the window, the buckets that allow each low nibble and each high nibble.
struct Filter<S: Simd, const WINDOW: usize>([[Nibbles<S>; 2]; WINDOW]);

impl<S: Simd, const WINDOW: usize> Filter<S, WINDOW> {
    /// The letters that 64 windows span.
    const SPAN: usize = 64 + WINDOW - 1;

    #[inline(always)]
    fn new(simd: S, tables: &[u8]) -> Self {
        let mut filter = [[Nibbles(u8x64::splat(simd, 0)); 2]; WINDOW];
        let tables = tables[..PLACE_BYTES * WINDOW].chunks(PLACE_BYTES / 2);
        for (nibbles, table) in filter.as_flattened_mut().iter_mut().zip(tables) {
            *nibbles = Nibbles::new(simd, table);
        }
        Self(filter)
    }

    /// A bit for each of the first 64 windows that some bucket allows.
    #[inline(always)]
    fn allowed(&self, simd: S, letters: &[u8]) -> u64 {
        let letters = &letters[..Self::SPAN];
        let mut buckets = u8x64::splat(simd, u8::MAX);
        for (place, [low, high]) in self.0.iter().enumerate() {
            let bytes = u8x64::from_slice(simd, &letters[place..place + 64]);
            buckets &= low.by_low(bytes) & high.by_high(bytes);
        }
        !buckets.simd_eq(0).to_bitmask()
    }

    /// The first position from `at` on whose window is allowed, or runs past the end.
    #[inline(always)]
    fn next_stop(&self, simd: S, letters: &[u8], mut at: usize) -> usize {
        let last = letters.len() - Self::SPAN;
        while at < last {
            let allowed = self.allowed(simd, &letters[at..]);
            if allowed != 0 {
                return at + allowed.trailing_zeros() as usize;
            }
            at += 64;
        }
        // The last vector overlaps the one before, instead of reading past the end.
        let allowed = self.allowed(simd, &letters[last..]).unbounded_shr((at - last) as u32);
        (at + allowed.trailing_zeros() as usize).min(last + 64).max(at)
    }
}

/// Reads letters for as long as skipping pays, and gives the state and those that are left.
#[inline(always)]
pub(super) fn run<'a, S: Simd, const WINDOW: usize>(
    simd: S,
    machine: &Machine,
    mut state: State,
    letters: &'a [u8],
) -> (State, &'a [u8]) {
    if letters.len() < Filter::<S, WINDOW>::SPAN {
        return (state, letters);
    }
    let filter = Filter::<S, WINDOW>::new(simd, machine.hints.filter);
    let mut at = 0;
    let mut cost = 0;
    while cost < ALLOWANCE + at / KERNEL_GAIN {
        if state == machine.hints.home {
            at = filter.next_stop(simd, letters, at);
            cost += STOP;
        }
        let Some(&letter) = letters.get(at) else { break };
        state = machine.read(state, letter);
        at += 1;
        cost += 1;
    }
    let rest = if machine.is_sink(state) { &[] } else { &letters[at..] };
    (state, rest)
}
