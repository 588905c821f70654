//! The state map of a slice, for machines whose maps fit one vector.
//!
//! Composing two maps is one byte shuffle. Each shuffle waits for the one before, so the slice is
//! cut into strands, whose maps are composed at the end. x86 can take a 16-byte shuffle's indices
//! from memory but not its table, and the reverse for 64 bytes, so narrow maps are built from the
//! last letter back.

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

    let identity = V::from_fn(simd, |state| state as u8);
    let mut maps = [identity; STRANDS];
    for step in 0..len {
        for (map, strand) in maps.iter_mut().zip(strands) {
            *map = read(
                simd,
                columns,
                *map,
                &strand[if V::LEN == 16 { len - 1 - step } else { step }],
            );
        }
    }
    let ([first, second, third, fourth], rest) = (maps, &letters[4 * STRANDS * len..]);
    let whole =
        then(then(then(first, second), then(third, fourth)), read(simd, columns, identity, rest));
    map.iter_mut().zip(whole.as_slice()).for_each(|(to, &state)| *to = state.into());
}

/// Puts `letters` before a narrow map, or after a wide one.
#[inline(always)]
fn read<S: Simd, V: SimdBase<S, Element = u8, ByteVector = V>>(
    simd: S,
    columns: &[u8],
    mut map: V,
    letters: &[u8],
) -> V {
    for step in 0..letters.len() {
        let letter = letters[if V::LEN == 16 { letters.len() - 1 - step } else { step }];
        let column = V::from_slice(simd, &columns[usize::from(letter) * V::LEN..][..V::LEN]);
        map = if V::LEN == 16 { then(column, map) } else { then(map, column) };
    }
    map
}

#[inline(always)]
fn then<S: Simd, V: SimdBase<S, Element = u8>>(earlier: V, later: V) -> V {
    later.swizzle_dyn(earlier.to_bytes())
}
