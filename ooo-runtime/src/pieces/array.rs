//! Pieces in a fixed array.

use core::mem;
use core::ops::Range;

use super::Store;

/// Up to this many pieces, two rounds of comparisons beat a search whose steps wait for each other.
const FEW: usize = GROUP * GROUP;

/// The first round finds a group of this many pieces, and the second a piece in it.
const GROUP: usize = 4;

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

/// What the arrays have of one piece.
struct Entry {
    start: u64,
    end: u64,
    slot: u32,
}

impl Entry {
    #[inline]
    fn unused(slot: u32) -> Self {
        Self { start: 0, end: UNUSED, slot }
    }
}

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

    /// Puts `entry` at `index`, and gives the one that was there.
    #[inline]
    fn exchange(&mut self, index: usize, entry: Entry) -> Entry {
        Entry {
            start: mem::replace(&mut self.starts[index], entry.start),
            end: mem::replace(&mut self.ends[index], entry.end),
            slot: mem::replace(&mut self.slots[index], entry.slot),
        }
    }

    /// Frees the entry at `index` for a new piece, and gives it an unused content.
    #[inline]
    fn open(&mut self, index: usize) {
        let mut entry = Entry::unused(self.slots[self.count]);
        self.count += 1;
        for later in index..self.count {
            entry = self.exchange(later, entry);
        }
    }

    /// Drops the piece at `index`.
    #[inline]
    fn close(&mut self, index: usize) {
        let mut entry = Entry::unused(self.slots[index]);
        for later in (index..self.count).rev() {
            entry = self.exchange(later, entry);
        }
        self.count -= 1;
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
        if N > FEW {
            return self.ends[..self.count].partition_point(|&end| end < position);
        }
        let is_earlier = |index| self.ends.get(index).is_some_and(|&end| end < position);
        let mut first = 0;
        for group in 1..N.div_ceil(GROUP) {
            first += GROUP * usize::from(is_earlier(GROUP * group - 1));
        }
        let mut place = first;
        for index in first..first + GROUP {
            place += usize::from(is_earlier(index));
        }
        place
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
        if count == 0 {
            self.open(place);
        }
        for _ in 1..count {
            self.close(place + 1);
        }
        self.starts[place] = range.start;
        self.ends[place] = range.end;
        &mut self.contents[self.slots[place] as usize]
    }

    #[inline]
    fn drop_first(&mut self, count: usize) {
        for _ in 0..count {
            self.close(0);
        }
    }

    fn clear(&mut self) {
        self.ends.fill(UNUSED);
        self.count = 0;
    }
}
