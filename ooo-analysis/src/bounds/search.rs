//! Searches any machine for a fooling set: which shapes, codes, gaps, leads and trails are tried,
//! and in which order.

use super::family::{FoolingSet, Shape};
use super::trial::{Codes, Trial};
use crate::budget::{Budget, Exhausted};
use crate::graph::distances;
use crate::machine::{Machine, State};
use crate::pairs::{Pair, Walker, class_pairs};
use crate::view::View;

const LINEAR_STEPS: u64 = 70_000_000;
const LOGARITHMIC_STEPS: u64 = 20_000_000;

/// The gaps up to this give the smallest sets, and are tried first.
const NARROW_GAP: usize = 3;

/// How much longer than the machine is deep a gap may be, and a trail.
const GAP_SLACK: usize = 2;
const TRAIL_SLACK: usize = 8;

/// The steps that looking at a set takes, beside one for each of its pairs.
const SET_COST: usize = 8;

/// A family that proves Ω(n), if the search finds one.
pub fn linear(machine: &Machine) -> Option<FoolingSet> {
    let single = class_pairs(machine).map(|(x, y)| [vec![x], vec![y]]);
    let double = class_pairs(machine).map(|(x, y)| [vec![x, y], vec![y, x]]);
    search(machine, LINEAR_STEPS, single.chain(double).map(|codes| (Shape::Choice, codes)))
}

/// A family that proves Ω(log n), if the search finds one.
pub fn logarithmic(machine: &Machine) -> Option<FoolingSet> {
    let codes = class_pairs(machine).flat_map(|(x, y)| [[vec![x], vec![y]], [vec![y], vec![x]]]);
    let candidates = codes.flat_map(|codes| [(Shape::Step, codes.clone()), (Shape::Spike, codes)]);
    search(machine, LOGARITHMIC_STEPS, candidates)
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
    let gaps = distinct((1..=NARROW_GAP).chain([shortest, depth]).chain(1..=depth + GAP_SLACK));
    let leads = distinct((0..=NARROW_GAP).chain([shortest, depth, depth + 1]));

    let mut trails = Trails {
        views: vec![View::of_answers(machine)],
        longest: depth + TRAIL_SLACK,
        budget: Budget::new(steps / 4),
    };
    let mut total = Budget::new(steps);
    for gap in gaps {
        // On a large machine the narrow gaps must not take it all.
        let share = if gap <= NARROW_GAP && gap < shortest { steps / 16 } else { steps / 2 };
        let found = total.lend(share, |budget| {
            let mut walker = Walker::new(machine, 1, budget)?;
            search_with_gap(&mut walker, gap, &leads, &candidates, &mut trails)
        });
        if let Ok(Some(family)) = found {
            return Some(family);
        }
    }
    None
}

fn search_with_gap(
    walker: &mut Walker,
    gap: usize,
    leads: &[usize],
    candidates: &(impl Iterator<Item = (Shape, Codes)> + Clone),
    trails: &mut Trails,
) -> Result<Option<FoolingSet>, Exhausted> {
    for &lead in leads {
        let mut start = vec![Pair::START];
        for _ in 0..lead {
            start = walker.read(&start, None)?;
        }
        for (shape, codes) in candidates.clone() {
            let mut trial = Trial { walker, codes: &codes, gap };
            let Some(ends) = trial.ends(shape, &start)? else { continue };
            if let Some(trail) = trails.telling_apart(walker, &ends.sets)? {
                let spacing = ends.spacing;
                return Ok(Some(FoolingSet { shape, codes, lead, gap, trail, spacing }));
            }
        }
    }
    Ok(None)
}

fn distinct(numbers: impl IntoIterator<Item = usize>) -> Vec<usize> {
    let mut seen = std::collections::BTreeSet::new();
    let mut firsts = Vec::new();
    for number in numbers {
        if seen.insert(number) {
            firsts.push(number);
        }
    }
    firsts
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
        let cost = sets.iter().map(|set| SET_COST + set.len()).sum();
        for trail in 0..=self.longest {
            let Ok(view) = self.view(walker.machine, trail) else { break };
            walker.budget.spend(cost)?;
            let is_apart = |pair: &Pair| view.of(pair.left) != view.of(pair.right);
            if sets.iter().all(|set| set.iter().any(is_apart)) {
                return Ok(Some(trail));
            }
        }
        Ok(None)
    }

    /// The view of a trail that is at most one longer than any asked for before.
    fn view(&mut self, machine: &Machine, trail: usize) -> Result<&View, Exhausted> {
        if trail == self.views.len() {
            let longer = self.views[trail - 1].before_letter(machine, &mut self.budget)?;
            self.views.push(longer);
        }
        Ok(&self.views[trail])
    }
}
