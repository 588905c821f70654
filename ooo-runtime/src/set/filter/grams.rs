//! A sieve for many windows that are nearly literal. It hashes a few bytes, a *gram*, to an entry of a
//! table and to two of that entry's bits.
//!
//! A window is entered under the grams at `stride` consecutive offsets, so it is enough to look at
//! every `stride`th position. The cost hardly depends on the number of windows.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use super::Space;
use super::check::{Checker, Crowded};
use super::shape::{MOST_ENTRIES, Placement, Shape, entries_for};
use super::window::Window;
use crate::machine::fold::Cpu;

/// What each word of a gram is multiplied by.
pub(super) const FACTORS: [u32; 2] = [0x9e37_79b1, 0x85eb_ca6b];

/// Where a hash has its entry, and the numbers of its two bits, which count from the top.
pub(super) const ENTRY_SHIFT: u32 = 16;
pub(super) const BIT_SHIFTS: [u32; 2] = [11, 6];

/// A window, and its place at which a gram starts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Member {
    window: u32,
    offset: u8,
}

pub(super) struct Grams {
    pub(super) shape: Shape,
    /// The bits of each loaded word that belong to a gram.
    pub(super) masks: [u32; 2],
    /// Drops the bits of a product that would make its entry too large.
    pub(super) shift: u32,
    /// Only the first entries are used.
    pub(super) table: Box<[u32; MOST_ENTRIES]>,
    /// For each entry and one more, where its members start.
    starts: Vec<u32>,
    /// By hash.
    members: Vec<(u32, Member)>,
}

impl Grams {
    pub(super) fn new(shape: Shape, windows: &[Window], placed: &[(u32, Placement)]) -> Self {
        let mut grams = Vec::new();
        for &(window, placement) in placed {
            for offset in placement.offset..placement.offset + shape.stride {
                let member = Member { window, offset: offset as u8 };
                let variants = shape.grams(&windows[window as usize], offset);
                grams.extend(variants.into_iter().map(|gram| (gram, member)));
            }
        }
        let entries = entries_for(grams.len());
        let mut sieve = Self {
            shape,
            masks: words_of(shape.mask()),
            shift: (MOST_ENTRIES / entries).ilog2(),
            table: bytemuck::zeroed_box(),
            starts: vec![0; entries + 1],
            members: Vec::new(),
        };
        sieve.members =
            grams.into_iter().map(|(gram, member)| (sieve.hash(gram), member)).collect();
        sieve.members.sort_unstable();
        sieve.members.dedup();
        for &(hash, _) in &sieve.members {
            sieve.table[entry_of(hash)] |= bits_of(hash);
            sieve.starts[entry_of(hash) + 1] += 1;
        }
        for entry in 0..entries {
            sieve.starts[entry + 1] += sieve.starts[entry];
        }
        sieve
    }

    pub(super) fn sift(
        &self,
        cpu: Cpu,
        bytes: &[u8],
        space: &mut Space,
        checker: &mut Checker,
    ) -> Result<(), Crowded> {
        let mut pass = |position: usize, hash: u32| {
            let entry = entry_of(hash);
            let members = self.starts[entry] as usize..self.starts[entry + 1] as usize;
            for (_, member) in self.members[members].iter().filter(|(theirs, _)| *theirs == hash) {
                if let Some(start) = position.checked_sub(member.offset.into()) {
                    checker.check(member.window, start)?;
                }
            }
            Ok(())
        };
        #[cfg(feature = "simd")]
        if let Some(outcome) =
            super::vector::grams::sift(cpu, self, bytes, &mut space.grams, &mut pass)
        {
            return outcome;
        }
        #[cfg(not(feature = "simd"))]
        let _ = (cpu, space);

        let positions = (bytes.len() + 1).saturating_sub(self.shape.loaded());
        for position in (0..positions).step_by(self.shape.stride) {
            let hash = self.hash(load(&bytes[position..]));
            if !self.table[entry_of(hash)] & bits_of(hash) == 0 {
                pass(position, hash)?;
            }
        }
        Ok(())
    }

    #[inline]
    fn hash(&self, loaded: u64) -> u32 {
        let [first, second] = words_of(loaded);
        let first = (first & self.masks[0]).wrapping_mul(FACTORS[0]);
        let second = (second & self.masks[1]).wrapping_mul(FACTORS[1]);
        first.wrapping_add(second) >> self.shift
    }
}

#[inline]
pub(super) fn entry_of(hash: u32) -> usize {
    (hash >> ENTRY_SHIFT) as usize
}

#[inline]
fn bits_of(hash: u32) -> u32 {
    let bit = |shift: u32| (1 << 31) >> ((hash >> shift) % 32);
    bit(BIT_SHIFTS[0]) | bit(BIT_SHIFTS[1])
}

#[inline]
fn words_of(loaded: u64) -> [u32; 2] {
    [loaded as u32, (loaded >> 32) as u32]
}

/// The first two words of `bytes`, or the first if there is no second.
#[inline]
fn load(bytes: &[u8]) -> u64 {
    match bytes.first_chunk() {
        Some(&both) => u64::from_le_bytes(both),
        None => bytes.first_chunk().map_or(0, |&first| u32::from_le_bytes(first).into()),
    }
}
