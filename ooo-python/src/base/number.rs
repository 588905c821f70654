//! Integers from Python, which may be negative or of any size.

use std::ops::Range;

use pyo3::exceptions::PyOverflowError;
use pyo3::prelude::*;

use super::errors::OutOfRange;

/// An offset, a length or a count.
#[derive(Clone, Copy)]
pub struct Position(pub u64);

impl Position {
    /// Rust takes a range that runs backwards as empty, which would hide swapped arguments.
    pub fn up_to(self, Self(end): Self) -> PyResult<Range<u64>> {
        if end < self.0 {
            return Err(OutOfRange::new_err(format!("{}..{end} ends before it starts", self.0)));
        }
        Ok(self.0..end)
    }
}

impl FromPyObject<'_, '_> for Position {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        match object.extract() {
            Ok(number) => Ok(Self(number)),
            Err(error) if error.is_instance_of::<PyOverflowError>(object.py()) => {
                let fault = if object.lt(0)? { "is negative" } else { "needs more than 64 bits" };
                Err(OutOfRange::new_err(format!("a position, length or limit {fault}")))
            }
            Err(error) => Err(error),
        }
    }
}

/// A limit on something in memory. One that is too large to reach is as good as the largest.
#[derive(Clone, Copy)]
pub struct Limit(pub usize);

impl FromPyObject<'_, '_> for Limit {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        let Position(limit) = object.extract()?;
        Ok(Self(limit.try_into().unwrap_or(usize::MAX)))
    }
}
