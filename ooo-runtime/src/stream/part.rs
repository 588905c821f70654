//! The product of a stretch whose position is not known yet.

use core::fmt;

use super::capacity::Kept;
use super::saved::{load_product, product_bytes, save_product};
use super::{Capacity, Inline, Stream};
use crate::base::snapshot::{self, Kind, envelope_len};
use crate::base::{Error, Merge, longer_by};
use crate::declaration::{
    AnyDeclaration, Declaration, FrontOf, HasCount, HasLocate, Inlined, PieceOf, ProductRoom, View,
    WeightedRoom, algebra, answer, check_alphabet, decided_at,
};
use crate::machine::{Cells, Front};
use crate::ranges::check_saved_len;

/// The product of a stretch of letters whose position is not known yet: one upload part of several
/// whose sizes come later, a leaf of a rope, the value in a parallel `reduce`. A retry simply
/// replaces the value. Get one from `Name::part()`, or from a declaration that is made at run time.
///
/// ```
/// use ooo_runtime::{Error, Evaluator, language};
///
/// language! { struct Quoted = r#"([^"]*"[^"]*")*[^"]*"#; }
///
/// let (mut first, mut second) = (Quoted::part(), Quoted::part());
/// second.push_slice(b"q\"\n")?;
/// first.push_slice(b"k,\"p")?;
///
/// let mut whole = Quoted::stream::<4>();
/// whole.push_part(first.len(), &second)?;
/// whole.push_part(0, &first)?;
/// whole.set_len(7)?;
/// assert!(whole.finish()?);
///
/// first.append(&second)?;
/// assert!(first.finish()?);
/// # Ok::<(), Error>(())
/// ```
pub struct Part<D: AnyDeclaration> {
    pub(crate) view: D::View,
    len: u64,
    /// Unused while the part is empty, since the semigroup may have no identity.
    product: PieceOf<D>,
}

/// The body of `Name::part`.
pub const fn empty_part<D: Declaration>() -> Part<D> {
    Part { view: Inlined::NEW, len: 0, product: D::Piece::ZERO }
}

impl<D: AnyDeclaration> Part<D> {
    /// An empty part of any declaration, and so not as a constant.
    pub(crate) fn empty(view: &D::View) -> Self {
        Self { view: view.clone(), len: 0, product: view.blank_piece() }
    }

    /// The number of letters.
    pub fn len(&self) -> u64 {
        self.len
    }

    /// Whether it has no letters.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Appends letters.
    ///
    /// # Errors
    ///
    /// [`Error::TooLong`], and [`Error::NotInAlphabet`] with the position within the part.
    pub fn push_slice(&mut self, letters: &[D::Letter]) -> Result<(), Error> {
        let len = longer_by(self.len, letters.len() as u64, self.view.max_len())?;
        if letters.is_empty() {
            return Ok(());
        }
        check_alphabet(&self.view, self.len, letters)?;
        if let Some(weighted) = self.view.weighted() {
            let earlier = (!self.is_empty()).then(|| self.product.cells());
            let mut room = WeightedRoom::new();
            let product = room.fold(&self.view, weighted, earlier, letters);
            self.product.assign(weighted.used(product));
            self.len = len;
        } else {
            self.grow_to(len, ProductRoom::new().fold(&self.view, letters));
        }
        Ok(())
    }

    /// Appends another part. The empty part is the identity.
    ///
    /// # Errors
    ///
    /// [`Error::TooLong`], and `Error::OtherDeclaration` between run-time declarations.
    pub fn append(&mut self, other: &Self) -> Result<(), Error> {
        self.view.check_same(&other.view)?;
        let len = longer_by(self.len, other.len, self.view.max_len())?;
        if !other.is_empty() {
            self.grow_to(len, other.product.cells());
        }
        Ok(())
    }

    /// The answer for the part as a whole word.
    ///
    /// # Errors
    ///
    /// [`Error::Empty`].
    pub fn finish(&self) -> Result<D::Answer, Error> {
        answer(&self.view, self.front().trail().state)
    }

    /// What [`Stream::decided_at`] gives for the part as a whole word. The declaration must have
    /// `locate`.
    pub fn decided_at(&self) -> Option<u64>
    where
        D: HasLocate,
    {
        decided_at(&self.view, self.front().trail())
    }

