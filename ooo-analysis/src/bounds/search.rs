//! Searches any machine for a fooling set.
//!
//! Two members, with their free positions filled alike in every possible way, reach a set of state
//! pairs. They can be told apart when the last set has a pair with different answers. A family
//! counts only if that holds for any number of cells, so each shape follows the sets until they
//! repeat.

use std::ops::Range;

use super::{FoolingSet, Shape, read};
use crate::budget::{Budget, Exhausted};
use crate::graph::{distances, lcm};
use crate::interner::Interner;
use crate::machine::{Class, Machine, State};
use crate::pairs::{Pair, Walker, class_pairs};
use crate::view::View;

type Codes = [Vec<Class>; 2];

/// Which code a cell holds in the left member, and which in the right.
type Cell = (usize, usize);

/// A family that proves Ω(n), if the search finds one.
pub fn linear(machine: &Machine) -> Option<FoolingSet> {
    let single = class_pairs(machine).map(|(x, y)| [vec![x], vec![y]]);
    let double = class_pairs(machine).map(|(x, y)| [vec![x, y], vec![y, x]]);
    search(machine, 70_000_000, single.chain(double).map(|codes| (Shape::Choice, codes)))
}

/// A family that proves Ω(log n), if the search finds one.
pub fn logarithmic(machine: &Machine) -> Option<FoolingSet> {
    let codes = class_pairs(machine).flat_map(|(x, y)| [[vec![x], vec![y]], [vec![y], vec![x]]]);
    search(
        machine,
        20_000_000,
        codes.flat_map(|codes| [(Shape::Step, codes.clone()), (Shape::Spike, codes)]),
    )
}

fn search(
    machine: &Machine,
    steps: u64,
    candidates: impl Iterator<Item = (Shape, Codes)> + Clone,
) -> Option<FoolingSet> {
    let distances = distances(machine);
    let depth = distances[distances.len() - 1];
    // A search for a literal needs room for the whole of it between two probes.
    let changes_answer = |&state: &State| machine.answer(state) != machine.answer(State::START);
    let shortest = distances[machine.states().find(changes_answer)?.index()];
    let gaps = distinct([1, 2, 3, shortest, depth].into_iter().chain(4..=depth + 1));
    let leads = distinct([0, 1, 2, 3, shortest, depth, depth + 1]);

    let mut trails = Trails {
        views: vec![View::of_answers(machine)],
        longest: depth + 8,
        budget: Budget::new(steps / 4),
    };
    let mut total = Budget::new(steps);
    for (index, gap) in gaps.into_iter().enumerate() {
        // On a large machine the narrow gaps, which give the smallest sets, must not take it all.
        let share = if index < 3 && gap < shortest { steps / 16 } else { steps / 2 };
        let found: Result<_, Exhausted> = total.lend(share, |budget| {
            let mut walker = Walker::new(machine, 1, budget)?;
            for &lead in &leads {
                let start = (0..lead)
                    .try_fold(vec![Pair::START], |pairs, _| read(&mut walker, &pairs, None))?;
                for (shape, codes) in candidates.clone() {
                    let mut trial = Trial { walker: &mut walker, codes: &codes, gap };
                    let Some((ends, spacing)) = trial.ends(shape, &start)? else { continue };
                    if let Some(trail) = trails.telling_apart(&mut walker, &ends)? {
                        return Ok(Some(FoolingSet { shape, codes, lead, gap, trail, spacing }));
                    }
                }
            }
            Ok(None)
        });
        if let Ok(Some(family)) = found {
            return Some(family);
        }
    }
    None
}

fn distinct(numbers: impl IntoIterator<Item = usize>) -> Vec<usize> {
    let mut seen = std::collections::BTreeSet::new();
    numbers.into_iter().filter(|&number| seen.insert(number)).collect()
}

/// One choice of codes and gap.
struct Trial<'a, 'b> {
    walker: &'a mut Walker<'b>,
    codes: &'a Codes,
    gap: usize,
}

/// The sets that two different members can end in, and the spacing for which that is so.
type Ends = Option<(Vec<Vec<Pair>>, usize)>;

impl Trial<'_, '_> {
    /// `None` if two different members are sure to meet.
    fn ends(&mut self, shape: Shape, start: &[Pair]) -> Result<Ends, Exhausted> {
        match shape {
            Shape::Choice => self.choices(start),
            Shape::Step => self.stretches(start, [((1, 0), (1, 0)), ((1, 1), (1, 1))]),
            Shape::Spike => self.stretches(start, [((1, 0), (0, 0)), ((0, 1), (0, 0))]),
        }
    }

