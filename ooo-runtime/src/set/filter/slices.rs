//! Tests a few places of many windows at once, with a bit for each window.

use alloc::vec::Vec;

use super::window::Window;
use crate::set::bits;

/// For each 64 windows, each place and each byte, the windows that allow it there.
pub(crate) struct Slices<const PLACES: usize>(Vec<[[u64; 256]; PLACES]>);

impl<const PLACES: usize> Slices<PLACES> {
    /// Takes each window's places from an offset on.
    pub(crate) fn new<'a>(windows: impl Iterator<Item = (&'a Window, usize)>) -> Self {
        let mut tables = Vec::new();
        for (number, (window, offset)) in windows.enumerate() {
            tables.resize(number / 64 + 1, [[0; 256]; PLACES]);
            for (place, table) in tables[number / 64].iter_mut().enumerate() {
                for byte in window.bytes_at(offset + place).iter() {
                    table[usize::from(byte)] |= 1 << (number % 64);
                }
            }
        }
        Self(tables)
    }

    /// The numbers of the windows that allow the first of `bytes`, of which there is at least one.
    #[inline]
    pub(crate) fn fitting(&self, bytes: &[u8]) -> impl Iterator<Item = usize> {
        bits::ones(self.0.iter().map(move |tables| {
            let places = tables.iter().zip(bytes);
            places.fold(u64::MAX, |all, (table, &byte)| all & table[usize::from(byte)])
        }))
    }
}
