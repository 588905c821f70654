//! `ooo.Finding`.

use std::ops::Range;

use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyString, PyTuple, PyType};
use pyo3::{PyTraverseError, PyVisit, intern};

use super::finder::CompiledFinder;
use super::groups::Names;
use crate::base::errors::Snapshot;

/// One occurrence of one pattern. Its methods are those of `re.Match`, and positions count bytes
/// from the start of the input. Findings are equal if their patterns, spans and bytes are.
#[pyclass(frozen, module = "ooo")]
pub struct Finding {
    /// The pattern's key, or its index in a list.
    #[pyo3(get)]
    pattern: Py<PyAny>,
    contents: Contents,
}

enum Contents {
    /// Its groups are worked out on first use.
    Found(ooo_runtime::Finding, Py<CompiledFinder>),
    /// From a pickle, which holds no finder, so that it is small and opens with no compiling.
    Loaded { bytes: Vec<u8>, start: u64, groups: Vec<Option<Range<u64>>>, names: Names },
}

/// A group's name and span.
type SavedGroup = (Option<String>, Option<(u64, u64)>);

/// A group's number or name.
enum Group<'py> {
    Whole,
    Given(Bound<'py, PyAny>),
}

impl<'py> FromPyObject<'_, 'py> for Group<'py> {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        Ok(Self::Given(object.to_owned()))
    }
}

impl Finding {
    pub(super) fn list(
        found: impl IntoIterator<Item = ooo_runtime::Finding>,
        finder: &Py<CompiledFinder>,
        keys: &Bound<PyTuple>,
    ) -> PyResult<Vec<Self>> {
        let wrap = |found: ooo_runtime::Finding| {
            let pattern = keys.get_item(found.pattern())?.unbind();
            Ok(Self { pattern, contents: Contents::Found(found, finder.clone_ref(keys.py())) })
        };
        found.into_iter().map(wrap).collect()
    }

    fn whole(&self) -> (u64, &[u8]) {
        match &self.contents {
            Contents::Found(found, _) => (found.range().start, found.bytes()),
            Contents::Loaded { start, bytes, .. } => (*start, bytes),
        }
    }

    fn names(&self) -> &Names {
        match &self.contents {
            Contents::Found(found, finder) => finder.get().names(found.pattern()),
            Contents::Loaded { names, .. } => names,
        }
    }

    fn range(&self, number: usize) -> Option<Range<u64>> {
        match (&self.contents, number) {
            (Contents::Found(found, _), _) => found.group(number).map(|group| group.range()),
            (Contents::Loaded { start, bytes, .. }, 0) => Some(*start..start + bytes.len() as u64),
            (Contents::Loaded { groups, .. }, _) => groups[number - 1].clone(),
        }
    }

    fn text<'py>(&self, py: Python<'py>, number: usize) -> Option<Bound<'py, PyAny>> {
        let (range, (start, bytes)) = (self.range(number)?, self.whole());
        let within = (range.start - start) as usize..(range.end - start) as usize;
        Some(PyBytes::new(py, &bytes[within]).into_any())
    }

    fn number_of(&self, group: &Group) -> PyResult<usize> {
        let Group::Given(group) = group else { return Ok(0) };
        let number = match group.cast::<PyString>() {
            Ok(name) => self.names().number_of(&name.to_string_lossy()),
            Err(_) => group.extract().ok().filter(|&n| n == 0 || n <= self.names().0.len()),
        };
        number.ok_or_else(|| PyIndexError::new_err(format!("no such group: {group:?}")))
    }
}

