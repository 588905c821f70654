//! Which states a set of suffixes tells apart.

use crate::budget::{Budget, Exhausted};
use crate::interner::Interner;
use crate::machine::{Class, Machine, State};

/// A number for each state, equal for states that look alike. Numbers appear in ascending order,
/// so equal views compare equal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct View(Vec<u16>);

impl View {
    /// All states differ: what suffixes of any length see of a minimal machine.
    pub(crate) fn of_states(machine: &Machine) -> Self {
        Self(machine.states().map(|state| state.0).collect())
    }

    /// What the empty suffix sees.
    pub(crate) fn of_answers(machine: &Machine) -> Self {
        Self::by(machine, |state, key| key.push(machine.answer(state).0))
    }

    #[inline(always)]
    pub(crate) fn of(&self, state: State) -> u16 {
        self.0[state.index()]
    }

    /// What is seen by any one letter and then this view's suffixes.
    pub(crate) fn before_letter(
        &self,
        machine: &Machine,
        budget: &mut Budget,
    ) -> Result<Self, Exhausted> {
        budget.spend(cost(machine))?;
        Ok(Self::by(machine, |state, key| self.push_row(machine, state, key)))
    }

    /// What is seen by any word, then `letter`, and then this view's suffixes: Moore's refinement.
    pub(crate) fn before_copy(
        &self,
        machine: &Machine,
        letter: Class,
        budget: &mut Budget,
    ) -> Result<Self, Exhausted> {
        let mut view =
            Self::by(machine, |state, key| key.push(self.of(machine.next(state, letter))));
        loop {
            budget.spend(cost(machine))?;
            let finer = Self::by(machine, |state, key| {
                key.push(view.of(state));
                view.push_row(machine, state, key);
            });
            if finer == view {
                return Ok(view);
            }
            view = finer;
        }
    }

    fn push_row(&self, machine: &Machine, state: State, key: &mut Vec<u16>) {
        key.extend(machine.row(state).iter().map(|&target| self.of(target)));
    }

    fn by(machine: &Machine, describe: impl Fn(State, &mut Vec<u16>)) -> Self {
        let mut keys = Interner::new();
        let mut key = Vec::new();
        let mut numbers = Vec::with_capacity(machine.state_count());
        for state in machine.states() {
            key.clear();
            describe(state, &mut key);
            numbers.push(keys.intern(&key) as u16);
        }
        Self(numbers)
    }
}

/// The steps that making one view takes.
fn cost(machine: &Machine) -> usize {
    const PER_TRANSITION: usize = 2;
    const PER_STATE: usize = 48;
    machine.state_count() * (PER_TRANSITION * machine.class_count() + PER_STATE)
}
