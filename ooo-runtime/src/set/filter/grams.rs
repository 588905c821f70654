//! A sieve for many windows that are nearly literal. It hashes a few bytes, a *gram*, and looks the
//! hash up in a table of bits.
//!
//! A window is entered under the grams at `stride` consecutive offsets, so it is enough to look at
//! every `stride`th position. The cost hardly depends on the number of windows.

use alloc::vec;
use alloc::vec::Vec;

use super::check::{Checker, Crowded, Member};
use super::window::{COST_OF_A_CHECK, Place, WIDEST, Window};
use crate::set::automaton::Bytes;

/// The most grams under which one offset of a window is entered.
const MOST_VARIANTS: usize = 256;

/// The most grams in all.
const MOST_GRAMS: usize = 1 << 20;

/// The bit in which the two cases of an ASCII letter differ.
const CASE: u8 = 0x20;

/// Every gram is loaded as this many bytes.
const LOADED: usize = 8;

/// Nanoseconds to hash a gram and look it up.
const COST_OF_A_LOOK: f32 = 0.3;

#[derive(Clone, Copy)]
pub(super) struct Shape {
    width: usize,
    stride: usize,
    ignores_case: bool,
}

/// Where a window is entered.
#[derive(Clone, Copy)]
pub(super) struct Placement {
    offset: usize,
    grams: usize,
    /// The share of looks that find one of them.
    share: f32,
}

impl Shape {
    pub(super) fn all() -> impl Iterator<Item = Self> {
        let sizes = [(4, 1), (4, 2), (5, 2), (4, 4), (6, 4), (6, 8), (8, 8)];
        let cases = [false, true].into_iter();
        cases.flat_map(move |ignores_case| {
            sizes.map(|(width, stride)| Self { width, stride, ignores_case })
        })
    }

    /// The rarest offset at which the window has few enough grams.
    pub(super) fn place(self, window: &Profile) -> Option<Placement> {
        let places = if self.ignores_case { &window.either_case } else { &window.exact };
        let mut best: Option<Placement> = None;
        'offsets: for offset in 0..=WIDEST - (self.width + self.stride - 1) {
            let mut placement = Placement { offset, grams: 0, share: 0.0 };
            for gram in places[offset..].windows(self.width).take(self.stride) {
                let variants = gram.iter().fold(1, |all, place| place.variants.saturating_mul(all));
                if variants > MOST_VARIANTS {
                    continue 'offsets;
                }
                placement.grams += variants;
                placement.share += gram.iter().map(|place| place.share).product::<f32>();
            }
            if best.is_none_or(|best| placement.weight() < best.weight()) {
                best = Some(placement);
            }
        }
        best
    }

    /// The nanoseconds for each byte of input, if the grams are few enough.
    pub(super) fn cost(self, placements: &[Placement]) -> Option<f32> {
        let grams: usize = placements.iter().map(|placement| placement.grams).sum();
        let by_chance = grams as f32 / (1u64 << hash_bits(grams)) as f32;
        let found: f32 = placements.iter().map(|placement| placement.share).sum();
        let cost = (COST_OF_A_LOOK + (found + by_chance) * COST_OF_A_CHECK) / self.stride as f32;
        (grams <= MOST_GRAMS).then_some(cost)
    }

    /// The bytes from a window's start that must be at hand for it to be found.
    pub(super) fn needs(self, placement: Placement) -> usize {
        placement.offset + self.stride - 1 + LOADED
    }

    /// The bits of the loaded bytes that make a gram.
    fn mask(self) -> u64 {
        let byte = if self.ignores_case { !CASE } else { u8::MAX };
        u64::from_le_bytes([byte; LOADED]) >> (8 * (LOADED - self.width))
    }

    /// Every gram that the window allows at `offset`.
    fn grams(self, window: &Window, offset: usize) -> Vec<u64> {
        let mut grams = vec![0];
        for index in 0..self.width {
            let bytes = window.bytes_at(offset + index);
            let bytes = if self.ignores_case { without_case(bytes) } else { bytes };
            let mut longer = Vec::new();
            for byte in bytes.iter() {
                longer.extend(grams.iter().map(|gram| gram | u64::from(byte) << (8 * index)));
            }
            grams = longer;
        }
        grams
    }
}

impl Placement {
    /// Each gram also takes a bit of the table, which other grams find by chance.
    fn weight(self) -> f32 {
        self.share + self.grams as f32 * 1e-7
    }
}

/// What each place of a window adds to a gram.
pub(super) struct Profile {
    exact: [Spread; WIDEST],
    either_case: [Spread; WIDEST],
}

#[derive(Clone, Copy)]
struct Spread {
    variants: usize,
    share: f32,
}

impl Profile {
    pub(super) fn of(window: &Window) -> Self {
        let exact = core::array::from_fn(|index| {
            let place = window.place(index);
            Spread { variants: place.bytes.len(), share: place.share }
        });
        let either_case = core::array::from_fn(|index| {
            if index >= window.places.len() {
                return Spread { variants: 128, share: 1.0 };
            }
            let folded = without_case(window.bytes_at(index));
            let both = folded | folded.iter().map(|byte| byte | CASE).collect();
            Spread { variants: folded.len(), share: Place::new(both).share }
        });
        Self { exact, either_case }
    }
}

