//! From Python's letters to the numbers that the library takes.

use std::array;

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyFrozenSet, PyList, PySet, PyString, PyTuple};
use pyo3::{PyTraverseError, PyVisit, intern};

use super::integers::Integers;
use crate::base::Chunk;
use crate::base::errors::NotInAlphabet;

/// A table's events or elements, or a language's bytes.
#[pyclass(frozen, module = "ooo._ooo")]
pub struct Alphabet {
    /// In the order of their numbers.
    letters: Py<PyTuple>,
    numbers: Py<PyDict>,
    /// The same for the integers below 256, which is quicker.
    of_byte: [Option<u8>; 256],
    /// Whether each byte is its own number, so that a buffer is taken as it is.
    is_bytes: bool,
    has_integers: bool,
}

#[pymethods]
impl Alphabet {
    #[new]
    fn new(letters: Bound<PyTuple>) -> PyResult<Self> {
        let py = letters.py();
        let numbers = PyDict::new(py);
        let mut has_integers = false;
        for (number, letter) in (0..=u8::MAX).zip(&letters) {
            has_integers |= letter.hasattr(intern!(py, "__index__"))?;
            numbers.set_item(letter, number)?;
        }
        let mut of_byte = [None; 256];
        for (byte, number) in of_byte.iter_mut().enumerate() {
            *number = numbers.get_item(byte)?.map(|number| number.extract()).transpose()?;
        }
        let is_bytes = of_byte == array::from_fn(|byte| Some(byte as u8));
        let (letters, numbers) = (letters.unbind(), numbers.unbind());
        Ok(Self { letters, numbers, of_byte, is_bytes, has_integers })
    }

    fn number_of(&self, letter: &Bound<PyAny>) -> PyResult<u8> {
        match self.numbers.bind(letter.py()).get_item(letter)? {
            Some(number) => number.extract(),
            None => Err(NotInAlphabet::new_err(format!("{letter:?} is not in the alphabet"))),
        }
    }

    fn __traverse__(&self, visit: PyVisit) -> Result<(), PyTraverseError> {
        visit.call(&self.letters)?;
        visit.call(&self.numbers)
    }
}

impl Alphabet {
    pub fn letters<'py>(&self, py: Python<'py>) -> &Bound<'py, PyTuple> {
        self.letters.bind(py)
    }

    /// The numbers of the letters in an iterable. A buffer is one of integers.
    pub fn read<'py>(&self, letters: &Bound<'py, PyAny>) -> PyResult<Chunk<'py>> {
        let py = letters.py();
        if let Ok(bytes) = letters.cast::<PyBytes>() {
            return self.read_bytes(py, Chunk::whole(bytes.clone()));
        }
        // A list is the usual case, and asking it for a buffer would cost an exception.
        if letters.is_instance_of::<PyList>() {
            return self.read_objects(letters);
        }
        if self.is_bytes
            && let Ok(bytes) = letters.extract()
        {
            return Ok(bytes);
        }
        match Integers::of(letters)?.map(Integers::into_bytes) {
            Some(Ok(bytes)) => self.read_bytes(py, bytes),
            Some(Err(integers)) => {
                let numbers = integers.convert(|value| self.number_of_integer(py, value))?;
                Ok(Chunk::whole(PyBytes::new(py, &numbers)))
            }
            None => self.read_objects(letters),
        }
    }

    /// As `read`. But an array cannot hold letters that are not integers, so it holds their numbers.
    pub fn read_array<'py>(&self, letters: &Bound<'py, PyAny>) -> PyResult<Chunk<'py>> {
        let py = letters.py();
        // A `bytes` is text, which was surely not meant as numbers.
        if self.has_integers || letters.is_instance_of::<PyBytes>() {
            return self.read(letters);
        }
        let Some(integers) = Integers::of(letters)? else { return self.read(letters) };
        let count = self.letters(py).len();
        let numbers = integers.convert(|value| match u8::try_from(value) {
            Ok(number) if usize::from(number) < count => Ok(number),
            _ => Err(NotInAlphabet::new_err(format!(
                "{value} is not the number of one of the {count} letters"
            ))),
        })?;
        Ok(Chunk::whole(PyBytes::new(py, &numbers)))
    }

    fn read_bytes<'py>(&self, py: Python<'py>, bytes: Chunk<'py>) -> PyResult<Chunk<'py>> {
        if self.is_bytes {
            return Ok(bytes);
        }
        let numbers = PyBytes::new_with(py, bytes.len(), |numbers| {
            for (number, &byte) in numbers.iter_mut().zip(&*bytes) {
                *number = self.number_of_integer(py, byte.into())?;
            }
            Ok(())
        });
        numbers.map(Chunk::whole)
    }

    fn read_objects<'py>(&self, letters: &Bound<'py, PyAny>) -> PyResult<Chunk<'py>> {
        if letters.is_instance_of::<PySet>() || letters.is_instance_of::<PyFrozenSet>() {
            return Err(PyTypeError::new_err("a set has no order; give a list of letters"));
        }
        if letters.is_instance_of::<PyString>() {
            return Err(PyTypeError::new_err(if self.is_bytes {
                "positions count bytes, so encode the str first"
            } else {
                "give a list of letters: [text] for one, or list(text) for one of each character"
            }));
        }
        let mut numbers = Vec::new();
        for letter in letters.try_iter()? {
            numbers.push(self.number_of(&letter?)?);
        }
        Ok(Chunk::whole(PyBytes::new(letters.py(), &numbers)))
    }

    #[inline]
    fn number_of_integer(&self, py: Python, value: i128) -> PyResult<u8> {
        match u8::try_from(value).ok().and_then(|byte| self.of_byte[usize::from(byte)]) {
            Some(number) => Ok(number),
            None => self.number_of(value.into_pyobject(py)?.as_any()),
        }
    }
}
