//! A middle whose letters commute, so that their product in arrival order is as good as any.

use crate::machine::fold::Cpu;
use crate::machine::{Machine, State};

/// The middle's only word: 0 before any letter, and then one more than the product's element.
const STORED: usize = 0;

/// The machine, which has a multiplication table.
#[derive(Clone, Copy)]
pub(super) struct Product<'a> {
    pub(super) machine: &'a Machine<'a>,
}

impl Product<'_> {
    pub(super) const WORDS: u64 = 1;

    #[inline]
    fn element(words: &[u64]) -> Option<u8> {
        words[STORED].checked_sub(1).map(|element| element as u8)
    }

    #[inline]
    fn multiply_by(self, words: &mut [u64], later: u8) {
        let product = match (Self::element(words), &self.machine.table) {
            (Some(earlier), Some(table)) => table.multiply(earlier, later),
            _ => later,
        };
        words[STORED] = u64::from(product) + 1;
    }

    #[inline]
    pub(super) fn push(self, words: &mut [u64], letter: u8) {
        self.multiply_by(words, self.machine.class(letter) as u8);
    }

    #[inline]
    pub(super) fn push_slice(self, words: &mut [u64], letters: &[u8]) {
        if let Some(table) = &self.machine.table {
            self.multiply_by(words, Cpu::best().element(self.machine, table, letters));
        }
    }

    pub(super) fn merge(self, ours: &mut [u64], theirs: &[u64]) {
        if let Some(element) = Self::element(theirs) {
            self.multiply_by(ours, element);
        }
    }

    /// Where the middle leads from `state`.
    #[inline(always)]
    pub(super) fn apply(self, words: &[u64], state: State) -> State {
        match Self::element(words) {
            Some(element) => self.machine.apply(state, &[element.into()]),
            None => state,
        }
    }

    pub(super) fn is_valid(self, words: &[u64]) -> bool {
        self.machine.table.as_ref().is_some_and(|table| words[STORED] <= table.size() as u64)
    }
}
