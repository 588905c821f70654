//! `ooo._ooo`, the extension module.
//!
//! What takes chunks, and what it gives back, is defined here, so that a small call costs little.
//! What is built from rules is a Python class around one of the private `Compiled…` classes.

mod base;

mod declaration;
mod find;
mod set;

#[pyo3::pymodule]
mod _ooo {
    #[pymodule_export]
    use crate::declaration::{Alphabet, CompiledDeclaration, Evaluator, Part, Stream};
    #[pymodule_export]
    use crate::find::{CompiledFinder, Finding, InOrder, Redactor, Search};
    #[pymodule_export]
    use crate::set::{CompiledSet, Scan, ScanPart};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
