//! From a declaration's letters to their product.

use super::Declaration;
use super::symbol::Letter;
use crate::machine::Cells;
use crate::machine::fold::{Brief, Cpu};

/// The cells of a product that the machine uses.
#[inline]
pub(crate) fn cells<D: Declaration>(product: &mut D::Product) -> &mut [u16] {
    &mut product.as_mut()[..D::machine().product_len()]
}

/// Multiplies up letters that are given a stretch at a time.
pub(crate) struct Folder<D: Declaration> {
    pub(crate) product: D::Product,
    is_empty: bool,
}

impl<D: Declaration> Folder<D> {
    #[inline]
    pub(crate) fn new() -> Self {
        Self { product: D::Product::ZERO, is_empty: true }
    }

    /// Appends at least one letter.
    #[inline]
    pub(crate) fn append(&mut self, letters: &[u8]) {
        let (machine, mut scratch) = (D::machine(), D::Scratch::ZERO);
        if core::mem::take(&mut self.is_empty) {
            Cpu::best().fold(machine, letters, cells::<D>(&mut self.product), scratch.as_mut());
        } else {
            let mut later = D::Product::ZERO;
            Cpu::best().fold(machine, letters, cells::<D>(&mut later), scratch.as_mut());
            machine.multiply(cells::<D>(&mut self.product), later.as_ref());
        }
    }
}

/// Lends `work` the product of at least one letter, in brief form if it has one.
#[inline]
pub(crate) fn with_product<D: Declaration>(letters: &[D::Letter], work: impl FnOnce(&mut [u16])) {
    let mut brief: Brief = [0; _];
    if let (None, Some(bytes)) = (&D::machine().table, D::Letter::as_bytes(letters))
        && let Some(brief) = Cpu::best().fold_brief(D::machine(), bytes, &mut brief)
    {
        return work(brief);
    }
    let mut folder = Folder::<D>::new();
    D::Letter::for_each_stretch(letters, |_, bytes| folder.append(bytes));
    work(cells::<D>(&mut folder.product));
}
