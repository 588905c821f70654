//! The bytes of any buffer.

use std::ops::{Deref, Range};

use pyo3::buffer::PyUntypedBuffer;
use pyo3::exceptions::PyTypeError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyMemoryView, PyString};

/// A `bytes`, or a view of one, is read in place. Any other buffer is copied, since another thread
/// could change it during the call.
pub struct Chunk<'py> {
    bytes: Bound<'py, PyBytes>,
    range: Range<usize>,
}

impl<'py> Chunk<'py> {
    pub fn whole(bytes: Bound<'py, PyBytes>) -> Self {
        Self { range: 0..bytes.as_bytes().len(), bytes }
    }

    /// The view's bytes in the order of its items, however wide those are.
    pub fn of_view(view: &Bound<'py, PyMemoryView>) -> PyResult<Self> {
        if let Some(chunk) = Self::in_place(view) {
            return Ok(chunk);
        }
        Ok(Self::whole(view.call_method0(intern!(view.py(), "tobytes"))?.cast_into()?))
    }

    fn in_place(view: &Bound<'py, PyMemoryView>) -> Option<Self> {
        let bytes = view.getattr(intern!(view.py(), "obj")).ok()?.cast_into::<PyBytes>().ok()?;
        let buffer = PyUntypedBuffer::get(view).ok().filter(PyUntypedBuffer::is_c_contiguous)?;
        let start = buffer.buf_ptr().addr().checked_sub(bytes.as_bytes().as_ptr().addr())?;
        let range = start..start.checked_add(buffer.len_bytes())?;
        (range.end <= bytes.as_bytes().len()).then_some(Self { bytes, range })
    }
}

impl<'py> FromPyObject<'_, 'py> for Chunk<'py> {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        if let Ok(bytes) = object.cast::<PyBytes>() {
            return Ok(Self::whole(bytes.to_owned()));
        }
        if object.is_instance_of::<PyString>() {
            return Err(PyTypeError::new_err("positions count bytes, so encode the str first"));
        }
        let view = PyMemoryView::from(&object)?;
        // Taking their memory would read `array("i", b"abcd")` and `array("i", [97])` as text.
        let width: usize = view.getattr(intern!(object.py(), "itemsize"))?.extract()?;
        if width != 1 {
            return Err(PyTypeError::new_err(format!(
                "this buffer's items have {width} bytes each; to read its memory, pass `memoryview(buffer).cast(\"B\")`"
            )));
        }
        Self::of_view(&view)
    }
}

impl Deref for Chunk<'_> {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.bytes.as_bytes()[self.range.clone()]
    }
}
