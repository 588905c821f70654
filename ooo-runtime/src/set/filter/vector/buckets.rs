//! The sieve of `buckets`, for 64 positions at once.

use fearless_simd::{dispatch, prelude::*, u8x16, u8x64};

use crate::machine::fold::Cpu;
use crate::set::bits::ones_of;
use crate::set::filter::buckets::Tables;
use crate::set::filter::check::Crowded;

/// Gives `pass` each position that a bucket allows. `None` if no vector can be used.
#[inline]
pub(in crate::set::filter) fn sift_buckets<const PLACES: usize>(
    cpu: Cpu,
    tables: &[Tables; PLACES],
    bytes: &[u8],
    pass: &mut impl FnMut(usize) -> Result<(), Crowded>,
) -> Option<Result<(), Crowded>> {
    let last = bytes.len().checked_sub(64 + PLACES - 1)?;
    Some(dispatch!(cpu.level?, simd => sift_up_to(simd, tables, bytes, last, pass)))
}

/// The last vector starts at `last`, and overlaps the one before.
#[inline(always)]
fn sift_up_to<S: Simd, const PLACES: usize>(
    simd: S,
    tables: &[Tables; PLACES],
    bytes: &[u8],
    last: usize,
    pass: &mut impl FnMut(usize) -> Result<(), Crowded>,
) -> Result<(), Crowded> {
    let mut done = 0;
    while done < last + 64 {
        let start = done.min(last);
        let stretch = &bytes[start..start + 64 + PLACES - 1];
        let mut buckets = u8x64::splat(simd, u8::MAX);
        for (place, table) in tables.iter().enumerate() {
            buckets &= allowing(simd, table, u8x64::from_slice(simd, &stretch[place..place + 64]));
        }
        let passing = !buckets.simd_eq(0).to_bitmask() & u64::MAX << (done - start);
        for index in ones_of(passing) {
            pass(start + index)?;
        }
        done = start + 64;
    }
    Ok(())
}

/// The buckets that allow each of `bytes`.
#[inline(always)]
fn allowing<S: Simd>(simd: S, tables: &Tables, bytes: u8x64<S>) -> u8x64<S> {
    if S::u8s::LEN == 64 {
        let (low, high) = tables.by_seven_bits.split_at(64);
        let low = u8x64::from_slice(simd, low);
        return low.concat_swizzle_dyn(u8x64::from_slice(simd, high), bytes & 127);
    }
    let by_low = u8x64::block_splat(u8x16::from_slice(simd, &tables.by_low));
    let by_high = u8x64::block_splat(u8x16::from_slice(simd, &tables.by_high));
    by_low.swizzle_dyn_within_blocks(bytes & 15) & by_high.swizzle_dyn_within_blocks(bytes >> 4)
}
