//! The shortest word that leads two states, side by side, to where they are wanted.

use crate::budget::{Budget, Exhausted};
use crate::interner::Interner;
use crate::machine::{Class, Machine, State};

/// The steps that looking up a pair takes.
const VISIT_COST: usize = 48;

/// The steps that starting a walk takes.
const START_COST: usize = 200;

/// A breadth-first walk over pairs of states, which remembers how it came to each.
pub(super) struct Routes<'a> {
    machine: &'a Machine,
    /// The component of each state, if the walk is to leave none.
    component_of: Option<&'a [State]>,
    /// Only words of a multiple of this length count.
    stride: u16,
    /// Two states, and the length of the word so far modulo the stride.
    found: Interner<u16>,
    came_by: Vec<Arrival>,
    /// How many of those found have had their successors added.
    done: usize,
}

#[derive(Clone, Copy)]
enum Arrival {
    /// As a start, on behalf of this state.
    Start(State),
    Letter {
        from: usize,
        class: Class,
    },
}

/// A pair that the walk has come to.
#[derive(Clone, Copy)]
pub(super) struct Stop {
    pub(super) states: [State; 2],
    index: usize,
}

impl<'a> Routes<'a> {
    pub(super) fn new(
        machine: &'a Machine,
        component_of: Option<&'a [State]>,
        stride: u16,
        budget: &mut Budget,
    ) -> Result<Self, Exhausted> {
        budget.spend(START_COST)?;
        let found = Interner::new();
        Ok(Self { machine, component_of, stride, found, came_by: Vec::new(), done: 0 })
    }

    /// Starts from `states` too, if they lie in the component of `origin`.
    pub(super) fn start(&mut self, origin: State, states: [State; 2]) {
        self.add(origin, states, 0, Arrival::Start(origin));
    }

    /// The next pair, nearest first.
    pub(super) fn next(&mut self, budget: &mut Budget) -> Result<Option<Stop>, Exhausted> {
        while self.done < self.found.len() {
            let index = self.done;
            self.done += 1;
            budget.spend(VISIT_COST * self.machine.class_count())?;
            let row = self.found.row(index);
            let states = [State(row[0]), State(row[1])];
            let phase = row[2];
            for class in self.machine.classes() {
                let next =
                    [self.machine.next(states[0], class), self.machine.next(states[1], class)];
                let arrival = Arrival::Letter { from: index, class };
                self.add(states[0], next, (phase + 1) % self.stride, arrival);
            }
            if phase == 0 {
                return Ok(Some(Stop { states, index }));
            }
        }
        Ok(None)
    }

    /// The origin of the start that leads to `stop`, and the word with which it does.
    pub(super) fn route_to(&self, stop: Stop) -> (State, Vec<Class>) {
        let mut word = Vec::new();
        let mut index = stop.index;
        loop {
            match self.came_by[index] {
                Arrival::Start(origin) => {
                    word.reverse();
                    return (origin, word);
                }
                Arrival::Letter { from, class } => {
                    word.push(class);
                    index = from;
                }
            }
        }
    }

    /// The shortest word that leads from `states` to a pair that is wanted.
    pub(super) fn shortest(
        mut self,
        states: [State; 2],
        is_wanted: impl Fn([State; 2]) -> bool,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Class>>, Exhausted> {
        self.start(states[0], states);
        while let Some(stop) = self.next(budget)? {
            if is_wanted(stop.states) {
                return Ok(Some(self.route_to(stop).1));
            }
        }
        Ok(None)
    }

    fn add(&mut self, before: State, [left, right]: [State; 2], phase: u16, arrival: Arrival) {
        if let Some(component_of) = self.component_of {
            let component = component_of[before.index()].0;
            if component_of[left.index()].0 != component
                || component_of[right.index()].0 != component
            {
                return;
            }
        }
        if self.found.intern(&[left.0, right.0, phase]) == self.came_by.len() {
            self.came_by.push(arrival);
        }
    }
}
