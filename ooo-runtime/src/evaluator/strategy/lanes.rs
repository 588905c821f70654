//! Lanes: with period `p`, position `row × p + lane` is row `row` of lane `lane`. This module
//! finds one class's letters in one lane of a slice, 64 positions at a time.

use core::ops::Range;

use crate::machine::fold::Cpu;
use crate::machine::{ByteSet, Machine};

/// Masks cost a pass for each lane and class. Past this many passes, or for a very short slice,
/// reading each letter once is faster.
pub(super) fn masks_pay(passes: usize, letters: usize) -> bool {
    passes <= 64 && letters >= 4 * passes
}

/// The number of rows that `lane` has below position `end`.
#[inline]
pub(super) fn rows(end: u64, period: usize, lane: usize) -> u64 {
    (end + (period - 1 - lane) as u64) / period as u64
}

/// The row and the lane of a position.
#[inline]
pub(super) fn locate(position: u64, period: usize) -> (u64, usize) {
    (position / period as u64, (position % period as u64) as usize)
}

/// The letters of one class in one lane, within a stretch of a slice.
pub(super) struct Copies<'a> {
    mask: &'a [u64],
    positions: Range<u64>,
    period: usize,
    /// The index in the stretch of the lane's first position.
    first: usize,
    /// A bit at each multiple of the period, and by how much that pattern lags after 64 bits.
    comb: (u64, usize),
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
    let comb = ((0..64).step_by(period).fold(0, |comb, bit| comb | 1 << bit), 64 % period);
    Cpu::best().for_each_mask(set, letters, |stretch, mask| {
        if mask.iter().fold(0, |any, word| any | word) == 0 {
            return;
        }
        let positions = offset + stretch.start as u64..offset + stretch.end as u64;
        let phase = locate(positions.start, period).1;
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
    mut take: impl FnMut(usize, &Copies),
) {
    for class in 0..machine.classes {
        for_each_lane(machine.members(class), period, offset, letters, |lane, copies| {
            take(lane * machine.classes + class, copies)
        });
    }
}

impl Copies<'_> {
    /// For each word of the mask: the class's letters, and the lane's positions.
    #[inline]
    fn words(&self) -> impl Iterator<Item = (u64, u64)> {
        let ((comb, lag), mut first) = (self.comb, self.first);
        self.mask.iter().map(move |&word| {
            let lane = comb.unbounded_shl(first as u32);
            first = if first < lag { first + self.period - lag } else { first - lag };
            (word, lane)
        })
    }

    #[inline]
    fn row(&self, word: usize, bit: u32) -> u64 {
        (self.positions.start + 64 * word as u64 + u64::from(bit)) / self.period as u64
    }

    #[inline]
    pub(super) fn count(&self) -> u64 {
        Cpu::best().vectorise(
            #[inline(always)]
            || self.words().map(|(word, lane)| u64::from((word & lane).count_ones())).sum(),
        )
    }

    /// Calls `take` with the rows of the letters, ascending, until it gives false.
    #[inline]
    pub(super) fn ascend(&self, mut take: impl FnMut(u64) -> bool) {
        for (index, (word, lane)) in self.words().enumerate() {
            let mut bits = word & lane;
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
        for (index, &word) in self.mask.iter().enumerate().rev() {
            let first = (self.first + self.period - 64 * index % self.period) % self.period;
            let mut bits = word & self.comb.0.unbounded_shl(first as u32);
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
        let mut start = None;
        for (index, (word, mut lane)) in self.words().enumerate() {
            loop {
                // Bits past the stretch are clear, so a run that reaches them ends at the right row.
                let changes = lane & if start.is_some() { !word } else { word };
                if changes == 0 {
                    break;
                }
                let bit = changes.trailing_zeros();
                lane &= u64::MAX << bit;
                match start.take() {
                    None => start = Some(self.row(index, bit)),
                    Some(start) if take(start..self.row(index, bit)) => {}
                    Some(_) => return,
                }
            }
        }
        if let Some(start) = start {
            let lane = locate(self.positions.start + self.first as u64, self.period).1;
            take(start..rows(self.positions.end, self.period, lane));
        }
    }
}
