//! Pieces on the heap.

use alloc::collections::BTreeMap;
use core::ops::Range;

use super::Stream;
use super::pieces::{Capacity, Pieces};
use crate::base::Sealed;
use crate::declaration::Declaration;
use crate::machine::Cells;

/// Pieces on the heap, up to a limit set at run time. A chunk costs O(log pieces).
///
/// Like the standard collections, it aborts if the allocator fails, so choose a limit that fits.
#[derive(Debug)]
pub struct Growing(());

impl Sealed for Growing {}
impl Capacity for Growing {
    type Pieces<P: Cells> = Tree<P>;
}

/// The body of `Name::stream_with_limit`.
pub const fn growing_stream<D: Declaration>(limit: usize) -> Stream<D, Growing> {
    Stream::over(Tree { limit, by_start: BTreeMap::new() })
}

/// Each piece's end and product, by its start.
#[derive(Clone)]
pub struct Tree<P> {
    limit: usize,
    by_start: BTreeMap<u64, (u64, P)>,
}

impl<P: Cells> Pieces<P> for Tree<P> {
    fn count(&self) -> usize {
        self.by_start.len()
    }

    fn limit(&self) -> usize {
        self.limit
    }

    fn around(&self, position: u64) -> (Option<Range<u64>>, Option<Range<u64>>) {
        let positions = |(&start, &(end, _)): (&u64, &(u64, P))| start..end;
        let before = self.by_start.range(..=position).next_back();
        (before.map(positions), self.by_start.range(position + 1..).next().map(positions))
    }

    fn product(&self, start: u64) -> &P {
        &self.by_start[&start].1
    }

    fn extend(&mut self, start: u64, end: u64) -> &mut P {
        let piece = self.by_start.entry(start).or_insert_with(|| (end, P::ZERO));
        piece.0 = end;
        &mut piece.1
    }

    fn insert(&mut self, positions: Range<u64>, product: &[u16]) {
        self.extend(positions.start, positions.end).as_mut()[..product.len()]
            .copy_from_slice(product);
    }

    fn remove(&mut self, start: u64) {
        self.by_start.remove(&start);
    }

    fn clear(&mut self) {
        self.by_start.clear();
    }
}
