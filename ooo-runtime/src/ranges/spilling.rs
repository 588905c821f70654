//! Pieces on the heap: in an array while they are few, since that is twice as fast on packets, and
//! otherwise in a tree.

use alloc::boxed::Box;
use core::ops::Range;

use super::order::FEW;
use super::store::Neighbour;
use super::{Array, Store, Tree};

/// Where there is an array, it has all the pieces. With no pieces, nothing is allocated.
#[derive(Clone)]
pub struct Spilling<C> {
    few: Option<Box<Array<C, FEW>>>,
    many: Tree<C>,
}

/// A place in the array and in the tree, so that it outlasts the move from one to the other.
#[derive(Clone, Copy)]
pub struct Place {
    index: usize,
    position: u64,
}

impl<C> Spilling<C> {
    pub(crate) const fn new(limit: usize) -> Self {
        Self { few: None, many: Tree::new(limit) }
    }
}

impl<C: Clone + Default + Send + Sync> Spilling<C> {
    /// Starts an array for the first piece, or moves those of a full one into the tree.
    #[inline(never)]
    fn make_room(&mut self) {
        match self.few.take() {
            Some(few) => {
                for (range, content) in few.starting_at(Array::<C, FEW>::FIRST) {
                    self.many.replace(range.start, 0, range).clone_from(content);
                }
            }
            None => self.few = Some(Box::new(Array::over(Default::default()))),
        }
    }
}

impl<C: Clone + Default + Send + Sync> Store for Spilling<C> {
    type Content = C;
    type Place = Place;

    const FIRST: Place = Place { index: Array::<C, FEW>::FIRST, position: Tree::<C>::FIRST };

    #[inline]
    fn count(&self) -> usize {
        self.few.as_ref().map_or(self.many.count(), |few| few.count())
    }

    #[inline]
    fn limit(&self) -> usize {
        self.many.limit()
    }

    #[inline]
    fn place_of(&self, position: u64) -> Place {
        let index = self.few.as_ref().map_or(Self::FIRST.index, |few| few.place_of(position));
        Place { index, position: self.many.place_of(position) }
    }

    fn starting_at(&self, place: Place) -> impl Iterator<Item = (Range<u64>, &C)> {
        let few = self.few.iter().flat_map(move |few| few.starting_at(place.index));
        few.chain(self.many.starting_at(place.position))
    }

    #[inline(always)]
    fn two_at(&self, place: Place) -> [Neighbour<'_, C>; 2] {
        match &self.few {
            Some(few) => few.two_at(place.index),
            None => self.many.two_at(place.position),
        }
    }

    fn last(&self) -> Option<(Range<u64>, &C)> {
        self.few.as_ref().map_or_else(|| self.many.last(), |few| few.last())
    }

    #[inline(always)]
    fn replace(&mut self, place: Place, count: usize, range: Range<u64>) -> &mut C {
        let has_no_room = match &self.few {
            Some(few) => few.count() + 1 - count > FEW,
            None => self.many.count() == 0,
        };
        if has_no_room {
            self.make_room();
        }
        match &mut self.few {
            Some(few) => few.replace(place.index, count, range),
            None => self.many.replace(place.position, count, range),
        }
    }

    #[inline]
    fn drop_first(&mut self, count: usize) {
        match &mut self.few {
            Some(few) if few.count() == count => self.few = None,
            Some(few) => few.drop_first(count),
            None => self.many.drop_first(count),
        }
    }
}
