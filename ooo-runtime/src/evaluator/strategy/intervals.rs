//! `intervals`: O(n) bits, for every machine.
//!
//! **Keeps** two layers. Inside a block: a bit for each position seen, and its packed class. Across
//! blocks: each maximal interval of full blocks has its length at both ends and its product at the
//! first, so a block that fills joins its neighbours at once.
//!
//! **That is enough** because in the end there is one interval, and `finish` reads its product.
//!
//! **Costs** a few operations for a letter, and one fold of `block` letters for the push that fills
//! a block: bounded by the machine, never by n. Blocks that a slice covers are folded directly.

use core::ops::Range;

use super::{Mergeable, Strategy};
use crate::declaration::{Folder, cells};
use crate::evaluator::Planned;
use crate::evaluator::packing::{Planes, groups, low_bits, parts};
use crate::machine::{Cells, Machine, START, State};

/// The summary has, for each group of 64 positions, a word of seen bits and the planes of their
/// classes; and then for each block a cell: an interval's length in blocks, or 0 if the block is
/// not full, and a product. Cells inside an interval are never read.
#[derive(Clone, Copy, Debug)]
pub struct Intervals {
    /// Positions in a block, a multiple of 64.
    pub block: u64,
}

#[inline]
const fn group_len(machine: &Machine) -> usize {
    1 + machine.class_bits()
}

#[inline]
const fn cell_len(machine: &Machine) -> usize {
    1 + machine.product_len().div_ceil(4)
}

#[inline]
fn planes(machine: &Machine) -> Planes {
    Planes { start: 1, stride: group_len(machine), bits: machine.class_bits() }
}

/// The first position in `positions` that has a bit in what `bits` makes of its group's first word.
#[inline]
fn first_where(
    machine: &Machine,
    positions: Range<u64>,
    bits: impl Fn(usize) -> u64,
) -> Option<u64> {
    groups(positions).find_map(|(group, inside)| {
        let found = bits(group * group_len(machine)) & inside;
        (found != 0).then(|| group as u64 * 64 + u64::from(found.trailing_zeros()))
    })
}

impl Intervals {
    /// The size of the summary.
    pub const fn words(self, machine: &Machine, len: u64) -> u64 {
        len.div_ceil(64) * group_len(machine) as u64
            + len.div_ceil(self.block) * cell_len(machine) as u64
    }

    /// The first word of a block's cell.
    fn cell(machine: &Machine, len: u64, block: u64) -> usize {
        len.div_ceil(64) as usize * group_len(machine) + block as usize * cell_len(machine)
    }

    fn positions(self, len: u64, blocks: Range<u64>) -> Range<u64> {
        blocks.start * self.block..len.min(blocks.end * self.block)
    }

    #[inline]
    fn is_full(self, machine: &Machine, words: &[u64], len: u64, blocks: Range<u64>) -> bool {
        let Range { start, end } = self.positions(len, blocks);
        let seen = |group: u64| words[group as usize * group_len(machine)];
        (start / 64..end / 64).rev().all(|group| seen(group) == u64::MAX)
            && (end % 64 == 0 || seen(end / 64) == low_bits(end % 64))
    }

    fn product<D: Planned>(words: &[u64], len: u64, block: u64) -> D::Product {
        let stored = &words[Self::cell(D::machine(), len, block) + 1..];
        let mut product = D::Product::ZERO;
        for (index, cell) in cells::<D>(&mut product).iter_mut().enumerate() {
            *cell = (stored[index / 4] >> (index % 4 * 16)) as u16;
        }
        product
    }

    /// Folds `block` if it is full.
    #[inline(never)]
    fn close<D: Planned>(self, words: &mut [u64], len: u64, block: u64) {
        if self.is_full(D::machine(), words, len, block..block + 1) {
            self.fold::<D>(words, len, block);
        }
    }

    #[inline(never)]
    fn fold<D: Planned>(self, words: &mut [u64], len: u64, block: u64) {
        let machine = D::machine();
        let mut folder = Folder::<D>::new();
        let mut letters = [[0; 64]; 16];
        let positions = self.positions(len, block..block + 1);
        for (_, stretch) in parts(0..positions.end - positions.start, 64 * 16) {
            let (first, count) =
                ((positions.start + stretch.start) / 64, (stretch.end - stretch.start) as usize);
            planes(machine).read(
                words,
                machine,
                first as usize,
                &mut letters[..count.div_ceil(64)],
            );
            folder.append(&letters.as_flattened()[..count]);
        }
        self.join::<D>(words, len, block..block + 1, folder.product);
    }

    /// Records the product of `blocks`, which have just filled, and joins them to their neighbours.
    fn join<D: Planned>(
        self,
        words: &mut [u64],
        len: u64,
        mut blocks: Range<u64>,
        mut product: D::Product,
    ) {
        let machine = D::machine();
        let cell = |block| Self::cell(machine, len, block);
        if blocks.end * self.block < len && words[cell(blocks.end)] != 0 {
            machine.multiply(
                cells::<D>(&mut product),
                Self::product::<D>(words, len, blocks.end).as_ref(),
            );
            blocks.end += words[cell(blocks.end)];
        }
        if blocks.start > 0 && words[cell(blocks.start - 1)] != 0 {
            blocks.start -= words[cell(blocks.start - 1)];
            let later =
                core::mem::replace(&mut product, Self::product::<D>(words, len, blocks.start));
            machine.multiply(cells::<D>(&mut product), later.as_ref());
        }
        words[cell(blocks.start)] = blocks.end - blocks.start;
        words[cell(blocks.end - 1)] = blocks.end - blocks.start;
        for (word, four) in
            words[cell(blocks.start) + 1..].iter_mut().zip(cells::<D>(&mut product).chunks(4))
        {
            *word = four.iter().rfold(0, |word, &cell| word << 16 | u64::from(cell));
        }
    }

