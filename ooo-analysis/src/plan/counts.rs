//! `counts`: O(1) bits, when order matters only near the two ends.
//!
//! **Test.** After at least `head` letters and before at least `tail`, exchanging two letters
//! `period` apart never changes the answer. Such exchanges sort each lane of the middle.
//!
//! The least period is taken, then the least tail, then the least head.

use super::obstacle::Obstacle;
use super::parameters::{least, periods};
use super::size::{bits_for, words_for};
use crate::budget::{Budget, Exhausted};
use crate::graph::{cycle_length, lcm, longest_paths};
use crate::machine::{Class, Machine, State};
use crate::options::Options;
use crate::pairs::{Pair, Stage, Walker, class_pairs};
use crate::semigroup::Semigroup;
use crate::view::View;

const STEPS: u64 = 120_000_000;

/// The steps that visiting a state takes, and those that each of its transitions adds.
const VISIT_COST: usize = 8;
const TRANSITION_COST: usize = 2;

/// The entries of a new table that are cleared in one step.
const CLEARED_PER_STEP: usize = 8;

/// Keeps the first `head` and last `tail` letters, and a summary of those in between.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Counts {
    /// How many letters are kept at the front.
    pub head: usize,
    /// How many letters are kept at the back.
    pub tail: usize,
    /// The number of lanes.
    pub period: usize,
    /// What is kept of the letters in between.
    pub middle: Middle,
}

/// What `counts` keeps of the letters between the head and the tail.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Middle {
    /// One flag: whether a letter came that its lane forbids.
    Flag {
        /// The distinct sets of forbidden classes, at most 256.
        rules: Vec<Vec<Class>>,
        /// The index in `rules` of each lane's set.
        rule_of: Vec<u8>,
        /// Where a forbidden letter leads, as far as the tail can tell.
        sink: State,
    },
    /// Their product in arrival order. The period is 1 and there is a multiplication table.
    Product,
    /// A count for each lane and class: exact below `threshold`, and modulo `modulus` from there.
    Capped {
        /// The first count that is not exact.
        threshold: u64,
        /// A multiple of every cycle length.
        modulus: u64,
    },
    /// An exact count for each lane and class, because the cycle lengths are not known.
    Exact,
}

impl Counts {
    pub(super) fn find(machine: &Machine, semigroup: Option<&Semigroup>) -> Result<Self, Obstacle> {
        let budget = &mut Budget::new(STEPS);
        let ends = Ends::new(machine, budget)?;
        let longest_head = machine.state_count();
        let longest_tail = ends.views.len() - 1;
        for period in periods(machine) {
            let mut passes = |head, tail| {
                Ok(ends.flag(head, tail, period, budget)?.is_some()
                    || ends.commutes(head, tail, period, budget)?)
            };
            if !passes(longest_head, longest_tail)? {
                continue;
            }
            let tail = least(longest_tail, |tail| passes(longest_head, tail))?;
            let head = least(longest_head, |head| passes(head, tail))?;
            let middle = match ends.flag(head, tail, period, budget)? {
                Some(flag) => flag,
                None => Middle::counted(machine, semigroup, period),
            };
            return Ok(Self { head, tail, period, middle });
        }
        Err(Obstacle::Unsound)
    }

    pub(super) fn words(&self, machine: &Machine) -> u64 {
        let classes = machine.class_count() as u64;
        let counters = |values| words_for(self.period as u64 * classes * bits_for(values));
        let middle = match self.middle {
            Middle::Flag { .. } | Middle::Product => 1,
            Middle::Capped { threshold, modulus } => counters(threshold + modulus),
            Middle::Exact => counters(Options::LONGEST_WORD + 1),
        };
        middle + words_for((self.head + self.tail) as u64 * bits_for(classes))
    }
}

impl Middle {
    fn counted(machine: &Machine, semigroup: Option<&Semigroup>, period: usize) -> Self {
        // The rebuilt word repeats blocks of `period` letters, so with one lane only the letters'
        // own cycles matter.
        let modulus = match semigroup {
            Some(semigroup) if period == 1 && semigroup.has_table() => return Self::Product,
            _ if period == 1 => {
                machine.classes().map(|class| cycle_length(&machine.column(class))).fold(1, lcm)
            }
            Some(all) => all.elements().map(|element| cycle_length(all.map(element))).fold(1, lcm),
            None => return Self::Exact,
        };
        if modulus > u32::MAX.into() {
            return Self::Exact;
        }
        // With this many copies of two letters in a lane, every other lane has a letter frequent
        // enough to make up blocks that repeat until they cycle.
        let threshold = machine.class_count() as u64 * (machine.state_count() as u64 + modulus);
        Self::Capped { threshold, modulus }
    }
}

