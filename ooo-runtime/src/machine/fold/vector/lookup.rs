//! Looks up 64 bytes at once in a table of 256.

use fearless_simd::{prelude::*, u8x64};

use super::Nibbles;

const ROW_LEN: usize = 16;
const ROWS: usize = 16;

/// Wide vectors hold all of the table. Narrow ones look up one row of 16 at a time, and leave out
/// the rows that only repeat the last byte.
#[derive(Clone, Copy)]
pub(super) struct Lookup<'a, S: Simd> {
    simd: S,
    table: &'a [u8; ROWS * ROW_LEN],
    quarters: [u8x64<S>; 4],
    /// A bit for each row that narrow vectors must look at.
    rows: u32,
}

impl<'a, S: Simd> Lookup<'a, S> {
    pub(super) const IS_WIDE: bool = S::u8s::LEN == 64;

    #[inline(always)]
    pub(super) fn new(simd: S, table: &'a [u8; ROWS * ROW_LEN]) -> Self {
        let [first, second] = load_two(simd, table);
        let [third, fourth] = load_two(simd, &table[128..]);
        let &[.., last_byte] = table;
        let mut rows = 0;
        for (index, row) in table.as_chunks().0.iter().enumerate() {
            rows |= u32::from(!Self::IS_WIDE && *row != [last_byte; ROW_LEN]) << index;
        }
        Self { simd, table, quarters: [first, second, third, fourth], rows }
    }

    /// How many rows each lookup goes through: none with wide vectors.
    #[inline(always)]
    pub(super) fn rows_searched(self) -> u32 {
        self.rows.count_ones()
    }

    #[inline(always)]
    pub(super) fn get(self, indices: u8x64<S>) -> u8x64<S> {
        if !Self::IS_WIDE {
            return self.by_rows(indices >> 4, indices & 15);
        }
        let [first, second, third, fourth] = self.quarters;
        let within_half = indices & 127;
        let low = first.concat_swizzle_dyn(second, within_half);
        let high = third.concat_swizzle_dyn(fourth, within_half);
        indices.simd_lt(128).select(low, high)
    }

    /// The entries in these rows and columns.
    #[inline(always)]
    pub(super) fn at(self, row_of: u8x64<S>, column_of: u8x64<S>) -> u8x64<S> {
        if Self::IS_WIDE {
            self.get(row_of << 4 | column_of)
        } else {
            self.by_rows(row_of, column_of)
        }
    }

    #[inline(always)]
    fn by_rows(self, row_of: u8x64<S>, column_of: u8x64<S>) -> u8x64<S> {
        let &[.., last_byte] = self.table;
        let mut found = u8x64::splat(self.simd, last_byte);
        let mut rows = self.rows;
        while rows != 0 {
            // The remainder spares a bounds check.
            let row = rows.trailing_zeros() as usize % ROWS;
            let entries = Nibbles::new(self.simd, &self.table[ROW_LEN * row..][..ROW_LEN]);
            found = row_of.simd_eq(row as u8).select(entries.get(column_of), found);
            rows &= rows - 1;
        }
        found
    }
}

/// The first 128 bytes.
#[inline(always)]
pub(super) fn load_two<S: Simd>(simd: S, bytes: &[u8]) -> [u8x64<S>; 2] {
    [u8x64::from_slice(simd, &bytes[..64]), u8x64::from_slice(simd, &bytes[64..128])]
}
