//! From bit planes back to letters: each plane is a mask that sets one bit in 64 bytes.

use fearless_simd::{mask8x64, prelude::*, u8x64};

/// Writes a sample of each position's class. Group `g` has `bits` planes from word `g × stride`.
#[inline(always)]
pub(super) fn letters<S: Simd>(
    simd: S,
    words: &[u64],
    stride: usize,
    bits: usize,
    samples: &[u8],
    letters: &mut [[u8; 64]],
) {
    let mut few = [0; 64];
    for (slot, &sample) in few.iter_mut().zip(samples) {
        *slot = sample;
    }
    let few = u8x64::from_slice(simd, &few);
    for (group, letters) in letters.iter_mut().enumerate() {
        let mut classes = u8x64::splat(simd, 0);
        for (bit, &plane) in words[group * stride..][..bits].iter().enumerate() {
            classes = mask8x64::from_bitmask(simd, plane).select(classes | 1 << bit, classes);
        }
        if samples.len() <= 64 {
            few.swizzle_dyn(classes).store_slice(letters);
        } else {
            for (letter, &class) in letters.iter_mut().zip(classes.as_slice()) {
                *letter = samples[usize::from(class)];
            }
        }
    }
}
