//! `ooo.Evaluator`.

use ooo_runtime::dynamic::{Language, Machine, Semigroup, Summary};
use ooo_runtime::{Error, Evaluator as _};
use pyo3::intern;
use pyo3::prelude::*;

use super::alphabet::Alphabet;
use super::integers::Integers;
use super::kind::{Kind, both, each};
use super::methods::{answer_methods, placing_methods};
use crate::base::errors::{LengthMismatch, exception};
use crate::base::methods::{Weigh, object_methods};
use crate::base::{Guarded, Origin, Position, Work};

type AnyEvaluator = Kind<Summary<Language>, Summary<Machine>, Summary<Semigroup>>;

/// One input of known length, from a declaration's `evaluator(length)`. Each position must come
/// exactly once, in any order. Its memory follows the declaration's `regime`, however many gaps
/// there are. A repeat raises `Duplicate`, though perhaps only at `finish`.
#[pyclass(frozen, module = "ooo")]
pub struct Evaluator {
    pub(super) inner: Guarded<AnyEvaluator>,
    pub(super) origin: Origin,
    pub(super) alphabet: Py<Alphabet>,
}

/// It does not tell its size, which may be gigabytes.
impl Weigh for AnyEvaluator {
    fn weight(&self) -> usize {
        usize::MAX
    }
}

object_methods!(Evaluator, alphabet);
answer_methods!(Evaluator, AnyEvaluator);
placing_methods!(Evaluator);

#[pymethods]
impl Evaluator {
    /// Takes `letters[i]` at `positions[i]`, for each i in turn. Both are arrays or lists. Where
    /// the events or elements are not integers, an array may hold their numbers.
    ///
    /// After an `ooo.Error`, the first `error.taken` letters have been taken, and no others. After
    /// any other exception, none have.
    fn push_many(
        &self,
        py: Python,
        positions: &Bound<PyAny>,
        letters: &Bound<PyAny>,
    ) -> PyResult<()> {
        let positions = read_positions(positions)?;
        let numbers = &*self.alphabet.get().read_array(letters)?;
        if positions.len() != numbers.len() {
            let (positions, letters) = (positions.len(), numbers.len());
            let message = format!("there are {positions} positions for {letters} letters");
            return Err(LengthMismatch::new_err(message));
        }
        let work = Work::reading(size_of_val(&*positions));
        let result = self.inner.run(py, work, |inner| {
            for (index, (&position, &number)) in positions.iter().zip(numbers).enumerate() {
                each!(&mut *inner, |inner| inner.push(position, number)).map_err(|e| (index, e))?;
            }
            Ok(())
        })?;
        let Err((taken, error)) = result else { return Ok(()) };
        let error = exception(error);
        error.value(py).setattr(intern!(py, "taken"), taken)?;
        Err(error)
    }

    /// Starts a new input, in the same memory if that is large enough.
    fn reset(&self, py: Python, length: Position) -> PyResult<()> {
        let reset = |inner: &mut AnyEvaluator| each!(inner, |inner| inner.reset(length.0));
        self.origin.check(py, self.inner.run(py, Work::reading(length.0), reset)?)
    }

    /// A snapshot for `evaluator_from_bytes`, in the format that Rust reads and writes. Like a
    /// pickle, it needs a declaration that names its `strategy`.
    fn to_bytes(&self, py: Python) -> PyResult<Vec<u8>> {
        let save = |inner: &mut AnyEvaluator| each!(inner, |inner| inner.to_bytes());
        self.origin.check(py, self.inner.run_weighed(py, Weigh::work, save)?)
    }

    fn __reduce__(&self, py: Python) -> PyResult<(Py<PyAny>, (Vec<u8>,))> {
        Ok((self.origin.maker(py), (self.to_bytes(py)?,)))
    }
}

fn read_positions(positions: &Bound<PyAny>) -> PyResult<Vec<u64>> {
    let read = |position: Bound<PyAny>| position.extract().map(|Position(position)| position);
    match Integers::of(positions)? {
        Some(integers) => integers.convert(|value| match value.try_into() {
            Ok(position) => Ok(position),
            Err(_) => read(value.into_pyobject(positions.py())?.into_any()),
        }),
        None => positions.try_iter()?.map(|position| read(position?)).collect(),
    }
}