    fn read(&mut self, pairs: &[Pair], (left, right): Cell) -> Result<Vec<Pair>, Exhausted> {
        self.walker.budget.spend(100)?;
        let probes = self.codes[left].iter().zip(&self.codes[right]);
        let mut places = probes.flat_map(|(&left, &right)| {
            [Some((left, right))].into_iter().chain(vec![None; self.gap])
        });
        places.try_fold(pairs.to_vec(), |pairs, place| read(self.walker, &pairs, place))
    }

    /// Explores every two sequences of codes, to a fixed point. A set that holds an earlier one can
    /// only do better than it, and is not followed.
    fn choices(&mut self, start: &[Pair]) -> Result<Ends, Exhausted> {
        let (mut alike, mut different) = (vec![start.to_vec()], Vec::new());
        let mut pending = vec![(start.to_vec(), false)];
        while let Some((pairs, has_differed)) = pending.pop() {
            // By symmetry, the left member has the first code where the two first differ.
            for cell in
                [(0, 1), (0, 0), (1, 1), (1, 0)].into_iter().take(if has_differed { 4 } else { 3 })
            {
                let (next, has_differed) =
                    (self.read(&pairs, cell)?, has_differed || cell.0 != cell.1);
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
        Ok(Some((different, 1)))
    }

    /// Follows two members through three stretches, each a multiple of the spacing long: before
    /// both marks, between them, and after both. Each is one cell, and then another repeated.
    fn stretches(
        &mut self,
        start: &[Pair],
        after_marks: [(Cell, Cell); 2],
    ) -> Result<Ends, Exhausted> {
        let (mut pairs, mut warm_up, mut period) = (start.to_vec(), 1, 1);
        for (index, (first, rest)) in [((0, 0), (0, 0))].into_iter().chain(after_marks).enumerate()
        {
            let first = self.read(&pairs, first)?;
            let (mut orbit, cycle) = self.orbit(first, rest)?;
            // Entry `i` of the orbit comes after `i + 1` cells.
            pairs = orbit.swap_remove((cycle.start + 1).next_multiple_of(cycle.len()) - 1);
            if index > 0 && have_met(&pairs) {
                return Ok(None);
            }
            (warm_up, period) = (warm_up.max(cycle.start + 1), lcm(period, cycle.len() as u64));
        }
        let period = u16::try_from(period).map_err(|_| Exhausted)?;
        Ok(Some((vec![pairs], warm_up.next_multiple_of(period.into()))))
    }

    /// The sets that repeating `cell` leads through, and which of them recur.
    fn orbit(
        &mut self,
        mut pairs: Vec<Pair>,
        cell: Cell,
    ) -> Result<(Vec<Vec<Pair>>, Range<usize>), Exhausted> {
        let (mut orbit, mut seen) = (Vec::new(), Interner::new());
        loop {
            self.walker.budget.spend(24 * pairs.len())?;
            let mut key: Vec<_> = pairs
                .iter()
                .map(|pair| u32::from(pair.left.0) << 16 | u32::from(pair.right.0))
                .collect();
            key.sort_unstable();
            let (index, len) = (seen.intern(&key), orbit.len());
            if index < len {
                return Ok((orbit, index..len));
            }
            let next = self.read(&pairs, cell)?;
            orbit.push(std::mem::replace(&mut pairs, next));
        }
    }
}

fn have_met(pairs: &[Pair]) -> bool {
    pairs.iter().all(|pair| pair.left == pair.right)
}

/// Which states the suffixes of each exact length tell apart, worked out as needed.
struct Trails {
    views: Vec<View>,
    longest: usize,
    budget: Budget,
}

impl Trails {
    /// The shortest trail with which every set has a pair that can be told apart.
    fn telling_apart(
        &mut self,
        walker: &mut Walker,
        sets: &[Vec<Pair>],
    ) -> Result<Option<usize>, Exhausted> {
        for trail in 0..=self.longest {
            if trail == self.views.len() {
                let Ok(view) =
                    self.views[trail - 1].before_letter(walker.machine, &mut self.budget)
                else {
                    break;
                };
                self.views.push(view);
            }
            let view = &self.views[trail];
            walker.budget.spend(sets.iter().map(|set| 8 + set.len()).sum())?;
            if sets
                .iter()
                .all(|set| set.iter().any(|pair| view.of(pair.left) != view.of(pair.right)))
            {
                return Ok(Some(trail));
            }
        }
        Ok(None)
    }
}
