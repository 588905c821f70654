//! Where a stream keeps its products: inside itself, or on the heap.

use core::marker::PhantomData;

use crate::base::Sealed;
use crate::declaration::View;
use crate::machine::Room;
use crate::ranges::{Array, Store};

/// How many pieces a [`Stream`](crate::Stream) may hold, and where: [`Inline`] or `Growing`. Name
/// it in a bound to accept both.
pub trait Capacity: Sealed {
    #[doc(hidden)]
    type Store<V: View>: Store<Content: Kept>;
}

/// A product as a piece keeps it.
pub trait Kept {
    /// Cells that start with the product.
    fn cells(&self) -> &[u16];
    /// The same, to be multiplied in place.
    fn cells_mut(&mut self) -> &mut [u16];
    /// Takes the cells of a product that are in use.
    fn assign(&mut self, used: &[u16]);
}

/// Room for `N` pieces inside the stream, beside the one at offset 0. A chunk costs O(N) for
/// each gap that it meets.
#[derive(Debug)]
pub struct Inline<const N: usize>(PhantomData<[(); N]>);

impl<const N: usize> Sealed for Inline<N> {}
impl<const N: usize> Capacity for Inline<N> {
    type Store<V: View> = Array<V::Piece, N>;
}

impl<P: Room> Kept for P {
    #[inline]
    fn cells(&self) -> &[u16] {
        self.as_ref()
    }

    #[inline]
    fn cells_mut(&mut self) -> &mut [u16] {
        self.as_mut()
    }

    #[inline]
    fn assign(&mut self, used: &[u16]) {
        self.as_mut()[..used.len()].copy_from_slice(used);
    }
}
