//! Products on the heap, each as long as its form needs.

use alloc::boxed::Box;
use core::slice;

use super::capacity::Kept;
use super::{Capacity, Stream};
use crate::base::Sealed;
use crate::declaration::{AnyDeclaration, Declaration, Inlined};
use crate::machine::Room;
use crate::ranges::Tree;

/// Pieces on the heap, up to a limit set at run time. A chunk costs O(log pieces).
///
/// Like the standard collections, it aborts if the allocator fails, so choose a limit that fits.
#[derive(Debug)]
pub struct Growing(());

impl Sealed for Growing {}
impl Capacity for Growing {
    type Store<P: Room> = Tree<Fitted>;
}

/// The body of `Name::stream_with_limit`.
pub const fn growing_stream<D: Declaration>(limit: usize) -> Stream<D, Growing> {
    Stream::growing(Inlined::NEW, limit)
}

impl<D: AnyDeclaration> Stream<D, Growing> {
    pub(crate) const fn growing(view: D::View, limit: usize) -> Self {
        Self::over(view, Tree::new(limit))
    }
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
        *self = match *used {
            [cell] => Self::One(cell),
            _ => Self::Many(used.into()),
        };
    }
}
