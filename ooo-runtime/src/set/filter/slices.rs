//! Tests a few places of many windows at once, with a bit for each window.

use alloc::vec;
use alloc::vec::Vec;

use crate::set::automaton::Bytes;
use crate::set::bits;

pub(crate) struct Slices<const PLACES: usize> {
    /// For each place and each byte, a row of the windows that allow it there.
    rows: Vec<u64>,
    words: usize,
}

impl<const PLACES: usize> Slices<PLACES> {
    /// For `count` windows that allow nothing yet.
    pub(crate) fn new(count: usize) -> Self {
        let words = count.div_ceil(64);
        Self { rows: vec![0; PLACES * 256 * words], words }
    }

    pub(crate) fn allow(&mut self, window: usize, place: usize, bytes: Bytes) {
        for byte in bytes.iter() {
            let start = self.start_of_row(place, byte);
            bits::set(&mut self.rows[start..], window);
        }
    }

    /// How many words a row has.
    #[inline]
    pub(crate) fn words(&self) -> usize {
        self.words
    }

    /// Those of the 64 windows from `64 * word` that allow `bytes`, as far as both go.
    #[inline]
    pub(crate) fn fitting(&self, word: usize, bytes: &[u8]) -> u64 {
        let mut all = u64::MAX;
        for (place, &byte) in bytes.iter().enumerate().take(PLACES) {
            all &= self.rows[self.start_of_row(place, byte) + word];
        }
        all
    }

    #[inline]
    fn start_of_row(&self, place: usize, byte: u8) -> usize {
        (256 * place + usize::from(byte)) * self.words
    }
}
