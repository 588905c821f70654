//! Pieces in a fixed array.

use core::ops::Range;

use super::Store;

/// Up to this many pieces, comparing all at once beats a search whose steps wait for each other.
const FEW: usize = 16;

/// Room for `N` pieces, of which the first `count` are in use. A content can take kilobytes, so it
/// stays where it is, and only the short entries move.
#[derive(Clone)]
pub struct Array<C, const N: usize> {
    count: usize,
    /// Past `count`, each is `UNUSED`.
    ends: [u64; N],
    starts: [u64; N],
    /// Where each piece's content is: a permutation, so the entries past `count` name free ones.
    slots: [u32; N],
    contents: [C; N],
}

/// Ends after every position.
const UNUSED: u64 = u64::MAX;

impl<C: Copy, const N: usize> Array<C, N> {
    pub(crate) const fn new(blank: C) -> Self {
        let mut slots = [0; N];
        let mut slot = 0;
        while slot < N {
            slots[slot] = slot as u32;
            slot += 1;
        }
        Self { count: 0, ends: [UNUSED; N], starts: [0; N], slots, contents: [blank; N] }
    }
}

impl<C, const N: usize> Array<C, N> {
    #[inline]
    fn piece(&self, index: usize) -> (Range<u64>, &C) {
        (self.starts[index]..self.ends[index], &self.contents[self.slots[index] as usize])
    }

    #[inline]
    fn move_entry(&mut self, from: usize, to: usize) {
        self.starts[to] = self.starts[from];
        self.ends[to] = self.ends[from];
        self.slots.swap(from, to);
    }

    /// Frees the entry at `index` for a new piece, and gives it an unused content.
    #[inline]
    fn open(&mut self, index: usize) {
        for later in (index..self.count).rev() {
            self.move_entry(later, later + 1);
        }
        self.count += 1;
    }

    #[inline]
    fn close(&mut self, index: usize, count: usize) {
        if count == 0 {
            return;
        }
        for later in index + count..self.count {
            self.move_entry(later, later - count);
        }
        for _ in 0..count {
            self.count -= 1;
            self.ends[self.count] = UNUSED;
        }
    }
}

impl<C: Clone + Send + Sync, const N: usize> Store for Array<C, N> {
    type Content = C;
    type Place = usize;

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
        if N <= FEW {
            self.ends.iter().filter(|&&end| end < position).count()
        } else {
            self.ends[..self.count].partition_point(|&end| end < position)
        }
    }

    #[inline]
    fn starting_at(&self, place: usize) -> impl Iterator<Item = (Range<u64>, &C)> {
        (place..self.count).map(|index| self.piece(index))
    }

    fn last(&self) -> Option<(Range<u64>, &C)> {
        Some(self.piece(self.count.checked_sub(1)?))
    }

    #[inline]
    fn replace(&mut self, place: usize, count: usize, range: Range<u64>) -> &mut C {
        match count {
            0 => self.open(place),
            _ => self.close(place + 1, count - 1),
        }
        self.starts[place] = range.start;
        self.ends[place] = range.end;
        &mut self.contents[self.slots[place] as usize]
    }

    #[inline]
    fn drop_first(&mut self, count: usize) {
        self.close(0, count);
    }
}
