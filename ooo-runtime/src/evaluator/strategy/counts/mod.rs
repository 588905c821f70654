//! `counts`: O(1) bits.
//!
//! **Keeps** the first `head` and last `tail` letters, and of those in between only which came in
//! which lane: a flag, a product or counters.
//!
//! **That is enough** because the planner has shown that the middle letters of a lane may be put
//! in any order. `finish` evaluates the word with each lane sorted.
//!
//! **Costs** a few operations for a letter, and a pass of masks for each class for a slice.

mod counters;
mod flag;
mod product;

use core::ops::Range;

use super::parameters::{Number, Parameters};
use super::rebuild::evaluate;
use super::{Mergeable, Plan, Strategy};
use crate::evaluator::packing::Fields;
use crate::machine::{Machine, START, State};
use counters::{Counters, Sorted};
use flag::Flag;
use product::Product;

/// The summary's words hold the middle, and then the classes of the head and the tail.
#[derive(Clone, Copy, Debug)]
pub struct Counts<'a> {
    /// How many letters are kept at the front.
    pub head: usize,
    /// How many letters are kept at the back.
    pub tail: usize,
    /// The number of lanes.
    pub period: usize,
    /// What is kept of the letters in between.
    pub middle: Middle<'a>,
}

/// What `counts` keeps of the letters between the head and the tail.
#[derive(Clone, Copy, Debug)]
pub enum Middle<'a> {
    /// One word: whether a letter came that its lane forbids.
    Flag {
        /// The distinct sets of forbidden letters, as `ByteSet`s.
        rules: &'a [u8],
        /// For each lane and class, 1 if it is forbidden there.
        forbids: &'a [u8],
        /// For each rule, a bit for each lane that has it, continued for 64 lanes past the last.
        lanes_of: &'a [u8],
        /// Where a forbidden letter leads.
        sink: State,
    },
    /// One word: 0, or one more than their product in arrival order.
    Product,
    /// A counter for each lane and class, which wraps from `threshold + modulus` to `threshold`.
    Capped {
        /// The first count that is not exact.
        threshold: u64,
        /// A multiple of every cycle length.
        modulus: u64,
    },
    /// An exact counter for each lane and class.
    Exact,
}

impl Middle<'_> {
    /// The number of the form, which is part of the snapshot format.
    fn number(self) -> u64 {
        match self {
            Self::Flag { .. } => 0,
            Self::Product => 1,
            Self::Capped { .. } => 2,
            Self::Exact => 3,
        }
    }
}

