//! The sieve of `grams`, for a batch of vectors at once.
//!
//! ```text
//! for each vector: hash its 16 grams
//! for each hash: fetch its entry
//! for each vector: test the 16 entries' bits
//! ```
//!
//! Fetching one by one is faster than a vector's gather. In a loop of its own it takes three
//! instructions, and its stores have landed by the time that a vector loads them.

use fearless_simd::{dispatch, prelude::*, u8x64, u32x16};

use super::check::Crowded;
use super::grams::{BIT_SHIFTS, FACTORS, Grams, entry_of};
use super::shape::{MOST_ENTRIES, WORD};
use crate::machine::fold::Cpu;
use crate::set::bits::ones_of;

/// The vectors of a batch.
const BATCH: usize = 16;

/// The grams of a vector, which lie one word apart.
const GRAMS: usize = 16;

#[repr(align(64))]
struct Batch([[u32; GRAMS]; BATCH]);

/// Gives `pass` each position whose hash the table has. `None` if no vector can be used.
#[inline]
pub(super) fn sift_grams(
    cpu: Cpu,
    grams: &Grams,
    bytes: &[u8],
    pass: &mut impl FnMut(usize, u32) -> Result<(), Crowded>,
) -> Option<Result<(), Crowded>> {
    // Vectors load their words in the processor's order.
    if cfg!(target_endian = "big") || bytes.len() < 64 + 2 * WORD {
        return None;
    }
    Some(dispatch!(cpu.level?, simd => match (grams.shape.stride, grams.shape.loaded()) {
        (1, WORD) => sift::<_, 1, 1>(simd, grams, bytes, pass),
        (2, WORD) => sift::<_, 2, 1>(simd, grams, bytes, pass),
        (_, WORD) => sift::<_, 4, 1>(simd, grams, bytes, pass),
        (1, _) => sift::<_, 1, 2>(simd, grams, bytes, pass),
        (2, _) => sift::<_, 2, 2>(simd, grams, bytes, pass),
        (_, _) => sift::<_, 4, 2>(simd, grams, bytes, pass),
    }))
}

/// Each stretch of 64 positions takes a vector for each offset within a word. The last stretch
/// overlaps the one before.
#[inline(always)]
fn sift<S: Simd, const STRIDE: usize, const WORDS: usize>(
    simd: S,
    grams: &Grams,
    bytes: &[u8],
    pass: &mut impl FnMut(usize, u32) -> Result<(), Crowded>,
) -> Result<(), Crowded> {
    let offsets = WORD / STRIDE;
    let span = 64 - STRIDE + WORDS * WORD;
    let last = (bytes.len() - span) / STRIDE * STRIDE;
    let mut hashes = Batch([[0; GRAMS]; BATCH]);
    let mut entries = Batch([[0; GRAMS]; BATCH]);
    let mut done = 0;
    while done < last + 64 {
        let stretches = (last + 64 - done).div_ceil(64).min(BATCH / offsets);
        let start_of = |stretch: usize| (done + 64 * stretch).min(last);
        for stretch in 0..stretches {
            let bytes = &bytes[start_of(stretch)..][..span];
            for offset in 0..offsets {
                let hash = hash::<S, WORDS>(simd, grams, &bytes[offset * STRIDE..]);
                hash.store_slice(&mut hashes.0[stretch * offsets + offset]);
            }
        }
        let vectors = stretches * offsets;
        fetch(&grams.table, &hashes.0[..vectors], &mut entries.0);

        let mut passing = [0; BATCH / 4];
        for vector in 0..vectors {
            let passes = test(simd, &hashes.0[vector], &entries.0[vector]);
            passing[vector / 4] |= passes << (GRAMS * (vector % 4));
        }
        for (word, passes) in passing.into_iter().enumerate() {
            for bit in ones_of(passes) {
                let (vector, gram) = (4 * word + bit / GRAMS, bit % GRAMS);
                let stretch = vector / offsets;
                let position = start_of(stretch) + vector % offsets * STRIDE + WORD * gram;
                if position >= done + 64 * stretch {
                    pass(position, hashes.0[vector][gram])?;
                }
            }
        }
        done += 64 * stretches;
    }
    Ok(())
}

#[inline(always)]
fn hash<S: Simd, const WORDS: usize>(simd: S, grams: &Grams, bytes: &[u8]) -> u32x16<S> {
    let mut sum = u32x16::splat(simd, 0);
    for word in 0..WORDS {
        let words: u32x16<S> = u8x64::from_slice(simd, &bytes[word * WORD..][..64]).bitcast();
        sum += (words & grams.masks[word]) * FACTORS[word];
    }
    sum >> grams.shift
}

/// Apart from its caller it is compiled without wide vectors, and so without gathers.
#[inline(never)]
fn fetch(table: &[u32; MOST_ENTRIES], hashes: &[[u32; GRAMS]], entries: &mut [[u32; GRAMS]]) {
    for (hashes, entries) in hashes.iter().zip(entries) {
        for (&hash, entry) in hashes.iter().zip(entries) {
            *entry = table[entry_of(hash)];
        }
    }
}

/// A bit for each hash whose entry has both its bits.
#[inline(always)]
fn test<S: Simd>(simd: S, hashes: &[u32; GRAMS], entries: &[u32; GRAMS]) -> u64 {
    let hashes = u32x16::from_slice(simd, hashes);
    let entries = u32x16::from_slice(simd, entries);
    let first = entries >> ((hashes >> BIT_SHIFTS[0]) & 31);
    let second = entries >> ((hashes >> BIT_SHIFTS[1]) & 31);
    (first & second & 1).simd_eq(1).to_bitmask()
}
