//! Products: what a stretch of letters does to the machine.
//!
//! A product is a slice of `Machine::product_len` cells. With a multiplication table that is one
//! cell, an element. Otherwise it is a state map, and multiplying is composing. A stream may
//! hold the form of `brief` instead of a map.

use core::ops::Range;

use crate::machine::brief::{self, Brief};
use crate::machine::{Machine, State, entry};

/// The only cell of a product, where there is a multiplication table.
pub(crate) const ELEMENT: usize = 0;

/// 16-bit cells in which to keep a product, or to work one out.
pub trait Room: AsRef<[u16]> + AsMut<[u16]> + Clone + Send + Sync + 'static {
    /// At least `len` cells, all zero.
    fn zeroed(len: usize) -> Self;
}

/// An array of cells, which a macro has made long enough.
pub trait Cells: Room + Copy {
    /// All zero.
    const ZERO: Self;
}

impl<const N: usize> Room for [u16; N] {
    #[inline(always)]
    fn zeroed(_: usize) -> Self {
        Self::ZERO
    }
}

impl<const N: usize> Cells for [u16; N] {
    const ZERO: Self = [0; N];
}

impl Machine<'_> {
    /// The cells of a product.
    #[inline]
    pub const fn product_len(&self) -> usize {
        if self.table.is_some() { 1 } else { self.states }
    }

    /// Where `product` leads from `state`.
    #[inline]
    pub(crate) fn apply(&self, state: State, product: &[u16]) -> State {
        if let Some(table) = &self.table {
            entry(table.map(self, product[ELEMENT] as u8), state)
        } else if let Some(brief) = Brief::of(product) {
            brief.apply(self, state)
        } else {
            product[usize::from(state)]
        }
    }

    /// Replaces `left` by `left · right`.
    #[inline(always)]
    pub(crate) fn multiply(&self, left: &mut [u16], right: &[u16]) {
        match &self.table {
            Some(table) => {
                left[ELEMENT] = table.multiply(left[ELEMENT] as u8, right[ELEMENT] as u8).into();
            }
            None => self.compose(left, right),
        }
    }

    #[inline(always)]
    fn compose(&self, left: &mut [u16], right: &[u16]) {
        if let Some(last) = brief::last_state_mut(left) {
            *last = self.apply(*last, right);
        } else if let Some(brief) = Brief::of(right) {
            // A map has long stretches of one target, which need only one walk.
            for same in left[..self.states].chunk_by_mut(u16::eq) {
                same.fill(brief.apply(self, same[0]));
            }
        } else {
            for to in &mut left[..self.states] {
                *to = right[usize::from(*to)];
            }
        }
    }

    /// The cells of `product` that are in use.
    #[inline]
    pub(crate) fn used<'a>(&self, product: &'a [u16]) -> &'a [u16] {
        &product[..Brief::of(product).map_or(self.product_len(), Brief::len)]
    }

    /// Whether cells from outside can be used as a product.
    pub(crate) fn is_product(&self, cells: &[u16]) -> bool {
        match &self.table {
            Some(table) => usize::from(cells[ELEMENT]) < table.size(),
            None => self.all_states().zip(cells).all(|(from, &to)| self.may_lead(from, to)),
        }
    }

    /// Whether `to` is a state, and not a way out of a sink.
    pub(super) fn may_lead(&self, from: State, to: State) -> bool {
        usize::from(to) < self.states && (to == from || !self.is_sink(from))
    }

    /// Writes the product that has this state map, or gives `None` if there can be none.
    pub(crate) fn product_of(&self, map: &[State], product: &mut [u16]) -> Option<()> {
        match &self.table {
            Some(table) => product[ELEMENT] = table.element(self, map)?.into(),
            None => product.copy_from_slice(map),
        }
        if self.is_product(product) { Some(()) } else { None }
    }

    pub(crate) fn all_states(&self) -> Range<State> {
        0..self.states as State
    }
}
