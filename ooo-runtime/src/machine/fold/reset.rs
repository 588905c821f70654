//! Folds a slice whose first few letters make the machine forget where it was.
//!
//! After letters that *reset* the machine, every state that has not reached a sink is in one
//! known state. The product is then what the letters up to there do, and where the rest of the
//! slice leads from that one state. None of this costs more on a machine with more states.

use super::{Cpu, strands};
use crate::machine::brief::{self, LONGEST_FRONT};
use crate::machine::hints::{GUESSED_FROM, Guessed};
use crate::machine::{Machine, State, Table};

/// The fewest letters for which looking for a reset is the quickest way to an element.
const SHORTEST: usize = 16;

/// What a slice does to the states that its front does not lead to a sink.
struct Reset<'a> {
    /// The letters up to the reset.
    front: &'a [u8],
    /// Where the front leads.
    state: State,
    /// Where the whole slice leads.
    last: State,
}

/// The letters up to the first two that reset the machine, and the state after them.
#[inline(always)]
fn first_reset<'a>(machine: &Machine, letters: &'a [u8]) -> Option<(&'a [u8], State)> {
    if machine.hints.resets.is_empty() {
        return None;
    }
    for (index, pair @ &[first, second]) in letters.array_windows().enumerate() {
        if let Some(state) = machine.reset_by(first, second) {
            return Some((&letters[..index + pair.len()], state));
        }
    }
    None
}

/// Whether `letters` lead from `state` to no sink.
fn outlives(machine: &Machine, state: State, letters: &[u8]) -> bool {
    !machine.is_sink(strands::run_in_turn(machine, state, letters))
}

impl Cpu {
    /// The product in brief form, if the machine has no table and the letters reset it soon enough.
    pub(crate) fn fold_brief<'a>(
        self,
        machine: &Machine,
        letters: &[u8],
        room: &'a mut brief::Room,
    ) -> Option<&'a mut [u16]> {
        let most = brief::longest_front(machine);
        let reset = match self.reset_by_guess(machine, letters) {
            Some(reset) if reset.front.len() <= most => reset,
            // Where one state takes as long to follow as all, a map is the quicker to multiply.
            _ if self.shuffles(machine) && !self.skips(machine) => return None,
            _ => self.reset_by_pair(machine, letters, most)?,
        };
        Some(brief::write(room, machine, reset.front, reset.last))
    }

    /// The element, if guessing or skipping pays: that of the front, times any that leads on to the
    /// last state.
    #[inline]
    pub(super) fn element_by_reset(
        self,
        machine: &Machine,
        table: &Table,
        letters: &[u8],
    ) -> Option<u8> {
        let reset = match self.reset_by_guess(machine, letters) {
            Some(reset) => reset,
            None if self.skips(machine) && letters.len() >= SHORTEST => {
                self.reset_by_pair(machine, letters, LONGEST_FRONT)?
            }
            None => return None,
        };
        let front = strands::multiply_in_turn(machine, table, reset.front);
        match machine.hints.way(reset.state, reset.last) {
            Some([to_home, onward]) => Some(table.multiply(front, table.multiply(to_home, onward))),
            None if reset.state == reset.last => Some(front),
            None => None,
        }
    }

    #[inline(always)]
    fn reset_by_guess<'a>(self, machine: &Machine, letters: &'a [u8]) -> Option<Reset<'a>> {
        let Guessed { first, last } = self.guess(machine, letters)?;
        Some(Reset { front: &letters[..GUESSED_FROM], state: first, last })
    }

    /// The reset by two of the first `most` letters.
    #[inline(always)]
    fn reset_by_pair<'a>(
        self,
        machine: &Machine,
        letters: &'a [u8],
        most: usize,
    ) -> Option<Reset<'a>> {
        let (front, state) = first_reset(machine, &letters[..letters.len().min(most)])?;
        // A run that outlives the front has joined all others. The one from home can skip from the
        // first letter on, and need not wait for the reset to be found.
        if self.skips(machine) {
            let (reached, rest) = self.skip(machine, machine.hints.home, letters);
            let last = self.read_all(machine, reached, rest);
            if !machine.is_sink(last) || outlives(machine, machine.hints.home, front) {
                return Some(Reset { front, state, last });
            }
        }
        Some(Reset { front, state, last: self.run(machine, state, &letters[front.len()..]) })
    }
}
