//! From a declaration's letters to their product.
//!
//! A state map can take kilobytes, and the space to work one out takes three times that. So each
//! function that holds either stays out of line, and gives its stack back on returning.

use super::Declaration;
use super::symbol::Letter;
use crate::machine::fold::Cpu;
use crate::machine::{Cells, brief};

/// The cells of a product that the machine uses.
#[inline]
pub(crate) fn cells<D: Declaration>(product: &mut D::Product) -> &mut [u16] {
    &mut product.as_mut()[..D::machine().product_len()]
}

/// Writes the product of at least one letter.
#[inline]
pub(crate) fn fold<D: Declaration>(letters: &[u8], product: &mut D::Product) {
    if D::machine().table.is_some() {
        Cpu::best().fold(D::machine(), letters, cells::<D>(product), &mut []);
    } else {
        fold_with_scratch::<D>(letters, product);
    }
}

#[inline(never)]
fn fold_with_scratch<D: Declaration>(letters: &[u8], product: &mut D::Product) {
    let mut scratch = D::Scratch::ZERO;
    Cpu::best().fold(D::machine(), letters, cells::<D>(product), scratch.as_mut());
}

/// Multiplies `product` by that of at least one later letter.
#[inline(never)]
pub(crate) fn append<D: Declaration>(letters: &[u8], product: &mut D::Product) {
    let mut later = D::Product::ZERO;
    fold::<D>(letters, &mut later);
    D::machine().multiply(cells::<D>(product), later.as_ref());
}

/// Room for a product in either form. Only the part that is needed is ever cleared.
pub(crate) struct ProductRoom<D: Declaration> {
    brief: Option<brief::Room>,
    whole: Option<D::Product>,
}

impl<D: Declaration> ProductRoom<D> {
    #[inline]
    pub(crate) fn new() -> Self {
        Self { brief: None, whole: None }
    }

    /// The product of at least one letter, in brief form if it has one.
    #[inline(always)]
    pub(crate) fn fold(&mut self, letters: &[D::Letter]) -> &mut [u16] {
        if D::machine().table.is_none()
            && let Some(bytes) = D::Letter::as_bytes(letters)
            && let Some(brief) =
                Cpu::best().fold_brief(D::machine(), bytes, self.brief.insert([0; _]))
        {
            return brief;
        }
        let whole = self.whole.insert(D::Product::ZERO);
        fold_letters::<D>(letters, whole);
        cells::<D>(whole)
    }
}

#[inline]
fn fold_letters<D: Declaration>(letters: &[D::Letter], product: &mut D::Product) {
    D::Letter::for_each_stretch(letters, |start, bytes| {
        if start == 0 {
            fold::<D>(bytes, product);
        } else {
            append::<D>(bytes, product);
        }
    });
}
