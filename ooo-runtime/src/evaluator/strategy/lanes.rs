//! Lanes: with period `p`, position `row × p + lane` is row `row` of lane `lane`. This module
//! finds one class's letters in one lane of a slice, 64 positions at a time.

use core::ops::Range;

use crate::machine::fold::{Cpu, is_clear};
use crate::machine::{ByteSet, Machine};

/// Past this many passes of masks, reading each letter once is faster.
const MOST_PASSES: usize = 64;

/// How many letters can be read one by one in the time that it takes to start a pass.
const LETTERS_PER_PASS: usize = 4;

/// Whether this many passes of masks are faster than reading each letter once.
pub(super) fn masks_pay(passes: usize, letters: usize) -> bool {
    passes <= MOST_PASSES && letters >= LETTERS_PER_PASS * passes
}

/// The number of rows that `lane` has below position `end`.
#[inline]
pub(super) fn rows(end: u64, period: usize, lane: usize) -> u64 {
    row_of(end + (period - 1 - lane) as u64, period)
}

/// The row and the lane of a position.
#[inline]
pub(super) fn locate(position: u64, period: usize) -> (u64, usize) {
    (row_of(position, period), lane_of(position, period))
}

/// The period is mostly 1 or 2, and dividing by it is slow unless a macro has made it a constant.
#[inline(always)]
fn is_worth_a_shift(period: usize) -> bool {
    cfg!(feature = "compile") && period.is_power_of_two()
}

#[inline(always)]
fn row_of(position: u64, period: usize) -> u64 {
    if is_worth_a_shift(period) {
        position >> period.trailing_zeros()
    } else {
        position / period as u64
    }
}

#[inline(always)]
pub(super) fn lane_of(position: u64, period: usize) -> usize {
    if is_worth_a_shift(period) {
        position as usize & (period - 1)
    } else {
        (position % period as u64) as usize
    }
}

/// Picks one lane's positions out of a word of a mask.
#[derive(Clone, Copy)]
pub(super) struct Comb {
    /// A bit at each multiple of the period.
    teeth: u64,
    /// By how much the teeth lag after 64 bits.
    lag: usize,
}

impl Comb {
    #[inline(always)]
    pub(super) fn new(period: usize) -> Self {
        let mut teeth = 1;
        let mut width = period;
        while width < 64 {
            teeth |= teeth << width;
            width *= 2;
        }
        Self { teeth, lag: lane_of(64, period) }
    }

    /// The positions of the lane whose first is at bit `first`, which may lie past the word.
    #[inline(always)]
    pub(super) fn starting_at(self, first: usize) -> u64 {
        self.teeth.unbounded_shl(first as u32)
    }
}

/// The letters of one class in one lane, within a stretch of a slice.
pub(super) struct Copies<'a> {
    mask: &'a [u64],
    positions: Range<u64>,
    period: usize,
    /// The index in the stretch of the lane's first position.
    first: usize,
    comb: Comb,
}

/// 64 positions of a stretch.
#[derive(Clone, Copy)]
struct Window {
    in_class: u64,
    in_lane: u64,
}

impl Window {
    #[inline(always)]
    fn copies(self) -> u64 {
        self.in_class & self.in_lane
    }
}

/// Calls `take` with each lane and the letters of `set` in it, once for each stretch.
#[inline(always)]
pub(super) fn for_each_lane(
    set: &ByteSet,
    period: usize,
    offset: u64,
    letters: &[u8],
    mut take: impl FnMut(usize, &Copies),
) {
    let comb = Comb::new(period);
    Cpu::best().for_each_mask(set, letters, |stretch, mask| {
        if is_clear(mask) {
            return;
        }
        let positions = offset + stretch.start as u64..offset + stretch.end as u64;
        let phase = lane_of(positions.start, period);
        for lane in 0..period {
            let first = if lane < phase { lane + period - phase } else { lane - phase };
            take(lane, &Copies { mask, positions: positions.clone(), period, first, comb });
        }
    });
}

/// Calls `take` with each lane, each class and their letters, once for each stretch.
#[inline(always)]
pub(super) fn for_each_cell(
    machine: &Machine,
    period: usize,
    offset: u64,
    letters: &[u8],
    mut take: impl FnMut(usize, usize, &Copies),
) {
    for class in 0..machine.classes {
        for_each_lane(machine.members(class), period, offset, letters, |lane, copies| {
            take(lane, class, copies);
        });
    }
}

impl Copies<'_> {
    #[inline]
    fn windows(&self) -> impl Iterator<Item = Window> {
        let comb = self.comb;
        let mut first = self.first;
        self.mask.iter().map(move |&in_class| {
            let in_lane = comb.starting_at(first);
            first =
                if first < comb.lag { first + self.period - comb.lag } else { first - comb.lag };
            Window { in_class, in_lane }
        })
    }

    /// The row of one bit of one window.
    #[inline]
    fn row(&self, window: usize, bit: u32) -> u64 {
        row_of(self.positions.start + 64 * window as u64 + u64::from(bit), self.period)
    }

    #[inline]
    pub(super) fn count(&self) -> u64 {
        Cpu::best().vectorise(
            #[inline(always)]
            || self.windows().map(|window| u64::from(window.copies().count_ones())).sum(),
        )
    }

    /// Calls `take` with the rows of the letters, ascending, until it gives false.
    #[inline]
    pub(super) fn ascend(&self, mut take: impl FnMut(u64) -> bool) {
        for (index, window) in self.windows().enumerate() {
            let mut bits = window.copies();
            while bits != 0 {
                if !take(self.row(index, bits.trailing_zeros())) {
                    return;
                }
                bits &= bits - 1;
            }
        }
    }

    /// Calls `take` with the rows of the letters, descending, until it gives false.
    #[inline]
    pub(super) fn descend(&self, mut take: impl FnMut(u64) -> bool) {
        for (index, &in_class) in self.mask.iter().enumerate().rev() {
            let lag = lane_of(64 * index as u64, self.period);
            let first = lane_of((self.first + self.period - lag) as u64, self.period);
            let mut bits = in_class & self.comb.starting_at(first);
            while let Some(top) = bits.checked_ilog2() {
                if !take(self.row(index, top)) {
                    return;
                }
                bits ^= 1 << top;
            }
        }
    }

    /// Calls `take` with the rows of each run, until it gives false.
    #[inline]
    pub(super) fn for_each_run(&self, mut take: impl FnMut(Range<u64>) -> bool) {
        let mut open_run = None;
        for (index, Window { in_class, mut in_lane }) in self.windows().enumerate() {
            loop {
                // Bits past the stretch are clear, so a run that reaches them ends in time.
                let changes = in_lane & if open_run.is_some() { !in_class } else { in_class };
                if changes == 0 {
                    break;
                }
                let bit = changes.trailing_zeros();
                in_lane &= u64::MAX << bit;
                let row = self.row(index, bit);
                let Some(start) = open_run.take() else {
                    open_run = Some(row);
                    continue;
                };
                if !take(start..row) {
                    return;
                }
            }
        }
        if let Some(start) = open_run {
            let lane = lane_of(self.positions.start + self.first as u64, self.period);
            take(start..rows(self.positions.end, self.period, lane));
        }
    }
}
