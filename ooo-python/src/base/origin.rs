//! What an object remembers of the Python object that made it.

use pyo3::prelude::*;
use pyo3::types::PyTuple;
use pyo3::{PyTraverseError, PyVisit};

use super::errors::keyed_exception;

/// From Python, it is a pair.
#[derive(FromPyObject)]
pub struct Origin(
    /// Makes the object again. A pickle holds this and a snapshot.
    Py<PyAny>,
    /// What Python calls each pattern, or each answer.
    Py<PyTuple>,
);

impl Origin {
    pub fn maker(&self, py: Python) -> Py<PyAny> {
        self.0.clone_ref(py)
    }

    pub fn keys<'py>(&self, py: Python<'py>) -> &Bound<'py, PyTuple> {
        self.1.bind(py)
    }

    pub fn key(&self, py: Python, number: usize) -> PyResult<Py<PyAny>> {
        Ok(self.keys(py).get_item(number)?.unbind())
    }

    /// Raises the library's error, if there is one.
    pub fn check<T>(&self, py: Python, result: Result<T, ooo_runtime::Error>) -> PyResult<T> {
        result.map_err(|error| keyed_exception(error, self.keys(py)))
    }

    pub fn clone_ref(&self, py: Python) -> Self {
        Self(self.0.clone_ref(py), self.1.clone_ref(py))
    }

    pub fn traverse(&self, visit: PyVisit) -> Result<(), PyTraverseError> {
        visit.call(&self.0)?;
        visit.call(&self.1)
    }
}
