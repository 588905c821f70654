//! What `machine!` declares.

use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use alloc::{format, vec};

use ooo_analysis::{Arms, Options, SYMBOL_LIMIT, Source};

use super::compiled::Compiled;
use super::methods::{Facts, Named, analyse, analysed, declared, shared_options};
use super::symbols::{Symbols, collect_names};
use crate::base::BuildError;
use crate::declaration::IsMachine;

/// Gives the final state of a state machine, as [`machine!`](crate::machine!) does. Events and
/// states are numbers. An event that the table lacks is
/// [`Error::NotInAlphabet`](crate::Error::NotInAlphabet).
#[derive(Clone)]
pub struct Machine {
    compiled: Compiled,
    facts: Arc<Facts>,
    /// As they were declared. The tables know only the states that some word reaches.
    rows: Arc<[Vec<u8>]>,
}

impl Machine {
    /// Analyses a table with a row for each state, which says where each event leads. State 0 is
    /// the start.
    ///
    /// ```
    /// use ooo_runtime::Evaluator;
    /// use ooo_runtime::dynamic::Machine;
    ///
    /// // The first event decides between states 1 and 2.
    /// let mut job = Machine::new(&[[1, 2], [1, 1], [2, 2]])?.evaluator(3)?;
    /// job.push_slice(1, &[0, 0])?;
    /// job.push(0, 1)?;
    /// assert_eq!(job.finish()?, 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// No states or events, or over 256; rows of different lengths; and a state that has no row.
    pub fn new(rows: &[impl AsRef<[u8]>]) -> Result<Self, BuildError> {
        Self::builder().build(rows)
    }

    /// The macro's options, the names, and the steps to count.
    ///
    /// ```
    /// use ooo_runtime::Evaluator;
    /// use ooo_runtime::dynamic::Machine;
    ///
    /// let door = Machine::builder()
    ///     .states(["Shut", "Open"])
    ///     .events(["Push", "Pull"])
    ///     .count([(0, 0)])
    ///     .build(&[[1, 0], [1, 0]])?;
    /// let mut events = door.stream();
    /// events.push_slice(2, &[1, 0])?;
    /// events.push_slice(0, &[0, 0])?;
    /// assert_eq!(events.try_count()?, 2); // it was opened twice
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn builder() -> MachineBuilder {
        MachineBuilder { options: Options::default(), states: None, events: None, counted: None }
    }

    /// Where one event leads from `state`, or `None` if the table lacks either.
    pub fn step(&self, state: u8, event: u8) -> Option<u8> {
        self.rows.get(usize::from(state))?.get(usize::from(event)).copied()
    }
}

analysed!(Machine);
declared!(Machine, u8);

impl IsMachine for Machine {}

/// The options of a [`Machine`], from [`Machine::builder`].
#[derive(Clone, Debug)]
#[must_use]
pub struct MachineBuilder {
    options: Options,
    states: Option<Vec<String>>,
    events: Option<Vec<String>>,
    counted: Option<Vec<(u8, u8)>>,
}

impl MachineBuilder {
    /// Names the states, in the order of the rows. Reports use the names, and a snapshot is refused
    /// where the same names stand for other states.
    pub fn states(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.states = Some(collect_names(names));
        self
    }

    /// Names the events in the same way, in the order of the columns. Where there are 256 without
    /// names, they are bytes.
    pub fn events(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.events = Some(collect_names(names));
        self
    }

    /// The pairs of a state and an event that streams and parts [count](crate::Stream::try_count).
    pub fn count(mut self, pairs: impl IntoIterator<Item = (u8, u8)>) -> Self {
        self.counted = Some(pairs.into_iter().collect());
        self
    }

    /// Analyses a table.
    ///
    /// # Errors
    ///
    /// As for [`Machine::new`]; names or pairs that do not fit the table; and an option that cannot
    /// be met.
    pub fn build(&self, rows: &[impl AsRef<[u8]>]) -> Result<Machine, BuildError> {
        let states = Symbols::new("state", rows.len(), self.states.as_deref())?;
        let events = Symbols::new("event", rows[0].as_ref().len(), self.events.as_deref())?;
        states.check_rows(rows, "state", &events)?;
        let rows: Arc<[Vec<u8>]> = rows.iter().map(|row| row.as_ref().to_vec()).collect();

        let named = Named { letters: self.events.is_some(), answers: self.states.is_some() };
        let are_bytes = !named.letters && events.count() == SYMBOL_LIMIT;
        let arms = Arms {
            counted: self.counted_steps(&states, &events)?,
            rows: rows.iter().map(|row| row.iter().map(|&to| to.into()).collect()).collect(),
            states: states.names,
            events: if are_bytes { None } else { Some(events.names) },
        };
        let (compiled, facts) = analyse(Source::from_arms(arms), self.options, named)?;
        Ok(Machine { compiled, facts, rows })
    }

    fn counted_steps(
        &self,
        states: &Symbols,
        events: &Symbols,
    ) -> Result<Option<Vec<Vec<bool>>>, BuildError> {
        let Some(pairs) = &self.counted else { return Ok(None) };
        let mut counted = vec![vec![false; events.count()]; states.count()];
        for &(state, event) in pairs {
            let place = || format!("the counted pair ({state}, {event})");
            states.check(state, place)?;
            events.check(event, place)?;
            counted[usize::from(state)][usize::from(event)] = true;
        }
        Ok(Some(counted))
    }
}

shared_options!(MachineBuilder);
