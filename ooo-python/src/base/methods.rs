//! Methods that several classes have. The library has no trait for them, and PyO3 no generic classes.
//!
//! Each class has the fields `inner`, which is `Guarded`, and `origin`.

use super::Work;

/// Tells what a call that goes over all of a value costs.
pub trait Weigh {
    /// About how many bytes such a call reads.
    fn weight(&self) -> usize;

    fn work(&self) -> Work {
        Work::reading(self.weight())
    }

    fn work_with(&self, other: &impl Weigh) -> Work {
        Work::reading(self.weight().saturating_add(other.weight()))
    }

    /// Of a chunk. Only what keeps input may read more than the chunk.
    fn work_for(&self, bytes: usize) -> Work {
        Work::reading(bytes)
    }
}

/// The fields of the library's `Debug`, which shows no input, under the name of the class.
pub fn repr(class: &str, debug: &str) -> String {
    let fields = debug.split_once("{ ").map_or(debug, |(_, fields)| fields);
    let fields = fields.trim_end_matches(", .. }").replace(&format!("..{}", u64::MAX), "..");
    format!("<ooo.{class} {fields}>")
}

/// For every class that takes input. The other fields are named, and are cloned with it.
macro_rules! object_methods {
    ($class:ident $(, $field:ident)*) => {
        #[pymethods]
        impl $class {
            fn __copy__(&self, py: Python) -> PyResult<Self> {
                let copy = self.inner.run_weighed(py, Weigh::work, |inner| inner.clone())?;
                let (inner, origin) = (Guarded::new(copy), self.origin.clone_ref(py));
                Ok(Self { inner, origin, $($field: self.$field.clone_ref(py)),* })
            }

            #[pyo3(signature = (_memo, /))]
            fn __deepcopy__(&self, py: Python, _memo: &Bound<PyAny>) -> PyResult<Self> {
                self.__copy__(py)
            }

            fn __repr__(&self, py: Python) -> PyResult<String> {
                let debug = self.inner.quick(py, |inner| format!("{inner:?}"))?;
                Ok($crate::base::methods::repr(stringify!($class), &debug))
            }

            fn __traverse__(&self, visit: pyo3::PyVisit) -> Result<(), pyo3::PyTraverseError> {
                $(visit.call(&self.$field)?;)*
                self.origin.traverse(visit)
            }
        }
    };
}

/// For all but evaluators, which are opened and not restored.
macro_rules! snapshot_methods {
    ($class:ident) => {
        #[pymethods]
        impl $class {
            /// A snapshot, in the format that Rust reads and writes.
            fn to_bytes(&self, py: Python) -> PyResult<Vec<u8>> {
                self.inner.run_weighed(py, Weigh::work, |inner| inner.to_bytes())
            }

            /// Replaces all that has been received by a snapshot's contents.
            fn restore(&self, py: Python, snapshot: Chunk) -> PyResult<()> {
                let (bytes, work) = (&*snapshot, Work::reading(snapshot.len()));
                self.origin.check(py, self.inner.run(py, work, |inner| inner.restore(bytes))?)
            }

            fn __reduce__<'py>(
                &self,
                py: Python<'py>,
            ) -> PyResult<impl IntoPyObject<'py> + use<'py>> {
                Ok((self.origin.maker(py), pyo3::types::PyTuple::empty(py), self.to_bytes(py)?))
            }

            #[pyo3(signature = (snapshot, /))]
            fn __setstate__(&self, py: Python, snapshot: Chunk) -> PyResult<()> {
                self.restore(py, snapshot)
            }
        }
    };
}

/// For searches, scans and streams.
macro_rules! piece_methods {
    ($class:ident) => {
        #[pymethods]
        impl $class {
            /// Sets the input's length, at any time, and decides what waited for its end.
            fn set_len(&self, py: Python, length: Position) -> PyResult<()> {
                let weigh = |inner: &_| Weigh::work_for(inner, 0);
                let result = self.inner.run_weighed(py, weigh, |inner| inner.set_len(length.0))?;
                self.origin.check(py, result)
            }

            /// The missing ranges as `(start, end)`, ascending. While the length is unknown, the
            /// last ends at `None`.
            fn gaps(&self, py: Python) -> PyResult<Vec<(u64, Option<u64>)>> {
                let known = |end| (end != u64::MAX).then_some(end);
                self.inner.quick(py, |inner| {
                    inner.gaps().map(|gap| (gap.start, known(gap.end))).collect()
                })
            }

            /// How many positions were dropped as repeats, here and in what was merged in.
            fn repeated(&self, py: Python) -> PyResult<u64> {
                self.inner.quick(py, |inner| inner.repeated())
            }
        }
    };
}

/// For searches and scans.
macro_rules! seeker_methods {
    ($class:ident) => {
        #[pymethods]
        impl $class {
            /// Takes the bytes from `offset` on. The first copy of a position wins.
            fn push(&self, py: Python, offset: Position, data: Chunk) -> PyResult<()> {
                let bytes = &*data;
                let weigh = |inner: &_| Weigh::work_for(inner, bytes.len());
                let result =
                    self.inner.run_weighed(py, weigh, |inner| inner.push_slice(offset.0, bytes))?;
                self.origin.check(py, result)
            }

            /// Gives up what is missing from `start` up to `end`. Nothing is found across it.
            fn abandon(&self, py: Python, start: Position, end: Position) -> PyResult<()> {
                let range = start.up_to(end)?;
                let weigh = |inner: &_| Weigh::work_for(inner, 0);
                let result = self.inner.run_weighed(py, weigh, |inner| inner.abandon(range))?;
                self.origin.check(py, result)
            }

            /// Takes in what `other` has received and not yet given. `other` does not change.
            fn merge(&self, py: Python, other: &Self) -> PyResult<()> {
                let merge = ooo_runtime::Merge::merge;
                let result = self.inner.run_with(py, &other.inner, Weigh::work_with, merge)?;
                self.origin.check(py, result)
            }

            /// Whether the length is known, and every position has come or been given up.
            fn is_complete(&self, py: Python) -> PyResult<bool> {
                self.inner.quick(py, |inner| inner.is_complete())
            }

            /// About how many bytes it holds, without its patterns.
            fn heap_bytes(&self, py: Python) -> PyResult<usize> {
                self.inner.quick(py, |inner| inner.heap_bytes())
            }
        }
    };
}

pub(crate) use {object_methods, piece_methods, seeker_methods, snapshot_methods};
