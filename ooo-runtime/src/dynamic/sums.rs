//! Where and how many. A macro's streams have these only if they are declared; here that is known
//! only when they are asked for.

use super::compiled::{Compiled, Declared};
use crate::base::Error;
use crate::declaration::{View, decided_at};
use crate::machine::{Trail, Weighted};
use crate::stream::{Capacity, Part, Stream};

impl<D: Declared, C: Capacity> Stream<D, C> {
    /// [`decided_at`](Self::decided_at), for a declaration that is made at run time.
    ///
    /// # Errors
    ///
    /// [`Error::NotDeclared`] without `locate`.
    pub fn try_decided_at(&self) -> Result<Option<u64>, Error> {
        try_decided_at(&self.view, self.front)
    }

    /// [`count`](Self::count), for a declaration that is made at run time.
    ///
    /// # Errors
    ///
    /// [`Error::NotDeclared`] without `count`.
    pub fn try_count(&self) -> Result<u64, Error> {
        try_count(&self.view, self.front)
    }
}

impl<D: Declared> Part<D> {
    /// What [`Stream::try_decided_at`] gives for the part as a whole word.
    ///
    /// # Errors
    ///
    /// The same.
    pub fn try_decided_at(&self) -> Result<Option<u64>, Error> {
        try_decided_at(&self.view, self.front())
    }

    /// What [`Stream::try_count`] gives for the part as a whole word.
    ///
    /// # Errors
    ///
    /// The same.
    pub fn try_count(&self) -> Result<u64, Error> {
        try_count(&self.view, self.front())
    }
}

fn try_decided_at(compiled: &Compiled, trail: Trail) -> Result<Option<u64>, Error> {
    if compiled.weighted().is_some_and(|weighted| weighted.locates) {
        return Ok(decided_at(compiled, trail));
    }
    Err(Error::NotDeclared { reason: "it tells where its answer was decided only with `locate`" })
}

fn try_count(compiled: &Compiled, trail: Trail) -> Result<u64, Error> {
    if compiled.weighted().is_some_and(Weighted::counts) {
        return Ok(trail.count);
    }
    Err(Error::NotDeclared { reason: "it counts nothing without `count`" })
}
