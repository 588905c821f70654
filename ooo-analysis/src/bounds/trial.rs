//! Follows two members of a candidate family through a machine.
//!
//! Two members, with their free positions filled alike in every possible way, reach a set of state
//! pairs. They can be told apart when the last set has a pair with different answers. A family
//! counts only if that holds for any number of cells, so each shape follows the sets until they
//! repeat.

use std::ops::Range;

use super::family::Shape;
use crate::budget::Exhausted;
use crate::graph::lcm;
use crate::interner::Interner;
use crate::machine::Class;
use crate::pairs::{Pair, Walker};

/// The steps that a cell takes, beside those of its positions.
const CELL_COST: usize = 100;

/// The steps that sorting and remembering a set takes, for each pair.
const REMEMBER_COST: usize = 24;

pub(super) type Codes = [Vec<Class>; 2];

/// Which code a cell holds in the left member, and which in the right.
#[derive(Clone, Copy)]
struct Cell {
    left: usize,
    right: usize,
}

/// The cells, by which members hold the second code there.
impl Cell {
    const NEITHER: Self = Self { left: 0, right: 0 };
    const LEFT: Self = Self { left: 1, right: 0 };
    const RIGHT: Self = Self { left: 0, right: 1 };
    const BOTH: Self = Self { left: 1, right: 1 };
}

/// One cell, and then another repeated.
#[derive(Clone, Copy)]
struct Stretch {
    first: Cell,
    rest: Cell,
}

/// The sets that two different members can end in.
pub(super) struct Ends {
    pub(super) sets: Vec<Vec<Pair>>,
    /// The spacing for which that is so.
    pub(super) spacing: usize,
}

/// The sets that repeating a cell leads through.
struct Orbit {
    sets: Vec<Vec<Pair>>,
    /// Which of them recur.
    cycle: Range<usize>,
}

/// One choice of codes and gap.
pub(super) struct Trial<'a, 'b> {
    pub(super) walker: &'a mut Walker<'b>,
    pub(super) codes: &'a Codes,
    pub(super) gap: usize,
}

impl Trial<'_, '_> {
    /// `None` if two different members are sure to meet.
    pub(super) fn ends(&mut self, shape: Shape, start: &[Pair]) -> Result<Option<Ends>, Exhausted> {
        match shape {
            Shape::Choice => self.choices(start),
            Shape::Step => self.stretches(
                start,
                Stretch { first: Cell::LEFT, rest: Cell::LEFT },
                Stretch { first: Cell::BOTH, rest: Cell::BOTH },
            ),
            Shape::Spike => self.stretches(
                start,
                Stretch { first: Cell::LEFT, rest: Cell::NEITHER },
                Stretch { first: Cell::RIGHT, rest: Cell::NEITHER },
            ),
        }
    }

    fn read(&mut self, pairs: &[Pair], cell: Cell) -> Result<Vec<Pair>, Exhausted> {
        self.walker.budget.spend(CELL_COST)?;
        let mut pairs = pairs.to_vec();
        for (&left, &right) in self.codes[cell.left].iter().zip(&self.codes[cell.right]) {
            pairs = self.walker.read(&pairs, Some((left, right)))?;
            for _ in 0..self.gap {
                pairs = self.walker.read(&pairs, None)?;
            }
        }
        Ok(pairs)
    }

    /// Explores every two sequences of codes, to a fixed point. A set that holds an earlier one can
    /// only do better than it, and is not followed.
    fn choices(&mut self, start: &[Pair]) -> Result<Option<Ends>, Exhausted> {
        let mut alike = vec![start.to_vec()];
        let mut different = Vec::new();
        let mut pending = vec![(start.to_vec(), false)];
        while let Some((pairs, had_differed)) = pending.pop() {
            // By symmetry, the left member has the first code where the two first differ.
            let cells: &[Cell] = if had_differed {
                &[Cell::RIGHT, Cell::NEITHER, Cell::BOTH, Cell::LEFT]
            } else {
                &[Cell::RIGHT, Cell::NEITHER, Cell::BOTH]
            };
            for &cell in cells {
                let next = self.read(&pairs, cell)?;
                let has_differed = had_differed || cell.left != cell.right;
                if has_differed && have_met(&next) {
                    return Ok(None);
                }
                let known = if has_differed { &mut different } else { &mut alike };
                if !self.walker.covers_any(&next, known)? {
                    known.push(next.clone());
                    pending.push((next, has_differed));
                }
            }
        }
        Ok(Some(Ends { sets: different, spacing: 1 }))
    }

    /// Follows two members through three stretches, each a multiple of the spacing long: before
    /// both marks, between them, and after both.
    fn stretches(
        &mut self,
        start: &[Pair],
        between: Stretch,
        after: Stretch,
    ) -> Result<Option<Ends>, Exhausted> {
        let before = Stretch { first: Cell::NEITHER, rest: Cell::NEITHER };
        let mut pairs = start.to_vec();
        let mut warm_up = 1;
        let mut period = 1;
        for (stretch, has_differed) in [(before, false), (between, true), (after, true)] {
            let first = self.read(&pairs, stretch.first)?;
            let Orbit { mut sets, cycle } = self.orbit(first, stretch.rest)?;
            // Set `i` of the orbit comes after `i + 1` cells.
            let cells_to_cycle = cycle.start + 1;
            pairs = sets.swap_remove(cells_to_cycle.next_multiple_of(cycle.len()) - 1);
            if has_differed && have_met(&pairs) {
                return Ok(None);
            }
            warm_up = warm_up.max(cells_to_cycle);
            period = lcm(period, cycle.len() as u64);
        }
        let period = u16::try_from(period).map_err(|_| Exhausted)?;
        Ok(Some(Ends { sets: vec![pairs], spacing: warm_up.next_multiple_of(period.into()) }))
    }

    fn orbit(&mut self, mut pairs: Vec<Pair>, cell: Cell) -> Result<Orbit, Exhausted> {
        let mut sets = Vec::new();
        let mut seen = Interner::new();
        loop {
            self.walker.budget.spend(REMEMBER_COST * pairs.len())?;
            let mut key: Vec<_> = pairs
                .iter()
                .map(|pair| u32::from(pair.left.0) << u16::BITS | u32::from(pair.right.0))
                .collect();
            key.sort_unstable();
            let index = seen.intern(&key);
            if index < sets.len() {
                let cycle = index..sets.len();
                return Ok(Orbit { sets, cycle });
            }
            let next = self.read(&pairs, cell)?;
            sets.push(pairs);
            pairs = next;
        }
    }
}

fn have_met(pairs: &[Pair]) -> bool {
    pairs.iter().all(|pair| pair.left == pair.right)
}
