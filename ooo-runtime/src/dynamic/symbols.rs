//! The checks on a table and on its names, which for a macro the parser makes.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use ooo_analysis::SYMBOL_LIMIT;

use crate::base::BuildError;

/// The elements, states or events of a table: from 1 to 256, each with a name of its own.
pub(super) struct Symbols {
    /// "element", "state" or "event".
    kind: &'static str,
    /// Their numbers, if no names were given.
    pub(super) names: Vec<String>,
}

impl Symbols {
    pub(super) fn new(
        kind: &'static str,
        count: usize,
        given: Option<&[String]>,
    ) -> Result<Self, BuildError> {
        if count == 0 {
            return refuse(format!("the table needs at least one {kind}"));
        }
        if count > SYMBOL_LIMIT {
            return refuse(format!(
                "the table has {count} {kind}s, past the limit of {SYMBOL_LIMIT}"
            ));
        }
        let Some(names) = given else {
            return Ok(Self { kind, names: (0..count).map(|number| number.to_string()).collect() });
        };
        if names.len() != count {
            return refuse(format!(
                "expected one name for each {kind}, which makes {count}, but there are {}",
                names.len()
            ));
        }
        for (index, name) in names.iter().enumerate() {
            if names[..index].contains(name) {
                return refuse(format!("the {kind} `{name}` is declared twice"));
            }
        }
        Ok(Self { kind, names: names.to_vec() })
    }

    pub(super) fn count(&self) -> usize {
        self.names.len()
    }

    /// Refuses a number that stands for none of them. `place` says where it was found.
    pub(super) fn check(
        &self,
        number: u8,
        place: impl FnOnce() -> String,
    ) -> Result<(), BuildError> {
        if usize::from(number) < self.count() {
            return Ok(());
        }
        let (kind, last) = (self.kind, self.count() - 1);
        refuse(format!("{} has {number}, but the {kind}s go from 0 to {last}", place()))
    }

    /// Checks that the row of each of these has, for each of the `columns`, one of these again.
    /// `entry` is what that is called.
    pub(super) fn check_rows(
        &self,
        rows: &[impl AsRef<[u8]>],
        entry: &str,
        columns: &Self,
    ) -> Result<(), BuildError> {
        for (name, row) in self.names.iter().zip(rows) {
            let row = row.as_ref();
            let place = || format!("the row of `{name}`");
            if row.len() != columns.count() {
                return refuse(format!(
                    "expected one {entry} for each {}, which makes {}, but {} has {}",
                    columns.kind,
                    columns.count(),
                    place(),
                    row.len()
                ));
            }
            for &number in row {
                self.check(number, place)?;
            }
        }
        Ok(())
    }
}

pub(super) fn collect_names(names: impl IntoIterator<Item = impl Into<String>>) -> Vec<String> {
    names.into_iter().map(Into::into).collect()
}

fn refuse<T>(cause: String) -> Result<T, BuildError> {
    Err(BuildError::new(None, cause))
}