    /// What [`Stream::count`] gives for the part as a whole word. The declaration must have `count`,
    /// or an arm with `#[count]`.
    pub fn count(&self) -> u64
    where
        D: HasCount,
    {
        self.front().trail().count
    }

    /// The size of the snapshot that [`write_to`](Self::write_to) writes.
    pub fn snapshot_len(&self) -> usize {
        let product = if self.is_empty() { 0 } else { product_bytes(&self.view) };
        envelope_len(algebra::stamp(&self.view)) + size_of::<u64>() + product
    }

    /// Writes a snapshot to the front of `out`, and gives its size. It needs no allocator.
    ///
    /// # Errors
    ///
    /// [`Error::Storage`] if `out` is shorter than [`snapshot_len`](Self::snapshot_len).
    pub fn write_to(&self, out: &mut [u8]) -> Result<usize, Error> {
        snapshot::write(
            out,
            self.snapshot_len(),
            Kind::Part,
            algebra::stamp(&self.view),
            |writer| {
                writer.word(self.len);
                if !self.is_empty() {
                    save_product(&self.view, writer, self.product.cells());
                }
            },
        )
    }

    /// A snapshot, which any later release can [`restore`](Self::restore) on any processor.
    #[cfg(feature = "alloc")]
    pub fn to_bytes(&self) -> alloc::vec::Vec<u8> {
        snapshot::to_vec(self.snapshot_len(), |out| self.write_to(out))
    }

    /// Replaces the part by a snapshot.
    ///
    /// # Errors
    ///
    /// [`Error::Snapshot`].
    pub fn restore(&mut self, bytes: &[u8]) -> Result<(), Error> {
        let mut reader = snapshot::open(bytes, Kind::Part, algebra::stamp(&self.view))?;
        let mut part = Self { len: reader.word()?, ..Self::empty(&self.view) };
        check_saved_len(part.len, self.view.max_len())?;
        if !part.is_empty() {
            load_product(&self.view, &mut reader, part.len, part.product.cells_mut())?;
        }
        reader.expect_left(0)?;
        *self = part;
        Ok(())
    }

    fn grow_to(&mut self, len: u64, later: &[u16]) {
        if self.is_empty() {
            self.product.assign(algebra::used(&self.view, later));
        } else {
            algebra::multiply(&self.view, self.product.cells_mut(), later);
        }
        self.len = len;
    }

    /// Where it leads from the start.
    pub(crate) fn front(&self) -> FrontOf<D> {
        if self.is_empty() {
            Front::EMPTY
        } else {
            algebra::apply(&self.view, Front::EMPTY, self.product.cells())
        }
    }
}

impl<D: AnyDeclaration, C: Capacity> Stream<D, C> {
    /// Places a part at `offset`. Overlaps are treated as in a [merge](Merge::merge): a piece that
    /// lies inside another is dropped. An empty part changes nothing.
    ///
    /// # Errors
    ///
    /// [`Error::OutOfRange`], [`Error::TooLong`], [`Error::TooManyGaps`] and [`Error::Overlap`];
    /// `Error::OtherDeclaration` between run-time declarations.
    pub fn push_part(&mut self, offset: u64, part: &Part<D>) -> Result<(), Error> {
        self.view.check_same(&part.view)?;
        if part.is_empty() {
            return Ok(());
        }
        let range = self.pieces.check_chunk(offset, part.len, self.view.max_len())?;
        let mut alone = Stream::<D, Inline<1>>::inline(&self.view);
        let arrival = alone.pieces.prepare_chunk(&range)?;
        match alone.pieces.commit(arrival) {
            Some(product) => product.clone_from(&part.product),
            None => alone.front = part.front(),
        }
        self.merge(&alone)
    }
}

impl<D: Declaration> Default for Part<D> {
    fn default() -> Self {
        empty_part()
    }
}

impl<D: AnyDeclaration> Clone for Part<D> {
    fn clone(&self) -> Self {
        Self { view: self.view.clone(), len: self.len, product: self.product.clone() }
    }
}

impl<D: AnyDeclaration> fmt::Debug for Part<D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Part<{}>", D::LABEL)?;
        f.debug_struct("").field("len", &self.len).finish_non_exhaustive()
    }
}
