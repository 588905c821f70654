//! Rust's errors as the exceptions of `ooo/_errors.py`.

use std::fmt::Display;

use ooo_runtime::Error as Refusal;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

macro_rules! exceptions {
    (variants: $($variant:ident),*; others: $($other:ident),*) => {
        $(pyo3::import_exception!(ooo._errors, $variant);)*
        $(pyo3::import_exception!(ooo._errors, $other);)*

        /// The exception of the variant's name.
        pub fn exception(error: Refusal) -> PyErr {
            match error {
                $(Refusal::$variant { .. } => $variant::new_err(error.to_string()),)*
                _ => Error::new_err(error.to_string()),
            }
        }
    };
}

exceptions! {
    variants: Duplicate, Empty, Incomplete, LengthMismatch, MemoryLimit, NotDeclared, NotInAlphabet,
        OtherDeclaration, OtherSet, OutOfRange, Overlap, Snapshot, Start, Storage, TooLong,
        TooManyGaps, TooManyMatches;
    others: BuildError, Error, Overrun
}

/// As [`exception`], but a pattern is named by its key.
pub fn keyed_exception(error: Refusal, keys: &Bound<PyTuple>) -> PyErr {
    let Refusal::MemoryLimit { pattern: Some(pattern), .. } = error else {
        return exception(error);
    };
    with_key(&error, pattern, keys).map_or_else(|failure| failure, MemoryLimit::new_err)
}

pub fn build_error(cause: impl Display, pattern: Option<usize>, keys: &Bound<PyTuple>) -> PyErr {
    let Some(pattern) = pattern else { return BuildError::new_err(cause.to_string()) };
    with_key(&cause, pattern, keys).map_or_else(|failure| failure, BuildError::new_err)
}

pub fn overrun(overrun: ooo_runtime::Overrun, keys: &Bound<PyTuple>) -> PyResult<PyErr> {
    Ok(Overrun::new_err((keys.get_item(overrun.pattern)?.unbind(), overrun.start)))
}

/// The message with the key in place of the pattern's number, and the key.
fn with_key(
    error: &dyn Display,
    pattern: usize,
    keys: &Bound<PyTuple>,
) -> PyResult<(String, Py<PyAny>)> {
    let key = keys.get_item(pattern)?;
    let named = format!("pattern {}", key.repr()?);
    Ok((error.to_string().replacen(&format!("pattern {pattern}"), &named, 1), key.unbind()))
}
