//! Evaluates the word, with the mixed blocks that were dropped filled from the counts that the
//! other blocks leave over.

use super::layout::{Layout, Mark};
use crate::evaluator::packing::parts;
use crate::evaluator::strategy::rebuild::repeat;
use crate::machine::{LETTERS, Machine, START, State};

/// Positions in a row.
#[derive(Clone, Copy)]
enum Stretch {
    Known { class: usize, len: u64 },
    Dropped { len: u64 },
}

/// The state at the end, or `None` if no word has this summary.
#[inline]
pub(super) fn evaluate(layout: Layout, words: &[u64]) -> Option<State> {
    let machine = layout.machine;
    let unplaced = &mut [0; LETTERS][..machine.classes];
    unplaced.copy_from_slice(layout.counts(words));
    for_each_stretch(layout, words, |stretch| {
        if let Stretch::Known { class, len } = stretch {
            unplaced[class] = unplaced[class].checked_sub(len)?;
        }
        Some(())
    })?;

    let mut state = START;
    for_each_stretch(layout, words, |stretch| {
        state = match stretch {
            Stretch::Known { class, len } => read_run(machine, state, class, len)?,
            Stretch::Dropped { len } => read_unplaced(machine, state, unplaced, len)?,
        };
        Some(())
    })?;
    Some(state)
}

/// Gives the word in order. It stops with `None` at an empty block, or where `take` does.
#[inline]
fn for_each_stretch(
    layout: Layout,
    words: &[u64],
    mut take: impl FnMut(Stretch) -> Option<()>,
) -> Option<()> {
    for (block, positions) in parts(0..layout.len, layout.block_len) {
        let len = positions.end - positions.start;
        match layout.mark(words, block) {
            Mark::Empty => return None,
            Mark::Uniform(class) => take(Stretch::Known { class, len })?,
            Mark::Mixed => match layout.kept(words, block) {
                None => take(Stretch::Dropped { len })?,
                Some(letters) => {
                    for position in 0..len {
                        take(Stretch::Known { class: letters.get(words, position), len: 1 })?;
                    }
                }
            },
        }
    }
    Some(())
}

#[inline]
fn read_run(machine: &Machine, state: State, class: usize, len: u64) -> Option<State> {
    repeat(state, len, |state| Some(machine.step(state, class)))
}

/// Takes `len` letters out of `unplaced`, lowest class first, and reads them.
fn read_unplaced(
    machine: &Machine,
    mut state: State,
    unplaced: &mut [u64],
    mut len: u64,
) -> Option<State> {
    for (class, left) in unplaced.iter_mut().enumerate() {
        let placed = len.min(*left);
        *left -= placed;
        len -= placed;
        state = read_run(machine, state, class, placed)?;
    }
    Some(state)
}
