//! A window: a short sequence of byte sets through which an attempt must pass.

use alloc::vec::Vec;

use super::frequency::Share;
use crate::set::automaton::Bytes;

/// The most places of a window.
pub(super) const WIDEST: usize = 16;

/// What a window allows at one place.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub(super) bytes: Bytes,
    pub(super) share: Share,
}

impl Place {
    pub(super) const ANY: Self = Self { bytes: Bytes::ALL, share: Share::ALL };

    pub(super) fn new(bytes: Bytes) -> Self {
        Self { bytes, share: Share::of(bytes) }
    }
}

#[derive(Clone, Default)]
pub(crate) struct Window {
    pub(super) places: Vec<Place>,
}

/// Nanoseconds to look at a position that a filter lets through, and to start an attempt there.
pub(super) const COST_OF_A_CHECK: f32 = 12.0;
const COST_OF_AN_ATTEMPT: f32 = 50.0;

impl Window {
    /// Past its end, a window allows anything.
    pub(super) fn place(&self, index: usize) -> Place {
        self.places.get(index).copied().unwrap_or(Place::ANY)
    }

    pub(crate) fn bytes_at(&self, index: usize) -> Bytes {
        self.place(index).bytes
    }

    /// The share of positions that `width` places from `offset` allow.
    pub(super) fn share(&self, offset: usize, width: usize) -> f32 {
        Share::of_sequence(self.places.iter().skip(offset).take(width).map(|place| place.share))
    }

    /// The offset of the `width` places that allow the least.
    pub(super) fn rarest(&self, width: usize) -> usize {
        let offsets = 0..=self.places.len().saturating_sub(width);
        offsets.min_by(|&a, &b| self.share(a, width).total_cmp(&self.share(b, width))).unwrap_or(0)
    }

    /// A guess at the nanoseconds that it adds to each byte of input.
    pub(crate) fn cost(&self) -> f32 {
        const SEEN_BY_A_FILTER: usize = 5;
        let checks = self.share(self.rarest(SEEN_BY_A_FILTER), SEEN_BY_A_FILTER);
        checks * COST_OF_A_CHECK + self.share(0, WIDEST) * COST_OF_AN_ATTEMPT
    }
}

/// The bits on which all that a window allows agree, so that one comparison refuses most positions.
#[derive(Clone, Copy)]
pub(super) struct Outline {
    mask: u128,
    bits: u128,
}

impl Outline {
    pub(super) fn of(window: &Window) -> Self {
        let mut mask = [0; WIDEST];
        let mut bits = [0; WIDEST];
        for (index, place) in window.places.iter().enumerate() {
            let in_all = place.bytes.iter().fold(u8::MAX, |bits, byte| bits & byte);
            let in_any = place.bytes.iter().fold(0, |bits, byte| bits | byte);
            mask[index] = in_all | !in_any;
            bits[index] = in_all;
        }
        Self { mask: u128::from_le_bytes(mask), bits: u128::from_le_bytes(bits) }
    }

    /// How many bytes fit at a place.
    pub(super) fn allowed_at(&self, place: usize) -> usize {
        1 << self.mask.to_le_bytes()[place].count_zeros()
    }

    /// Whether `bytes` fit, as far as they go.
    #[inline]
    pub(super) fn fits(&self, bytes: &[u8]) -> bool {
        match bytes.first_chunk() {
            Some(&first) => u128::from_le_bytes(first) & self.mask == self.bits,
            None => self.fits_few(bytes),
        }
    }

    fn fits_few(&self, bytes: &[u8]) -> bool {
        let places = self.mask.to_le_bytes().into_iter().zip(self.bits.to_le_bytes());
        places.zip(bytes).all(|((mask, bits), byte)| byte & mask == bits)
    }
}
