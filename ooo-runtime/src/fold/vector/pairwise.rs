//! The product in a semigroup of up to 16 elements, whose whole table fits four vectors.
//!
//! ```text
//! row = the letters' elements
//! while the row is long:
//!     if its length is odd, set the last element aside
//!     row[i] = row[2i] · row[2i + 1], for 64 values of i at once
//! multiply what is left, and what was set aside
//! ```

use fearless_simd::{prelude::*, u8x64};

/// The fewest letters that fill the first level's two vectors.
pub(super) const SHORTEST: usize = 128;

/// Letters are taken this many at a time, with a short remainder joining the last batch.
const BATCH: usize = 2048;

/// A level takes as long for a few elements as for 128, so the last few are multiplied one by one.
const FEW: usize = 12;

/// A table of 256 bytes.
#[derive(Clone, Copy)]
struct Lookup<S: Simd>([u8x64<S>; 4]);

impl<S: Simd> Lookup<S> {
    #[inline(always)]
    fn new(simd: S, table: &[u8; 256]) -> Self {
        let (low, high) = table.split_at(128);
        let ([a, b], [c, d]) = (load_two(simd, low), load_two(simd, high));
        Self([a, b, c, d])
    }

    #[inline(always)]
    fn get(self, indices: u8x64<S>) -> u8x64<S> {
        let ([a, b, c, d], within) = (self.0, indices & 127);
        indices
            .simd_lt(128)
            .select(a.concat_swizzle_dyn(b, within), c.concat_swizzle_dyn(d, within))
    }

    /// The 64 products of neighbours, if this is the multiplication table.
    #[inline(always)]
    fn multiply(self, [front, back]: [u8x64<S>; 2]) -> u8x64<S> {
        self.get(front.unzip_low(back) << 4 | front.unzip_high(back))
    }
}

#[inline(always)]
fn load_two<S: Simd>(simd: S, bytes: &[u8]) -> [u8x64<S>; 2] {
    [u8x64::from_slice(simd, &bytes[..64]), u8x64::from_slice(simd, &bytes[64..128])]
}

/// The product of at least `SHORTEST` letters.
#[inline(always)]
pub(super) fn multiply<S: Simd>(
    simd: S,
    element_of: &[u8; 256],
    products: &[u8; 256],
    mut letters: &[u8],
) -> Option<u8> {
    let (elements, table) = (Lookup::new(simd, element_of), Lookup::new(simd, products));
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
