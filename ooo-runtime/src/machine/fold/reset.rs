//! Folds a slice whose first few letters make the machine forget where it was.
//!
//! After two letters that *reset* the machine, every state that has not reached a sink is in one
//! known state. The product is then what the letters up to there do, and where the rest of the
//! slice leads from that one state. None of this costs more on a machine with more states.

use super::{Cpu, strands};
use crate::machine::brief::{self, LONGEST_FRONT};
use crate::machine::{Machine, State, Table};

/// How many letters at the back usually decide the last state.
const BACK: usize = 16;

/// A slice, cut after the first two letters that reset the machine.
struct Reset<'a> {
    front: &'a [u8],
    /// Where the front leads, unless to a sink.
    state: State,
    rest: &'a [u8],
}

impl<'a> Reset<'a> {
    /// The first reset among the first `most` letters.
    #[inline]
    fn find(machine: &Machine, letters: &'a [u8], most: usize) -> Option<Self> {
        if machine.hints.resets.is_empty() {
            return None;
        }
        let searched = &letters[..letters.len().min(most)];
        for (index, pair @ &[first, second]) in searched.array_windows().enumerate() {
            if let Some(state) = machine.reset_by(first, second) {
                let (front, rest) = letters.split_at(index + pair.len());
                return Some(Self { front, state, rest });
            }
        }
        None
    }
}

impl Cpu {
    /// The product in brief form, if the machine has no table and the letters reset it soon enough.
    pub(crate) fn fold_brief<'a>(
        self,
        machine: &Machine,
        letters: &[u8],
        room: &'a mut brief::Room,
    ) -> Option<&'a mut [u16]> {
        let reset = Reset::find(machine, letters, brief::longest_front(machine))?;
        let last = self.run(machine, reset.state, reset.rest);
        Some(brief::write(room, machine, reset.front, last))
    }

    /// The element, if skipping pays and the two ends of the slice do what all of it does.
    pub(super) fn element_by_reset(
        self,
        machine: &Machine,
        table: &Table,
        letters: &[u8],
    ) -> Option<u8> {
        if !self.skips(machine) || letters.len() < LONGEST_FRONT + BACK {
            return None;
        }
        let reset = Reset::find(machine, letters, LONGEST_FRONT)?;
        let last = self.run(machine, reset.state, reset.rest);
        let front = strands::multiply(machine, table, reset.front);
        if last == reset.state {
            return Some(front);
        }
        let back = strands::multiply(machine, table, &letters[letters.len() - BACK..]);
        let back_decides = machine.apply(reset.state, &[back.into()]) == last;
        back_decides.then(|| table.multiply(front, back))
    }
}
