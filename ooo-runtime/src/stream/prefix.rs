//! What is known of the piece at offset 0, and starting from one that is known otherwise.

use super::{Capacity, Stream};
use crate::base::Error;
use crate::declaration::symbol::Answer;
use crate::declaration::{
    AnyDeclaration, HasCount, HasLocate, IsMachine, View, answer, decided_at,
};
use crate::machine::{Front, START, Trail, Weighted};

impl<D: AnyDeclaration, C: Capacity> Stream<D, C> {
    /// The length of the *prefix*, which is the piece at offset 0, and its answer as a whole word.
    ///
    /// ```
    /// use ooo_runtime::{Error, Evaluator, language};
    ///
    /// let mut flow = language!("(ab)*").stream::<4>();
    /// flow.push_slice(6, b"ab")?;
    /// flow.push_slice(0, b"aba")?;
    /// assert_eq!(flow.prefix()?, (3, false));
    /// flow.push_slice(3, b"bab")?;
    /// assert_eq!(flow.prefix()?, (8, true));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Empty`].
    pub fn prefix(&self) -> Result<(u64, D::Answer), Error> {
        Ok((self.pieces.tally().front, answer(&self.view, self.front.trail().state)?))
    }

    /// The length of the shortest prefix after which no letters can change the answer, once that
    /// much has come without a gap. The declaration must have `locate`.
    ///
    /// A validator's first bad letter is at one less. For a search it is the end of the first match,
    /// or one more if that needs the next byte, as `key\b` does. It stays `None` where only the
    /// word's end decides, as for `key$` or a character that is cut off.
    ///
    /// ```
    /// use ooo_runtime::{Error, Evaluator, language};
    ///
    /// let mut text = language!("(?s).*", locate).stream::<4>();
    /// text.push_slice(3, b"\xe9 noir")?;
    /// assert_eq!(text.decided_at(), None);
    /// text.push_slice(0, b"caf")?;
    /// assert_eq!(text.decided_at(), Some(5)); // no character goes on with a space
    /// # Ok::<(), Error>(())
    /// ```
    pub fn decided_at(&self) -> Option<u64>
    where
        D: HasLocate,
    {
        decided_at(&self.view, self.front.trail())
    }

    /// In a `language!` with `count`, how many non-empty prefixes of the [prefix](Self::prefix)
    /// match. In a `machine!`, how often the prefix took an arm that has `#[count]`.
    ///
    /// ```
    /// use ooo_runtime::{Error, Evaluator, language};
    ///
    /// let mut text = language!("(?s).*", count).stream::<4>();
    /// text.push_slice(4, b"\xa9!")?;
    /// text.push_slice(0, b"caf\xc3")?;
    /// assert_eq!(text.count(), 5); // the characters of "café!"
    /// # Ok::<(), Error>(())
    /// ```
    pub fn count(&self) -> u64
    where
        D: HasCount,
    {
        self.front.trail().count
    }

    /// Takes the first `position` events of a `machine!` as received, and as having led to `state`
    /// and `count`. If no event leaves that state, [`decided_at`](Self::decided_at) is `position`.
    /// The count is ignored if nothing is counted, and otherwise stops at `u64::MAX`.
    ///
    /// ```
    /// use ooo_runtime::{Error, Evaluator, machine};
    ///
    /// machine! {
    ///     struct Door;
    ///     enum State { Shut, Open }
    ///     enum Event { Push, Pull }
    ///     match {
    ///         #[count]
    ///         (Shut, Push) => Open,
    ///         (_, Pull) => Shut,
    ///         (state, _) => state,
    ///     }
    /// }
    ///
    /// let mut door = Door::stream::<4>();
    /// door.start_at(1000, State::Open, 70)?;
    /// door.push_slice(1000, &[Event::Pull, Event::Push])?;
    /// assert_eq!((door.prefix()?, door.count()), ((1002, State::Open), 71));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Start`] if events have come already, if no word reaches the state, or if `position`
    /// is 0 with another state than the start or with a count. [`Error::OutOfRange`] and
    /// [`Error::TooLong`], as for so many events.
    pub fn start_at(&mut self, position: u64, state: D::Answer, count: u64) -> Result<(), Error>
    where
        D: IsMachine,
    {
        let refusal = |reason| Error::Start { reason };
        if self.pieces.data_end() > 0 {
            return Err(refusal("it has received events already"));
        }
        let state = self
            .view
            .machine()
            .state_with(state.number())
            .ok_or(refusal("no word reaches that state"))?;
        let count = if self.view.weighted().is_some_and(Weighted::counts) { count } else { 0 };
        if position == 0 && (state != START || count > 0) {
            return Err(refusal("at position 0, the state is the start and the count is 0"));
        }
        let received = self.pieces.check_chunk(0, position, self.view.max_len())?;
        if !received.is_empty() {
            let arrival = self.pieces.prepare_chunk(&received)?;
            self.pieces.commit(arrival);
            self.front = Front::of(Trail { state, undecided: position, count });
        }
        Ok(())
    }
}