#[pymethods]
impl Finding {
    /// What a group matched, or `None` if it took no part. With no argument it is the whole, and
    /// with several a tuple.
    #[pyo3(signature = (*groups))]
    fn group<'py>(&self, groups: &Bound<'py, PyTuple>) -> PyResult<Option<Bound<'py, PyAny>>> {
        let py = groups.py();
        let texts = groups.iter().map(|group| self.__getitem__(py, Group::Given(group)));
        let mut texts = texts.collect::<PyResult<Vec<_>>>()?;
        match texts.len() {
            0 => Ok(self.text(py, 0)),
            1 => Ok(texts.remove(0)),
            _ => Ok(Some(PyTuple::new(py, texts)?.into_any())),
        }
    }

    fn __getitem__<'py>(
        &self,
        py: Python<'py>,
        group: Group,
    ) -> PyResult<Option<Bound<'py, PyAny>>> {
        Ok(self.text(py, self.number_of(&group)?))
    }

    /// What each group from 1 matched, with `default` for those that took no part.
    #[pyo3(signature = (default = None))]
    fn groups<'py>(
        &self,
        py: Python<'py>,
        default: Option<Bound<'py, PyAny>>,
    ) -> PyResult<Bound<'py, PyTuple>> {
        let numbers = 1..self.names().0.len() + 1;
        PyTuple::new(py, numbers.map(|number| self.text(py, number).or_else(|| default.clone())))
    }

    /// What each named group matched, with `default` for those that took no part.
    #[pyo3(signature = (default = None))]
    fn groupdict<'py>(
        &self,
        py: Python<'py>,
        default: Option<Bound<'py, PyAny>>,
    ) -> PyResult<Bound<'py, PyDict>> {
        let named = PyDict::new(py);
        for (name, text) in self.names().0.iter().zip(self.groups(py, default)?) {
            if let Some(name) = name {
                named.set_item(name, text)?;
            }
        }
        Ok(named)
    }

    /// A group's start and end, or `(-1, -1)` if it took no part.
    #[pyo3(signature = (group = Group::Whole, /), text_signature = "($self, group=0, /)")]
    fn span(&self, group: Group) -> PyResult<(i64, i64)> {
        let range = self.range(self.number_of(&group)?);
        Ok(range.map_or((-1, -1), |range| (range.start as i64, range.end as i64)))
    }

    /// The first of `span(group)`.
    #[pyo3(signature = (group = Group::Whole, /), text_signature = "($self, group=0, /)")]
    fn start(&self, group: Group) -> PyResult<i64> {
        Ok(self.span(group)?.0)
    }

    /// The second of `span(group)`.
    #[pyo3(signature = (group = Group::Whole, /), text_signature = "($self, group=0, /)")]
    fn end(&self, group: Group) -> PyResult<i64> {
        Ok(self.span(group)?.1)
    }

    fn __eq__(&self, py: Python, other: &Self) -> PyResult<bool> {
        Ok(self.whole() == other.whole() && self.pattern.bind(py).eq(&other.pattern)?)
    }

    fn __hash__(&self, py: Python) -> PyResult<isize> {
        (&self.pattern, self.span(Group::Whole)?).into_pyobject(py)?.hash()
    }

    fn __repr__(&self, py: Python) -> PyResult<String> {
        let (pattern, span) = (self.pattern.bind(py).repr()?, self.span(Group::Whole)?);
        let text = PyBytes::new(py, self.whole().1).repr()?;
        Ok(format!("<ooo.Finding pattern={pattern}, span={span:?}, match={text}>"))
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        let mut groups: Vec<SavedGroup> = Vec::new();
        for (number, name) in (1..).zip(&self.names().0) {
            groups.push((name.clone(), self.range(number).map(|range| (range.start, range.end))));
        }
        let (start, bytes) = self.whole();
        let load = py.get_type::<Self>().getattr(intern!(py, "_load"))?;
        (load, (&self.pattern, start, bytes, groups)).into_pyobject(py)
    }

    /// Stored pickles name this.
    #[classmethod]
    fn _load(
        _class: &Bound<PyType>,
        pattern: Py<PyAny>,
        start: u64,
        bytes: &[u8],
        saved: Vec<SavedGroup>,
    ) -> PyResult<Self> {
        let damaged = || Snapshot::new_err("the pickle of a finding has impossible positions");
        let end = start.saturating_add(bytes.len() as u64);
        i64::try_from(end).map_err(|_| damaged())?;
        let (mut names, mut groups) = (Names::default(), Vec::new());
        for (name, span) in saved {
            if span.is_some_and(|(from, to)| ![start, from, to, end].is_sorted()) {
                return Err(damaged());
            }
            names.0.push(name);
            groups.push(span.map(|(from, to)| from..to));
        }
        Ok(Self {
            pattern,
            contents: Contents::Loaded { bytes: bytes.into(), start, groups, names },
        })
    }

    fn __traverse__(&self, visit: PyVisit) -> Result<(), PyTraverseError> {
        visit.call(&self.pattern)
    }
}
