//! The machine that reads words from their end.

use crate::budget::{Budget, Exhausted};
use crate::interner::Interner;
use crate::machine::{Answer, Class, Draft, Machine, State};

/// The steps that a transition takes to find and to minimise: for each of the old machine's
/// states, and once.
const PER_STATE: usize = 6;
const PER_TRANSITION: usize = 256;

/// The machine that gives each reversed word the answer that `machine` gives the word. It has the
/// same classes. Each of its states is what the suffix read so far answers from each old state.
pub(crate) fn reverse(machine: &Machine, budget: &mut Budget) -> Result<Machine, Exhausted> {
    let row_cost = (PER_STATE * machine.state_count() + PER_TRANSITION) * machine.class_count();
    let mut suffixes = Interner::new();
    let mut longer: Vec<u16> = machine.states().map(|state| machine.answer(state).0).collect();
    suffixes.intern(&longer);

    let mut rows = Vec::new();
    let mut answers = Vec::new();
    while rows.len() < suffixes.len() {
        budget.spend(row_cost)?;
        let suffix = suffixes.row(rows.len()).to_vec();
        let mut row = Vec::new();
        for class in machine.classes() {
            for state in machine.states() {
                longer[state.index()] = suffix[machine.next(state, class).index()];
            }
            row.push(u16::try_from(suffixes.intern(&longer)).map_err(|_| Exhausted)?);
        }
        rows.push(row);
        answers.push(Answer(suffix[State::START.index()]));
    }
    let column_of = (0..=u8::MAX).map(|letter| machine.class_of(letter).map(Class::index));
    Ok(Machine::new(&Draft { column_of: column_of.collect(), rows, answers, start: 0 }))
}
