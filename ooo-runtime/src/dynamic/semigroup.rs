//! What `semigroup!` declares.

use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;

use ooo_analysis::{Options, Source, Table};

use super::compiled::Compiled;
use super::methods::{Facts, Named, analyse, analysed, declared, shared_options};
use super::symbols::{Symbols, collect_names};
use crate::base::BuildError;
use crate::declaration::View;

/// Multiplies the elements of a finite semigroup in position order, as
/// [`semigroup!`](crate::semigroup!) does. Elements are numbers. One that the table lacks is
/// [`Error::NotInAlphabet`](crate::Error::NotInAlphabet).
#[derive(Clone)]
pub struct Semigroup {
    compiled: Compiled,
    facts: Arc<Facts>,
}

impl Semigroup {
    /// Analyses a table whose row x has x·y for each y, where x is the earlier letter.
    ///
    /// ```
    /// use ooo_runtime::Evaluator;
    /// use ooo_runtime::dynamic::Semigroup;
    ///
    /// let mut latch = Semigroup::new(&[[0, 1], [1, 1]])?.evaluator(3)?;
    /// latch.push(2, 0)?;
    /// latch.push_slice(0, &[0, 1])?;
    /// assert_eq!(latch.finish()?, 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// No elements, or over 256; a table that is not square, or not associative; and a product that
    /// has no row.
    pub fn new(rows: &[impl AsRef<[u8]>]) -> Result<Self, BuildError> {
        Self::builder().build(rows)
    }

    /// The macro's options, and the names.
    pub fn builder() -> SemigroupBuilder {
        SemigroupBuilder { options: Options::default(), elements: None }
    }

    /// `x · y`, or `None` if the table lacks either.
    pub fn multiply(&self, x: u8, y: u8) -> Option<u8> {
        let table = self.compiled.machine().table.as_ref()?;
        (usize::from(x.max(y)) < table.size()).then(|| table.multiply(x, y))
    }
}

analysed!(Semigroup);
declared!(Semigroup, u8);

/// The options of a [`Semigroup`], from [`Semigroup::builder`].
#[derive(Clone, Debug)]
#[must_use]
pub struct SemigroupBuilder {
    options: Options,
    elements: Option<Vec<String>>,
}

impl SemigroupBuilder {
    /// Names the elements, in the order of the rows. Reports use the names, and a snapshot is
    /// refused where the same names stand for other elements.
    pub fn elements(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.elements = Some(collect_names(names));
        self
    }

    /// Analyses a table.
    ///
    /// # Errors
    ///
    /// As for [`Semigroup::new`]; names that do not fit the table; and an option that cannot be met.
    pub fn build(&self, rows: &[impl AsRef<[u8]>]) -> Result<Semigroup, BuildError> {
        let elements = Symbols::new("element", rows.len(), self.elements.as_deref())?;
        elements.check_rows(rows, "product", &elements)?;
        let products = rows.iter().flat_map(|row| row.as_ref()).copied().collect();
        let table =
            Table::new(elements.names, products).map_err(|cause| BuildError::new(None, cause))?;
        let has_names = self.elements.is_some();
        let named = Named { letters: has_names, answers: has_names };
        let (compiled, facts) = analyse(Source::from_table(&table), self.options, named)?;
        Ok(Semigroup { compiled, facts })
    }
}

shared_options!(SemigroupBuilder);
