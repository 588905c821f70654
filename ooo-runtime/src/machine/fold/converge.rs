//! The state map of a slice, for any machine.
//!
//! A *trail* starts at each state to which the first letter leads. A trail ends when it reaches a
//! sink or meets another. Most machines soon have one left, which then runs alone; a machine that
//! never forgets its start costs one lookup per trail and letter.

use super::Cpu;
use crate::machine::{Entry, Machine, State, entry};

/// Marks a fate as "that of the trail which started at this other state".
const JOINED: u16 = 1 << 15;

/// The cells of working space for each state: an origin, a state and a fate.
pub(super) const SCRATCH_PER_STATE: usize = 3;

/// The most letters between two looks for trails that have met.
const LONGEST_STRETCH: usize = 64;

/// How many trails are held in registers, where their lookups overlap.
pub(super) const ABREAST: usize = 4;

struct Trails<'a> {
    machine: &'a Machine<'a>,
    /// How many trails go on.
    count: usize,
    /// Where each of those started.
    origins: &'a mut [State],
    /// Where each of those is now.
    states: &'a mut [State],
    /// For each origin whose trail has ended: its last state, or `JOINED` and an earlier origin.
    fates: &'a mut [u16],
    /// For each state, the trail last seen there. It is checked before use, and so never cleared.
    visitors: &'a mut [u16],
}

/// Writes the state map of at least one letter.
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
    let (states, fates) = scratch.split_at_mut(machine.states);
    // The map is written last, so until then it serves as working space.
    let mut trails = Trails { machine, count: 0, origins, states, fates, visitors: map };

    trails.start(image);
    trails.prune();
    while trails.count > 1 && !rest.is_empty() {
        let (stretch, later) = next_stretch(letters.len() - rest.len(), rest);
        trails.advance(stretch);
        trails.prune();
        rest = later;
    }
    if let [last] = trails.live() {
        *last = cpu.run(machine, *last, rest);
    }
    trails.settle(image);

    for (to, &origin) in map.iter_mut().zip(machine.column(machine.class(first))) {
        *to = fates[usize::from(u16::from_le_bytes(origin))];
    }
}

/// Cuts off the letters up to the next look for trails that have met, after `done` letters. Those
/// that have not met early seldom meet later, so it looks less and less often.
#[inline(always)]
pub(super) fn next_stretch(done: usize, rest: &[u8]) -> (&[u8], &[u8]) {
    rest.split_at(done.clamp(1, LONGEST_STRETCH).min(rest.len()))
}

impl Trails<'_> {
    fn live(&mut self) -> &mut [State] {
        &mut self.states[..self.count]
    }

    /// Starts a trail at each state of `image`.
    fn start(&mut self, image: &[Entry]) {
        self.count = image.len();
        for (origin, &state) in self.origins.iter_mut().zip(image) {
            *origin = u16::from_le_bytes(state);
        }
        self.states[..self.count].copy_from_slice(&self.origins[..self.count]);
    }

    fn advance(&mut self, letters: &[u8]) {
        let machine = self.machine;
        if let [letter] = *letters {
            step_each(machine, self.live(), letter);
            return;
        }
        for few in self.live().chunks_mut(ABREAST) {
            // A short last chunk repeats its last trail, so that the loop has one shape.
            let mut held: [State; ABREAST] =
                core::array::from_fn(|index| few[index.min(few.len() - 1)]);
            for &letter in letters {
                step_each(machine, &mut held, letter);
            }
            for (state, end) in few.iter_mut().zip(held) {
                *state = end;
            }
        }
    }

    /// Ends the trails that are in a sink, or where an earlier trail is.
    fn prune(&mut self) {
        let mut kept = 0;
        for trail in 0..self.count {
            let origin = self.origins[trail];
            let state = self.states[trail];
            let visitor = usize::from(self.visitors[usize::from(state)]);
            if visitor < kept && self.states[visitor] == state {
                self.fates[usize::from(origin)] = JOINED | self.origins[visitor];
            } else if self.machine.is_sink(state) {
                self.fates[usize::from(origin)] = state;
            } else {
                self.visitors[usize::from(state)] = kept as u16;
                self.origins[kept] = origin;
                self.states[kept] = state;
                kept += 1;
            }
        }
        self.count = kept;
    }

    /// Makes the fate of each state of `image` the last state of its trail.
    fn settle(self, image: &[Entry]) {
        for (&origin, &state) in self.origins.iter().zip(&self.states[..self.count]) {
            self.fates[usize::from(origin)] = state;
        }
        for origin in image.iter().map(|&origin| usize::from(u16::from_le_bytes(origin))) {
            if self.fates[origin] & JOINED != 0 {
                self.fates[origin] = self.fates[usize::from(self.fates[origin] & !JOINED)];
            }
        }
    }
}

#[inline(always)]
fn step_each(machine: &Machine, states: &mut [State], letter: u8) {
    let column = machine.column(machine.class(letter));
    for state in states {
        *state = entry(column, *state);
    }
}
