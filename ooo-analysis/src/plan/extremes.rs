//! `extremes`: O(log n) bits, when only each letter's first and last few copies have a place.
//!
//! **Test.** Two letters of one lane can be exchanged, at any distance, whenever each has `depth`
//! copies of itself in that lane before both and after both.
//!
//! The least period is taken, then the least depth. On large alphabets a cheaper, sufficient test
//! comes first, and its depth stands.

use super::obstacle::{INLINE_LIMIT, Obstacle};
use super::parameters::{least, periods};
use super::size::WORD_BYTES;
use crate::budget::{Budget, Exhausted};
use crate::graph::StateSet;
use crate::machine::{Class, Machine, State};
use crate::pairs::{Pair, Stage, Walker, class_pairs};
use crate::view::View;

/// Keeps, for each lane and class, the count and the first and last `depth` positions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Extremes {
    /// How many positions are kept at each end; at least 1.
    pub depth: usize,
    /// The number of lanes.
    pub period: usize,
}

/// More classes than this make a large alphabet.
const SMALL_ALPHABET: usize = 8;

/// No plan this deep fits the inline limit, at a word for each position at either end.
const TOO_DEEP: usize = (INLINE_LIMIT / (2 * WORD_BYTES)) as usize;

/// The budgets of the cheaper test and of the exact one.
const NEIGHBOUR_STEPS: u64 = 150_000_000;
const EXCHANGE_STEPS: u64 = 60_000_000;

impl Extremes {
    pub(super) fn find(machine: &Machine) -> Result<Self, Obstacle> {
        if machine.class_count() > SMALL_ALPHABET
            && let Some(depth) = neighbour_depth(machine, &mut Budget::new(NEIGHBOUR_STEPS))?
        {
            return Ok(Self { depth, period: 1 });
        }
        let budget = &mut Budget::new(EXCHANGE_STEPS);
        for period in periods(machine) {
            let mut walker = Walker::new(machine, period, budget)?;
            if let Some(depth) = exchange_depth(&mut walker, period)? {
                return Ok(Self { depth, period });
            }
        }
        Err(Obstacle::Unsound)
    }

    pub(super) fn words(&self, machine: &Machine) -> u64 {
        self.period as u64 * machine.class_count() as u64 * (1 + 2 * self.depth as u64)
    }
}

/// The least depth at which every exchange is harmless, if there is one.
fn exchange_depth(walker: &mut Walker, period: usize) -> Result<Option<usize>, Exhausted> {
    let machine = walker.machine;
    let exchanges = (0..period)
        .flat_map(|lane| class_pairs(machine).map(move |(a, b)| Exchange { lane, a, b }));
    let reachable = walker.close(&[Pair::START], Stage::Open)?;
    for exchange in exchanges.clone() {
        if !exchange.is_harmless(walker, &reachable, Depth::Unbounded)? {
            return Ok(None);
        }
    }
    let mut depth = 1;
    for exchange in exchanges {
        depth += least(TOO_DEEP, |more| {
            exchange.is_harmless(walker, &reachable, Depth::Copies(depth + more))
        })?;
    }
    Ok(Some(depth))
}

/// An `a` and a `b` of one lane change places.
#[derive(Clone, Copy)]
struct Exchange {
    lane: usize,
    a: Class,
    b: Class,
}

#[derive(Clone, Copy)]
enum Depth {
    Copies(usize),
    /// As many as it takes: passes exactly when some depth does, and fails much sooner.
    Unbounded,
}

impl Exchange {
    fn is_harmless(
        self,
        walker: &mut Walker,
        reachable: &[Pair],
        depth: Depth,
    ) -> Result<bool, Exhausted> {
        let before = self.after_copies(walker, reachable, depth, Stage::Open)?;
        let parted = walker.step_in_lane(&before, self.lane, (self.a, self.b))?;
        let between = walker.close(&parted, Stage::Open)?;
        let exchanged = walker.step_in_lane(&between, self.lane, (self.b, self.a))?;
        let after = walker.close(&exchanged, Stage::Settled)?;
        Ok(self.after_copies(walker, &after, depth, Stage::Settled)?.is_empty())
    }