/// A `Middle`, with all that it needs to do its work.
enum Form<'a> {
    Flag(Flag<'a>),
    Product(Product<'a>),
    Counters(Counters<'a>),
}

impl<'a> Counts<'a> {
    /// The size of the summary.
    pub const fn words(self, machine: &Machine, _len: u64) -> u64 {
        self.ends(machine).end(self.end_count())
    }

    #[inline(always)]
    const fn form(self, machine: &'a Machine) -> Form<'a> {
        let period = self.period;
        match self.middle {
            Middle::Flag { rules, forbids, lanes_of, sink } => {
                Form::Flag(Flag { machine, period, rules, forbids, lanes_of, sink })
            }
            Middle::Product => Form::Product(Product { machine }),
            Middle::Capped { threshold, modulus } => {
                Form::Counters(Counters { machine, period, threshold, modulus })
            }
            Middle::Exact => Form::Counters(Counters::exact(machine, period)),
        }
    }

    /// The classes of the head, and then those of the tail, last first.
    #[inline]
    const fn ends(self, machine: &Machine) -> Fields {
        let middle_words = match self.form(machine) {
            Form::Flag(_) => Flag::WORDS,
            Form::Product(_) => Product::WORDS,
            Form::Counters(counters) => counters.words(),
        };
        Fields::new(middle_words as usize, machine.class_bits())
    }

    /// How many letters are kept at the two ends.
    #[inline]
    const fn end_count(self) -> u64 {
        self.head as u64 + self.tail as u64
    }

    /// Where a position outside the middle is kept.
    #[inline]
    fn end_index(self, len: u64, position: u64) -> u64 {
        let head = self.head as u64;
        if position < head { position } else { head + (len - 1 - position) }
    }

    #[inline]
    fn middle_positions(self, len: u64) -> Range<u64> {
        let start = len.min(self.head as u64);
        start..len.saturating_sub(self.tail as u64).max(start)
    }

    /// Where the middle, which lies at `positions`, leads from `state`.
    #[inline(always)]
    fn read_middle(
        self,
        machine: &Machine,
        words: &[u64],
        positions: Range<u64>,
        state: State,
    ) -> Option<State> {
        match self.form(machine) {
            Form::Flag(flag) if Flag::is_raised(words) => Some(flag.sink),
            Form::Flag(mut flag) => evaluate(machine, &mut flag, self.period, state, positions),
            Form::Product(product) => Some(product.apply(words, state)),
            Form::Counters(counters) => {
                let mut sorted = Sorted { counters, words, positions: positions.clone() };
                evaluate(machine, &mut sorted, self.period, state, positions)
            }
        }
    }
}

impl Strategy for Counts<'_> {
    const IS_INLINE: bool = true;

    fn parameters(self) -> Parameters {
        let [period, head, tail] = [self.period, self.head, self.tail].map(|size| size as u64);
        let form = self.middle.number();
        match self.middle {
            Middle::Capped { threshold, modulus } => {
                Parameters::new(Number::Counts, [period, head, tail, form, threshold, modulus])
            }
            _ => Parameters::new(Number::Counts, [period, head, tail, form]),
        }
    }

    fn words(self, machine: &Machine, len: u64) -> u64 {
        self.words(machine, len)
    }

    #[inline]
    fn push(self, plan: impl Plan, words: &mut [u64], len: u64, position: u64, letter: u8) {
        let machine = plan.machine();
        if self.end_count() > 0 && !self.middle_positions(len).contains(&position) {
            let class = machine.class(letter) as u64;
            self.ends(machine).set(words, self.end_index(len, position), class);
            return;
        }
        match self.form(machine) {
            Form::Flag(flag) => flag.push(words, position, letter),
            Form::Product(product) => product.push(words, letter),
            Form::Counters(counters) => counters.push(words, position, letter),
        }
    }

    #[inline]
    fn push_slice(self, plan: impl Plan, words: &mut [u64], len: u64, offset: u64, letters: &[u8]) {
        let nearest_index =
            |position: u64| position.saturating_sub(offset).min(letters.len() as u64) as usize;
        let middle = self.middle_positions(len);
        let middle = nearest_index(middle.start)..nearest_index(middle.end);
        for index in (0..middle.start).chain(middle.end..letters.len()) {
            self.push(plan, words, len, offset + index as u64, letters[index]);
        }
        if middle.is_empty() {
            return;
        }
        let offset = offset + middle.start as u64;
        let letters = &letters[middle];
        match self.form(plan.machine()) {
            Form::Flag(flag) => flag.push_slice(words, offset, letters),
            Form::Product(product) => product.push_slice(words, letters),
            Form::Counters(counters) => counters.push_slice(words, offset, letters),
        }
    }

    fn finish(self, plan: impl Plan, words: &[u64], len: u64) -> Option<State> {
        let machine = plan.machine();
        let read_kept = |state, position| {
            let class = self.ends(machine).get(words, self.end_index(len, position));
            machine.step(state, class as usize)
        };
        let middle = self.middle_positions(len);
        let after_head = (0..middle.start).fold(START, read_kept);
        let after_middle = self.read_middle(machine, words, middle.clone(), after_head)?;
        Some((middle.end..len).fold(after_middle, read_kept))
    }

    fn is_valid(self, plan: impl Plan, words: &[u64], _len: u64, received: u64) -> bool {
        let machine = plan.machine();
        let middle_is_valid = match self.form(machine) {
            Form::Flag(_) => Flag::is_valid(words),
            Form::Product(product) => product.is_valid(words),
            Form::Counters(counters) => counters.is_valid(words, received),
        };
        let mut kept = (0..self.end_count()).map(|index| self.ends(machine).get(words, index));
        middle_is_valid && kept.all(|class| class < machine.classes as u64)
    }
}

impl Mergeable for Counts<'_> {
    fn merge(self, plan: impl Plan, ours: &mut [u64], theirs: &[u64], _len: u64) {
        match self.form(plan.machine()) {
            Form::Flag(_) => Flag::merge(ours, theirs),
            Form::Product(product) => product.merge(ours, theirs),
            Form::Counters(counters) => counters.merge(ours, theirs),
        }
        // A position that has not come holds class 0.
        let ends = self.ends(plan.machine());
        for index in 0..self.end_count() {
            ends.set(ours, index, ends.get(ours, index).max(ends.get(theirs, index)));
        }
    }
}
