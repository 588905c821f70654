//! Folding: from a slice of letters to its product, or to the state that it leads to.
//!
//! | Machine | Kernel |
//! |---|---|
//! | up to 16 elements (fewer, without 64-byte vectors) | `pairwise`: multiply neighbours, level by level |
//! | up to 16 states, or 64 with 64-byte vectors | `shuffle`: the state map in one register |
//! | up to 256 elements | `strands`: multiply along independent stretches |
//! | any other | `converge`: run from all states until they meet, and then `strands` |
//!
//! Most machines forget their start within a few letters. Then `reset` follows one state from there,
//! and while that is the state in which the machine mostly sits, `skip` passes over the letters that
//! cannot matter.
//!
//! Nothing here is generic, so it is compiled once and not for each declaration.

mod converge;
mod cpu;
mod masks;
#[cfg(not(feature = "simd"))]
mod no_vector;
mod reset;
mod strands;
#[cfg(feature = "simd")]
mod vector;

pub use cpu::Cpu;
pub(crate) use reset::{Brief, apply_brief, as_brief};

use crate::machine::{Machine, State};

/// The cells of working space that folding needs for a machine of `states` states.
pub const fn scratch_len(states: usize) -> usize {
    4 * states
}

impl Cpu {
    /// Writes the product of `letters`, of which there is at least one.
    pub fn fold(self, machine: &Machine, letters: &[u8], product: &mut [u16], scratch: &mut [u16]) {
        let Some(table) = &machine.table else {
            return match self.shuffles(machine) {
                true => self.shuffle(machine, letters, product),
                false => converge::fold(self, machine, letters, product, scratch),
            };
        };
        let by_shuffles = || {
            (self.shuffles(machine) && letters.len() >= 32).then_some(())?;
            self.shuffle(machine, letters, &mut scratch[..machine.states]);
            table.element(machine, &scratch[..machine.states])
        };
        let element = self
            .pairwise(machine, letters)
            .or_else(|| self.by_reset(machine, table, letters))
            .or_else(by_shuffles);
        product[0] = element.unwrap_or_else(|| strands::multiply(machine, table, letters)).into();
    }

    /// Where `letters` lead from `state`.
    pub fn run(self, machine: &Machine, state: State, letters: &[u8]) -> State {
        if machine.is_sink(state) {
            return state;
        }
        if let Some(element) = self.pairwise(machine, letters) {
            return machine.apply(state, &[element.into()]);
        }
        let (state, rest) = self.skip(machine, state, letters);
        if rest.len() >= 32 && self.shuffles(machine) {
            let map = &mut [0; 64][..machine.states];
            self.shuffle(machine, rest, map);
            map[usize::from(state)]
        } else {
            strands::run(machine, state, rest)
        }
    }
}
