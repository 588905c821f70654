//! The outer layer of `intervals`: blocks that fill are folded, and joined to their neighbours.
//!
//! Each function that holds a product stays out of line, so that few are on the stack at once.

use core::ops::Range;

use super::cell::{Cell, cell_len};
use super::groups::{Groups, group_len};
use crate::declaration::{View, append, cells, fold};
use crate::evaluator::packing::{GROUP, group_of, parts};
use crate::evaluator::strategy::Plan;

/// How many groups of a block are turned back into letters at a time.
const UNPACKED_GROUPS: usize = 16;

type ProductOf<P> = <<P as Plan>::View as View>::Product;

/// The blocks of one word. Their cells follow the groups.
pub(super) struct Chain<P> {
    pub(super) plan: P,
    pub(super) len: u64,
    block_len: u64,
}

/// A maximal interval of full blocks, or one block that is not full.
pub(super) struct Stretch {
    pub(super) blocks: Range<u64>,
    pub(super) is_interval: bool,
}

impl<P: Plan> Chain<P> {
    #[inline]
    pub(super) fn new(plan: P, len: u64, block_len: u64) -> Self {
        Self { plan, len, block_len }
    }

    #[inline]
    pub(super) fn block_count(&self) -> u64 {
        self.len.div_ceil(self.block_len)
    }

    #[inline]
    pub(super) fn positions(&self, blocks: Range<u64>) -> Range<u64> {
        blocks.start * self.block_len..self.len.min(blocks.end * self.block_len)
    }

    /// The blocks that lie wholly within `positions`.
    #[inline]
    pub(super) fn covered_by(&self, positions: Range<u64>) -> Range<u64> {
        let reaches_the_end = positions.end == self.len;
        let end = if reaches_the_end { self.block_count() } else { positions.end / self.block_len };
        positions.start.div_ceil(self.block_len)..end
    }

    #[inline]
    fn cell_start(&self, block: u64) -> usize {
        let first = self.len.div_ceil(GROUP) as usize * group_len(self.plan.machine());
        first + block as usize * cell_len(self.plan.machine())
    }

    #[inline]
    pub(super) fn cell<'a>(&self, words: &'a [u64], block: u64) -> Cell<&'a [u64]> {
        Cell(&words[self.cell_start(block)..])
    }

    #[inline]
    fn cell_mut<'a>(&self, words: &'a mut [u64], block: u64) -> Cell<&'a mut [u64]> {
        Cell(&mut words[self.cell_start(block)..])
    }

    #[inline]
    pub(super) fn is_full(&self, words: &[u64], blocks: Range<u64>) -> bool {
        Groups::new(self.plan.machine(), words).has_all(self.positions(blocks))
    }

    /// Lends `work` the product of the interval that starts at `block`.
    #[inline]
    pub(super) fn with_product<T>(
        &self,
        words: &[u64],
        block: u64,
        work: impl FnOnce(&mut ProductOf<P>) -> T,
    ) -> T {
        let mut product = self.plan.view().blank_product();
        self.cell(words, block).read_product(cells(self.plan.view(), &mut product));
        work(&mut product)
    }

    /// Folds `block` if it is full.
    #[inline(never)]
    pub(super) fn close(&self, words: &mut [u64], block: u64) {
        if self.is_full(words, block..block + 1) {
            self.fold_stored(words, block);
        }
    }

    #[inline(never)]
    fn fold_stored(&self, words: &mut [u64], block: u64) {
        let Range { start, end } = self.positions(block..block + 1);
        let groups = Groups::new(self.plan.machine(), &*words);
        let mut product = self.plan.view().blank_product();
        let mut unpacked = [[0; GROUP as usize]; UNPACKED_GROUPS];
        for (index, part) in parts(0..end - start, GROUP * UNPACKED_GROUPS as u64) {
            let len = part.end - part.start;
            groups
                .read(group_of(start + part.start), &mut unpacked[..len.div_ceil(GROUP) as usize]);
            let letters = &unpacked.as_flattened()[..len as usize];
            if index == 0 {
                fold(self.plan.view(), letters, &mut product);
            } else {
                append(self.plan.view(), letters, &mut product);
            }
        }
        self.join(words, block..block + 1, &mut product);
    }

    /// Folds `blocks` from `letters`, which are all of theirs and need not be stored.
    #[inline(never)]
    pub(super) fn cover(&self, words: &mut [u64], blocks: Range<u64>, letters: &[u8]) {
        let mut product = self.plan.view().blank_product();
        fold(self.plan.view(), letters, &mut product);
        self.join(words, blocks, &mut product);
    }

    /// Takes over the interval that another summary has at `blocks`.
    #[inline(never)]
    pub(super) fn adopt(&self, ours: &mut [u64], theirs: &[u64], blocks: Range<u64>) {
        self.with_product(theirs, blocks.start, |product| self.join(ours, blocks, product));
    }

    /// Records the product of `blocks`, which have just filled, and joins them to their neighbours.
    #[inline(never)]
    fn join(&self, words: &mut [u64], blocks: Range<u64>, product: &mut ProductOf<P>) {
        let machine = self.plan.machine();
        let Range { mut start, mut end } = blocks;
        let is_last = end * self.block_len >= self.len;
        let after = if is_last { 0 } else { self.cell(words, end).extent() };
        let before = if start == 0 { 0 } else { self.cell(words, start - 1).extent() };
        if after > 0 {
            self.with_product(words, end, |later| {
                machine.multiply(cells(self.plan.view(), product), later.as_ref());
            });
            end += after;
        }
        if before > 0 {
            start -= before;
            self.with_product(words, start, |earlier| {
                machine.multiply(cells(self.plan.view(), earlier), product.as_ref());
                product.clone_from(earlier);
            });
        }
        self.cell_mut(words, end - 1).set_extent(end - start);
        let mut first = self.cell_mut(words, start);
        first.set_extent(end - start);
        first.write_product(cells(self.plan.view(), product));
    }

    /// The stretches in order, as the cells claim them to be.
    pub(super) fn stretches(&self, words: &[u64]) -> impl Iterator<Item = Stretch> {
        let mut start = 0;
        core::iter::from_fn(move || {
            if start >= self.block_count() {
                return None;
            }
            let extent = self.cell(words, start).extent();
            let blocks = start..start.saturating_add(extent.max(1));
            start = blocks.end;
            Some(Stretch { blocks, is_interval: extent != 0 })
        })
    }
}
