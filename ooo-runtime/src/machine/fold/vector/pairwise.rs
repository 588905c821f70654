//! The product in a semigroup of up to 16 elements, whose whole table is 256 bytes.
//!
//! ```text
//! row = the letters' elements
//! while the row is long:
//!     if its length is odd, set the last element aside
//!     row[i] = row[2i] · row[2i + 1], for 64 values of i at once
//! multiply what is left, and what was set aside
//! ```

use fearless_simd::{prelude::*, u8x64};

use super::Nibbles;

/// The fewest letters that fill the first level's two vectors.
pub(super) const SHORTEST: usize = 128;

/// Letters are taken this many at a time, with a short remainder joining the last batch.
const BATCH: usize = 2048;

/// A level takes as long for a few elements as for 128, so the last few are multiplied one by one.
const FEW: usize = 12;

/// With narrow vectors, past this many rows in the two tables, `shuffle` is faster.
const MOST_ROWS: u32 = 14;

/// A table of 256 bytes. Wide vectors hold all of it. Narrow ones look up one row of 16 at a time,
/// and leave out the rows that only repeat the last byte.
#[derive(Clone, Copy)]
struct Lookup<'a, S: Simd> {
    simd: S,
    table: &'a [u8; 256],
    quarters: [u8x64<S>; 4],
    /// A bit for each row that narrow vectors must look at.
    rows: u32,
}

impl<'a, S: Simd> Lookup<'a, S> {
    const IS_WIDE: bool = S::u8s::LEN == 64;

    #[inline(always)]
    fn new(simd: S, table: &'a [u8; 256]) -> Self {
        let ([a, b], [c, d]) = (load_two(simd, table), load_two(simd, &table[128..]));
        let mut rows = 0;
        for (index, row) in table.as_chunks().0.iter().enumerate() {
            rows |= u32::from(!Self::IS_WIDE && *row != [table[255]; 16]) << index;
        }
        Self { simd, table, quarters: [a, b, c, d], rows }
    }

    #[inline(always)]
    fn get(self, indices: u8x64<S>) -> u8x64<S> {
        if !Self::IS_WIDE {
            return self.by_rows(indices >> 4, indices & 15);
        }
        let ([a, b, c, d], within) = (self.quarters, indices & 127);
        indices
            .simd_lt(128)
            .select(a.concat_swizzle_dyn(b, within), c.concat_swizzle_dyn(d, within))
    }

    #[inline(always)]
    fn by_rows(mut self, row_of: u8x64<S>, column_of: u8x64<S>) -> u8x64<S> {
        let mut found = u8x64::splat(self.simd, self.table[255]);
        while self.rows != 0 {
            let row = self.rows.trailing_zeros() as usize % 16;
            let entries = Nibbles::new(self.simd, &self.table[16 * row..][..16]).0;
            found = row_of
                .simd_eq(row as u8)
                .select(entries.swizzle_dyn_within_blocks(column_of), found);
            self.rows &= self.rows - 1;
        }
        found
    }

    /// The 64 products of neighbours, if this is the multiplication table.
    #[inline(always)]
    fn multiply(self, [front, back]: [u8x64<S>; 2]) -> u8x64<S> {
        let (earlier, later) = (front.unzip_low(back), front.unzip_high(back));
        if Self::IS_WIDE { self.get(earlier << 4 | later) } else { self.by_rows(earlier, later) }
    }
}

#[inline(always)]
fn load_two<S: Simd>(simd: S, bytes: &[u8]) -> [u8x64<S>; 2] {
    [u8x64::from_slice(simd, &bytes[..64]), u8x64::from_slice(simd, &bytes[64..128])]
}

/// The product of at least `SHORTEST` letters, unless another kernel is faster.
#[inline(always)]
pub(super) fn multiply<S: Simd>(
    simd: S,
    element_of: &[u8; 256],
    products: &[u8; 256],
    mut letters: &[u8],
) -> Option<u8> {
    let (elements, table) = (Lookup::new(simd, element_of), Lookup::new(simd, products));
    if elements.rows.count_ones() + table.rows.count_ones() > MOST_ROWS {
        return None;
    }
    let times = |x: u8, y: u8| products[usize::from(x << 4 | y)];
    let mut row = [0; BATCH / 2 + 128];
    let mut product = None;
    while !letters.is_empty() {
        let batch;
        (batch, letters) =
            letters.split_at(if letters.len() < BATCH + SHORTEST { letters.len() } else { BATCH });

        let mut len = batch.len() / 2;
        let mut aside = batch.get(2 * len).map(|&letter| element_of[usize::from(letter)]);
        for vector in 0..len.div_ceil(64) {
            let start = (64 * vector).min(len - 64);
            let [front, back] = load_two(simd, &batch[2 * start..]);
            table
                .multiply([elements.get(front), elements.get(back)])
                .store_slice(&mut row[start..start + 64]);
        }
        while len > FEW {
            if len % 2 == 1 {
                aside = Some(aside.map_or(row[len - 1], |later| times(row[len - 1], later)));
            }
            len /= 2;
            // What lies past the row's end is multiplied too, and never read.
            for start in (0..len.div_ceil(64)).map(|vector| 64 * vector) {
                table
                    .multiply(load_two(simd, &row[2 * start..]))
                    .store_slice(&mut row[start..start + 64]);
            }
        }
        product = [product, row[..len].iter().copied().reduce(times), aside]
            .into_iter()
            .flatten()
            .reduce(times);
    }
    product
}
