//! `ooo.Scan`.

use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyRange, PyType};

use super::part::ScanPart;
use crate::base::methods::{
    Weigh, object_methods, piece_methods, seeker_methods, snapshot_methods,
};
use crate::base::{Chunk, Guarded, Origin, Position, Work};

/// A scan of one input, from `PatternSet.scan()`. Chunks may come in any order, repeat and overlap,
/// and the length may come late or never. A call that fails changes nothing.
///
/// Its snapshot and its pickle hold input, and are as confidential as the input.
#[pyclass(frozen, module = "ooo")]
pub struct Scan {
    pub(super) inner: Guarded<ooo_runtime::Scan>,
    pub(super) origin: Origin,
}

impl Weigh for ooo_runtime::Scan {
    fn weight(&self) -> usize {
        self.heap_bytes()
    }
}

object_methods!(Scan);
snapshot_methods!(Scan);
piece_methods!(Scan);
seeker_methods!(Scan);

#[pymethods]
impl Scan {
    /// Drains the matches that have been found, ascending by end and then by pattern. There is one
    /// for every end of a match, so `[0-9]+` has three in `123`.
    fn take<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        static MATCH: PyOnceLock<Py<PyType>> = PyOnceLock::new();
        let class = MATCH.import(py, "ooo._pattern_set", "Match")?;
        let matches = self.inner.quick(py, |scan| scan.take_matches())?;
        matches.map(|found| class.call1((self.origin.key(py, found.pattern)?, found.end))).collect()
    }

    /// Drains the same as `take`, as a pattern and a `range` for each run of consecutive ends. They
    /// ascend by first end and then by pattern. A run costs the same however long it is.
    fn take_runs<'py>(&self, py: Python<'py>) -> PyResult<Vec<(Py<PyAny>, Bound<'py, PyAny>)>> {
        let mut runs = Vec::new();
        for (pattern, ends) in self.inner.quick(py, |scan| scan.take_runs())? {
            // `PyRange::new` takes `isize`, which may be too narrow for a position.
            let ends = py.get_type::<PyRange>().call1((ends.start(), ends.end() + 1))?;
            runs.push((self.origin.key(py, pattern)?, ends));
        }
        Ok(runs)
    }

    /// Places a part at `offset`, with its matches.
    fn push_part(&self, py: Python, offset: Position, part: &ScanPart) -> PyResult<()> {
        let place = |scan: &mut ooo_runtime::Scan, part: &_| scan.push_part(offset.0, part);
        let weigh = |_: &_, part: &_| Weigh::work(part);
        self.origin.check(py, self.inner.run_with(py, &part.inner, weigh, place)?)
    }
}
