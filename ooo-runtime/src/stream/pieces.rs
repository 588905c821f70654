//! Where a stream keeps its pieces: in a fixed array, or in a tree on the heap.

use core::marker::PhantomData;
use core::ops::Range;

use crate::base::Sealed;
use crate::machine::Cells;

/// How many pieces a [`Stream`](crate::Stream) may hold, and where: [`Inline`] or `Growing`. Name
/// it in a bound to accept both.
pub trait Capacity: Sealed {
    #[doc(hidden)]
    type Pieces<P: Cells>: Pieces<P>;
}

/// Room for `N` pieces inside the stream, beside the one at offset 0. A chunk costs O(N) at worst.
#[derive(Debug)]
pub struct Inline<const N: usize>(PhantomData<[(); N]>);

impl<const N: usize> Sealed for Inline<N> {}
impl<const N: usize> Capacity for Inline<N> {
    type Pieces<P: Cells> = Array<P, N>;
}

/// Disjoint ranges of positions, each with a product. A piece is named by its start, and callers
/// name only pieces that exist.
pub trait Pieces<P>: Clone + Send + Sync {
    /// How many there are.
    fn count(&self) -> usize;
    /// How many there may be.
    fn limit(&self) -> usize;
    /// The last piece that starts at or before `position`, and the first that starts after it.
    fn around(&self, position: u64) -> (Option<Range<u64>>, Option<Range<u64>>);
    /// A piece's product.
    fn product(&self, start: u64) -> &P;
    /// Moves a piece's end, and gives its product to be brought up to date.
    fn extend(&mut self, start: u64, end: u64) -> &mut P;
    /// Adds a piece, for which there is room, with the cells of its product that are in use.
    fn insert(&mut self, positions: Range<u64>, product: &[u16]);
    /// Drops a piece.
    fn remove(&mut self, start: u64);
    /// Drops every piece.
    fn clear(&mut self);
}

/// Starts after every position.
const UNUSED: (u64, u64) = (u64::MAX, u64::MAX);

/// The first `count` ranges are sorted, and the others are `UNUSED`. A product can take kilobytes, so it stays where it is,
/// and `slots`, a permutation, says where.
#[derive(Clone)]
pub struct Array<P, const N: usize> {
    count: usize,
    ranges: [(u64, u64); N],
    slots: [u32; N],
    products: [P; N],
}

impl<P: Cells, const N: usize> Array<P, N> {
    pub(super) const fn new() -> Self {
        let mut slots = [0; N];
        let mut slot = 0;
        while slot < N {
            slots[slot] = slot as u32;
            slot += 1;
        }
        Self { count: 0, ranges: [UNUSED; N], slots, products: [P::ZERO; N] }
    }

    /// How many pieces start at or before `position`.
    #[inline]
    fn rank(&self, position: u64) -> usize {
        let is_early = |&(start, _): &(u64, u64)| start <= position;
        // Each step of a binary search waits for the one before. These few comparisons do not.
        if N <= 16 {
            self.ranges.iter().filter(|range| is_early(range)).count()
        } else {
            self.ranges[..self.count].partition_point(is_early)
        }
    }
}

impl<P: Cells, const N: usize> Pieces<P> for Array<P, N> {
    fn count(&self) -> usize {
        self.count
    }

    fn limit(&self) -> usize {
        N
    }

    #[inline]
    fn around(&self, position: u64) -> (Option<Range<u64>>, Option<Range<u64>>) {
        let piece = |index| self.ranges[..self.count].get(index).map(|&(start, end)| start..end);
        let rank = self.rank(position);
        (piece(rank.wrapping_sub(1)), piece(rank))
    }

    #[inline]
    fn product(&self, start: u64) -> &P {
        &self.products[self.slots[self.rank(start) - 1] as usize]
    }

    #[inline]
    fn extend(&mut self, start: u64, end: u64) -> &mut P {
        let index = self.rank(start) - 1;
        self.ranges[index].1 = end;
        &mut self.products[self.slots[index] as usize]
    }

    #[inline]
    fn insert(&mut self, positions: Range<u64>, product: &[u16]) {
        let (index, slot) = (self.rank(positions.start), self.slots[self.count]);
        self.ranges.copy_within(index..self.count, index + 1);
        self.slots.copy_within(index..self.count, index + 1);
        (self.ranges[index], self.slots[index]) = ((positions.start, positions.end), slot);
        self.products[slot as usize].as_mut()[..product.len()].copy_from_slice(product);
        self.count += 1;
    }

    #[inline]
    fn remove(&mut self, start: u64) {
        let index = self.rank(start) - 1;
        let slot = self.slots[index];
        self.ranges.copy_within(index + 1..self.count, index);
        self.slots.copy_within(index + 1..self.count, index);
        self.count -= 1;
        (self.ranges[self.count], self.slots[self.count]) = (UNUSED, slot);
    }

    fn clear(&mut self) {
        self.ranges.fill(UNUSED);
        self.count = 0;
    }
}
