//! What `ooo.Finder` compiles.

use std::sync::OnceLock;

use ooo_runtime::Finder;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use super::groups::Names;
use super::search::Search;
use crate::base::errors::build_error;
use crate::base::{Limit, Origin, Patterns, Work};

#[pyclass(frozen, module = "ooo._ooo")]
pub struct CompiledFinder {
    pub(super) finder: Finder,
    patterns: Patterns,
    names: Vec<OnceLock<Names>>,
}

/// From a dict.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Options {
    unicode: bool,
    case_insensitive: bool,
    literal: bool,
    max_len: Limit,
    memory_limit: Option<Limit>,
}

impl CompiledFinder {
    pub(super) fn names(&self, pattern: usize) -> &Names {
        let Patterns { texts, literal, .. } = &self.patterns;
        self.names[pattern].get_or_init(|| Names::of(if *literal { "" } else { &texts[pattern] }))
    }
}

#[pymethods]
impl CompiledFinder {
    /// The keys are only for errors.
    #[new]
    fn new(patterns: &Bound<PyTuple>, keys: &Bound<PyTuple>, options: Options) -> PyResult<Self> {
        let patterns = Patterns::read(patterns, keys, options.unicode, options.literal)?;
        let builder = Finder::builder()
            .unicode(patterns.unicode)
            .case_insensitive(options.case_insensitive)
            .literal(patterns.literal)
            .max_len(options.max_len.0)
            .memory_limit(options.memory_limit.map_or(usize::MAX, |limit| limit.0));
        let built = Work::Long.run(keys.py(), || builder.build(&patterns.texts))?;
        let finder = built.map_err(|error| build_error(&error, error.pattern(), keys))?;
        Ok(Self { names: vec![OnceLock::new(); finder.len()], finder, patterns })
    }

    fn search(slf: Py<Self>, origin: Origin, max_pieces: Limit) -> Search {
        Search::new(slf, origin, max_pieces.0)
    }
}
