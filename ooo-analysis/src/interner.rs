//! Numbers distinct rows of integers in the order they are first seen.

/// A set of rows. The standard maps are ten times slower at this when built unoptimised.
#[derive(Clone, Debug)]
pub(crate) struct Interner<T> {
    cells: Vec<T>,
    /// Row `id` is `cells[bounds[id]..bounds[id + 1]]`.
    bounds: Vec<usize>,
    hashes: Vec<u64>,
    /// Open addressing, at most half full.
    slots: Vec<u32>,
}

const VACANT: u32 = u32::MAX;

/// A power of two, as the number of slots always is.
const FIRST_SLOTS: usize = 16;

/// 2⁶⁴ over the golden ratio, which spreads a difference over the high bits of a hash.
const MULTIPLIER: u64 = 0x9e37_79b9_7f4a_7c15;

impl<T: Copy + Eq + Into<u64>> Interner<T> {
    pub(crate) fn new() -> Self {
        Self {
            cells: Vec::new(),
            bounds: vec![0],
            hashes: Vec::new(),
            slots: vec![VACANT; FIRST_SLOTS],
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.hashes.len()
    }

    pub(crate) fn row(&self, id: usize) -> &[T] {
        &self.cells[self.bounds[id]..self.bounds[id + 1]]
    }

    /// The row's number, which is the old `len()` if the row is new.
    pub(crate) fn intern(&mut self, row: &[T]) -> usize {
        let hash = hash(row);
        let slot = self.slot(hash, row);
        if self.slots[slot] != VACANT {
            return self.slots[slot] as usize;
        }
        let id = self.len();
        self.slots[slot] = id as u32;
        self.cells.extend_from_slice(row);
        self.bounds.push(self.cells.len());
        self.hashes.push(hash);
        if 2 * self.len() > self.slots.len() {
            self.grow();
        }
        id
    }

    fn grow(&mut self) {
        self.slots = vec![VACANT; 4 * self.slots.len()];
        for id in 0..self.len() {
            let slot = self.slot(self.hashes[id], self.row(id));
            self.slots[slot] = id as u32;
        }
    }

    /// The slot that holds `row`, or the vacant one where it belongs.
    fn slot(&self, hash: u64, row: &[T]) -> usize {
        let mask = self.slots.len() - 1;
        let mut slot = (hash >> 32) as usize & mask;
        loop {
            let id = self.slots[slot];
            if id == VACANT || (self.hashes[id as usize] == hash && self.row(id as usize) == row) {
                return slot;
            }
            slot = (slot + 1) & mask;
        }
    }
}

fn hash<T: Copy + Into<u64>>(mut row: &[T]) -> u64 {
    let mut hash = 1_u64;
    while let [cell, rest @ ..] = row {
        hash = (hash ^ hash >> 29 ^ (*cell).into()).wrapping_mul(MULTIPLIER);
        row = rest;
    }
    hash
}
