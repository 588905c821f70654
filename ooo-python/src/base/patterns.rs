//! Patterns in `str` and `bytes`, as the texts and options that the library's builders take.

use ooo_analysis::Pattern;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyString, PyTuple};

use super::errors::build_error;

/// One pattern.
pub enum Text {
    Str(String),
    Bytes(Vec<u8>),
}

impl Text {
    /// The error is the cause of a `BuildError`.
    pub fn read(pattern: &Bound<PyAny>) -> PyResult<Result<Self, &'static str>> {
        if let Ok(bytes) = pattern.cast::<PyBytes>() {
            return Ok(Ok(Self::Bytes(bytes.as_bytes().into())));
        }
        let text = pattern.cast::<PyString>()?.to_str().map(|text| Self::Str(text.into()));
        Ok(text.map_err(|_| "a lone surrogate is no character; to match bytes, give a `bytes`"))
    }

    fn bytes(&self) -> &[u8] {
        match self {
            Self::Str(text) => text.as_bytes(),
            Self::Bytes(bytes) => bytes,
        }
    }

    fn expression(&self, is_literal: bool) -> Result<String, String> {
        match self {
            Self::Str(text) if is_literal => Ok(regex_syntax::escape(text)),
            Self::Str(text) => Ok(text.clone()),
            Self::Bytes(bytes) if is_literal => {
                Ok(bytes.iter().map(|byte| format!(r"\x{byte:02X}")).collect())
            }
            Self::Bytes(bytes) => match Pattern::try_from_bytes(bytes) {
                Ok(pattern) => Ok(pattern.text),
                Err(error) => Err(error.to_string()),
            },
        }
    }
}

/// A builder has one `unicode` and one `literal` for all patterns. Where they can be, the texts are
/// left as a Rust program would give them, so that snapshots pass between the two.
pub struct Patterns {
    pub texts: Vec<String>,
    pub unicode: bool,
    pub literal: bool,
}

impl Patterns {
    pub fn read(
        patterns: &Bound<PyTuple>,
        keys: &Bound<PyTuple>,
        unicode: bool,
        literal: bool,
    ) -> PyResult<Self> {
        let refuse = |number, cause: &str| {
            build_error(format_args!("pattern {number}: {cause}"), Some(number), keys)
        };
        let mut given = Vec::new();
        for (number, pattern) in patterns.iter().enumerate() {
            given.push(Text::read(&pattern)?.map_err(|cause| refuse(number, cause))?);
        }
        let unicode = unicode && given.iter().any(|text| matches!(text, Text::Str(_)));
        let needs_flag = |text: &Text| unicode && matches!(text, Text::Bytes(_));

        if literal && !given.iter().any(needs_flag) {
            let texts = given.iter().map(|text| String::from_utf8(text.bytes().into()));
            if let Ok(texts) = texts.collect() {
                return Ok(Self { texts, unicode, literal });
            }
        }
        let mut texts = Vec::new();
        for (number, text) in given.iter().enumerate() {
            let expression = text.expression(literal).map_err(|cause| refuse(number, &cause))?;
            texts.push(if needs_flag(text) { format!("(?-u){expression}") } else { expression });
        }
        Ok(Self { texts, unicode, literal: false })
    }
}
