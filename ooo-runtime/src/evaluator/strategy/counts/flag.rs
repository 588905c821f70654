//! A middle in which all that matters is whether a letter came that its lane forbids.

use crate::evaluator::strategy::lanes::{lane_of, masks_pay};
use crate::evaluator::strategy::rebuild::{Rebuilt, Run};
use crate::machine::fold::Cpu;
use crate::machine::{Machine, State, byte_set};

/// The middle's only word: 1 once a forbidden letter has come.
const RAISED: usize = 0;

/// The tables of `Middle::Flag`, which documents them.
#[derive(Clone, Copy)]
pub(super) struct Flag<'a> {
    pub(super) machine: &'a Machine<'a>,
    pub(super) period: usize,
    pub(super) rules: &'a [u8],
    pub(super) forbids: &'a [u8],
    pub(super) lanes_of: &'a [u8],
    pub(super) sink: State,
}

impl Flag<'_> {
    pub(super) const WORDS: u64 = 1;

    #[inline]
    pub(super) fn is_raised(words: &[u64]) -> bool {
        words[RAISED] != 0
    }

    /// 1 if `lane` forbids `class`, and otherwise 0.
    #[inline]
    fn forbidden(self, lane: usize, class: usize) -> u64 {
        self.forbids[lane * self.machine.classes + class].into()
    }

    #[inline]
    pub(super) fn push(self, words: &mut [u64], position: u64, letter: u8) {
        words[RAISED] |= self.forbidden(lane_of(position, self.period), self.machine.class(letter));
    }

    #[inline(always)]
    pub(super) fn push_slice(self, words: &mut [u64], offset: u64, letters: &[u8]) {
        if Self::is_raised(words) {
            return;
        }
        if masks_pay(byte_set::all_in(self.rules).len(), letters.len()) {
            words[RAISED] = self.breaks_a_rule(offset, letters).into();
        } else {
            for (position, &letter) in (offset..).zip(letters) {
                self.push(words, position, letter);
            }
        }
    }

    fn breaks_a_rule(self, offset: u64, letters: &[u8]) -> bool {
        let rules = byte_set::all_in(self.rules);
        let lanes_of = self.lanes_of.chunks(self.lanes_of.len() / rules.len());
        let lanes_per_word = 64 % self.period;
        let mut offenders = 0;
        for (forbidden, lanes) in rules.iter().zip(lanes_of) {
            if *forbidden == byte_set::EMPTY {
                continue;
            }
            let mut lane = lane_of(offset, self.period);
            Cpu::best().for_each_mask(forbidden, letters, |_, mask| {
                for word in mask {
                    offenders |= word & bits_from(lanes, lane);
                    lane += lanes_per_word;
                    if lane >= self.period {
                        lane -= self.period;
                    }
                }
            });
        }
        offenders != 0
    }

    pub(super) fn merge(ours: &mut [u64], theirs: &[u64]) {
        ours[RAISED] |= theirs[RAISED];
    }

    pub(super) fn is_valid(words: &[u64]) -> bool {
        words[RAISED] <= 1
    }
}

/// 64 bits of `bytes`, from bit `first` on.
#[inline]
fn bits_from(bytes: &[u8], first: usize) -> u64 {
    let window = bytes[first / 8..].first_chunk().map_or(0, |&bytes| u128::from_le_bytes(bytes));
    (window >> (first % 8)) as u64
}

/// While the flag is down, any letter that a lane allows is as good as those that came.
impl Rebuilt for Flag<'_> {
    fn run_at(&self, lane: usize, _row: u64) -> Option<Run> {
        let class = (0..self.machine.classes).find(|&class| self.forbidden(lane, class) == 0)?;
        Some(Run { class, until: Run::ENDLESS })
    }
}
