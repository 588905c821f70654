//! Products: what a stretch of letters does to the machine.
//!
//! A product is a slice of `Machine::product_len` cells. With a multiplication table that is one
//! cell, an element. Otherwise it is a state map, and multiplying is composing.

use crate::declaration::Declaration;
use crate::fold::Cpu;
use crate::machine::{Machine, State, entry};

/// An array of 16-bit cells.
pub trait Cells: AsRef<[u16]> + AsMut<[u16]> + Copy + Send + Sync + 'static {
    /// All zero.
    const ZERO: Self;
}

impl<const N: usize> Cells for [u16; N] {
    const ZERO: Self = [0; N];
}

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
            None => product[usize::from(state)],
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

    /// Most maps send nearly every state to one of two: a sink, and the state in which the
    /// letters end. Stretches that do are composed by comparing, which vectorises.
    fn compose(&self, left: &mut [State], right: &[State]) {
        let lookup = |state: State| right[usize::from(state)];
        let (usual, sink) = (left[usize::from(self.hints.home)], self.hints.sink);
        let (after_usual, after_sink) = (lookup(usual), lookup(sink));
        let (stretches, rest) = left.as_chunks_mut::<32>();
        Cpu::best().vectorise(
            #[inline(always)]
            || {
                for stretch in stretches {
                    if stretch.iter().fold(true, |all, &to| all & ((to == usual) | (to == sink))) {
                        stretch.iter_mut().for_each(|to| {
                            *to = if *to == usual { after_usual } else { after_sink }
                        });
                    } else {
                        stretch.iter_mut().for_each(|to| *to = lookup(*to));
                    }
                }
            },
        );
        rest.iter_mut().for_each(|to| *to = lookup(*to));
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
