//! Which positions have come.

use std::ops::Range;

use crate::heap;

/// A set of positions, as ascending pieces with a gap between any two.
#[derive(Default)]
pub(crate) struct Ranges {
    pieces: Vec<Range<u64>>,
    total: u64,
}

impl Ranges {
    /// Adds a range, and tells how many of its positions are new.
    pub fn insert(&mut self, new: Range<u64>) -> u64 {
        if new.is_empty() {
            return 0;
        }
        let first = self.pieces.partition_point(|piece| piece.end < new.start);
        let past = self.pieces.partition_point(|piece| piece.start <= new.end);
        let mut joined = new;
        let mut known = 0;
        for piece in &self.pieces[first..past] {
            joined = joined.start.min(piece.start)..joined.end.max(piece.end);
            known += piece.end - piece.start;
        }
        let fresh = joined.end - joined.start - known;
        self.total += fresh;

        if first < past {
            self.pieces[first] = joined;
            self.pieces.drain(first + 1..past);
        } else {
            // Most flows never have a second piece, and a vector would begin with room for four.
            if self.pieces.is_empty() {
                self.pieces.reserve_exact(1);
            }
            self.pieces.insert(first, joined);
        }
        fresh
    }

    pub fn contains(&self, position: u64) -> bool {
        let index = self.pieces.partition_point(|piece| piece.end <= position);
        self.pieces.get(index).is_some_and(|piece| piece.start <= position)
    }

    /// The first position from `start` on that has not come.
    pub fn front(&self, start: u64) -> u64 {
        let index = self.pieces.partition_point(|piece| piece.end <= start);
        match self.pieces.get(index) {
            Some(piece) if piece.start <= start => piece.end,
            _ => start,
        }
    }

    /// What has not come of a range, ascending.
    pub fn gaps(&self, within: Range<u64>) -> impl Iterator<Item = Range<u64>> {
        let first = self.pieces.partition_point(|piece| piece.end <= within.start);
        let pieces = self.pieces[first..].iter().take_while(move |piece| piece.start < within.end);
        let mut start = within.start;
        pieces.cloned().chain(std::iter::once(within.end..within.end)).filter_map(move |piece| {
            let gap = start..piece.start;
            start = piece.end;
            (!gap.is_empty()).then_some(gap)
        })
    }

    pub fn pieces(&self) -> &[Range<u64>] {
        &self.pieces
    }

    /// How many positions have come.
    pub fn total(&self) -> u64 {
        self.total
    }

    pub fn heap_bytes(&self) -> usize {
        heap::of_vector(&self.pieces)
    }
}
