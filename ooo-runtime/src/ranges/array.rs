//! Pieces in a fixed array.
//!
//! The processor cannot foresee where a chunk falls or what it touches. So among a few pieces,
//! neither finding its place nor putting it there takes a branch.

use core::hint::select_unpredictable;
use core::ops::Range;

use super::Store;
use super::order::Order;
use super::store::{NOWHERE, Neighbour};

/// Room for `N` pieces. A content can take kilobytes, so a piece stays in its *slot*.
#[derive(Clone)]
pub struct Array<C, const N: usize> {
    count: usize,
    /// The slots of the pieces, ascending, and after those the free ones.
    order: Order<N>,
    /// A free slot's range is `NOWHERE`.
    starts: [u64; N],
    ends: [u64; N],
    contents: [C; N],
}

impl<C: Copy, const N: usize> Array<C, N> {
    pub(crate) const fn new(blank: C) -> Self {
        Self::over([blank; N])
    }
}

impl<C, const N: usize> Array<C, N> {
    #[inline(always)]
    pub(crate) const fn over(contents: [C; N]) -> Self {
        Self {
            count: 0,
            order: Order::new(),
            starts: [NOWHERE.start; N],
            ends: [NOWHERE.end; N],
            contents,
        }
    }

    #[inline]
    fn piece(&self, index: usize) -> (Range<u64>, &C) {
        let slot = self.order.slot(index);
        (self.starts[slot]..self.ends[slot], &self.contents[slot])
    }

    #[inline]
    fn set_range(&mut self, slot: usize, range: Range<u64>) {
        self.starts[slot] = range.start;
        self.ends[slot] = range.end;
    }

    #[inline]
    fn remove(&mut self, index: usize) {
        self.count -= 1;
        self.set_range(self.order.slot(index), NOWHERE);
        self.order.carry(index, self.count);
    }
}

impl<C: Clone + Send + Sync, const N: usize> Store for Array<C, N> {
    type Content = C;
    type Place = usize;

    const FIRST: usize = 0;

    #[inline]
    fn count(&self) -> usize {
        self.count
    }

    #[inline]
    fn limit(&self) -> usize {
        N
    }

    #[inline]
    fn place_of(&self, position: u64) -> usize {
        self.order.search(self.count, |slot| self.ends[slot] < position)
    }

    #[inline]
    fn starting_at(&self, place: usize) -> impl Iterator<Item = (Range<u64>, &C)> {
        (place..self.count).map(|index| self.piece(index))
    }

    #[inline]
    fn two_at(&self, place: usize) -> [Neighbour<'_, C>; 2] {
        [place, place + 1].map(|index| Neighbour::new((index < N).then(|| self.piece(index))))
    }

    fn last(&self) -> Option<(Range<u64>, &C)> {
        Some(self.piece(self.count.checked_sub(1)?))
    }

    #[inline(always)]
    fn replace(&mut self, place: usize, count: usize, range: Range<u64>) -> &mut C {
        for _ in 2..count {
            self.remove(place + 2);
        }
        // A free slot comes here, or the second piece's becomes free, or the first's stays.
        let count = count.min(2);
        let from = select_unpredictable(count == 0, self.count, place + count / 2);
        self.count = self.count + 1 - count;
        let to = select_unpredictable(count == 2, self.count, place);
        let moved = self.order.slot(from);
        let slot = select_unpredictable(count == 0, moved, self.order.slot(place));
        self.order.carry(from, to);
        self.set_range(moved, NOWHERE);
        self.set_range(slot, range);
        &mut self.contents[slot]
    }

    #[inline]
    fn drop_first(&mut self, count: usize) {
        for _ in 0..count {
            self.remove(0);
        }
    }

    fn clear(&mut self) {
        self.starts.fill(NOWHERE.start);
        self.ends.fill(NOWHERE.end);
        self.count = 0;
    }
}
