//! A declaration's tables, and how to read them.
//!
//! Every table is a byte string, which in an expansion is one token however long it is.
//! Wider numbers are little-endian.

use super::byte_set::{self, ByteSet};
use super::entry::{Entry, LETTERS, NARROW, State, entries};
use super::hints::Hints;

/// No class has this number when some letter is outside the alphabet.
pub(crate) const OUTSIDE: usize = 255;

/// Set in `Machine::answers` for a state that no letter leaves.
const SINK: u16 = 1 << 15;

/// A minimal machine in canonical numbering.
#[derive(Debug)]
pub struct Machine<'a> {
    /// The number of states.
    pub states: usize,
    /// The number of letter classes.
    pub classes: usize,
    /// The letters that may occur, if not all may.
    pub alphabet: Option<&'a ByteSet>,
    /// The class of each letter, or `OUTSIDE` if an alphabet leaves it out.
    pub class_of: &'a [u8; LETTERS],
    /// One letter of each class.
    pub samples: &'a [u8],
    /// A `ByteSet` for each class, and then one for each bit of a class's number.
    pub sets: &'a [u8],
    /// For each class, where it leads from each state: 16 bits each.
    pub next: &'a [u8],
    /// For each state, its answer and the `SINK` bit: 16 bits each.
    pub answers: &'a [u8],
    /// The multiplication table, up to 256 elements. Without one, products are state maps.
    pub table: Option<Table<'a>>,
    /// What only makes folding faster.
    pub hints: Hints<'a>,
}

/// A semigroup of up to 256 elements. Class `i` is element `i`.
#[derive(Debug)]
pub struct Table<'a> {
    /// The length of a row of `products`: the number of elements, but at least 16.
    pub stride: usize,
    /// `x · y` in row `x`.
    pub products: &'a [u8],
    /// For each element, where it leads from each state: 16 bits each.
    pub maps: &'a [u8],
    /// The elements, sorted by their keys if they have any, and otherwise by their maps.
    pub by_map: &'a [u8],
    /// With up to 16 states, each of those maps in 64 bits. The lower halves of the bytes tell where
    /// the first eight states go, and the upper halves where the others do.
    pub keys: &'a [u8],
}

/// The bits that tell `values` things apart.
#[inline]
pub(crate) const fn bits_for(values: u64) -> usize {
    (u64::BITS - values.saturating_sub(1).leading_zeros()) as usize
}

/// Reads entry `index`.
#[inline]
pub(crate) const fn entry(entries: &[Entry], index: State) -> u16 {
    u16::from_le_bytes(entries[index as usize])
}

impl Machine<'_> {
    #[inline]
    pub(crate) fn class(&self, letter: u8) -> usize {
        self.class_of[usize::from(letter)].into()
    }

    /// The bits of a class's number.
    #[inline]
    pub(crate) const fn class_bits(&self) -> usize {
        bits_for(self.classes as u64)
    }

    /// The letters of `class`.
    pub(crate) fn members(&self, class: usize) -> &ByteSet {
        &byte_set::all_in(self.sets)[class]
    }

    /// The letters whose class has `bit` set.
    pub(crate) fn plane(&self, bit: usize) -> &ByteSet {
        self.members(self.classes + bit)
    }

    /// Where `class` leads from each state.
    #[inline]
    pub(crate) fn column(&self, class: usize) -> &[Entry] {
        &entries(self.next)[class * self.states..][..self.states]
    }

    #[inline]
    pub(crate) const fn step(&self, state: State, class: usize) -> State {
        u16::from_le_bytes(entries(self.next)[class * self.states + state as usize])
    }

    #[inline]
    pub(crate) fn read(&self, state: State, letter: u8) -> State {
        self.step(state, self.class(letter))
    }

    #[inline]
    pub(crate) const fn is_sink(&self, state: State) -> bool {
        entry(entries(self.answers), state) & SINK != 0
    }

    pub(crate) fn answer(&self, state: State) -> u16 {
        entry(entries(self.answers), state) & !SINK
    }

    /// The first state that has this answer.
    pub(crate) fn state_with(&self, answer: u16) -> Option<State> {
        self.all_states().find(|&state| self.answer(state) == answer)
    }
}

impl Table<'_> {
    pub(crate) fn size(&self) -> usize {
        self.by_map.len()
    }

    #[inline]
    pub(crate) fn multiply(&self, x: u8, y: u8) -> u8 {
        self.products[usize::from(x) * self.stride + usize::from(y)]
    }

    #[inline]
    pub(crate) fn map(&self, machine: &Machine, element: u8) -> &[Entry] {
        &entries(self.maps)[usize::from(element) * machine.states..][..machine.states]
    }

    /// The element with this state map, if there is one.
    pub(crate) fn element(&self, machine: &Machine, map: &[impl Copy + Into<State>]) -> Option<u8> {
        if machine.states <= NARROW {
            let mut narrow = [0; NARROW];
            for (byte, &to) in narrow.iter_mut().zip(map) {
                *byte = u8::try_from(to.into()).ok().filter(|&to| usize::from(to) < NARROW)?;
            }
            return self.narrow_element(machine, narrow);
        }
        let compare = |&element: &u8| {
            let known = self.map(machine, element).iter().map(|&to| u16::from_le_bytes(to));
            known.cmp(map.iter().map(|&to| to.into()))
        };
        self.by_map.binary_search_by(compare).ok().map(|index| self.by_map[index])
    }

    /// The same for up to 16 states, without a branch. The rest of `map` is ignored.
    #[inline]
    pub(crate) fn narrow_element(&self, machine: &Machine, map: [u8; NARROW]) -> Option<u8> {
        let map = u128::from_le_bytes(map) & u128::MAX >> (8 * (NARROW - machine.states));
        let key = map as u64 | ((map >> 64) as u64) << 4;
        let (keys, _) = self.keys.as_chunks();
        let index = keys.binary_search_by_key(&key, |&key| u64::from_le_bytes(key)).ok()?;
        Some(self.by_map[index])
    }
}
