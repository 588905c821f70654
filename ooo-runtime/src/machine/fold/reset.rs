//! Folds a slice whose first few letters make the machine forget where it was.
//!
//! After letters that *reset* the machine, every state that has not reached a sink is in one
//! known state. The product is then what this *front* does, and where the rest of the slice leads
//! from that one state. None of this costs more on a machine with more states.
//!
//! The processor cannot foresee a front's length, so the loop that finds its end is the only one
//! over it, and hands each class to the caller.

use super::{Cpu, strands};
use crate::machine::brief::{self, LONGEST_FRONT};
use crate::machine::hints::{GUESSED_FROM, Guessed, SEVERAL};
use crate::machine::{Machine, State, Table, entries};

/// The fewest letters for which looking for a reset is the quickest way to an element.
const SHORTEST: usize = 16;

/// What a slice does to the states that its front does not lead to a sink.
pub(super) struct Reset {
    /// Where the front leads.
    pub(super) state: State,
    /// Where the whole slice leads.
    pub(super) last: State,
}

/// The letters up to the first two that reset the machine, and the state after them.
#[inline(always)]
pub(super) fn first_reset<'a>(
    machine: &Machine,
    letters: &'a [u8],
    mut take_class: impl FnMut(usize),
) -> Option<(&'a [u8], State)> {
    if machine.hints.resets.is_empty() {
        return None;
    }
    let mut earlier = machine.class(*letters.first()?);
    take_class(earlier);
    for (index, &letter) in letters.iter().enumerate().skip(1) {
        let class = machine.class(letter);
        take_class(class);
        if let Some(state) = machine.reset_by(earlier, class) {
            return Some((&letters[..=index], state));
        }
        earlier = class;
    }
    None
}

/// Whether `letters` lead from `state` to no sink.
fn outlives(machine: &Machine, state: State, letters: &[u8]) -> bool {
    !machine.is_sink(strands::run_in_turn(machine, state, letters))
}

impl Cpu {
    /// The product in brief form, if the machine is reset soon enough for that to be no longer.
    #[inline(always)]
    pub(crate) fn fold_brief<'a>(
        self,
        machine: &Machine,
        letters: &[u8],
        room: &'a mut brief::Room,
    ) -> Option<&'a mut [u16]> {
        let mut writer = brief::Writer::new(room);
        let reset = self
            .reset(machine, letters, brief::longest_front(machine), |class| writer.push(class))?;
        Some(writer.finish(reset.last))
    }

    /// The reset by at most `most` letters, if there is one and it pays.
    #[inline(always)]
    pub(super) fn reset(
        self,
        machine: &Machine,
        letters: &[u8],
        most: usize,
        mut take_class: impl FnMut(usize),
    ) -> Option<Reset> {
        if most >= GUESSED_FROM
            && let Some(reset) = self.reset_by_guess(machine, letters, &mut take_class)
        {
            Some(reset)
        } else if self.skips(machine) || !self.shuffles(machine) {
            self.reset_by_pair(machine, letters, most, take_class)
        } else {
            // Where one state takes as long to follow as all, a map is the quicker to multiply.
            None
        }
    }

    /// The element, if guessing or skipping pays: that of the front, times any that leads on to the
    /// last state.
    #[inline(always)]
    pub(super) fn element_by_reset(
        self,
        machine: &Machine,
        table: &Table,
        letters: &[u8],
    ) -> Option<u8> {
        if letters.len() < SHORTEST {
            return None;
        }
        let mut front = None;
        let mut take_class = |class| {
            let element = class as u8;
            front = Some(front.map_or(element, |earlier| table.multiply(earlier, element)));
        };
        let reset = match self.reset_by_guess(machine, letters, &mut take_class) {
            Some(reset) => reset,
            None if self.skips(machine) => {
                self.reset_by_pair(machine, letters, LONGEST_FRONT, take_class)?
            }
            None => return None,
        };
        let front = front?;
        match machine.hints.way(reset.state, reset.last) {
            Some([to_home, onward]) => Some(table.multiply(front, table.multiply(to_home, onward))),
            None if reset.state == reset.last => Some(front),
            None => None,
        }
    }

    /// The reset by the letters that a guess is made from. If there is none, no class is taken.
    #[inline(always)]
    fn reset_by_guess(
        self,
        machine: &Machine,
        letters: &[u8],
        mut take_class: impl FnMut(usize),
    ) -> Option<Reset> {
        let Guessed { first, last } = self.guess(machine, letters)?;
        for &letter in &letters[..GUESSED_FROM] {
            take_class(machine.class(letter));
        }
        Some(Reset { state: first, last })
    }

    /// The reset by two of the first `most` letters.
    #[inline(always)]
    fn reset_by_pair(
        self,
        machine: &Machine,
        letters: &[u8],
        most: usize,
        take_class: impl FnMut(usize),
    ) -> Option<Reset> {
        let (front, state) = first_reset(machine, &letters[..letters.len().min(most)], take_class)?;
        // A run that outlives the front has joined all others. The one from home can skip from the
        // first letter on, and need not wait for the reset to be found.
        if self.skips(machine) {
            let (reached, rest) = self.skip(machine, machine.hints.home, letters);
            let last = self.read_all(machine, reached, rest);
            if !machine.is_sink(last) || outlives(machine, machine.hints.home, front) {
                return Some(Reset { state, last });
            }
        }
        Some(Reset { state, last: self.run(machine, state, &letters[front.len()..]) })
    }
}

impl Machine<'_> {
    /// The one state other than a sink to which two classes in a row can lead, or else a sink.
    /// `None` if there are several. `Hints::resets` must not be empty.
    #[inline]
    fn reset_by(&self, first: usize, second: usize) -> Option<State> {
        let pair = first * self.classes + second;
        let state = u16::from_le_bytes(entries(self.hints.resets)[pair]);
        (state != SEVERAL).then_some(state)
    }
}
