//! Evaluates a word that is given as runs in each lane, in time that does not depend on how long
//! the runs are.

use core::ops::Range;

use super::lanes::locate;
use crate::machine::{Machine, State};

/// A word with the same answer as the one that was summarised. Rows are asked for in order.
pub(super) trait Rebuilt {
    /// The class at `row` of `lane`, and a later row up to which it surely stays. `None` if the
    /// summary leaves no letter for this place.
    fn letter(&self, lane: usize, row: u64) -> Option<(usize, u64)>;

    /// Notes that `rows` of `lane`, which hold one class, have been read.
    fn consume(&mut self, _lane: usize, _rows: Range<u64>) {}
}

/// Where the word's `positions` lead from `state`.
pub(super) fn evaluate(
    machine: &Machine,
    word: &mut impl Rebuilt,
    period: usize,
    mut state: State,
    positions: Range<u64>,
) -> Option<State> {
    let ((mut row, mut first_lane), (last_row, last_lane)) =
        (locate(positions.start, period), locate(positions.end, period));
    while (row, first_lane) < (last_row, last_lane) {
        let lanes = first_lane..if row == last_row { last_lane } else { period };
        let mut until = if lanes.len() == period { last_row } else { row + 1 };
        for lane in lanes.clone() {
            until = until.min(word.letter(lane, row)?.1);
        }
        let block = |state| {
            lanes
                .clone()
                .try_fold(state, |state, lane| Some(machine.step(state, word.letter(lane, row)?.0)))
        };
        state = repeat(state, until - row, block)?;
        lanes.for_each(|lane| word.consume(lane, row..until));
        (row, first_lane) = (until, 0);
    }
    Some(state)
}

/// Applies `step` to `state` `times` times. Brent's method finds the cycle within a few steps per
/// state, with no memory and no products.
pub(super) fn repeat(
    mut state: State,
    mut times: u64,
    step: impl Fn(State) -> Option<State>,
) -> Option<State> {
    let (mut landmark, mut since, mut patience) = (state, 0, 1);
    while times > 0 {
        state = step(state)?;
        (times, since) = (times - 1, since + 1);
        if state == landmark {
            times %= since;
        } else if since == patience {
            (landmark, since, patience) = (state, 0, 2 * patience);
        }
    }
    Some(state)
}
