//! How the algorithms see a declaration, whether a macro made it or the program did.

use core::marker::PhantomData;

use super::Declaration;
use super::symbol::{Answer, Letter};
use crate::base::Error;
use crate::base::snapshot::Stamp;
use crate::machine::fold::scratch_len;
use crate::machine::{Front, Machine, Room, State, Weighted};
#[cfg(feature = "alloc")]
use crate::ranges::{Store, Tree};

/// A [`Declaration`], or one that is made at run time.
pub trait AnyDeclaration: 'static {
    /// What the word is made of.
    type Letter: Letter;
    /// What the word evaluates to.
    type Answer: Answer;
    /// What each of its streams and parts holds, to reach the tables.
    type View: View<Letter = Self::Letter>;
    /// For `Debug`.
    const LABEL: &'static str;
}

/// A declaration's tables, and the room that its products take.
pub trait View: Clone + Send + Sync + 'static {
    /// What the word is made of.
    type Letter: Letter;
    /// Room for a product.
    type Product: Room;
    /// Room in which to work one out.
    type Scratch: Room;
    /// What a stream keeps of the piece at offset 0.
    type Front: Front;
    /// What it keeps of any other: a product, or a weighted one.
    type Piece: Room;
    /// Where a growing stream keeps those.
    #[cfg(feature = "alloc")]
    type OnHeap<C: Clone + Default + Send + Sync>: Store<Content = C>;

    /// The most letters of a word.
    fn max_len(&self) -> u64;
    /// The machine of evaluators.
    fn machine(&self) -> &Machine<'_>;
    /// What identifies that in snapshots.
    fn stamp(&self) -> Stamp;
    /// What streams and parts use in place of those two, if they keep sums.
    fn weighted(&self) -> Option<&Weighted<'_>>;
    /// Refuses to join streams or parts whose products mean different things.
    fn check_same(&self, other: &Self) -> Result<(), Error>;

    /// A product's room, all zero.
    #[inline(always)]
    fn blank_product(&self) -> Self::Product {
        Room::zeroed(self.machine().product_len())
    }

    /// The same for scratch.
    #[inline(always)]
    fn blank_scratch(&self) -> Self::Scratch {
        Room::zeroed(scratch_len(self.machine().states))
    }

    /// The same for a piece.
    #[inline(always)]
    fn blank_piece(&self) -> Self::Piece {
        Room::zeroed(self.weighted().map_or(self.machine().product_len(), Weighted::product_len))
    }
}

pub(crate) type FrontOf<D> = <<D as AnyDeclaration>::View as View>::Front;
pub(crate) type PieceOf<D> = <<D as AnyDeclaration>::View as View>::Piece;

/// The answer of a word that ends in `state`.
pub(crate) fn answer<A: Answer>(view: &impl View, state: State) -> Result<A, Error> {
    A::from_number(view.machine().answer(state)).ok_or(Error::Empty {})
}

/// The view of a macro's declaration. It takes no room, and all that it gives is constant.
pub struct Inlined<D>(PhantomData<fn() -> D>);

impl<D> Inlined<D> {
    /// The only value.
    pub const NEW: Self = Self(PhantomData);
}

impl<D> Clone for Inlined<D> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<D> Copy for Inlined<D> {}

impl<D: Declaration> AnyDeclaration for D {
    type Letter = D::Letter;
    type Answer = D::Answer;
    type View = Inlined<D>;
    const LABEL: &'static str = D::NAME;
}

impl<D: Declaration> View for Inlined<D> {
    type Letter = D::Letter;
    type Product = D::Product;
    type Scratch = D::Scratch;
    type Front = D::Front;
    type Piece = D::Piece;
    /// The smallest. A caller who wants speed declares an array.
    #[cfg(feature = "alloc")]
    type OnHeap<C: Clone + Default + Send + Sync> = Tree<C>;

    #[inline(always)]
    fn max_len(&self) -> u64 {
        D::MAX_LEN
    }

    #[inline(always)]
    fn machine(&self) -> &Machine<'_> {
        D::machine()
    }

    #[inline(always)]
    fn stamp(&self) -> Stamp {
        D::stamp()
    }

    #[inline(always)]
    fn weighted(&self) -> Option<&Weighted<'_>> {
        D::weighted()
    }

    /// The type says so.
    #[inline(always)]
    fn check_same(&self, _: &Self) -> Result<(), Error> {
        Ok(())
    }
}
