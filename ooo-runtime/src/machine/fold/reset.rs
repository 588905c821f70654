//! Folds a slice whose first few letters make the machine forget where it was.
//!
//! After two letters that *reset* the machine, every state that has not reached a sink is in one
//! known state. The product is then what the letters up to there do, and where the rest of the
//! slice leads from that one state. None of this costs more on a machine with more states.

use super::{Cpu, strands};
use crate::machine::{Machine, State, Table, entries};

/// How many letters may come up to the reset.
const FRONT: usize = 62;

/// How many letters at the back usually decide the last state.
const BACK: usize = 16;

/// Set in the first cell of a product in brief form. No state's number has this bit.
const BRIEF: u16 = 1 << 15;

/// Room for a product in brief form, which a stream uses in place of a state map where it can:
/// `BRIEF` and the number of cells, the last state, and the classes up to the reset.
pub(crate) type Brief = [u16; 2 + FRONT];

/// The cells of `product` that are in use, if it is in brief form.
#[inline]
pub(crate) fn as_brief(product: &[u16]) -> Option<&[u16]> {
    product.get(..usize::from(product[0].checked_sub(BRIEF)?))
}

/// Where a product in brief form leads from `state`.
#[inline]
pub(crate) fn apply_brief(machine: &Machine, state: State, brief: &[u16]) -> State {
    let reset = brief[2..].iter().fold(state, |state, &class| machine.step(state, class.into()));
    if machine.is_sink(reset) { reset } else { brief[1] }
}

/// How many letters come up to the first reset among the first `most`, and the state there.
#[inline]
fn first_reset(machine: &Machine, letters: &[u8], most: usize) -> Option<(usize, State)> {
    let resets = Some(entries(machine.hints.resets)).filter(|resets| !resets.is_empty())?;
    letters[..letters.len().min(most)].array_windows().enumerate().find_map(
        |(index, &[first, second])| {
            let state = u16::from_le_bytes(
                resets[machine.class(first) * machine.classes + machine.class(second)],
            );
            (state != u16::MAX).then_some((index + 2, state))
        },
    )
}

impl Cpu {
    /// The product in brief form, if the machine has no table and the letters reset it soon enough.
    pub(crate) fn fold_brief<'a>(
        self,
        machine: &Machine,
        letters: &[u8],
        brief: &'a mut Brief,
    ) -> Option<&'a mut [u16]> {
        let (front, state) =
            first_reset(machine, letters, FRONT.min(machine.product_len().saturating_sub(2)))?;
        let brief = &mut brief[..2 + front];
        (brief[0], brief[1]) =
            (BRIEF | brief.len() as u16, self.run(machine, state, &letters[front..]));
        brief[2..]
            .iter_mut()
            .zip(letters)
            .for_each(|(cell, &letter)| *cell = machine.class(letter) as u16);
        Some(brief)
    }

    /// The element, if skipping pays and the two ends of the slice do what all of it does.
    pub(super) fn by_reset(self, machine: &Machine, table: &Table, letters: &[u8]) -> Option<u8> {
        (self.skips(machine) && letters.len() >= FRONT + BACK).then_some(())?;
        let (front, state) = first_reset(machine, letters, FRONT)?;
        let last = self.run(machine, state, &letters[front..]);
        let front = strands::multiply(machine, table, &letters[..front]);
        if last == state {
            return Some(front);
        }
        let back = strands::multiply(machine, table, &letters[letters.len() - BACK..]);
        (machine.apply(state, &[back.into()]) == last).then(|| table.multiply(front, back))
    }
}
