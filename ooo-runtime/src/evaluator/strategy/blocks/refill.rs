//! Evaluates the word, with the mixed blocks that were dropped filled from the counts that the
//! other blocks leave over.

use core::ops::Range;

use super::layout::{Layout, Mark};
use crate::evaluator::packing::{Planes, parts};
use crate::evaluator::strategy::lanes::{lane_of, rows};
use crate::evaluator::strategy::rebuild::{self, Rebuilt, Run};
use crate::machine::{LETTERS, START, State};

/// The most lanes times classes that the planner allows: what one lane can need.
const MOST_COUNTS: usize = LETTERS;

/// What the summary has of one block.
enum Contents<'a> {
    Uniform(Marks<'a>),
    Kept(Planes),
    Dropped,
}

/// The marks of a block that is not mixed.
struct Marks<'a> {
    layout: Layout<'a>,
    words: &'a [u64],
    block: u64,
}

/// The letters that no block accounts for yet, by lane and then by class.
struct Unplaced<'a> {
    counts: &'a mut [u64],
    classes: usize,
}

/// The state at the end, or `None` if no word has this summary.
#[inline(always)]
pub(super) fn evaluate(layout: Layout, words: &[u64]) -> Option<State> {
    let Layout { machine, period, .. } = layout;
    let mut room = [0; MOST_COUNTS];
    let counts = room.get_mut(..period * machine.classes)?;
    counts.copy_from_slice(layout.counts(words));
    let mut unplaced = Unplaced { counts, classes: machine.classes };
    unplaced.take_known(layout, words)?;

    let mut state = START;
    for (contents, len) in blocks(layout, words) {
        // Every block starts in lane 0, so each is read as if it began the word.
        match contents {
            Contents::Uniform(mut marks) => {
                state = rebuild::evaluate(machine, &mut marks, period, state, 0..len)?;
            }
            Contents::Kept(letters) => {
                for position in 0..len {
                    state = machine.step(state, letters.get(words, position));
                }
            }
            Contents::Dropped => {
                state = rebuild::evaluate(machine, &mut unplaced, period, state, 0..len)?;
            }
        }
    }
    Some(state)
}

/// Each block in order, with its length.
#[inline(always)]
fn blocks<'a>(layout: Layout<'a>, words: &'a [u64]) -> impl Iterator<Item = (Contents<'a>, u64)> {
    parts(0..layout.len, layout.block_len).map(move |(block, positions)| {
        let contents = if layout.is_mixed(words, block) {
            layout.kept(words, block).map_or(Contents::Dropped, Contents::Kept)
        } else {
            Contents::Uniform(Marks { layout, words, block })
        };
        (contents, positions.end - positions.start)
    })
}

impl Marks<'_> {
    #[inline]
    fn class(&self, lane: usize) -> Option<usize> {
        match self.layout.mark(self.words, self.block, lane) {
            Mark::Uniform(class) => Some(class),
            Mark::Empty | Mark::Mixed => None,
        }
    }
}

impl Rebuilt for Marks<'_> {
    #[inline]
    fn run_at(&self, lane: usize, _row: u64) -> Option<Run> {
        Some(Run { class: self.class(lane)?, until: Run::ENDLESS })
    }
}

impl Unplaced<'_> {
    /// Takes out the letters of the blocks that were not dropped.
    #[inline(always)]
    fn take_known(&mut self, layout: Layout, words: &[u64]) -> Option<()> {
        let period = layout.period;
        for (contents, len) in blocks(layout, words) {
            match contents {
                Contents::Uniform(marks) => {
                    // The last block may end before some lane begins.
                    for lane in 0..len.min(period as u64) as usize {
                        self.take(lane, marks.class(lane)?, rows(len, period, lane))?;
                    }
                }
                Contents::Kept(letters) => {
                    for position in 0..len {
                        self.take(lane_of(position, period), letters.get(words, position), 1)?;
                    }
                }
                Contents::Dropped => {}
            }
        }
        Some(())
    }

    #[inline]
    fn take(&mut self, lane: usize, class: usize, copies: u64) -> Option<()> {
        let left = &mut self.counts[lane * self.classes + class];
        *left = left.checked_sub(copies)?;
        Some(())
    }
}

/// Each lane gives its lowest class first.
impl Rebuilt for Unplaced<'_> {
    #[inline]
    fn run_at(&self, lane: usize, row: u64) -> Option<Run> {
        let counts = &self.counts[lane * self.classes..][..self.classes];
        let class = counts.iter().position(|&left| left > 0)?;
        Some(Run { class, until: row + counts[class] })
    }

    #[inline]
    fn consume(&mut self, lane: usize, rows: Range<u64>) {
        if let Some(run) = self.run_at(lane, rows.start) {
            self.counts[lane * self.classes + run.class] -= rows.end - rows.start;
        }
    }
}
