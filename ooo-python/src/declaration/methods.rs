//! Methods that evaluators, streams and parts share. Each class also has the field `alphabet`.

/// `finish`, and `join`, on which all calls with a second object are built.
macro_rules! answer_methods {
    ($class:ident, $inner:ty) => {
        impl $class {
            /// `call` gives `None` for two of different kinds.
            fn join<U: Weigh + Clone + Send + Sync>(
                &self,
                py: Python,
                (inner, origin, alphabet): (&Guarded<U>, &Origin, &Py<Alphabet>),
                call: impl FnOnce(&mut $inner, &U) -> Option<Result<(), Error>> + Send,
            ) -> PyResult<()> {
                use $crate::base::errors::OtherDeclaration;

                // The library knows only numbers, which the two may give to different things.
                let (our_letters, their_letters) =
                    (self.alphabet.get().letters(py), alphabet.get().letters(py));
                if (our_letters.is(their_letters) || our_letters.eq(their_letters)?)
                    && self.origin.keys(py).eq(origin.keys(py))?
                    && let Some(result) = self.inner.run_with(py, inner, Weigh::work_with, call)?
                {
                    return self.origin.check(py, result);
                }
                Err(OtherDeclaration::new_err(
                    "the two come from different declarations, or from tables in different orders",
                ))
            }

            /// What `join` needs of the second object.
            pub(super) fn fields(&self) -> (&Guarded<$inner>, &Origin, &Py<Alphabet>) {
                (&self.inner, &self.origin, &self.alphabet)
            }
        }

        #[pymethods]
        impl $class {
            /// The answer for all of the input: whether it matches, its last state, or its product.
            fn finish(&self, py: Python) -> PyResult<Py<PyAny>> {
                let finish = |inner: &mut $inner| each!(inner, |x| x.finish().map(usize::from));
                self.origin.key(py, self.origin.check(py, self.inner.quick(py, finish)?)?)
            }
        }
    };
}

/// For evaluators and streams.
macro_rules! placing_methods {
    ($class:ident) => {
        #[pymethods]
        impl $class {
            /// Takes the letters from `offset` on: any buffer of bytes, or a list of events or
            /// elements. A call that fails takes none of them.
            fn push(&self, py: Python, offset: Position, letters: &Bound<PyAny>) -> PyResult<()> {
                let numbers = &*self.alphabet.get().read(letters)?;
                let result = self.inner.run(py, Work::reading(numbers.len()), |inner| {
                    each!(inner, |inner| inner.push_slice(offset.0, numbers))
                })?;
                self.origin.check(py, result)
            }

            /// Takes in what `other` has received of the same input. `other` does not change.
            fn merge(&self, py: Python, other: &Self) -> PyResult<()> {
                self.join(py, other.fields(), |ours, theirs| {
                    both!(ours, theirs, |ours, theirs| ooo_runtime::Merge::merge(ours, theirs))
                })
            }
        }
    };
}

/// For streams and parts.
macro_rules! prefix_methods {
    ($class:ident, $inner:ty) => {
        #[pymethods]
        impl $class {
            /// The length of the shortest prefix after which nothing can change the answer, once
            /// that much has come. It needs `locate=True`.
            fn decided_at(&self, py: Python) -> PyResult<Option<u64>> {
                let result = self.inner.quick(py, |inner| each!(inner, |x| x.try_decided_at()))?;
                self.origin.check(py, result)
            }

            /// Within the piece at offset 0, how many non-empty prefixes match a language, or how
            /// often a machine took a counted step. It needs the option `count`.
            fn count(&self, py: Python) -> PyResult<u64> {
                let result = self.inner.quick(py, |inner| each!(inner, |x| x.try_count()))?;
                self.origin.check(py, result)
            }
        }

        // What `snapshot_methods!` calls.
        impl $inner {
            fn to_bytes(&self) -> Vec<u8> {
                each!(self, |inner| inner.to_bytes())
            }

            fn restore(&mut self, bytes: &[u8]) -> Result<(), Error> {
                each!(self, |inner| inner.restore(bytes))
            }
        }
    };
}

pub(super) use {answer_methods, placing_methods, prefix_methods};
