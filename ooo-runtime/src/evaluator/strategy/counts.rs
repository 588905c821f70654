//! `counts`: O(1) bits.
//!
//! **Keeps** the first `head` and last `tail` letters, and of those in between only which came in
//! which lane: a flag, a product or counters.
//!
//! **That is enough** because the planner has shown that the middle letters of a lane may be put
//! in any order. `finish` evaluates the word with each lane sorted.
//!
//! **Costs** a few operations for a letter, and a pass of masks for each class for a slice.

use core::ops::Range;

use super::lanes::{for_each_cell, locate, masks_pay, rows};
use super::rebuild::{Rebuilt, evaluate};
use super::{Mergeable, Strategy};
use crate::declaration::{Folder, LONGEST_WORD};
use crate::evaluator::Planned;
use crate::evaluator::packing::Fields;
use crate::machine::fold::Cpu;
use crate::machine::{ByteSet, Machine, START, State, bits_for};

/// The summary's words hold the middle, and then the classes of the head and the tail.
#[derive(Clone, Copy, Debug)]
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
#[derive(Clone, Copy, Debug)]
pub enum Middle {
    /// One word: whether a letter came that its lane forbids.
    Flag {
        /// The distinct sets of forbidden letters, as `ByteSet`s.
        rules: &'static [u8],
        /// For each lane and class, 1 if it is forbidden there.
        forbids: &'static [u8],
        /// For each rule, a bit for each lane that has it, continued for 64 lanes past the last.
        lanes_of: &'static [u8],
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

impl Counts {
    /// The size of the summary.
    pub const fn words(self, machine: &Machine, _len: u64) -> u64 {
        self.ends(machine).end((self.head + self.tail) as u64)
    }

    /// The threshold and modulus of the counters. No exact count reaches its threshold.
    #[inline]
    const fn cap(self) -> (u64, u64) {
        match self.middle {
            Middle::Capped { threshold, modulus } => (threshold, modulus),
            _ => (LONGEST_WORD + 1, 1),
        }
    }

    #[inline]
    const fn counters(self) -> Fields {
        Fields { start: 0, width: bits_for(self.cap().0 + self.cap().1) }
    }

    #[inline]
    const fn ends(self, machine: &Machine) -> Fields {
        let start = match self.middle {
            Middle::Flag { .. } | Middle::Product => 1,
            _ => self.counters().end((self.period * machine.classes) as u64) as usize,
        };
        Fields { start, width: machine.class_bits() }
    }

    #[inline]
    fn middle_positions(self, len: u64) -> Range<u64> {
        let start = len.min(self.head as u64);
        start..len.saturating_sub(self.tail as u64).max(start)
    }

    /// Where a position outside the middle is kept.
    #[inline]
    fn end_index(self, len: u64, position: u64) -> usize {
        if position < self.head as u64 {
            position as usize
        } else {
            self.head + (len - 1 - position) as usize
        }
    }

    #[inline]
    fn add(self, words: &mut [u64], cell: usize, more: u64) {
        let (threshold, modulus) = self.cap();
        let count = self.counters().get(words, cell) + more;
        let count = match count.checked_sub(threshold + modulus) {
            None => count,
            Some(_) if more == 1 => threshold,
            Some(excess) => threshold + excess % modulus,
        };
        self.counters().set(words, cell, count);
    }

    #[inline]
    fn push_middle(self, machine: &Machine, words: &mut [u64], position: u64, letter: u8) {
        let cell = locate(position, self.period).1 * machine.classes + machine.class(letter);
        match self.middle {
            Middle::Flag { forbids, .. } => words[0] |= u64::from(forbids[cell]),
            Middle::Product => multiply(machine, &mut words[0], machine.class(letter) as u64 + 1),
            _ => self.add(words, cell, 1),
        }
    }

    #[inline]
    fn push_middle_slice<D: Planned>(self, words: &mut [u64], offset: u64, letters: &[u8]) {
        let machine = D::machine();
        match self.middle {
            Middle::Flag { .. } if words[0] != 0 => {}
            Middle::Flag { rules, lanes_of, .. } if masks_pay(rules.len() / 32, letters.len()) => {
                words[0] = breaks_a_rule(rules, lanes_of, self.period, offset, letters).into();
            }
            Middle::Product => {
                let mut folder = Folder::<D>::new();
                folder.append(letters);
                multiply(machine, &mut words[0], u64::from(folder.product.as_ref()[0]) + 1);
            }
            Middle::Capped { .. } | Middle::Exact
                if masks_pay(self.period * machine.classes, letters.len()) =>
            {
                for_each_cell(machine, self.period, offset, letters, |cell, copies| {
                    self.add(words, cell, copies.count())
                });
            }
            _ => (offset..)
                .zip(letters)
                .for_each(|(position, &letter)| self.push_middle(machine, words, position, letter)),
        }
    }
}

impl Strategy for Counts {
    const IS_INLINE: bool = true;

    fn parameters(self) -> [u64; 7] {
        let (form, threshold, modulus) = match self.middle {
            Middle::Flag { .. } => (0, 0, 0),
            Middle::Product => (1, 0, 0),
            Middle::Capped { threshold, modulus } => (2, threshold, modulus),
            Middle::Exact => (3, 0, 0),
        };
        [1, self.period as u64, self.head as u64, self.tail as u64, form, threshold, modulus]
    }

    fn words(self, machine: &Machine, len: u64) -> u64 {
        self.words(machine, len)
    }

    #[inline]
    fn push<D: Planned>(self, words: &mut [u64], len: u64, position: u64, letter: u8) {
        let machine = D::machine();
        if self.head + self.tail == 0 || self.middle_positions(len).contains(&position) {
            self.push_middle(machine, words, position, letter);
        } else {
            self.ends(machine).set(
                words,
                self.end_index(len, position),
                machine.class(letter) as u64,
            );
        }
    }

    #[inline]
    fn push_slice<D: Planned>(self, words: &mut [u64], len: u64, offset: u64, letters: &[u8]) {
        let index =
            |position: u64| position.saturating_sub(offset).min(letters.len() as u64) as usize;
        let middle = self.middle_positions(len);
        let middle = index(middle.start)..index(middle.end);
        for index in (0..middle.start).chain(middle.end..letters.len()) {
            self.push::<D>(words, len, offset + index as u64, letters[index]);
        }
        if !middle.is_empty() {
            self.push_middle_slice::<D>(words, offset + middle.start as u64, &letters[middle]);
        }
    }

    fn finish<D: Planned>(self, words: &[u64], len: u64) -> Option<State> {
        let (machine, middle) = (D::machine(), self.middle_positions(len));
        let read_kept = |state, position| {
            machine
                .step(state, self.ends(machine).get(words, self.end_index(len, position)) as usize)
        };
        let state = (0..middle.start).fold(START, read_kept);
        let state = match (self.middle, words[0]) {
            (Middle::Flag { sink, .. }, 1) => sink,
            (Middle::Product, 0) => state,
            (Middle::Product, product) => machine.apply(state, &[product as u16 - 1]),
            _ => {
                let sorted = &mut Sorted { counts: self, machine, words, middle: middle.clone() };
                evaluate(machine, sorted, self.period, state, middle.clone())?
            }
        };
        Some((middle.end..len).fold(state, read_kept))
    }

    fn is_valid<D: Planned>(self, words: &[u64], _len: u64, received: u64) -> bool {
        let machine = D::machine();
        let middle_is_valid = match self.middle {
            Middle::Flag { .. } => words[0] <= 1,
            Middle::Product => {
                machine.table.as_ref().is_some_and(|table| words[0] <= table.size() as u64)
            }
            _ => {
                let mut counts =
                    (0..self.period * machine.classes).map(|cell| self.counters().get(words, cell));
                counts.clone().sum::<u64>() <= received
                    && counts.all(|count| count < self.cap().0 + self.cap().1)
            }
        };
        middle_is_valid
            && (0..self.head + self.tail)
                .all(|index| self.ends(machine).get(words, index) < machine.classes as u64)
    }
}

impl Mergeable for Counts {
    fn merge<D: Planned>(self, ours: &mut [u64], theirs: &[u64], _len: u64) {
        let machine = D::machine();
        match self.middle {
            Middle::Flag { .. } => ours[0] |= theirs[0],
            Middle::Product => multiply(machine, &mut ours[0], theirs[0]),
            _ => (0..self.period * machine.classes)
                .for_each(|cell| self.add(ours, cell, self.counters().get(theirs, cell))),
        }
        // A position that has not come holds class 0.
        let ends = self.ends(machine);
        for index in 0..self.head + self.tail {
            ends.set(ours, index, ends.get(ours, index).max(ends.get(theirs, index)));
        }
    }
}

/// Multiplies two products in the form that `Middle::Product` keeps.
#[inline]
fn multiply(machine: &Machine, left: &mut u64, right: u64) {
    *left = match (&machine.table, *left, right) {
        (Some(table), 1.., 1..) => {
            u64::from(table.multiply((*left - 1) as u8, (right - 1) as u8)) + 1
        }
        _ => *left | right,
    };
}

fn breaks_a_rule(
    rules: &[u8],
    lanes_of: &[u8],
    period: usize,
    offset: u64,
    letters: &[u8],
) -> bool {
    let rules: &[ByteSet] = rules.as_chunks().0;
    let (lag, mut broken) = (64 % period, 0);
    for (forbidden, lanes) in rules.iter().zip(lanes_of.chunks(lanes_of.len() / rules.len())) {
        if *forbidden == [0; 32] {
            continue;
        }
        let mut lane = locate(offset, period).1;
        Cpu::best().for_each_mask(forbidden, letters, |_, mask| {
            for word in mask {
                let window =
                    lanes[lane / 8..].first_chunk().map_or(0, |&bytes| u128::from_le_bytes(bytes));
                broken |= word & (window >> (lane % 8)) as u64;
                lane = if lane + lag < period { lane + lag } else { lane + lag - period };
            }
        });
    }
    broken != 0
}

/// The middle, with each lane sorted.
struct Sorted<'a> {
    counts: Counts,
    machine: &'a Machine,
    words: &'a [u64],
    middle: Range<u64>,
}

impl Rebuilt for Sorted<'_> {
    fn letter(&self, lane: usize, row: u64) -> Option<(usize, u64)> {
        let Self { counts, machine, words, .. } = *self;
        if let Middle::Flag { forbids, .. } = counts.middle {
            let allowed =
                (0..machine.classes).find(|class| forbids[lane * machine.classes + class] == 0);
            return Some((allowed?, u64::MAX));
        }
        let count = |class| counts.counters().get(words, lane * machine.classes + class);
        let mut end = rows(self.middle.start, counts.period, lane);
        let counted = (0..machine.classes).map(count).sum::<u64>();
        // What capping took off goes to the first letter that reached the threshold.
        let mut uncounted =
            rows(self.middle.end, counts.period, lane).checked_sub(end + counted)?;
        (0..machine.classes).find_map(|class| {
            end += count(class);
            if count(class) >= counts.cap().0 {
                end += core::mem::take(&mut uncounted);
            }
            (row < end).then_some((class, end))
        })
    }
}
