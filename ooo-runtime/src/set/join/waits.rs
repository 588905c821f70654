//! A change to a piece's waiting matches. There can be a million, so only the last few are copied.

use alloc::vec::Vec;

use super::Placed;
use crate::set::runs::{self, Run};

pub(super) struct Waits {
    /// How many of the piece's own stay as they are.
    kept: usize,
    /// What follows those.
    rest: Vec<Run>,
    /// From here on, `rest` may go on at the next position.
    open: usize,
}

impl Waits {
    /// No change yet.
    #[inline]
    pub(super) fn after(placed: Placed, once: bool) -> Self {
        let waits = &placed.piece.waits;
        // Under `once` there is one for each origin at most, and a new one must meet them all.
        let open = waits.iter().rev().take_while(|wait| once || wait.after >= placed.end).count();
        let kept = waits.len() - open;
        Self { kept, rest: waits[kept..].to_vec(), open: 0 }
    }

    /// How many there will be.
    pub(super) fn len(&self) -> usize {
        self.kept + self.rest.len()
    }

    /// Adds matches that end after all earlier ones, in a piece that now ends at `end`.
    pub(super) fn add(&mut self, mut new: Vec<Run>, end: u64, once: bool) {
        new.extend(self.rest.drain(self.open..));
        if once {
            runs::keep_least(&mut new);
        } else {
            runs::tidy(&mut new);
            new.sort_by_key(|wait| wait.after >= end);
            self.open += new.partition_point(|wait| wait.after < end);
        }
        self.rest.append(&mut new);
    }

    /// Changes the list that it was made from, and is then of no use.
    #[inline]
    pub(super) fn apply(&mut self, waits: &mut Vec<Run>) {
        if self.kept == 0 {
            core::mem::swap(waits, &mut self.rest);
            waits.shrink_to_fit();
        } else {
            waits.truncate(self.kept);
            waits.append(&mut self.rest);
        }
    }

    /// Makes it a change to any list, with the same outcome.
    pub(super) fn detach_from(&mut self, made_from: &[Run]) {
        *self = Self { kept: 0, rest: [&made_from[..self.kept], &self.rest].concat(), open: 0 };
    }
}
