//! `ooo.Search`.

use pyo3::exceptions::PyBaseException;
use pyo3::prelude::*;

use super::finder::CompiledFinder;
use super::finding::Finding;
use crate::base::methods::{
    Weigh, object_methods, piece_methods, seeker_methods, snapshot_methods,
};
use crate::base::{Chunk, Guarded, Origin, Position, Work, errors};

/// A search that holds this much is behind a long gap. Any call may close it, and read it all again.
const MUCH_HELD: usize = 1 << 20;

/// A search of one input, from `Finder.search()`. Chunks may come in any order, repeat and overlap,
/// and the length may come late or never. A call that fails changes nothing.
///
/// Its snapshot and its pickle hold input, and are as confidential as the input.
#[pyclass(frozen, module = "ooo")]
pub struct Search {
    inner: Guarded<ooo_runtime::Search>,
    origin: Origin,
    finder: Py<CompiledFinder>,
}

impl Search {
    pub(super) fn new(finder: Py<CompiledFinder>, origin: Origin, max_pieces: usize) -> Self {
        let inner = Guarded::new(finder.get().finder.search_with_limit(max_pieces));
        Self { inner, origin, finder }
    }
}

impl Weigh for ooo_runtime::Search {
    fn weight(&self) -> usize {
        self.held()
    }

    fn work_for(&self, bytes: usize) -> Work {
        if self.held() < MUCH_HELD { Work::reading(bytes) } else { Work::Long }
    }
}

object_methods!(Search, finder);
snapshot_methods!(Search);
piece_methods!(Search);
seeker_methods!(Search);

#[pymethods]
impl Search {
    /// Drains the findings that are decided, ascending by start and then by pattern.
    fn take(&self, py: Python) -> PyResult<Vec<Finding>> {
        let found = self.inner.quick(py, |search| search.take_findings())?;
        Finding::list(found, &self.finder, self.origin.keys(py))
    }

    /// Every position below this has come or been given up, and every finding that starts below it
    /// has been found.
    fn settled(&self, py: Python) -> PyResult<u64> {
        self.inner.quick(py, |search| search.settled())
    }

    /// The bytes of input that it keeps, beside untaken findings.
    fn held(&self, py: Python) -> PyResult<usize> {
        self.inner.quick(py, |search| search.held())
    }

    /// For each pattern, the first attempt that `max_len` may have cut short, as an `Overrun` that
    /// can be raised. If a complete search has none, it has missed nothing.
    fn overruns(&self, py: Python) -> PyResult<Vec<Py<PyBaseException>>> {
        let overruns: Vec<_> = self.inner.quick(py, |search| search.overruns().collect())?;
        let keys = self.origin.keys(py);
        overruns.into_iter().map(|each| Ok(errors::overrun(each, keys)?.into_value(py))).collect()
    }
}