    /// Where words with `depth` copies of both letters in the lane lead from a closed set.
    fn after_copies(
        self,
        walker: &mut Walker,
        pairs: &[Pair],
        depth: Depth,
        stage: Stage,
    ) -> Result<Vec<Pair>, Exhausted> {
        match depth {
            Depth::Copies(count) => self.after_counted_copies(walker, pairs, count, stage),
            Depth::Unbounded => self.after_endless_copies(walker, pairs, stage),
        }
    }

    fn after_counted_copies(
        self,
        walker: &mut Walker,
        pairs: &[Pair],
        count: usize,
        stage: Stage,
    ) -> Result<Vec<Pair>, Exhausted> {
        // After round `i`, `grid[j]` holds the pairs after at least `i` a's and `j` b's.
        let mut grid = vec![Vec::new(); count + 1];
        grid[0] = pairs.to_vec();
        for i in 0..=count {
            for j in 0..=count {
                if i == 0 && j == 0 {
                    continue;
                }
                let mut seeds =
                    if i > 0 { self.copy(walker, &grid[j], self.a)? } else { Vec::new() };
                if j > 0 {
                    seeds.append(&mut self.copy(walker, &grid[j - 1], self.b)?);
                }
                grid[j] = walker.close(&seeds, stage)?;
            }
        }
        Ok(grid.swap_remove(count))
    }

    /// A word with 2d copies of each letter has d of one and then d of the other.
    fn after_endless_copies(
        self,
        walker: &mut Walker,
        pairs: &[Pair],
        stage: Stage,
    ) -> Result<Vec<Pair>, Exhausted> {
        let mut either = Vec::new();
        for order in [[self.a, self.b], [self.b, self.a]] {
            let mut pairs = pairs.to_vec();
            for class in order {
                pairs = walker.limit(pairs, |walker, pairs| {
                    let seeds = self.copy(walker, pairs, class)?;
                    walker.close(&seeds, stage)
                })?;
            }
            either.append(&mut pairs);
        }
        Ok(either)
    }

    /// The pairs after `class`, in the lane and in both words.
    fn copy(
        self,
        walker: &mut Walker,
        pairs: &[Pair],
        class: Class,
    ) -> Result<Vec<Pair>, Exhausted> {
        walker.step_in_lane(pairs, self.lane, (class, class))
    }
}

/// The least depth at which a letter with that many copies of itself on each side commutes with
/// any neighbour. That is enough for period 1, and for a monoid it is also necessary.
fn neighbour_depth(machine: &Machine, budget: &mut Budget) -> Result<Option<usize>, Exhausted> {
    let mut deepest = 1;
    for letter in machine.classes() {
        let mut before: Vec<State> = machine.states().collect();
        let mut view = View::of_states(machine);
        let mut depth = 0;
        loop {
            budget.spend(2 * before.len() * machine.class_count())?;
            let commutes = |&state: &State| {
                let first = machine.row(machine.next(state, letter));
                let same =
                    |(&x, &y): (&State, &State)| view.of(x) == view.of(machine.next(y, letter));
                first.iter().zip(machine.row(state)).all(same)
            };
            if before.iter().all(commutes) {
                break;
            }
            let fewer = after_copy(machine, &before, letter, budget)?;
            let coarser = view.before_copy(machine, letter, budget)?;
            if fewer.len() == before.len() && coarser == view {
                return Ok(None);
            }
            before = fewer;
            view = coarser;
            depth += 1;
        }
        deepest = deepest.max(depth);
    }
    Ok(Some(deepest))
}

/// The states after one more `letter` and then any word.
fn after_copy(
    machine: &Machine,
    states: &[State],
    letter: Class,
    budget: &mut Budget,
) -> Result<Vec<State>, Exhausted> {
    let mut found = StateSet::new(machine);
    for &state in states {
        found.insert(machine.next(state, letter));
    }
    let mut done = 0;
    while let Some(&state) = found.members.get(done) {
        budget.spend(machine.class_count())?;
        for &target in machine.row(state) {
            found.insert(target);
        }
        done += 1;
    }
    Ok(found.members)
}
