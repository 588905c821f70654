//! The state map of a slice, for machines whose maps fit one vector.
//!
//! Composing two maps is one byte shuffle. Each shuffle waits for the one before, so the slice is
//! cut into strands, whose maps are composed at the end.

use fearless_simd::prelude::*;

use crate::machine::State;

const STRANDS: usize = 4;

#[inline(always)]
pub(super) fn fold<S: Simd, V: SimdBase<S, Element = u8, ByteVector = V>>(
    simd: S,
    columns: &[u8],
    letters: &[u8],
    map: &mut [State],
) {
    let columns = &columns[..256 * V::LEN];
    let len = letters.len() / (4 * STRANDS);
    let (fours, _) = letters.as_chunks::<4>();
    let strands: [_; STRANDS] = core::array::from_fn(|strand| &fours[strand * len..][..len]);

    let mut maps = [V::from_fn(simd, |state| state as u8); STRANDS];
    for index in 0..len {
        for (map, strand) in maps.iter_mut().zip(strands) {
            *map = read(simd, columns, *map, &strand[index]);
        }
    }
    let [first, second, third, fourth] = maps;
    let fourth = read(simd, columns, fourth, &letters[4 * STRANDS * len..]);
    let whole = then(then(first, second), then(third, fourth));
    map.iter_mut().zip(whole.as_slice()).for_each(|(to, &state)| *to = state.into());
}

#[inline(always)]
fn read<S: Simd, V: SimdBase<S, Element = u8, ByteVector = V>>(
    simd: S,
    columns: &[u8],
    mut map: V,
    letters: &[u8],
) -> V {
    for &letter in letters {
        map = then(map, V::from_slice(simd, &columns[usize::from(letter) * V::LEN..][..V::LEN]));
    }
    map
}

#[inline(always)]
fn then<S: Simd, V: SimdBase<S, Element = u8>>(earlier: V, later: V) -> V {
    later.swizzle_dyn(earlier.to_bytes())
}
