//! Calls into the library: one thread at a time, and without the GIL if they take long.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::ptr;
use std::sync::{Mutex, MutexGuard};

use pyo3::prelude::*;
use pyo3::sync::MutexExt;

use super::errors::Error;

/// Below this, the work takes microseconds. Getting the GIL back from a busy thread takes 5 ms.
const MANY_BYTES: usize = 16 << 10;

/// Whether a call is worth releasing the GIL for.
#[derive(Clone, Copy)]
pub enum Work {
    Short,
    Long,
}

impl Work {
    pub fn reading(bytes: impl TryInto<usize>) -> Self {
        if bytes.try_into().is_ok_and(|bytes| bytes < MANY_BYTES) {
            Self::Short
        } else {
            Self::Long
        }
    }

    /// A panic would be a bug. PyO3 would raise it as an exception that `except Exception` misses.
    pub fn run<R: Send>(self, py: Python, call: impl FnOnce() -> R + Send) -> PyResult<R> {
        let call = || catch_unwind(AssertUnwindSafe(call)).map_err(drop);
        let result = match self {
            Self::Short => call(),
            Self::Long => py.detach(call),
        };
        result.map_err(|()| broken())
    }
}

fn broken() -> PyErr {
    Error::new_err("a bug in ooo stopped a call, and left its object unusable; please report it")
}

/// A value that Python's threads take turns at. No Python code runs under its lock, so neither a
/// finaliser nor a signal handler can meet that lock held by its own thread.
pub struct Guarded<T>(Mutex<State<T>>);

struct State<T> {
    value: T,
    /// Whether a panic may have left it half changed.
    is_broken: bool,
}

impl<T: Send> State<T> {
    fn run<R: Send>(
        &mut self,
        py: Python,
        work: Work,
        call: impl FnOnce(&mut T) -> R + Send,
    ) -> PyResult<R> {
        let result = work.run(py, || call(&mut self.value));
        self.is_broken = result.is_err();
        result
    }
}

impl<T: Send> Guarded<T> {
    pub fn new(value: T) -> Self {
        Self(Mutex::new(State { value, is_broken: false }))
    }

    pub fn run<R: Send>(
        &self,
        py: Python,
        work: Work,
        call: impl FnOnce(&mut T) -> R + Send,
    ) -> PyResult<R> {
        self.lock(py)?.run(py, work, call)
    }

    /// For a call whose cost depends on the value.
    pub fn run_weighed<R: Send>(
        &self,
        py: Python,
        weigh: impl FnOnce(&T) -> Work,
        call: impl FnOnce(&mut T) -> R + Send,
    ) -> PyResult<R> {
        let mut state = self.lock(py)?;
        let work = weigh(&state.value);
        state.run(py, work, call)
    }

    pub fn quick<R: Send>(&self, py: Python, call: impl FnOnce(&mut T) -> R + Send) -> PyResult<R> {
        self.run(py, Work::Short, call)
    }

    /// Lends `call` both values. If they are one, the second is a copy.
    pub fn run_with<U: Clone + Send + Sync, R: Send>(
        &self,
        py: Python,
        other: &Guarded<U>,
        weigh: impl FnOnce(&T, &U) -> Work,
        call: impl FnOnce(&mut T, &U) -> R + Send,
    ) -> PyResult<R> {
        let (here, there) = (ptr::from_ref(self).addr(), ptr::from_ref(other).addr());
        let (copy, guard);
        // Locks are taken in the order of their addresses, so `a.merge(b)` and `b.merge(a)` cannot
        // wait for each other.
        let (mut ours, theirs) = if here == there {
            copy = other.quick(py, |value| value.clone())?;
            (self.lock(py)?, &copy)
        } else if here < there {
            let ours = self.lock(py)?;
            guard = other.lock(py)?;
            (ours, &guard.value)
        } else {
            guard = other.lock(py)?;
            (self.lock(py)?, &guard.value)
        };
        let work = weigh(&ours.value, theirs);
        ours.run(py, work, |ours| call(ours, theirs))
    }

    fn lock(&self, py: Python) -> PyResult<MutexGuard<'_, State<T>>> {
        self.0.lock_py_attached(py).ok().filter(|state| !state.is_broken).ok_or_else(broken)
    }
}
