//! Products on the heap, each as long as its form needs.

use alloc::boxed::Box;
use core::slice;

use super::capacity::Kept;
use super::{Capacity, Stream};
use crate::base::Sealed;
use crate::declaration::{Declaration, Inlined, View};
use crate::ranges::Tree;

/// Pieces on the heap, up to a limit set at run time. A chunk costs O(log pieces).
///
/// Like the standard collections, it aborts if the allocator fails, so choose a limit that fits.
#[derive(Debug)]
pub struct Growing(());

impl Sealed for Growing {}
impl Capacity for Growing {
    type Store<V: View> = V::OnHeap<Fitted>;
}

/// The body of `Name::stream_with_limit`.
pub const fn growing_stream<D: Declaration>(limit: usize) -> Stream<D, Growing> {
    Stream::over(Inlined::NEW, Tree::new(limit))
}

/// The cells of a product that are in use.
#[derive(Clone)]
pub enum Fitted {
    /// An element, which is not worth an allocation.
    One(u16),
    /// A state map, or its brief form.
    Many(Box<[u16]>),
}

impl Default for Fitted {
    fn default() -> Self {
        Self::One(0)
    }
}

impl Kept for Fitted {
    #[inline]
    fn cells(&self) -> &[u16] {
        match self {
            Self::One(cell) => slice::from_ref(cell),
            Self::Many(cells) => cells,
        }
    }

    #[inline]
    fn cells_mut(&mut self) -> &mut [u16] {
        match self {
            Self::One(cell) => slice::from_mut(cell),
            Self::Many(cells) => cells,
        }
    }

    #[inline]
    fn assign(&mut self, used: &[u16]) {
        match (self, used) {
            (fitted, &[cell]) => *fitted = Self::One(cell),
            (Self::Many(cells), _) if cells.len() == used.len() => cells.copy_from_slice(used),
            (fitted, _) => *fitted = Self::Many(used.into()),
        }
    }
}
