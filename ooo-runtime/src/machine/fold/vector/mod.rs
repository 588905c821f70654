//! The vector kernels, each written once over `fearless_simd`'s types, and the choice among them.
//!
//! Everything below a `dispatch!` is `#[inline(always)]`, closures included: only code inlined
//! there is compiled for the chosen level.

mod members;
mod pairwise;
mod shuffle;
mod skip;
mod unpack;

use fearless_simd::{dispatch, prelude::*, u8x16, u8x64};

use super::Cpu;
use crate::machine::{ByteSet, Machine, State};

impl Cpu {
    /// Whether one instruction shuffles 64 bytes.
    #[inline]
    fn is_wide(self) -> bool {
        fn width<S: Simd>(_: S) -> usize {
            S::u8s::LEN
        }
        self.level.is_some_and(|level| dispatch!(level, simd => width(simd)) == 64)
    }

    /// The product, if `pairwise` applies.
    #[inline]
    pub(super) fn pairwise(self, machine: &Machine, letters: &[u8]) -> Option<u8> {
        let products = machine.table.as_ref()?.products.try_into().ok()?;
        (letters.len() >= pairwise::SHORTEST).then_some(())?;
        dispatch!(self.level?, simd => pairwise::multiply(simd, machine.class_of, products, letters))
    }

    /// Whether the machine's state maps fit a vector.
    #[inline]
    pub(super) fn shuffles(self, machine: &Machine) -> bool {
        self.level.is_some() && (machine.states <= 16 || (machine.states <= 64 && self.is_wide()))
    }

    /// Writes the state map of `letters`, given that `shuffles` holds.
    pub(super) fn shuffle(self, machine: &Machine, letters: &[u8], map: &mut [State]) {
        let Some(level) = self.level else { return };
        let columns = machine.hints.shuffles;
        if machine.states <= 16 {
            dispatch!(level, simd => shuffle::fold::<_, u8x16<_>>(simd, columns, letters, map));
        } else {
            dispatch!(level, simd => shuffle::fold::<_, u8x64<_>>(simd, columns, letters, map));
        }
    }

    #[inline]
    pub(super) fn skips(self, machine: &Machine) -> bool {
        self.level.is_some() && !machine.hints.filter.is_empty()
    }

    /// Reads letters for as long as skipping pays, and gives the state and those that are left.
    pub(super) fn skip<'a>(
        self,
        machine: &Machine,
        state: State,
        letters: &'a [u8],
    ) -> (State, &'a [u8]) {
        let Some(level) = self.level else { return (state, letters) };
        match machine.hints.filter.len() / 32 {
            1 => dispatch!(level, simd => skip::run::<_, 1>(simd, machine, state, letters)),
            3 => dispatch!(level, simd => skip::run::<_, 3>(simd, machine, state, letters)),
            6 => dispatch!(level, simd => skip::run::<_, 6>(simd, machine, state, letters)),
            _ => (state, letters),
        }
    }

    /// Writes the letters of packed classes and gives true, unless there are no vectors.
    pub(crate) fn unpack_vectors(
        self,
        words: &[u64],
        layout: (usize, usize),
        samples: &[u8],
        letters: &mut [[u8; 64]],
    ) -> bool {
        let Some(level) = self.level else { return false };
        dispatch!(level, simd => unpack::letters(simd, words, layout, samples, letters));
        true
    }

    /// Writes the mask and gives true, unless the letters do not fill a vector.
    pub(super) fn mask_vectors(self, set: &ByteSet, letters: &[u8], mask: &mut [u64]) -> bool {
        let Some(level) = self.level.filter(|_| letters.len() >= 64) else { return false };
        dispatch!(level, simd => members::mask(simd, set, letters, mask));
        true
    }
}

/// A table of 16 bytes, in each quarter of a vector.
#[derive(Clone, Copy)]
struct Nibbles<S: Simd>(u8x64<S>);

impl<S: Simd> Nibbles<S> {
    #[inline(always)]
    fn new(simd: S, table: &[u8]) -> Self {
        Self(u8x64::block_splat(u8x16::from_slice(simd, table)))
    }

    #[inline(always)]
    fn by_low(self, bytes: u8x64<S>) -> u8x64<S> {
        self.0.swizzle_dyn_within_blocks(bytes & 15)
    }

    #[inline(always)]
    fn by_high(self, bytes: u8x64<S>) -> u8x64<S> {
        self.0.swizzle_dyn_within_blocks(bytes >> 4)
    }
}