fn without_case(bytes: Bytes) -> Bytes {
    bytes.iter().map(|byte| byte & !CASE).collect()
}

/// The table has 2 to this power of bits: sparse, and yet small enough for a fast cache.
fn hash_bits(grams: usize) -> u32 {
    let sparse = (grams.max(1) * 512).ilog2().clamp(12, 18);
    sparse.max((grams.max(1) * 64).ilog2().min(23))
}

pub(super) struct Grams {
    stride: usize,
    mask: u64,
    /// Takes a product to its hash.
    shift: u32,
    /// A bit for each hash.
    table: Vec<u64>,
    /// For each word of the table, how many bits are set before it.
    ranks: Vec<u32>,
    /// For each bit that is set and one more, where its members start.
    starts: Vec<u32>,
    members: Vec<Member>,
}

impl Grams {
    pub(super) fn new(shape: Shape, windows: &[Window], placed: &[(u32, Placement)]) -> Self {
        let bits = hash_bits(placed.iter().map(|(_, placement)| placement.grams).sum());
        let mut sieve = Self {
            stride: shape.stride,
            mask: shape.mask(),
            shift: u64::BITS - bits,
            table: vec![0; (1 << bits) / 64],
            ranks: Vec::new(),
            starts: Vec::new(),
            members: Vec::new(),
        };
        let mut entries = Vec::new();
        for &(window, placement) in placed {
            for offset in placement.offset..placement.offset + shape.stride {
                let member = Member { window, offset: offset as u8 };
                let grams = shape.grams(&windows[window as usize], offset);
                entries.extend(grams.into_iter().map(|gram| (sieve.hash(gram), member)));
            }
        }
        entries.sort_unstable();
        entries.dedup();
        for alike in entries.chunk_by(|a, b| a.0 == b.0) {
            crate::set::bits::set(&mut sieve.table, alike[0].0);
            sieve.starts.push(sieve.members.len() as u32);
            sieve.members.extend(alike.iter().map(|&(_, member)| member));
        }
        sieve.starts.push(sieve.members.len() as u32);
        let mut rank = 0;
        for word in &sieve.table {
            sieve.ranks.push(rank);
            rank += word.count_ones();
        }
        sieve
    }

    #[inline(always)]
    fn hash(&self, loaded: u64) -> usize {
        ((loaded & self.mask).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> self.shift) as usize
    }

    /// The hash of the gram that `bytes` start with.
    #[inline(always)]
    fn hash_at(&self, bytes: &[u8]) -> usize {
        self.hash(bytes.first_chunk().map_or(0, |&loaded| u64::from_le_bytes(loaded)))
    }

    /// Bit 0 tells whether the table has the hash.
    #[inline(always)]
    fn look_up(&self, hash: usize) -> u64 {
        self.table[hash / 64] >> (hash % 64)
    }

    #[inline(always)]
    pub(super) fn sift(&self, bytes: &[u8], checker: &mut Checker) -> Result<(), Crowded> {
        match self.stride {
            1 => self.sift_every::<1>(bytes, checker),
            2 => self.sift_every::<2>(bytes, checker),
            4 => self.sift_every::<4>(bytes, checker),
            _ => self.sift_every::<8>(bytes, checker),
        }
    }

    #[inline(always)]
    fn sift_every<const STRIDE: usize>(
        &self,
        bytes: &[u8],
        checker: &mut Checker,
    ) -> Result<(), Crowded> {
        /// The looks that share one branch.
        const LOOKS: usize = 8;
        let mut at = 0;
        while let Some(stretch) = bytes.get(at..at + (LOOKS - 1) * STRIDE + LOADED) {
            let mut found = 0;
            for look in 0..LOOKS {
                found |= (self.look_up(self.hash_at(&stretch[look * STRIDE..])) & 1) << look;
            }
            for look in crate::set::bits::ones_of(found) {
                self.check(bytes, at + look * STRIDE, checker)?;
            }
            at += LOOKS * STRIDE;
        }
        while at + LOADED <= bytes.len() {
            if self.look_up(self.hash_at(&bytes[at..])) & 1 != 0 {
                self.check(bytes, at, checker)?;
            }
            at += STRIDE;
        }
        Ok(())
    }

    /// Checks the members of a hash that the table has.
    #[inline(always)]
    fn check(&self, bytes: &[u8], position: usize, checker: &mut Checker) -> Result<(), Crowded> {
        let hash = self.hash_at(&bytes[position..]);
        let below = self.table[hash / 64] & !(u64::MAX << (hash % 64));
        let rank = (self.ranks[hash / 64] + below.count_ones()) as usize;
        for member in &self.members[self.starts[rank] as usize..self.starts[rank + 1] as usize] {
            checker.check(member.window, member.offset, position)?;
        }
        Ok(())
    }
}
