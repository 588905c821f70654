//! The names of a pattern's groups.
//!
//! The library answers `None` both for a group that took no part and for one that does not exist.
//! `re` raises an error for the second, and lists the names in `groupdict`.

use std::convert::Infallible;

use regex_syntax::ast::parse::Parser;
use regex_syntax::ast::{self, Ast, GroupKind, Visitor};

/// For each group from 1.
#[derive(Clone, Default)]
pub struct Names(pub Vec<Option<String>>);

impl Names {
    /// The pattern has been compiled, and so parses.
    pub fn of(pattern: &str) -> Self {
        let Ok(tree) = Parser::new().parse(pattern) else { return Self::default() };
        let Ok(names) = ast::visit(&tree, Self::default());
        names
    }

    pub fn number_of(&self, name: &str) -> Option<usize> {
        Some(1 + self.0.iter().position(|each| each.as_deref() == Some(name))?)
    }
}

/// Groups are numbered as they open, which is the order of the visits.
impl Visitor for Names {
    type Output = Self;
    type Err = Infallible;

    fn visit_pre(&mut self, tree: &Ast) -> Result<(), Infallible> {
        let Ast::Group(group) = tree else { return Ok(()) };
        match &group.kind {
            GroupKind::CaptureIndex(_) => self.0.push(None),
            GroupKind::CaptureName { name, .. } => self.0.push(Some(name.name.clone())),
            GroupKind::NonCapturing(_) => {}
        }
        Ok(())
    }

    fn finish(self) -> Result<Self, Infallible> {
        Ok(self)
    }
}
