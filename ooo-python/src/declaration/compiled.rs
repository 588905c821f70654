//! What `ooo.Language`, `ooo.Machine` and `ooo.Semigroup` compile.

use ooo_runtime::dynamic::{Language, Machine, Semigroup};
use pyo3::prelude::*;

use super::alphabet::Alphabet;
use super::evaluator::Evaluator;
use super::kind::{Kind, each, map};
use super::options::{Options, name_of, with_options};
use super::part::Part;
use super::stream::Stream;
use crate::base::errors::BuildError;
use crate::base::{Chunk, Guarded, Limit, Origin, Position, Text, Work};

type AnyDeclaration = Kind<Language, Machine, Semigroup>;

#[pyclass(frozen, module = "ooo._ooo")]
pub struct CompiledDeclaration(AnyDeclaration);

impl CompiledDeclaration {
    fn build(
        py: Python,
        build: impl FnOnce() -> Result<AnyDeclaration, ooo_runtime::BuildError> + Send,
    ) -> PyResult<Self> {
        Work::Long.run(py, build)?.map(Self).map_err(|error| BuildError::new_err(error.to_string()))
    }
}

#[pymethods]
impl CompiledDeclaration {
    #[staticmethod]
    fn language(
        pattern: &Bound<PyAny>,
        search: bool,
        unicode: bool,
        alphabet: Option<&[u8]>,
        count: bool,
        options: Options,
    ) -> PyResult<Self> {
        let mut builder = with_options!(Language::builder(), options);
        builder = builder.search(search).unicode(unicode).count(count);
        if let Some(alphabet) = alphabet {
            builder = builder.alphabet(alphabet);
        }
        let text = Text::read(pattern)?.map_err(BuildError::new_err)?;
        Self::build(pattern.py(), || match text {
            Text::Str(text) => builder.build(&text).map(Kind::Language),
            Text::Bytes(bytes) => builder.build_bytes(&bytes).map(Kind::Language),
        })
    }

    #[staticmethod]
    fn machine(
        py: Python,
        rows: Vec<Vec<u8>>,
        states: Vec<String>,
        events: Option<Vec<String>>,
        count: Option<Vec<(u8, u8)>>,
        options: Options,
    ) -> PyResult<Self> {
        let mut builder = with_options!(Machine::builder(), options).states(states);
        if let Some(events) = events {
            builder = builder.events(events);
        }
        if let Some(pairs) = count {
            builder = builder.count(pairs);
        }
        Self::build(py, || builder.build(&rows).map(Kind::Machine))
    }

    #[staticmethod]
    fn semigroup(
        py: Python,
        rows: Vec<Vec<u8>>,
        elements: Vec<String>,
        options: Options,
    ) -> PyResult<Self> {
        let builder = with_options!(Semigroup::builder(), options).elements(elements);
        Self::build(py, || builder.build(&rows).map(Kind::Semigroup))
    }

    fn regime(&self) -> Option<&'static str> {
        name_of(each!(&self.0, |declared| declared.regime()))
    }

    fn lower_bound(&self) -> Option<&'static str> {
        name_of(each!(&self.0, |declared| declared.lower_bound()))
    }

    fn semigroup_size(&self) -> Option<usize> {
        each!(&self.0, |declared| declared.semigroup_size())
    }

    fn report(&self) -> &str {
        each!(&self.0, |declared| declared.report())
    }

    /// An entry of the table.
    fn step(&self, source: u8, letter: u8) -> Option<u8> {
        match &self.0 {
            Kind::Language(_) => None,
            Kind::Machine(machine) => machine.step(source, letter),
            Kind::Semigroup(semigroup) => semigroup.multiply(source, letter),
        }
    }

    fn evaluator(
        &self,
        py: Python,
        origin: Origin,
        alphabet: Py<Alphabet>,
        length: Position,
    ) -> PyResult<Evaluator> {
        let start = || Ok(map!(&self.0, |declared| declared.evaluator(length.0)?));
        let inner = Guarded::new(origin.check(py, Work::reading(length.0).run(py, start)?)?);
        Ok(Evaluator { inner, origin, alphabet })
    }

    fn evaluator_from_bytes(
        &self,
        py: Python,
        origin: Origin,
        alphabet: Py<Alphabet>,
        snapshot: Chunk,
    ) -> PyResult<Evaluator> {
        let bytes = &*snapshot;
        let open = || Ok(map!(&self.0, |declared| declared.evaluator_from_bytes(bytes)?));
        let inner = Guarded::new(origin.check(py, Work::reading(bytes.len()).run(py, open)?)?);
        Ok(Evaluator { inner, origin, alphabet })
    }

    fn stream(&self, origin: Origin, alphabet: Py<Alphabet>, max_pieces: Limit) -> Stream {
        let stream = map!(&self.0, |declared| declared.stream_with_limit(max_pieces.0));
        Stream { inner: Guarded::new(stream), origin, alphabet }
    }

    fn part(&self, origin: Origin, alphabet: Py<Alphabet>) -> Part {
        Part { inner: Guarded::new(map!(&self.0, |declared| declared.part())), origin, alphabet }
    }
}
