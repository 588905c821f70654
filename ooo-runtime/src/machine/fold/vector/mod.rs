//! The vector kernels, each written once over `fearless_simd`'s types, and the choice among them.
//!
//! Everything below a `dispatch!` is `#[inline(always)]`, closures included: only code inlined
//! there is compiled for the chosen level.

mod lookup;
mod members;
mod pairwise;
mod shuffle;
mod skip;
mod unpack;

use fearless_simd::{dispatch, prelude::*, u8x16, u8x64};

use super::Cpu;
use crate::machine::shuffles::{ByteMap, NARROW, WIDE};
use crate::machine::{ByteSet, LETTERS, Machine, State};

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
        // Only the table of a semigroup of up to 16 elements has the right size.
        let products = machine.table.as_ref()?.products.try_into().ok()?;
        if letters.len() < pairwise::SHORTEST {
            return None;
        }
        dispatch!(self.level?, simd => pairwise::multiply(simd, machine.class_of, products, letters))
    }

    /// Writes the state map of `letters` and gives true, unless the machine's maps fit no vector.
    #[inline]
    pub(super) fn shuffle(self, machine: &Machine, letters: &[u8], map: &mut ByteMap) -> bool {
        let Some(level) = self.level else { return false };
        let rows = machine.hints.shuffles;
        match rows.len() / LETTERS {
            NARROW => {
                dispatch!(level, simd => shuffle::fold::<_, u8x16<_>>(simd, rows, letters, map))
            }
            WIDE if self.is_wide() => {
                dispatch!(level, simd => shuffle::fold::<_, u8x64<_>>(simd, rows, letters, map));
            }
            _ => return false,
        }
        true
    }

    /// Whether `skip` applies.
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
        let window = machine.hints.filter.len() / skip::PLACE_BYTES;
        match window {
            1 => dispatch!(level, simd => skip::run::<_, 1>(simd, machine, state, letters)),
            3 => dispatch!(level, simd => skip::run::<_, 3>(simd, machine, state, letters)),
            6 => dispatch!(level, simd => skip::run::<_, 6>(simd, machine, state, letters)),
            _ => (state, letters),
        }
    }

    /// Writes the letters of packed classes and gives true, unless there are no vectors. Group `g`
    /// has `bits` planes from word `g × stride`.
    pub(crate) fn unpack_vectors(
        self,
        words: &[u64],
        stride: usize,
        bits: usize,
        samples: &[u8],
        letters: &mut [[u8; 64]],
    ) -> bool {
        let Some(level) = self.level else { return false };
        dispatch!(level, simd => unpack::letters(simd, words, stride, bits, samples, letters));
        true
    }

    /// Writes the mask and gives true, unless the letters do not fill a vector.
    pub(super) fn mask_vectors(self, set: &ByteSet, letters: &[u8], mask: &mut [u64]) -> bool {
        let Some(level) = self.level else { return false };
        if letters.len() < 64 {
            return false;
        }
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

    /// The entries at `indices`, which are below 16.
    #[inline(always)]
    fn get(self, indices: u8x64<S>) -> u8x64<S> {
        self.0.swizzle_dyn_within_blocks(indices)
    }

    #[inline(always)]
    fn by_low(self, bytes: u8x64<S>) -> u8x64<S> {
        self.get(bytes & 15)
    }

    #[inline(always)]
    fn by_high(self, bytes: u8x64<S>) -> u8x64<S> {
        self.get(bytes >> 4)
    }
}
