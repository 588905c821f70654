//! Sets of state pairs: where two words that differ in a few places can be after the same number of
//! letters. In a minimal machine some suffix tells any two states apart, so the words surely have
//! the same answer only when no pair of distinct states is left.

use crate::budget::{Budget, Exhausted};
use crate::machine::{Class, Machine, State};

/// The states of the two words, and the lane of the next position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Pair {
    pub(crate) left: State,
    pub(crate) right: State,
    pub(crate) lane: u16,
}

impl Pair {
    /// Before any letter.
    pub(crate) const START: Self = Self { left: State::START, right: State::START, lane: 0 };
}

/// One position: the letter that it holds in each word, or `None` if it is free.
pub(crate) type Place = Option<(Class, Class)>;

/// Whether the two words will differ again.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Stage {
    /// They will, so a pair that has met may part.
    Open,
    /// They will not, so a pair that has met is dropped.
    Settled,
}

/// Moves sets of pairs through a machine.
pub(crate) struct Walker<'a> {
    pub(crate) machine: &'a Machine,
    pub(crate) budget: &'a mut Budget,
    period: usize,
    /// A bit for each pair, all clear between calls.
    seen: Vec<u64>,
}

/// What visiting one transition costs, relative to a table lookup.
const STEP: usize = 4;

/// What making a new set costs, in the same unit.
const NEW_SET: usize = 32;

impl<'a> Walker<'a> {
    pub(crate) fn new(
        machine: &'a Machine,
        period: usize,
        budget: &'a mut Budget,
    ) -> Result<Self, Exhausted> {
        let words = (machine.state_count() as u64).pow(2) * period as u64 / 64 + 1;
        let words = usize::try_from(words).map_err(|_| Exhausted)?;
        budget.spend(words)?;
        Ok(Self { machine, budget, period, seen: vec![0; words] })
    }

    /// Reads one letter in each word.
    #[inline(always)]
    pub(crate) fn step(&self, pair: Pair, left: Class, right: Class) -> Pair {
        Pair {
            left: self.machine.next(pair.left, left),
            right: self.machine.next(pair.right, right),
            lane: if pair.lane as usize + 1 == self.period { 0 } else { pair.lane + 1 },
        }
    }

    /// Reads one letter in each word, from the pairs that are in `lane`.
    pub(crate) fn step_in_lane(
        &mut self,
        pairs: &[Pair],
        lane: usize,
        (left, right): (Class, Class),
    ) -> Result<Vec<Pair>, Exhausted> {
        self.budget.spend(STEP * pairs.len() + NEW_SET)?;
        let in_lane = pairs.iter().filter(|pair| pair.lane as usize == lane);
        Ok(in_lane.map(|&pair| self.step(pair, left, right)).collect())
    }

    /// Every pair that any word, the empty one included, leads to from `seeds`.
    pub(crate) fn close(&mut self, seeds: &[Pair], stage: Stage) -> Result<Vec<Pair>, Exhausted> {
        let mut found = Vec::new();
        for &pair in seeds {
            self.add(pair, stage, &mut found);
        }
        let mut done = 0;
        while done < found.len() {
            self.add_successors(found[done], stage, &mut found)?;
            done += 1;
        }
        Ok(self.release(found))
    }

    /// The pairs after one more letter, the same in both words.
    pub(crate) fn advance(&mut self, pairs: &[Pair], stage: Stage) -> Result<Vec<Pair>, Exhausted> {
        let mut found = Vec::new();
        for &pair in pairs {
            self.add_successors(pair, stage, &mut found)?;
        }
        Ok(self.release(found))
    }

    /// The pairs after one position of two partial words, with one lane.
    pub(crate) fn read(&mut self, pairs: &[Pair], place: Place) -> Result<Vec<Pair>, Exhausted> {
        match place {
            Some(letters) => self.step_in_lane(pairs, 0, letters),
            None => self.advance(pairs, Stage::Open),
        }
    }

    /// Applies `shrink`, which maps a set into itself, until nothing changes.
    pub(crate) fn limit(
        &mut self,
        mut pairs: Vec<Pair>,
        mut shrink: impl FnMut(&mut Self, &[Pair]) -> Result<Vec<Pair>, Exhausted>,
    ) -> Result<Vec<Pair>, Exhausted> {
        loop {
            let fewer = shrink(self, &pairs)?;
            if fewer.len() == pairs.len() {
                return Ok(pairs);
            }
            pairs = fewer;
        }
    }

    /// Whether `pairs` holds all of some set in `sets`.
    pub(crate) fn covers_any(
        &mut self,
        pairs: &[Pair],
        sets: &[Vec<Pair>],
    ) -> Result<bool, Exhausted> {
        let mut marked = Vec::new();
        for &pair in pairs {
            self.add(pair, Stage::Open, &mut marked);
        }
        let mut steps = pairs.len();
        let mut covers = false;
        for set in sets {
            let first_missing = set.iter().position(|&pair| !self.is_seen(pair));
            let Some(index) = first_missing else {
                steps += set.len();
                covers = true;
                break;
            };
            steps += index + 1;
        }
        self.release(marked);
        self.budget.spend(STEP * steps)?;
        Ok(covers)
    }

    fn add_successors(
        &mut self,
        pair: Pair,
        stage: Stage,
        found: &mut Vec<Pair>,
    ) -> Result<(), Exhausted> {
        let classes = self.machine.class_count();
        self.budget.spend(STEP * classes)?;
        let mut class = 0;
        while class < classes {
            self.add(self.step(pair, Class(class as u8), Class(class as u8)), stage, found);
            class += 1;
        }
        Ok(())
    }

    #[inline(always)]
    fn add(&mut self, pair: Pair, stage: Stage, found: &mut Vec<Pair>) {
        if pair.left.0 == pair.right.0 && matches!(stage, Stage::Settled) {
            return;
        }
        let bit = self.bit(pair);
        let word = &mut self.seen[(bit / 64) as usize];
        if *word >> (bit % 64) & 1 == 0 {
            *word |= 1 << (bit % 64);
            found.push(pair);
        }
    }

    #[inline(always)]
    fn is_seen(&self, pair: Pair) -> bool {
        let bit = self.bit(pair);
        self.seen[(bit / 64) as usize] >> (bit % 64) & 1 == 1
    }

    fn release(&mut self, found: Vec<Pair>) -> Vec<Pair> {
        for &pair in &found {
            let word = (self.bit(pair) / 64) as usize;
            self.seen[word] = 0;
        }
        found
    }

    #[inline(always)]
    fn bit(&self, pair: Pair) -> u64 {
        let states = self.machine.state_count() as u64;
        (pair.lane as u64 * states + pair.left.0 as u64) * states + pair.right.0 as u64
    }
}

/// Every two distinct classes, once, in lexicographic order.
pub(crate) fn class_pairs(
    machine: &Machine,
) -> impl Iterator<Item = (Class, Class)> + Clone + use<> {
    let classes = machine.classes();
    classes.clone().flat_map(move |a| classes.clone().skip(a.index() + 1).map(move |b| (a, b)))
}
