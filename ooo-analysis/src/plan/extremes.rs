//! `extremes`: O(log n) bits, when only each letter's first and last few copies have a place.
//!
//! **Test.** Two letters of one lane can be exchanged, at any distance, whenever each has `depth`
//! copies of itself in that lane before both and after both.
//!
//! The least period is taken, then the least depth. On large alphabets a cheaper, sufficient test
//! comes first, and its depth stands.

use super::{INLINE_LIMIT, Obstacle, least, periods};
use crate::budget::{Budget, Exhausted};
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

/// No plan this deep fits the inline limit.
const TOO_DEEP: usize = INLINE_LIMIT as usize / 16;

impl Extremes {
    pub(super) fn find(machine: &Machine) -> Result<Self, Obstacle> {
        if machine.class_count() > SMALL_ALPHABET
            && let Some(depth) = neighbour_depth(machine, &mut Budget::new(150_000_000))?
        {
            return Ok(Self { depth, period: 1 });
        }
        let budget = &mut Budget::new(60_000_000);
        for period in periods(machine) {
            let mut walker = Walker::new(machine, period, budget)?;
            let reachable = walker.close(&[Pair::START], Stage::Open)?;
            let exchanges = || {
                (0..period).flat_map(|lane| {
                    class_pairs(machine).map(move |(a, b)| Exchange { lane, a, b })
                })
            };
            let mut passes =
                |exchange: Exchange, depth| exchange.is_harmless(&mut walker, &reachable, depth);
            let mut failures =
                exchanges().map(|e| passes(e, Depth::Unbounded)).filter(|r| *r != Ok(true));
            if failures.next().transpose()?.is_some() {
                continue;
            }
            let mut depth = 1;
            for exchange in exchanges() {
                depth += least(TOO_DEEP, |more| passes(exchange, Depth::Copies(depth + more)))?;
            }
            return Ok(Self { depth, period });
        }
        Err(Obstacle::Unsound)
    }

    pub(super) fn words(&self, machine: &Machine) -> u64 {
        self.period as u64 * machine.class_count() as u64 * (1 + 2 * self.depth as u64)
    }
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
        let mut pairs = self.after_copies(walker, reachable, depth, Stage::Open)?;
        for letters in [(self.a, self.b), (self.b, self.a)] {
            let seeds = walker.step_in_lane(&pairs, self.lane, letters)?;
            let stage = if letters.0 == self.a { Stage::Open } else { Stage::Settled };
            pairs = walker.close(&seeds, stage)?;
        }
        Ok(self.after_copies(walker, &pairs, depth, Stage::Settled)?.is_empty())
    }

    /// Where words with `depth` copies of both letters in the lane lead from a closed set.
    fn after_copies(
        self,
        walker: &mut Walker,
        pairs: &[Pair],
        depth: Depth,
        stage: Stage,
    ) -> Result<Vec<Pair>, Exhausted> {
        let copy = |walker: &mut Walker, pairs: &[Pair], class| {
            walker.step_in_lane(pairs, self.lane, (class, class))
        };
        let Depth::Copies(depth) = depth else {
            // A word with 2d copies of each has d of one letter and then d of the other.
            let mut either = Vec::new();
            for order in [[self.a, self.b], [self.b, self.a]] {
                let mut pairs = pairs.to_vec();
                for class in order {
                    pairs = walker.limit(pairs, |walker, pairs| {
                        let seeds = copy(walker, pairs, class)?;
                        walker.close(&seeds, stage)
                    })?;
                }
                either.append(&mut pairs);
            }
            return Ok(either);
        };
        // After round `i`, `grid[j]` holds the pairs after at least `i` a's and `j` b's.
        let mut grid = vec![Vec::new(); depth + 1];
        grid[0] = pairs.to_vec();
        for (i, j) in (0..=depth).flat_map(|i| (0..=depth).map(move |j| (i, j))).skip(1) {
            let mut seeds = if i > 0 { copy(walker, &grid[j], self.a)? } else { Vec::new() };
            if j > 0 {
                seeds.append(&mut copy(walker, &grid[j - 1], self.b)?);
            }
            grid[j] = walker.close(&seeds, stage)?;
        }
        Ok(grid.swap_remove(depth))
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
            (before, view, depth) = (fewer, coarser, depth + 1);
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
    let mut seen = vec![false; machine.state_count()];
    let mut is_new = |state: &State| !std::mem::replace(&mut seen[state.index()], true);
    let mut found: Vec<_> =
        states.iter().map(|&state| machine.next(state, letter)).filter(&mut is_new).collect();
    let mut done = 0;
    while let Some(&state) = found.get(done) {
        budget.spend(machine.class_count())?;
        found.extend(machine.row(state).iter().copied().filter(&mut is_new));
        done += 1;
    }
    Ok(found)
}
