//! The items of an array of integers, without a Python object for each.

use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::PyMemoryView;

use crate::base::Chunk;

pub struct Integers<'py> {
    bytes: Chunk<'py>,
    width: usize,
    is_signed: bool,
}

impl<'py> Integers<'py> {
    /// `None` unless it is a buffer of integers in this processor's byte order.
    pub fn of(object: &Bound<'py, PyAny>) -> PyResult<Option<Self>> {
        let py = object.py();
        let Ok(view) = PyMemoryView::from(object) else { return Ok(None) };
        let format: String = view.getattr(intern!(py, "format"))?.extract()?;
        let native = if cfg!(target_endian = "little") { '<' } else { '>' };
        let is_signed = match format.trim_start_matches(['@', '=', native]) {
            "b" | "h" | "i" | "l" | "q" | "n" => true,
            "B" | "H" | "I" | "L" | "Q" | "N" | "?" => false,
            _ => return Ok(None),
        };
        let width = view.getattr(intern!(py, "itemsize"))?.extract()?;
        Ok(Some(Self { bytes: Chunk::of_view(&view)?, width, is_signed }))
    }

    pub fn into_bytes(self) -> Result<Chunk<'py>, Self> {
        if self.width == 1 && !self.is_signed { Ok(self.bytes) } else { Err(self) }
    }

    pub fn convert<T>(&self, convert: impl Fn(i128) -> PyResult<T>) -> PyResult<Vec<T>> {
        match (self.width, self.is_signed) {
            (1, false) => self.convert_as(u8::from_ne_bytes, convert),
            (1, true) => self.convert_as(i8::from_ne_bytes, convert),
            (2, false) => self.convert_as(u16::from_ne_bytes, convert),
            (2, true) => self.convert_as(i16::from_ne_bytes, convert),
            (4, false) => self.convert_as(u32::from_ne_bytes, convert),
            (4, true) => self.convert_as(i32::from_ne_bytes, convert),
            (_, false) => self.convert_as(u64::from_ne_bytes, convert),
            (_, true) => self.convert_as(i64::from_ne_bytes, convert),
        }
    }

    fn convert_as<const WIDTH: usize, I: Into<i128>, T>(
        &self,
        decode: impl Fn([u8; WIDTH]) -> I,
        convert: impl Fn(i128) -> PyResult<T>,
    ) -> PyResult<Vec<T>> {
        let (items, _) = self.bytes.as_chunks();
        let mut converted = Vec::with_capacity(items.len());
        for &item in items {
            converted.push(convert(decode(item).into())?);
        }
        Ok(converted)
    }
}
