//! What `Finder.redact` and `Finder.aredact` run on.

use std::io::{self, Write};
use std::mem;

use ooo_runtime::Overrun;
use pyo3::prelude::*;
use pyo3::types::PyTuple;
use pyo3::{PyTraverseError, PyVisit};

use super::characters::{Characters, Originals};
use super::finder::CompiledFinder;
use crate::base::errors::{self, Error};
use crate::base::{Chunk, Guarded, Work};

/// Masks chunks that come in order.
#[pyclass(frozen, module = "ooo._ooo")]
pub struct Redactor {
    inner: Guarded<Writer>,
    keys: Py<PyTuple>,
}

struct Writer {
    redactor: ooo_runtime::Redactor<Vec<u8>>,
    /// If the input is `str`.
    characters: Option<Characters>,
    stops_at_overruns: bool,
}

impl Writer {
    /// Takes a chunk, or the end, and gives what is released.
    fn write(&mut self, chunk: Option<&[u8]>) -> io::Result<Result<Vec<u8>, Overrun>> {
        match (chunk, &mut self.characters) {
            (Some(text), Some(characters)) => self.redactor.write_all(&characters.encode(text))?,
            (Some(bytes), None) => self.redactor.write_all(bytes)?,
            (None, _) => self.redactor.try_finish()?,
        }
        // The write that meets an overrun has put out the unmasked secret, so none of it may leave.
        if self.stops_at_overruns
            && let Some(first) = self.redactor.overruns().min_by_key(|overrun| overrun.start)
        {
            return Ok(Err(first));
        }
        let output = mem::take(self.redactor.get_mut());
        Ok(Ok(match &mut self.characters {
            Some(characters) => characters.decode(&output),
            None => output,
        }))
    }
}

#[pymethods]
impl Redactor {
    /// With `is_text`, all bytes in and out are UTF-8 under `surrogatepass`.
    #[new]
    fn new(
        finder: &CompiledFinder,
        keys: Py<PyTuple>,
        replacement: &[u8],
        is_text: bool,
        stops_at_overruns: bool,
    ) -> Self {
        let (redactor, characters) = if is_text {
            let originals = Originals::default();
            let characters = Characters::new(originals.clone(), replacement.into());
            let redactor = ooo_runtime::Redactor::with(&finder.finder, Vec::new(), move |found| {
                let range = found.named("secret").map_or(found.range(), |secret| secret.range());
                let mark = originals.mask(&range);
                Some((range, mark))
            });
            (redactor, Some(characters))
        } else {
            (ooo_runtime::Redactor::new(&finder.finder, Vec::new(), replacement), None)
        };
        Self { inner: Guarded::new(Writer { redactor, characters, stops_at_overruns }), keys }
    }

    fn write(&self, py: Python, chunk: Chunk) -> PyResult<Vec<u8>> {
        self.advance(py, Some(&chunk))
    }

    fn finish(&self, py: Python) -> PyResult<Vec<u8>> {
        self.advance(py, None)
    }

    fn __traverse__(&self, visit: PyVisit) -> Result<(), PyTraverseError> {
        visit.call(&self.keys)
    }
}

impl Redactor {
    fn advance(&self, py: Python, chunk: Option<&[u8]>) -> PyResult<Vec<u8>> {
        let work = Work::reading(chunk.map_or(0, <[u8]>::len));
        match self.inner.run(py, work, |writer| writer.write(chunk))? {
            Ok(Ok(output)) => Ok(output),
            Ok(Err(overrun)) => Err(errors::overrun(overrun, self.keys.bind(py))?),
            Err(error) => Err(Error::new_err(error.to_string())),
        }
    }
}
