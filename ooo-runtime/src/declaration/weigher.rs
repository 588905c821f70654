//! From a declaration's letters to their weighted product.

use super::View;
use super::symbol::Letter;
use crate::machine::fold::Cpu;
use crate::machine::{Weighted, brief};

/// Room for a weighted product in either form. Only the part that is needed is ever cleared.
pub(crate) struct WeightedRoom<V: View> {
    brief: Option<brief::Room>,
    full: Option<V::Piece>,
}

impl<V: View> WeightedRoom<V> {
    #[inline]
    pub(crate) fn new() -> Self {
        Self { brief: None, full: None }
    }

    /// The product of `earlier`, if there is one, and at least one letter. Going on from `earlier`
    /// is quicker than multiplying by it, since most of its trails have met or ended.
    #[inline(always)]
    pub(crate) fn fold(
        &mut self,
        view: &V,
        weighted: &Weighted,
        earlier: Option<&[u16]>,
        letters: &[V::Letter],
    ) -> &mut [u16] {
        if let Some(earlier) = earlier {
            let product = if weighted.is_brief(earlier) {
                copy(weighted.used(earlier), self.brief.insert([0; _]))
            } else {
                copy(
                    &earlier[..weighted.product_len()],
                    self.full.insert(view.blank_piece()).as_mut(),
                )
            };
            extend(view, weighted, product, letters);
            return product;
        }
        if let Some(bytes) = V::Letter::as_bytes(letters)
            && let room = self.brief.insert([0; _])
            && Cpu::best().weigh_brief(weighted, bytes, room)
        {
            return room;
        }
        let product = self.full.insert(view.blank_piece()).as_mut();
        weighted.write_identity(product);
        extend(view, weighted, product, letters);
        product
    }
}

#[inline(always)]
fn copy<'a>(product: &[u16], room: &'a mut [u16]) -> &'a mut [u16] {
    room[..product.len()].copy_from_slice(product);
    room
}

#[inline(always)]
fn extend<V: View>(view: &V, weighted: &Weighted, product: &mut [u16], letters: &[V::Letter]) {
    V::Letter::for_each_stretch(letters, |_, bytes| {
        if weighted.is_brief(product) {
            Cpu::best().extend_brief(weighted, product, bytes);
        } else {
            extend_full(view, product, bytes);
        }
    });
}

/// It stays out of line, and so gives its stack back on returning. It asks for the machine again,
/// so that its sizes are constants here too.
#[inline(never)]
fn extend_full(view: &impl View, product: &mut [u16], letters: &[u8]) {
    if let Some(weighted) = view.weighted() {
        let mut scratch = view.blank_scratch();
        Cpu::best().extend_full(weighted, product, letters, scratch.as_mut());
    }
}
