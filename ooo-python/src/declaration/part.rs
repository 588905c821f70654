//! `ooo.Part`.

use ooo_runtime::dynamic::{Language, Machine, Semigroup};
use ooo_runtime::{Error, Part as PartOf};
use pyo3::prelude::*;

use super::alphabet::Alphabet;
use super::kind::{Kind, both, each};
use super::methods::{answer_methods, prefix_methods};
use crate::base::methods::{Weigh, object_methods, snapshot_methods};
use crate::base::{Chunk, Guarded, Origin, Work};

type AnyPart = Kind<PartOf<Language>, PartOf<Machine>, PartOf<Semigroup>>;

/// A stretch of input whose position is not known yet, from a declaration's `part()`. It keeps one
/// product, and answers as if it were the whole input. `Stream.push_part` places it.
#[pyclass(frozen, module = "ooo")]
pub struct Part {
    pub(super) inner: Guarded<AnyPart>,
    pub(super) origin: Origin,
    pub(super) alphabet: Py<Alphabet>,
}

/// It is one product, whatever its length.
impl Weigh for AnyPart {
    fn weight(&self) -> usize {
        0
    }
}

object_methods!(Part, alphabet);
snapshot_methods!(Part);
answer_methods!(Part, AnyPart);
prefix_methods!(Part, AnyPart);

#[pymethods]
impl Part {
    /// Adds letters to its end.
    fn push(&self, py: Python, letters: &Bound<PyAny>) -> PyResult<()> {
        let numbers = &*self.alphabet.get().read(letters)?;
        let push = |inner: &mut AnyPart| each!(inner, |part| part.push_slice(numbers));
        self.origin.check(py, self.inner.run(py, Work::reading(numbers.len()), push)?)
    }

    /// Adds another part to its end. `other` does not change.
    fn append(&self, py: Python, other: &Self) -> PyResult<()> {
        self.join(py, other.fields(), |ours, theirs| {
            both!(ours, theirs, |ours, theirs| ours.append(theirs))
        })
    }

    fn __len__(&self, py: Python) -> PyResult<usize> {
        Ok(self.inner.quick(py, |inner| each!(inner, |part| part.len()))?.try_into()?)
    }
}
