//! The state map of a slice, for machines whose maps fit one vector.
//!
//! Composing two maps is one byte shuffle. Each shuffle waits for the one before, so the slice is
//! cut into four strands, whose maps are composed at the end. They are read forwards: backwards
//! saves an instruction on x86, but defeats the prefetcher.

use fearless_simd::prelude::*;

use crate::machine::State;

/// Writes the state map of `letters`, with `V` as wide as the rows of `columns`.
#[inline(always)]
pub(super) fn fold<S: Simd, V: SimdBase<S, Element = u8, ByteVector = V>>(
    simd: S,
    columns: &[u8],
    letters: &[u8],
    map: &mut [State],
) {
    let columns = &columns[..256 * V::LEN];
    let (fours, len) = (letters.as_chunks::<4>().0, letters.len() / 16);
    let strand = |index: usize| &fours[index * len..][..len];
    let steps = strand(0).iter().zip(strand(1)).zip(strand(2)).zip(strand(3));

    let identity = V::from_fn(simd, |state| state as u8);
    let [mut first, mut second, mut third, mut fourth, mut rest] = [identity; 5];
    for (((a, b), c), d) in steps {
        for index in 0..4 {
            first = then(first, column(simd, columns, a[index]));
            second = then(second, column(simd, columns, b[index]));
            third = then(third, column(simd, columns, c[index]));
            fourth = then(fourth, column(simd, columns, d[index]));
        }
    }
    for &letter in &letters[16 * len..] {
        rest = then(rest, column(simd, columns, letter));
    }
    let whole = then(then(then(first, second), then(third, fourth)), rest);
    map.iter_mut().zip(whole.as_slice()).for_each(|(to, &state)| *to = state.into());
}

#[inline(always)]
fn column<S: Simd, V: SimdBase<S, Element = u8>>(simd: S, columns: &[u8], letter: u8) -> V {
    V::from_slice(simd, &columns[usize::from(letter) * V::LEN..][..V::LEN])
}

#[inline(always)]
fn then<S: Simd, V: SimdBase<S, Element = u8>>(earlier: V, later: V) -> V {
    later.swizzle_dyn(earlier.to_bytes())
}