    /// Each maximal interval, marked full, and each other block, in order.
    fn stretches(
        self,
        machine: &Machine,
        words: &[u64],
        len: u64,
    ) -> impl Iterator<Item = (Range<u64>, bool)> {
        let mut start = 0;
        core::iter::from_fn(move || {
            let extent = (start < len.div_ceil(self.block))
                .then(|| words[Self::cell(machine, len, start)])?;
            let blocks = start..start.saturating_add(extent.max(1));
            start = blocks.end;
            Some((blocks, extent != 0))
        })
    }
}

impl Strategy for Intervals {
    const IS_INLINE: bool = false;
    const SEES_REPEATS: bool = true;

    fn parameters(self) -> [u64; 7] {
        [5, self.block, 0, 0, 0, 0, 0]
    }

    fn words(self, machine: &Machine, len: u64) -> u64 {
        self.words(machine, len)
    }

    #[inline(always)]
    fn first_seen(self, machine: &Machine, words: &[u64], positions: Range<u64>) -> Option<u64> {
        let first = positions.start;
        if positions.end - first == 1 {
            let group = &words[(first / 64) as usize * group_len(machine)..][..group_len(machine)];
            return (group[0] >> (first % 64) & 1 == 1).then_some(first);
        }
        first_where(machine, positions, |seen| words[seen])
    }

    #[inline(always)]
    fn push<D: Planned>(self, words: &mut [u64], len: u64, position: u64, letter: u8) {
        let machine = D::machine();
        let group =
            &mut words[(position / 64) as usize * group_len(machine)..][..group_len(machine)];
        let bits = machine.class(letter) << 1 | 1;
        for (index, word) in group.iter_mut().enumerate() {
            *word |= ((bits >> index & 1) as u64) << (position % 64);
        }
        if group[0] == u64::MAX || position | 63 >= len {
            core::hint::cold_path();
            self.close::<D>(words, len, position / self.block);
        }
    }

    fn push_slice<D: Planned>(self, words: &mut [u64], len: u64, offset: u64, letters: &[u8]) {
        let (machine, end) = (D::machine(), offset + letters.len() as u64);
        let part = |positions: Range<u64>| {
            &letters[(positions.start - offset) as usize..(positions.end - offset) as usize]
        };
        groups(offset..end).for_each(|(group, inside)| words[group * group_len(machine)] |= inside);

        let covered = offset.div_ceil(self.block)..if end == len {
            len.div_ceil(self.block)
        } else {
            end / self.block
        };
        let mut middle = end..end;
        if !covered.is_empty() {
            middle = self.positions(len, covered.clone());
            let mut folder = Folder::<D>::new();
            folder.append(part(middle.clone()));
            self.join::<D>(words, len, covered, folder.product);
        }
        for (block, positions) in
            parts(offset..middle.start, self.block).chain(parts(middle.end..end, self.block))
        {
            planes(machine).write(words, machine, positions.start, part(positions));
            self.close::<D>(words, len, block);
        }
    }

    fn finish<D: Planned>(self, words: &[u64], len: u64) -> Option<State> {
        Some(if len == 0 {
            START
        } else {
            D::machine().apply(START, Self::product::<D>(words, len, 0).as_ref())
        })
    }

    fn is_valid<D: Planned>(self, words: &[u64], len: u64, received: u64) -> bool {
        let machine = D::machine();
        let mut seen_count = 0;
        let group_is_valid = |(group, inside): (usize, u64)| {
            let seen = words[group * group_len(machine)];
            seen_count += u64::from(seen.count_ones());
            seen & !inside == 0
                && words[planes(machine).group(group)].iter().all(|plane| plane & !seen == 0)
                && planes(machine).is_valid(words, group, machine.classes)
        };
        let mut follows_interval = false;
        let stretch_is_valid = |(blocks, is_interval): (Range<u64>, bool)| {
            let is_maximal =
                !(core::mem::replace(&mut follows_interval, is_interval) && is_interval);
            is_maximal
                && blocks.end <= len.div_ceil(self.block)
                && self.is_full(machine, words, len, blocks.clone()) == is_interval
                && (!is_interval
                    || words[Self::cell(machine, len, blocks.end - 1)] == blocks.end - blocks.start
                        && machine.is_product(cells::<D>(&mut Self::product::<D>(
                            words,
                            len,
                            blocks.start,
                        ))))
        };
        groups(0..len).all(group_is_valid)
            && seen_count == received
            && self.stretches(machine, words, len).all(stretch_is_valid)
    }
}

impl Mergeable for Intervals {
    fn first_shared(
        self,
        machine: &Machine,
        ours: &[u64],
        theirs: &[u64],
        len: u64,
    ) -> Option<u64> {
        first_where(machine, 0..len, |seen| ours[seen] & theirs[seen])
    }

    fn merge<D: Planned>(self, ours: &mut [u64], theirs: &[u64], len: u64) {
        let machine = D::machine();
        for (blocks, is_interval) in self.stretches(machine, theirs, len) {
            let positions = self.positions(len, blocks.clone());
            let word = |position: u64| position.div_ceil(64) as usize * group_len(machine);
            let span = word(positions.start)..word(positions.end);
            let mut added = 0;
            for (ours, theirs) in ours[span.clone()].iter_mut().zip(&theirs[span]) {
                (*ours, added) = (*ours | theirs, added | theirs);
            }
            if is_interval {
                self.join::<D>(
                    ours,
                    len,
                    blocks.clone(),
                    Self::product::<D>(theirs, len, blocks.start),
                );
            } else if added != 0 {
                self.close::<D>(ours, len, blocks.start);
            }
        }
    }
}
