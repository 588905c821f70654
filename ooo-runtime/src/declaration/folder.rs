//! From a declaration's letters to their product.
//!
//! A state map can take kilobytes, and the space to work one out takes three times that. So each
//! function that holds either stays out of line, and gives its stack back on returning.

use super::View;
use super::symbol::Letter;
use crate::machine::brief;
use crate::machine::fold::Cpu;

/// The cells of a product that the machine uses.
#[inline]
pub(crate) fn cells<'a, V: View>(view: &V, product: &'a mut V::Product) -> &'a mut [u16] {
    &mut product.as_mut()[..view.machine().product_len()]
}

/// Writes the product of at least one letter.
#[inline]
pub(crate) fn fold<V: View>(view: &V, letters: &[u8], product: &mut V::Product) {
    if view.machine().table.is_some() {
        Cpu::best().fold(view.machine(), letters, cells(view, product), &mut []);
    } else {
        fold_with_scratch(view, letters, product);
    }
}

#[inline(never)]
fn fold_with_scratch<V: View>(view: &V, letters: &[u8], product: &mut V::Product) {
    let mut scratch = view.blank_scratch();
    Cpu::best().fold(view.machine(), letters, cells(view, product), scratch.as_mut());
}

/// Multiplies `product` by that of at least one later letter.
#[inline(never)]
pub(crate) fn append<V: View>(view: &V, letters: &[u8], product: &mut V::Product) {
    let mut later = view.blank_product();
    fold(view, letters, &mut later);
    view.machine().multiply(cells(view, product), later.as_ref());
}

/// Room for a product in either form. Only the part that is needed is ever cleared.
pub(crate) struct ProductRoom<V: View> {
    brief: Option<brief::Room>,
    whole: Option<V::Product>,
}

impl<V: View> ProductRoom<V> {
    #[inline]
    pub(crate) fn new() -> Self {
        Self { brief: None, whole: None }
    }

    /// The product of at least one letter, in brief form if it has one.
    #[inline(always)]
    pub(crate) fn fold(&mut self, view: &V, letters: &[V::Letter]) -> &mut [u16] {
        if view.machine().table.is_none()
            && let Some(bytes) = V::Letter::as_bytes(letters)
            && let Some(brief) =
                Cpu::best().fold_brief(view.machine(), bytes, self.brief.insert([0; _]))
        {
            return brief;
        }
        let whole = self.whole.insert(view.blank_product());
        fold_letters(view, letters, whole);
        cells(view, whole)
    }
}

#[inline]
fn fold_letters<V: View>(view: &V, letters: &[V::Letter], product: &mut V::Product) {
    V::Letter::for_each_stretch(letters, |start, bytes| {
        if start == 0 {
            fold(view, bytes, product);
        } else {
            append(view, bytes, product);
        }
    });
}
