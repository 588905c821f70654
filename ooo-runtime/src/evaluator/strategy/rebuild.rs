//! Evaluates a word that is given as runs in each lane, in time that does not depend on how long
//! the runs are.

use core::ops::Range;

use super::lanes::locate;
use crate::machine::{Machine, State};

/// What a lane holds from some row on.
#[derive(Clone, Copy)]
pub(super) struct Run {
    pub(super) class: usize,
    /// A later row up to which the class surely stays.
    pub(super) until: u64,
}

impl Run {
    /// The `until` of a class that stays to the end of the word.
    pub(super) const ENDLESS: u64 = u64::MAX;
}

/// A word with the same answer as the one that was summarised. Rows are asked for in order.
pub(super) trait Rebuilt {
    /// What `lane` holds from `row` on. `None` if the summary leaves no letter for this place.
    fn run_at(&self, lane: usize, row: u64) -> Option<Run>;

    /// Notes that `rows` of `lane`, which hold one class, have been read.
    fn consume(&mut self, _lane: usize, _rows: Range<u64>) {}
}

/// Where the word's `positions` lead from `state`. Inlined, it divides by a constant `period`.
#[inline(always)]
pub(super) fn evaluate(
    machine: &Machine,
    word: &mut impl Rebuilt,
    period: usize,
    mut state: State,
    positions: Range<u64>,
) -> Option<State> {
    let (mut row, mut first_lane) = locate(positions.start, period);
    let (last_row, last_lane) = locate(positions.end, period);
    while (row, first_lane) < (last_row, last_lane) {
        let end_lane = if row == last_row { last_lane } else { period };
        let lanes = first_lane..end_lane;

        // A whole row repeats until some lane changes. A part of a row is read once.
        let mut until = if lanes.len() == period { last_row } else { row + 1 };
        for lane in lanes.clone() {
            until = until.min(word.run_at(lane, row)?.until);
        }
        state = repeat(state, until - row, |mut state| {
            for lane in lanes.clone() {
                state = machine.step(state, word.run_at(lane, row)?.class);
            }
            Some(state)
        })?;

        for lane in lanes {
            word.consume(lane, row..until);
        }
        row = until;
        first_lane = 0;
    }
    Some(state)
}

/// Applies `step` to `state` `times` times. Brent's method finds the cycle within a few steps per
/// state, with no memory and no products.
fn repeat(
    mut state: State,
    mut times: u64,
    step: impl Fn(State) -> Option<State>,
) -> Option<State> {
    let mut landmark = state;
    let mut since_landmark = 0;
    let mut patience = 1;
    while times > 0 {
        let next = step(state)?;
        // Most cycles are one state, and those need no division.
        if next == state {
            break;
        }
        state = next;
        times -= 1;
        since_landmark += 1;
        if state == landmark {
            times %= since_landmark;
        } else if since_landmark == patience {
            landmark = state;
            since_landmark = 0;
            patience *= 2;
        }
    }
    Some(state)
}
