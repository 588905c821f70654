//! What `ooo.PatternSet` compiles.

use ooo_runtime::PatternSet;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use super::part::ScanPart;
use super::scan::Scan;
use crate::base::errors::{build_error, exception};
use crate::base::{Guarded, Limit, Origin, Patterns, Work};

#[pyclass(frozen, module = "ooo._ooo")]
pub struct CompiledSet(PatternSet);

/// From a dict.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Options {
    unicode: bool,
    case_insensitive: bool,
    once: bool,
    match_limit: Limit,
}

#[pymethods]
impl CompiledSet {
    /// The keys are only for errors.
    #[new]
    fn new(patterns: &Bound<PyTuple>, keys: &Bound<PyTuple>, options: Options) -> PyResult<Self> {
        let patterns = Patterns::read(patterns, keys, options.unicode, false)?;
        let builder = PatternSet::builder()
            .unicode(patterns.unicode)
            .case_insensitive(options.case_insensitive)
            .once(options.once)
            .match_limit(options.match_limit.0);
        let built = Work::Long.run(keys.py(), || builder.build(&patterns.texts))?;
        built.map(Self).map_err(|error| build_error(&error, error.pattern(), keys))
    }

    #[staticmethod]
    fn from_bytes(py: Python, stored: &[u8]) -> PyResult<Self> {
        Work::Long.run(py, || PatternSet::from_bytes(stored))?.map(Self).map_err(exception)
    }

    fn to_bytes(&self, py: Python) -> PyResult<Vec<u8>> {
        Work::Long.run(py, || self.0.to_bytes())
    }

    fn __len__(&self) -> usize {
        self.0.len()
    }

    fn scan(&self, origin: Origin, max_pieces: Limit) -> Scan {
        Scan { inner: Guarded::new(self.0.scan_with_limit(max_pieces.0)), origin }
    }

    fn part(&self, origin: Origin) -> ScanPart {
        ScanPart { inner: Guarded::new(self.0.part()), origin }
    }
}
