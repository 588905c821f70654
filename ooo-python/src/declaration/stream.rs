//! `ooo.Stream`.

use std::ops::Range;

use ooo_runtime::dynamic::{Language, Machine, Semigroup};
use ooo_runtime::{Error, Evaluator as _, Growing};
use pyo3::prelude::*;

use super::alphabet::Alphabet;
use super::kind::{Kind, both, each};
use super::methods::{answer_methods, placing_methods, prefix_methods};
use super::part::Part;
use crate::base::errors::Start;
use crate::base::methods::{Weigh, object_methods, piece_methods, snapshot_methods};
use crate::base::{Chunk, Guarded, Origin, Position, Work};

type StreamOf<D> = ooo_runtime::Stream<D, Growing>;
type AnyStream = Kind<StreamOf<Language>, StreamOf<Machine>, StreamOf<Semigroup>>;

/// About what a piece's product takes.
const PIECE_BYTES: usize = 128;

/// One input, from a declaration's `stream()`. Chunks may come in any order, repeat and overlap, and
/// the length may come late or never. The first copy of a position wins. It keeps one product for
/// each piece, and none of the input. A call that fails changes nothing.
#[pyclass(frozen, module = "ooo")]
pub struct Stream {
    pub(super) inner: Guarded<AnyStream>,
    pub(super) origin: Origin,
    pub(super) alphabet: Py<Alphabet>,
}

impl Weigh for AnyStream {
    fn weight(&self) -> usize {
        each!(self, |stream| stream.gaps().count()) * PIECE_BYTES
    }
}

// What `piece_methods!` calls.
impl AnyStream {
    fn set_len(&mut self, len: u64) -> Result<(), Error> {
        each!(self, |stream| stream.set_len(len))
    }

    fn gaps(&self) -> Box<dyn Iterator<Item = Range<u64>> + '_> {
        each!(self, |stream| Box::new(stream.gaps()))
    }

    fn repeated(&self) -> u64 {
        each!(self, |stream| stream.repeated())
    }
}

object_methods!(Stream, alphabet);
snapshot_methods!(Stream);
piece_methods!(Stream);
answer_methods!(Stream, AnyStream);
placing_methods!(Stream);
prefix_methods!(Stream, AnyStream);

#[pymethods]
impl Stream {
    /// Places a part at `offset`.
    fn push_part(&self, py: Python, offset: Position, part: &Part) -> PyResult<()> {
        self.join(py, part.fields(), |stream, part| {
            both!(stream, part, |stream, part| stream.push_part(offset.0, part))
        })
    }

    /// The answer, if nothing that is still to come can change it, and otherwise `None`.
    fn decided(&self, py: Python) -> PyResult<Option<Py<PyAny>>> {
        let answer =
            self.inner.quick(py, |inner| each!(inner, |x| x.decided().map(usize::from)))?;
        answer.map(|answer| self.origin.key(py, answer)).transpose()
    }

    /// The length of the piece at offset 0, and its answer as a whole input.
    fn prefix(&self, py: Python) -> PyResult<(u64, Py<PyAny>)> {
        let result = self.inner.quick(py, |inner| {
            each!(inner, |stream| stream.prefix().map(|(len, answer)| (len, usize::from(answer))))
        })?;
        let (len, answer) = self.origin.check(py, result)?;
        Ok((len, self.origin.key(py, answer)?))
    }

    /// For a machine's stream that has no events yet. Takes the first `position` events as received,
    /// and as having led to `state` and `count`.
    #[pyo3(
        signature = (position, state, count = Position(0)),
        text_signature = "($self, position, state, count=0)"
    )]
    fn start_at(
        &self,
        py: Python,
        position: Position,
        state: &Bound<PyAny>,
        count: Position,
    ) -> PyResult<()> {
        let refuse =
            |reason: &str| Start::new_err(format!("the stream cannot start there: {reason}"));
        let number = self.origin.keys(py).index(state).ok().and_then(|n| u8::try_from(n).ok());
        let number =
            number.ok_or_else(|| refuse(&format!("{state:?} is not one of its states")))?;
        let result = self.inner.quick(py, |inner| match inner {
            Kind::Machine(stream) => Some(stream.start_at(position.0, number, count.0)),
            _ => None,
        })?;
        self.origin.check(py, result.ok_or_else(|| refuse("only a machine has states"))?)
    }
}
