//! The exact test of a window, at the few positions that a sieve lets through.

use alloc::vec::Vec;

use rustc_hash::FxHashMap;

use super::window::{Outline, WIDEST, Window};
use crate::set::automaton::Bytes;

/// A window that the input fits, as far as the input goes.
#[derive(Clone, Copy)]
pub(crate) struct Hit {
    pub(crate) position: usize,
    pub(crate) window: usize,
}

/// The input fits so many windows, or nearly, that filtering it does not pay.
pub(crate) struct Crowded;

/// Windows in a form that is quick to test.
pub(super) struct Checks {
    outlines: Vec<Outline>,
    /// For each window, the numbers of its sets.
    places: Vec<[u32; WIDEST]>,
    sets: Vec<Bytes>,
}

impl Checks {
    pub(super) fn new(windows: &[Window]) -> Self {
        let mut sets = Vec::new();
        let mut numbers = FxHashMap::default();
        let mut number = |bytes: Bytes| {
            *numbers.entry(bytes).or_insert_with(|| {
                sets.push(bytes);
                sets.len() as u32 - 1
            })
        };
        let mut places = Vec::new();
        for window in windows {
            places.push(core::array::from_fn(|index| number(window.bytes_at(index))));
        }
        Self { outlines: windows.iter().map(Outline::of).collect(), places, sets }
    }

    /// Whether `bytes` start like the window, or stop before they differ.
    #[inline]
    pub(super) fn fit(&self, window: usize, bytes: &[u8]) -> bool {
        if let Some(&first) = bytes.first_chunk()
            && !self.outlines[window].fits(first)
        {
            return false;
        }
        let mut places = self.places[window].iter().zip(bytes);
        places.all(|(&set, &byte)| self.sets[set as usize].contains(byte))
    }
}

/// Tests candidates and keeps the hits, within a budget.
pub(super) struct Checker<'a> {
    checks: &'a Checks,
    bytes: &'a [u8],
    hits: &'a mut Vec<Hit>,
    budget: usize,
}

impl<'a> Checker<'a> {
    pub(super) fn new(checks: &'a Checks, bytes: &'a [u8], hits: &'a mut Vec<Hit>) -> Self {
        Self { checks, bytes, hits, budget: 256 + 2 * bytes.len() }
    }

    /// Counts work that takes as long as so many checks.
    #[inline]
    pub(super) fn spend(&mut self, checks: usize) -> Result<(), Crowded> {
        self.budget = self.budget.checked_sub(checks).ok_or(Crowded)?;
        Ok(())
    }

    /// Tests a window that starts at `position`.
    #[inline]
    pub(super) fn check(&mut self, window: u32, position: usize) -> Result<(), Crowded> {
        self.spend(1)?;
        if self.checks.fit(window as usize, &self.bytes[position..]) {
            self.hits.push(Hit { position, window: window as usize });
        }
        Ok(())
    }
}
