//! `ooo.ScanPart`.

use pyo3::prelude::*;

use crate::base::methods::{Weigh, object_methods, snapshot_methods};
use crate::base::{Chunk, Guarded, Origin, Work};

/// A stretch of input whose position is not known yet, from `PatternSet.part()`. It holds its
/// matches until `Scan.push_part` places it.
#[pyclass(frozen, module = "ooo")]
pub struct ScanPart {
    pub(super) inner: Guarded<ooo_runtime::ScanPart>,
    pub(super) origin: Origin,
}

/// Its matches are what can be many, and only its length bounds them.
impl Weigh for ooo_runtime::ScanPart {
    fn weight(&self) -> usize {
        self.len().try_into().unwrap_or(usize::MAX)
    }
}

object_methods!(ScanPart);
snapshot_methods!(ScanPart);

#[pymethods]
impl ScanPart {
    /// Adds bytes to its end.
    fn push(&self, py: Python, data: Chunk) -> PyResult<()> {
        let (bytes, work) = (&*data, Work::reading(data.len()));
        self.origin.check(py, self.inner.run(py, work, |part| part.push_slice(bytes))?)
    }

    /// Adds another part to its end. `other` does not change.
    fn append(&self, py: Python, other: &Self) -> PyResult<()> {
        let (weigh, append) =
            (|_: &_, other: &_| Weigh::work(other), ooo_runtime::ScanPart::append);
        self.origin.check(py, self.inner.run_with(py, &other.inner, weigh, append)?)
    }

    fn __len__(&self, py: Python) -> PyResult<usize> {
        Ok(self.inner.quick(py, |part| part.len())?.try_into()?)
    }
}
