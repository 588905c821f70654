//! The state map of a slice, for any machine.
//!
//! A *trail* starts at each state to which the first letter leads. A trail ends when it reaches a
//! sink or meets another. Most machines soon have one left, which then runs alone; a machine that
//! never forgets its start costs one lookup per trail and letter.

use super::Cpu;
use crate::machine::{Entry, Machine, State, entry};

/// Marks a fate as "that of the trail which started at this other state".
const JOINED: u16 = 1 << 15;

struct Trails<'a> {
    machine: &'a Machine,
    count: usize,
    origins: &'a mut [State],
    states: &'a mut [State],
    /// For each origin whose trail has ended: its last state, or `JOINED` and an earlier origin.
    fates: &'a mut [u16],
    /// For each state, the trail last seen there. It is checked before use, and so never cleared.
    visitors: &'a mut [u16],
}

pub(super) fn fold(
    cpu: Cpu,
    machine: &Machine,
    letters: &[u8],
    map: &mut [State],
    scratch: &mut [u16],
) {
    let Some((&first, mut rest)) = letters.split_first() else { return };
    let image = machine.hints.image(machine.class(first));
    let (origins, scratch) = scratch.split_at_mut(machine.states);
    let (states, scratch) = scratch.split_at_mut(machine.states);
    let (fates, visitors) = scratch.split_at_mut(machine.states);
    for ((origin, state), &start) in origins.iter_mut().zip(&mut *states).zip(image) {
        (*origin, *state) = (u16::from_le_bytes(start), u16::from_le_bytes(start));
    }
    let mut trails = Trails { machine, count: image.len(), origins, states, fates, visitors };

    trails.prune();
    while trails.count > 1 && !rest.is_empty() {
        // Trails that have not met early seldom meet later, so look less and less often.
        let done = letters.len() - rest.len();
        let stretch;
        (stretch, rest) = rest.split_at(done.min(64).min(rest.len()));
        trails.advance(stretch);
        trails.prune();
    }
    if let [last] = trails.live() {
        *last = cpu.run(machine, *last, rest);
    }
    let fates = trails.settle(image);
    let column = machine.column(machine.class(first));
    map.iter_mut()
        .zip(column)
        .for_each(|(to, &origin)| *to = fates[usize::from(u16::from_le_bytes(origin))]);
}

impl<'a> Trails<'a> {
    fn live(&mut self) -> &mut [State] {
        &mut self.states[..self.count]
    }

    fn advance(&mut self, letters: &[u8]) {
        let machine = self.machine;
        if let [letter] = *letters {
            let column = machine.column(machine.class(letter));
            return self.live().iter_mut().for_each(|state| *state = entry(column, *state));
        }
        for few in self.live().chunks_mut(4) {
            let mut held: [State; 4] = core::array::from_fn(|index| few[index.min(few.len() - 1)]);
            for &letter in letters {
                let column = machine.column(machine.class(letter));
                held.iter_mut().for_each(|state| *state = entry(column, *state));
            }
            few.iter_mut().zip(held).for_each(|(state, end)| *state = end);
        }
    }

    /// Ends the trails that are in a sink, or where an earlier trail is.
    fn prune(&mut self) {
        let mut kept = 0;
        for trail in 0..self.count {
            let (origin, state) = (self.origins[trail], self.states[trail]);
            let visitor = usize::from(self.visitors[usize::from(state)]);
            if visitor < kept && self.states[visitor] == state {
                self.fates[usize::from(origin)] = JOINED | self.origins[visitor];
            } else if self.machine.is_sink(state) {
                self.fates[usize::from(origin)] = state;
            } else {
                self.visitors[usize::from(state)] = kept as u16;
                (self.origins[kept], self.states[kept]) = (origin, state);
                kept += 1;
            }
        }
        self.count = kept;
    }

    /// The last state of the trail from each state of `image`.
    fn settle(self, image: &[Entry]) -> &'a [State] {
        for (&origin, &state) in self.origins.iter().zip(&self.states[..self.count]) {
            self.fates[usize::from(origin)] = state;
        }
        for origin in image.iter().map(|&origin| usize::from(u16::from_le_bytes(origin))) {
            if self.fates[origin] & JOINED != 0 {
                self.fates[origin] = self.fates[usize::from(self.fates[origin] & !JOINED)];
            }
        }
        self.fates
    }
}
