//! What `Finder.finditer` runs on.

use std::collections::BTreeMap;

use ooo_runtime::{Error, Overrun};
use pyo3::exceptions::PyBaseException;
use pyo3::prelude::*;
use pyo3::types::PyTuple;
use pyo3::{PyTraverseError, PyVisit};

use super::finder::CompiledFinder;
use super::finding::Finding;
use crate::base::errors::{self, keyed_exception};
use crate::base::{Chunk, Guarded, Work};

/// A search of chunks that come in order. What it gives does not depend on how they were cut.
#[pyclass(frozen, module = "ooo._ooo")]
pub struct InOrder {
    inner: Guarded<Reader>,
    finder: Py<CompiledFinder>,
    keys: Py<PyTuple>,
}

/// Findings, and an overrun to raise after them.
type Settled = (Vec<Finding>, Option<Py<PyBaseException>>);

struct Reader {
    search: ooo_runtime::Search,
    len: u64,
    stops_at_overruns: bool,
    /// By start and pattern: findings that an undecided one may still come before.
    waiting: BTreeMap<(u64, usize), ooo_runtime::Finding>,
}

impl Reader {
    /// Takes a chunk, or the end. Gives what is settled, up to the first overrun.
    fn read(
        &mut self,
        chunk: Option<&[u8]>,
    ) -> Result<(Vec<ooo_runtime::Finding>, Option<Overrun>), Error> {
        match chunk {
            Some(bytes) => self.search.push_slice(self.len, bytes)?,
            None => self.search.set_len(self.len)?,
        }
        self.len += chunk.map_or(0, <[u8]>::len) as u64;

        let settled = self.search.settled();
        let overrun = self.search.overruns().min_by_key(|overrun| overrun.start);
        let overrun = overrun.filter(|first| self.stops_at_overruns && first.start < settled);
        let end = overrun.map_or(settled, |overrun| overrun.start);

        let found = self.search.take_findings();
        self.waiting.extend(found.map(|found| ((found.range().start, found.pattern()), found)));
        let ready = self.waiting.extract_if(..(end, 0), |_, _| true);
        Ok((ready.map(|(_, found)| found).collect(), overrun))
    }
}

#[pymethods]
impl InOrder {
    #[new]
    fn new(finder: Py<CompiledFinder>, keys: Py<PyTuple>, stops_at_overruns: bool) -> Self {
        let search = finder.get().finder.search();
        let reader = Reader { search, len: 0, stops_at_overruns, waiting: BTreeMap::new() };
        Self { inner: Guarded::new(reader), finder, keys }
    }

    fn read(&self, py: Python, chunk: Chunk) -> PyResult<Settled> {
        self.advance(py, Some(&chunk))
    }

    fn finish(&self, py: Python) -> PyResult<Settled> {
        self.advance(py, None)
    }

    fn __traverse__(&self, visit: PyVisit) -> Result<(), PyTraverseError> {
        visit.call(&self.keys)
    }
}

impl InOrder {
    fn advance(&self, py: Python, chunk: Option<&[u8]>) -> PyResult<Settled> {
        let keys = self.keys.bind(py);
        let work = Work::reading(chunk.map_or(0, <[u8]>::len));
        let result = self.inner.run(py, work, |reader| reader.read(chunk))?;
        let (found, overrun) = result.map_err(|error| keyed_exception(error, keys))?;
        let overrun = overrun.map(|overrun| errors::overrun(overrun, keys)).transpose()?;
        Ok((Finding::list(found, &self.finder, keys)?, overrun.map(|error| error.into_value(py))))
    }
}