/// What a long enough head rules out, and what a long enough tail forgets.
struct Ends<'a> {
    machine: &'a Machine,
    /// The length of the longest word that leads to each state; `usize::MAX` if there is none.
    latest: Vec<usize>,
    /// For each tail length, up to the last that matters: which states no suffix that long or
    /// longer tells apart.
    views: Vec<View>,
}

impl<'a> Ends<'a> {
    fn new(machine: &'a Machine, budget: &mut Budget) -> Result<Self, Exhausted> {
        let mut views = vec![View::of_states(machine)];
        loop {
            let last = &views[views.len() - 1];
            let coarser = last.before_letter(machine, budget)?;
            if coarser == *last {
                return Ok(Self { machine, latest: longest_paths(machine), views });
            }
            views.push(coarser);
        }
    }

    fn commutes(
        &self,
        head: usize,
        tail: usize,
        period: usize,
        budget: &mut Budget,
    ) -> Result<bool, Exhausted> {
        let machine = self.machine;
        let view = &self.views[tail];
        let starts: Vec<_> = (machine.states())
            .filter(|state| self.latest[state.index()] >= head)
            .map(|state| Pair { left: state, right: state, lane: 0 })
            .collect();
        let mut walker = Walker::new(machine, 1, budget)?;
        for (a, b) in class_pairs(machine) {
            let mut pairs = walker.step_in_lane(&starts, 0, (a, b))?;
            for _ in 1..period {
                pairs = walker.advance(&pairs, Stage::Open)?;
            }
            let differ = |pair: &Pair| {
                view.of(machine.next(pair.left, b)) != view.of(machine.next(pair.right, a))
            };
            if pairs.iter().any(differ) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The one-flag summary, if in each lane every letter either leads all states found there to
    /// one sink, or does what the lane's other allowed letters do.
    fn flag(
        &self,
        head: usize,
        tail: usize,
        period: usize,
        budget: &mut Budget,
    ) -> Result<Option<Middle>, Exhausted> {
        let machine = self.machine;
        let view = &self.views[tail];
        let found = self.states_by_lane(head, period, budget)?;
        let seen = |state, class| view.of(machine.next(state, class));
        let absorbs = |&state: &State| machine.classes().all(|c| seen(state, c) == view.of(state));
        let sink = found.iter().flatten().copied().filter(absorbs).min();

        let mut rules: Vec<Vec<Class>> = Vec::new();
        let mut rule_of = Vec::new();
        for states in &found {
            let is_forbidden = |&class: &Class| {
                sink.is_some_and(|sink| states.iter().all(|&s| seen(s, class) == view.of(sink)))
            };
            let (forbidden, allowed): (Vec<_>, Vec<_>) = machine.classes().partition(is_forbidden);
            let agree = |&s: &State| allowed.windows(2).all(|w| seen(s, w[0]) == seen(s, w[1]));
            if !states.iter().all(agree) {
                return Ok(None);
            }
            let rule = rules.iter().position(|rule| *rule == forbidden).unwrap_or(rules.len());
            if rule == rules.len() {
                rules.push(forbidden);
            }
            let Ok(rule) = u8::try_from(rule) else { return Ok(None) };
            rule_of.push(rule);
        }
        Ok(Some(Middle::Flag { rules, rule_of, sink: sink.unwrap_or(State::START) }))
    }

    /// For each lane, the states in which a position of that lane past the head can be read.
    fn states_by_lane(
        &self,
        head: usize,
        period: usize,
        budget: &mut Budget,
    ) -> Result<Vec<Vec<State>>, Exhausted> {
        let machine = self.machine;
        let cost = VISIT_COST + TRANSITION_COST * machine.class_count();
        budget.spend(machine.state_count() * period / CLEARED_PER_STEP)?;
        // The latest position at which each state is read in each lane, plus one, up to the head.
        // A state after a cycle counts as late wherever it is read, which errs on the safe side.
        let mut latest = vec![0_u16; machine.state_count() * period];
        let mut found = vec![Vec::new(); period];
        let mut pending = vec![(State::START, 0, 0)];
        while let Some((state, lane, position)) = pending.pop() {
            let position = if self.latest[state.index()] == usize::MAX { head } else { position };
            let known = &mut latest[state.index() * period + lane];
            if usize::from(*known) > position {
                continue;
            }
            *known = position as u16 + 1;
            if position == head {
                found[lane].push(state);
            }
            budget.spend(cost)?;
            let next_lane = (lane + 1) % period;
            let next_position = head.min(position + 1);
            pending.extend(
                machine.row(state).iter().map(|&target| (target, next_lane, next_position)),
            );
        }
        Ok(found)
    }
}
