//! Finds the few positions at which an attempt is worth starting.
//!
//! `paths` covers what a pattern can read by [`Window`]s. Two sieves, `grams` and `pairs`, share
//! the windows out and let through the positions that may fit one; `check` tests those. Neither
//! sees the last few positions, which are left to `beginnings`. A filter is derived when a set is
//! loaded, and never stored.

mod beginnings;
mod buckets;
mod check;
mod frequency;
mod grams;
mod pairs;
mod paths;
mod shape;
mod slices;
#[cfg(feature = "simd")]
mod vector;
mod window;

pub(super) use beginnings::{Beginnings, Prefixes};
pub(super) use check::{Crowded, Hit};
pub(super) use frequency::share_of;
pub(super) use paths::PathFinder;
pub(super) use slices::Slices;
pub(super) use window::Window;

use alloc::vec;
use alloc::vec::Vec;

use crate::machine::fold::Cpu;
use check::{Checker, Checks};
use grams::Grams;
use pairs::Pairs;
use shape::{Placement, Profile, Shape};

pub(super) struct Filter {
    checks: Checks,
    grams: Option<Grams>,
    pairs: Option<Pairs>,
    needs: Vec<usize>,
}

/// Working space for the sieves.
#[derive(Default)]
pub(super) struct Space {
    #[cfg(feature = "simd")]
    grams: vector::grams::Batch,
    pairs: pairs::Batch,
}

/// Which sieve takes each window.
struct Division {
    shape: Option<Shape>,
    in_grams: Vec<(u32, Placement)>,
    in_pairs: Vec<u32>,
    cost: f32,
}

impl Division {
    fn cheapest(windows: &[Window]) -> Self {
        let all: Vec<_> = (0..windows.len() as u32).collect();
        let cost = Pairs::cost(windows, &all);
        let mut best = Self { shape: None, in_grams: Vec::new(), in_pairs: all, cost };
        let profiles: Vec<_> = windows.iter().map(Profile::of).collect();
        for shape in Shape::all() {
            let mut in_grams = Vec::new();
            let mut in_pairs = Vec::new();
            for (window, profile) in (0..).zip(&profiles) {
                match shape.place(profile) {
                    Some(placement) => in_grams.push((window, placement)),
                    None => in_pairs.push(window),
                }
            }
            let placements: Vec<_> = in_grams.iter().map(|&(_, placement)| placement).collect();
            let Some(cost) = shape.cost(&placements).filter(|&cost| cost < best.cost) else {
                continue;
            };
            let cost = cost + Pairs::cost(windows, &in_pairs);
            if cost < best.cost {
                best = Self { shape: Some(shape), in_grams, in_pairs, cost };
            }
        }
        best
    }
}

impl Filter {
    pub(super) fn new(windows: &[Window]) -> Self {
        let division = Division::cheapest(windows);
        let mut needs = vec![0; windows.len()];
        let mut grams = None;
        if let Some(shape) = division.shape {
            for &(window, placement) in &division.in_grams {
                needs[window as usize] = shape.needs(placement);
            }
            grams = Some(Grams::new(shape, windows, &division.in_grams));
        }
        let mut pairs = None;
        if !division.in_pairs.is_empty() {
            let sieve = Pairs::new(windows, &division.in_pairs);
            for (window, bytes) in sieve.needs() {
                needs[window as usize] = needs[window as usize].max(bytes);
            }
            pairs = Some(sieve);
        }
        Self { checks: Checks::new(windows), grams, pairs, needs }
    }

    /// The bytes from a window's start that must be at hand for [`find`](Self::find) to see it.
    pub(super) fn needs(&self, window: usize) -> usize {
        self.needs[window]
    }

    /// Adds, in no order, the windows that `bytes` fit and have enough of.
    pub(super) fn find(
        &self,
        cpu: Cpu,
        bytes: &[u8],
        space: &mut Space,
        hits: &mut Vec<Hit>,
    ) -> Result<(), Crowded> {
        let checker = &mut Checker::new(&self.checks, bytes, hits);
        if let Some(grams) = &self.grams {
            grams.sift(cpu, bytes, space, checker)?;
        }
        if let Some(pairs) = &self.pairs {
            pairs.sift(cpu, bytes, &mut space.pairs, checker)?;
        }
        Ok(())
    }
}
