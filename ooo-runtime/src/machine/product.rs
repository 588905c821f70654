//! Products: what a stretch of letters does to the machine.
//!
//! A product is a slice of `Machine::product_len` cells. With a multiplication table that is one
//! cell, an element. Otherwise it is a state map, and multiplying is composing. A stream may
//! hold the brief form of `fold::reset` instead of a map.

use crate::machine::fold::{apply_brief, as_brief};
use crate::machine::{Machine, State, entry};

/// An array of 16-bit cells.
pub trait Cells: AsRef<[u16]> + AsMut<[u16]> + Copy + Send + Sync + 'static {
    /// All zero.
    const ZERO: Self;
}

impl<const N: usize> Cells for [u16; N] {
    const ZERO: Self = [0; N];
}

impl Machine {
    /// The cells of a product.
    #[inline]
    pub const fn product_len(&self) -> usize {
        if self.table.is_some() { 1 } else { self.states }
    }

    /// Where `product` leads from `state`.
    #[inline]
    pub(crate) fn apply(&self, state: State, product: &[u16]) -> State {
        match &self.table {
            Some(table) => entry(table.map(self, product[0] as u8), state),
            None => match as_brief(product) {
                Some(brief) => apply_brief(self, state, brief),
                None => product[usize::from(state)],
            },
        }
    }

    /// Replaces `left` by `left · right`.
    #[inline]
    pub(crate) fn multiply(&self, left: &mut [u16], right: &[u16]) {
        match &self.table {
            Some(table) => left[0] = table.multiply(left[0] as u8, right[0] as u8).into(),
            None => self.compose(left, right),
        }
    }

    fn compose(&self, left: &mut [u16], right: &[u16]) {
        let targets = if as_brief(left).is_some() { 1..2 } else { 0..self.states };
        match as_brief(right) {
            None => left[targets].iter_mut().for_each(|to| *to = right[usize::from(*to)]),
            // A map has long stretches of one target, which need only one walk.
            Some(brief) => {
                left[targets]
                    .chunk_by_mut(u16::eq)
                    .for_each(|same| same.fill(apply_brief(self, same[0], brief)));
            }
        }
    }

    /// The cells of `product` that are in use.
    #[inline]
    pub(crate) fn used<'a>(&self, product: &'a [u16]) -> &'a [u16] {
        as_brief(product)
            .filter(|_| self.table.is_none())
            .unwrap_or_else(|| &product[..self.product_len()])
    }

    /// The sink to which `product` sends every state, if there is one.
    pub(crate) fn sink_of(&self, product: &[u16]) -> Option<State> {
        let mut targets = self.all_states().map(|state| self.apply(state, product));
        targets.next().filter(|&first| self.is_sink(first) && targets.all(|other| other == first))
    }

    /// Whether cells from outside can be used as a product.
    pub(crate) fn is_product(&self, cells: &[u16]) -> bool {
        match &self.table {
            Some(table) => usize::from(cells[0]) < table.size(),
            None => self.all_states().zip(cells).all(|(from, &to)| {
                usize::from(to) < self.states && (to == from || !self.is_sink(from))
            }),
        }
    }

    /// Writes the product that has this state map, or gives `None` if there can be none.
    pub(crate) fn product_of(&self, map: &[State], product: &mut [u16]) -> Option<()> {
        match &self.table {
            Some(table) => product[0] = table.element(self, map)?.into(),
            None => product.copy_from_slice(map),
        }
        self.is_product(product).then_some(())
    }

    pub(crate) fn all_states(&self) -> core::ops::Range<State> {
        0..self.states as State
    }
}
