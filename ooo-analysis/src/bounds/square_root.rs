//! Searches a machine, and then the machine of the reversed words, for a [`Reduction`].
//!
//! Short words are tried as `u` and `v`, and the other words come from walks over pairs of states.
//! Since `y` leads back to q, everything up to `e` happens in the component of q.

use super::reduction::Reduction;
use super::routes::Routes;
use crate::budget::{Budget, Exhausted};
use crate::graph::{Components, idempotent_exponent};
use crate::interner::Interner;
use crate::machine::{Class, Machine, State};
use crate::reverse::reverse;

/// The budget of each direction. The second also pays for reversing the machine.
const STEPS: u64 = 3_000_000;

/// The most letters of `u` and `v`.
const LONGEST_WORD: u16 = 4;

/// The most letters of `e` and `f`, which the report spells out.
const LONGEST_POWER: u64 = 1 << 10;

/// The steps that finding the components takes, for each transition.
const COMPONENT_COST: usize = 32;

/// The steps that one pass over a state map takes, for each state.
const MAP_COST: usize = 8;

/// Words that prove Ω(√n), if the search finds them.
pub fn square_root(machine: &Machine) -> Option<Reduction> {
    if let Ok(Some(reduction)) = search(machine, &mut Budget::new(STEPS)) {
        return Some(reduction);
    }
    let budget = &mut Budget::new(STEPS);
    let reduction = search(&reverse(machine, budget).ok()?, budget).ok()??;
    Some(Reduction { is_reversed: true, ..reduction })
}

fn search(machine: &Machine, budget: &mut Budget) -> Result<Option<Reduction>, Exhausted> {
    budget.spend(COMPONENT_COST * machine.state_count() * machine.class_count())?;
    let component_of = &Components::of(machine).root_of;
    let mut search = Search { machine, component_of, budget, tried: Interner::new() };
    let mut words = vec![Vec::new()];
    for _ in 0..LONGEST_WORD {
        words = search.lengthen(&words)?;
        let mut fillers = Vec::new();
        for word in &words {
            fillers.extend(search.filler(word)?);
        }
        for v in &fillers {
            for u in &fillers {
                if let Some(reduction) = search.with(u, v)? {
                    return Ok(Some(reduction));
                }
            }
        }
    }
    Ok(None)
}

/// A word that may serve as `u` or `v`.
struct Filler<'a> {
    word: &'a [Class],
    /// Where it leads from each state.
    once: Vec<u16>,
    exponent: usize,
    /// Where its idempotent power does.
    power: Vec<u16>,
}

impl Filler<'_> {
    fn after_once(&self, state: State) -> State {
        State(self.once[state.index()])
    }

    fn after_power(&self, state: State) -> State {
        State(self.power[state.index()])
    }
}

struct Search<'a> {
    machine: &'a Machine,
    component_of: &'a [State],
    budget: &'a mut Budget,
    /// The pairs for which a `y` has been sought. Whether there is one depends on the pair alone.
    tried: Interner<u16>,
}

impl<'a> Search<'a> {
    /// Each word with each letter after it.
    fn lengthen(&mut self, words: &[Vec<Class>]) -> Result<Vec<Vec<Class>>, Exhausted> {
        const WORD_COST: usize = 64;
        self.budget.spend(WORD_COST * words.len() * self.machine.class_count())?;
        let mut longer = Vec::new();
        for word in words {
            for class in self.machine.classes() {
                longer.push([word.as_slice(), &[class]].concat());
            }
        }
        Ok(longer)
    }

    /// `None` if the word's power is too long, or leads all states to one and so holds no bit.
    fn filler<'w>(&mut self, word: &'w [Class]) -> Result<Option<Filler<'w>>, Exhausted> {
        let machine = self.machine;
        let pass = MAP_COST * machine.state_count();
        self.budget.spend(pass * (word.len() + 2))?;
        let once: Vec<_> =
            machine.states().map(|state| machine.run(state, word.iter().copied()).0).collect();
        let exponent = idempotent_exponent(&once);
        if exponent > LONGEST_POWER / word.len() as u64 {
            return Ok(None);
        }
        let exponent = exponent as usize;
        self.budget.spend(pass * 2 * (exponent.ilog2() as usize + 1))?;
        let power = power_of(&once, exponent);
        if power.iter().all(|&state| state == power[0]) {
            return Ok(None);
        }
        Ok(Some(Filler { word, once, exponent, power }))
    }

    /// Tries every q at once, with the shortest `g` first.
    fn with(&mut self, u: &Filler, v: &Filler) -> Result<Option<Reduction>, Exhausted> {
        let machine = self.machine;
        self.budget.spend(MAP_COST * machine.state_count())?;
        if u.once == v.once {
            return Ok(None);
        }
        let mut gaps = self.within_components(u.word.len() as u16)?;
        for q in machine.states() {
            gaps.start(q, [u.after_once(q), v.after_once(q)]);
        }
        while let Some(stop) = gaps.next(self.budget)? {
            let [left, right] = stop.states;
            let held = [v.after_power(v.after_once(left)), v.after_power(u.after_once(right))];
            let shown = [u.after_power(held[0]), u.after_power(held[1])];
            if shown[0] == shown[1] || !self.is_worth_trying(left, held) {
                continue;
            }
            let (q, g) = gaps.route_to(stop);
            let is_back = |states| states == [q; 2];
            let Some(y) = self.within_components(1)?.shortest(held, is_back, self.budget)? else {
                continue;
            };
            let is_told = |[left, right]: [State; 2]| machine.answer(left) != machine.answer(right);
            let lead = self.anywhere()?.shortest([State::START; 2], is_back, self.budget)?;
            let suffix = self.anywhere()?.shortest(shown, is_told, self.budget)?;
            return Ok(lead.zip(suffix).map(|(lead, suffix)| Reduction {
                lead,
                u: u.word.to_vec(),
                v: v.word.to_vec(),
                g,
                y,
                e: u.word.repeat(u.exponent),
                f: v.word.repeat(v.exponent),
                suffix,
                is_reversed: false,
            }));
        }
        Ok(None)
    }

    /// Whether both `states` are in the component of `member`, and come for the first time.
    fn is_worth_trying(&mut self, member: State, states: [State; 2]) -> bool {
        let component = self.component_of[member.index()];
        if states.iter().any(|state| self.component_of[state.index()] != component) {
            return false;
        }
        let known = self.tried.len();
        self.tried.intern(&[states[0].0, states[1].0]) == known
    }

    fn within_components(&mut self, stride: u16) -> Result<Routes<'a>, Exhausted> {
        Routes::new(self.machine, Some(self.component_of), stride, self.budget)
    }

    fn anywhere(&mut self) -> Result<Routes<'a>, Exhausted> {
        Routes::new(self.machine, None, 1, self.budget)
    }
}

/// A state map applied a positive number of times, by squaring.
fn power_of(map: &[u16], exponent: usize) -> Vec<u16> {
    let then = |first: &[u16], second: &[u16]| -> Vec<u16> {
        first.iter().map(|&state| second[usize::from(state)]).collect()
    };
    let mut power = map.to_vec();
    for bit in (0..exponent.ilog2()).rev() {
        power = then(&power, &power);
        if exponent >> bit & 1 == 1 {
            power = then(&power, map);
        }
    }
    power
}
