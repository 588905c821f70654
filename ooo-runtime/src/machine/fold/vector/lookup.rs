//! Looks up 64 bytes at once in a table of 256, with vectors so wide that four hold all of it.

use fearless_simd::{prelude::*, u8x64};

#[derive(Clone, Copy)]
pub(super) struct Lookup<S: Simd>([u8x64<S>; 4]);

impl<S: Simd> Lookup<S> {
    #[inline(always)]
    pub(super) fn new(simd: S, table: &[u8; 256]) -> Self {
        let [first, second] = load_two(simd, table);
        let [third, fourth] = load_two(simd, &table[128..]);
        Self([first, second, third, fourth])
    }

    #[inline(always)]
    pub(super) fn get(self, indices: u8x64<S>) -> u8x64<S> {
        let [first, second, third, fourth] = self.0;
        let within_half = indices & 127;
        let low = first.concat_swizzle_dyn(second, within_half);
        let high = third.concat_swizzle_dyn(fourth, within_half);
        indices.simd_lt(128).select(low, high)
    }

    /// The entries in these rows of 16 and these columns.
    #[inline(always)]
    pub(super) fn at(self, row_of: u8x64<S>, column_of: u8x64<S>) -> u8x64<S> {
        self.get(row_of << 4 | column_of)
    }
}

/// The first 128 bytes.
#[inline(always)]
pub(super) fn load_two<S: Simd>(simd: S, bytes: &[u8]) -> [u8x64<S>; 2] {
    [u8x64::from_slice(simd, &bytes[..64]), u8x64::from_slice(simd, &bytes[64..128])]
}
