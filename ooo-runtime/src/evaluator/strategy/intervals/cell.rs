//! What `intervals` keeps for each block.

use core::ops::{Deref, DerefMut};

use crate::machine::Machine;

const EXTENT: usize = 0;
const PRODUCT: usize = 1;

/// How many of a product's 16-bit cells go in a word, the first in the lowest bits.
const PER_WORD: usize = 4;

/// The words of a cell.
#[inline]
pub(super) const fn cell_len(machine: &Machine) -> usize {
    PRODUCT + machine.product_len().div_ceil(PER_WORD)
}

/// A view of an extent and a product. Cells inside an interval are never read.
pub(super) struct Cell<W>(pub(super) W);

impl<W: Deref<Target = [u64]>> Cell<W> {
    /// At either end of an interval, its number of blocks. 0 for a block that is not full.
    #[inline]
    pub(super) fn extent(&self) -> u64 {
        self.0[EXTENT]
    }

    /// At the start of an interval, its product.
    #[inline]
    pub(super) fn read_product(&self, product: &mut [u16]) {
        let stored = &self.0[PRODUCT..];
        for (index, cell) in product.iter_mut().enumerate() {
            *cell = (stored[index / PER_WORD] >> (index % PER_WORD * 16)) as u16;
        }
    }
}

impl<W: DerefMut<Target = [u64]>> Cell<W> {
    #[inline]
    pub(super) fn set_extent(&mut self, blocks: u64) {
        self.0[EXTENT] = blocks;
    }

    #[inline]
    pub(super) fn write_product(&mut self, product: &[u16]) {
        for (word, cells) in self.0[PRODUCT..].iter_mut().zip(product.chunks(PER_WORD)) {
            *word = cells.iter().rfold(0, |high, &cell| high << 16 | u64::from(cell));
        }
    }
}
