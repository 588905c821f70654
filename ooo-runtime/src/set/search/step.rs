//! What each step does to a subset, worked out on the nondeterministic automaton.

use alloc::vec::Vec;

use rustc_hash::FxHashMap;

use super::engine::Engine;
use super::groups::Group;
use super::subset::{Draft, Mode, Subset};
use crate::set::automaton::{Kind, Look, Pattern, Side, State, Walker};
use crate::set::packed::sort_and_dedup;

#[derive(Clone, Copy)]
pub(super) enum Step {
    Read(u8),
    /// Finds what matches here if the word ends, or else whatever byte comes next.
    Conclude {
        is_the_end: bool,
    },
    /// Adds one thread.
    Add(State),
    Begin(Group),
    /// Takes out the threads that have not passed their cuts.
    DropLeads,
    /// Keeps threads moving from here on, except in the rests that match.
    StopResting,
    /// Starts no more attempts, and lets threads rest.
    Settle,
}

/// What lies ahead of a position.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Ahead {
    side: Side,
    byte: Option<u8>,
}

/// Where threads go from a position, and what matches there.
#[derive(Default)]
struct Outcome {
    threads: Vec<State>,
    matched: Vec<Pattern>,
}

pub(super) struct Stepper {
    walker: Walker,
    /// What the attempts of a group do at their first position. Working that out visits every
    /// pattern, and most subsets have it in common.
    first_steps: FxHashMap<(usize, Side, Ahead), Outcome>,
    first_step_bytes: usize,
}

impl Stepper {
    pub(super) fn new(engine: &Engine) -> Self {
        let walker = Walker::new(&engine.automaton);
        Self { walker, first_steps: FxHashMap::default(), first_step_bytes: 0 }
    }

    /// The size of what it has remembered.
    pub(super) fn bytes(&self) -> usize {
        self.first_step_bytes
    }

    pub(super) fn forget(&mut self) {
        self.first_steps = FxHashMap::default();
        self.first_step_bytes = 0;
    }

    pub(super) fn step(&mut self, engine: &Engine, from: Subset, step: Step, draft: &mut Draft) {
        match step {
            Step::Read(byte) => {
                let side = engine.alphabet.side(byte);
                draft.begin(side, from.mode.after_a_byte());
                self.advance(engine, from, Ahead { side, byte: Some(byte) }, draft);
                take_out_resting(engine, draft);
            }
            Step::Conclude { is_the_end } => {
                draft.begin(Side::Other, Mode::default());
                // An empty match at 0 waits for the first byte, or for the length.
                if is_the_end || from.last != Side::Edge {
                    let side = if is_the_end { Side::Edge } else { Side::Unknown };
                    let from = Subset { mode: from.mode.with_boundaries(), ..from };
                    self.advance(engine, from, Ahead { side, byte: None }, draft);
                }
            }
            Step::Add(state) => {
                copy_threads(from, from.mode, draft);
                if let Err(place) = draft.threads.binary_search(&state) {
                    draft.threads.insert(place, state);
                }
            }
            Step::Begin(group) => copy_threads(from, from.mode.with(group), draft),
            Step::DropLeads => {
                copy_threads(from, from.mode, draft);
                draft.threads.retain(|&state| !engine.starts.is_in_a_lead(state));
            }
            Step::StopResting => {
                copy_threads(from, from.mode, draft);
                draft.mode.is_restless = true;
            }
            Step::Settle => {
                copy_threads(from, Mode::default(), draft);
                take_out_resting(engine, draft);
            }
        }
    }

    /// Moves the threads of `from`, and the attempts that start there, past what is ahead.
    fn advance(&mut self, engine: &Engine, from: Subset, ahead: Ahead, draft: &mut Draft) {
        let position = Position { engine, last: from.last, ahead };
        position.pass(&mut self.walker, from.threads, &mut draft.threads, &mut draft.matched);
        for group in from.mode.groups() {
            let first = self.first_steps.entry((group.0, from.last, ahead)).or_insert_with(|| {
                let mut first = Outcome::default();
                let starts = engine.starts.groups.members(group);
                position.pass(&mut self.walker, starts, &mut first.threads, &mut first.matched);
                sort_and_dedup(&mut first.threads);
                self.first_step_bytes += 2 * size_of::<Outcome>()
                    + size_of::<State>() * (first.threads.capacity() + first.matched.capacity());
                first
            });
            draft.threads.extend(&first.threads);
            draft.matched.extend(&first.matched);
        }
        // An empty match belongs to the byte before it.
        if from.last == Side::Unknown {
            draft.matched.clear();
        }
        sort_and_dedup(&mut draft.threads);
        sort_and_dedup(&mut draft.matched);
    }
}

#[derive(Clone, Copy)]
struct Position<'a> {
    engine: &'a Engine,
    last: Side,
    ahead: Ahead,
}

impl Position<'_> {
    fn pass(
        self,
        walker: &mut Walker,
        from: &[State],
        to: &mut Vec<State>,
        matched: &mut Vec<Pattern>,
    ) {
        let automaton = &self.engine.automaton;
        let is_open = |look: Look| look.holds(self.last, self.ahead.side);
        walker.close(automaton, from, is_open, |state, kind| {
            match (kind, self.ahead.byte) {
                (Kind::Accept, _) => matched.push(automaton.pattern_of(state)),
                (Kind::Read, Some(byte)) => {
                    for &read in automaton.moves(state) {
                        if automaton.bytes(read).contains(byte) {
                            to.push(read.to);
                        }
                    }
                }
                _ => {}
            }
            true
        });
    }
}

fn copy_threads(from: Subset, mode: Mode, draft: &mut Draft) {
    draft.begin(from.last, mode);
    draft.threads.extend(from.threads);
}

fn take_out_resting(engine: &Engine, draft: &mut Draft) {
    let may_rest = |&rest: &u32| !draft.mode.is_restless || engine.rests.matching.has(rest);
    draft.threads.retain(|&state| {
        let rest = engine.rests.number(state).filter(may_rest);
        draft.rested.extend(rest);
        rest.is_none()
    });
}
