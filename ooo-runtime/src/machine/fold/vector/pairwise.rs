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

use super::lookup::{Lookup, load_two};

/// The fewest letters that fill the first level's two vectors.
pub(super) const SHORTEST: usize = 128;

/// Letters are taken this many at a time, with a short remainder joining the last batch.
const BATCH: usize = 2048;

/// A level takes as long for a few elements as for 128, so the last few are multiplied one by one.
const FEW: usize = 12;

/// With narrow vectors, past this many rows in the two tables, `shuffle` is faster.
const MOST_ROWS: u32 = 14;

/// The product of at least `SHORTEST` letters, unless another kernel is faster.
#[inline(always)]
pub(super) fn multiply<S: Simd>(
    simd: S,
    element_of: &[u8; 256],
    products: &[u8; 256],
    mut letters: &[u8],
) -> Option<u8> {
    let elements = Lookup::new(simd, element_of);
    let table = Lookup::new(simd, products);
    if elements.rows_searched() + table.rows_searched() > MOST_ROWS {
        return None;
    }
    let times = |x: u8, y: u8| products[usize::from(x << 4 | y)];
    let mut row = [0; BATCH / 2 + SHORTEST];
    let mut product = None;
    while !letters.is_empty() {
        let is_last = letters.len() < BATCH + SHORTEST;
        let (batch, later) = letters.split_at(if is_last { letters.len() } else { BATCH });
        letters = later;

        // The first level reads the letters. Its last vector overlaps the one before.
        let mut len = batch.len() / 2;
        let mut aside = batch.get(2 * len).map(|&letter| element_of[usize::from(letter)]);
        for vector in 0..len.div_ceil(64) {
            let start = (64 * vector).min(len - 64);
            let [front, back] = load_two(simd, &batch[2 * start..]);
            let halved = neighbours(table, [elements.get(front), elements.get(back)]);
            halved.store_slice(&mut row[start..start + 64]);
        }
        while len > FEW {
            if len % 2 == 1 {
                let odd = row[len - 1];
                aside = Some(aside.map_or(odd, |later| times(odd, later)));
            }
            len /= 2;
            // What lies past the row's end is multiplied too, and never read.
            for vector in 0..len.div_ceil(64) {
                let start = 64 * vector;
                let halved = neighbours(table, load_two(simd, &row[2 * start..]));
                halved.store_slice(&mut row[start..start + 64]);
            }
        }
        let of_row = row[..len].iter().copied().reduce(times);
        product = [product, of_row, aside].into_iter().flatten().reduce(times);
    }
    product
}

/// The 64 products of neighbours among 128 elements.
#[inline(always)]
fn neighbours<S: Simd>(table: Lookup<S>, [front, back]: [u8x64<S>; 2]) -> u8x64<S> {
    let earlier = front.unzip_low(back);
    let later = front.unzip_high(back);
    table.at(earlier, later)
}
