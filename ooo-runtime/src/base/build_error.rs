//! The error of what is built at run time.

use alloc::string::{String, ToString};
use core::fmt;

/// Why there is no set, finder or run-time declaration. The message names the cause, and marks its
/// place in a pattern.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BuildError {
    pattern: Option<usize>,
    message: String,
}

impl BuildError {
    pub(crate) fn new(pattern: Option<usize>, cause: impl fmt::Display) -> Self {
        Self { pattern, message: cause.to_string() }
    }

    /// The number of the pattern at fault, or of the one with which the set grew too large.
    /// `None` for a declaration.
    pub fn pattern(&self) -> Option<usize> {
        self.pattern
    }
}

impl fmt::Display for BuildError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(pattern) = self.pattern {
            write!(f, "pattern {pattern}: ")?;
        }
        f.write_str(&self.message)
    }
}

impl core::error::Error for BuildError {}
