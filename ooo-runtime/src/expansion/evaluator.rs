//! The methods and traits of a declared struct.

#[doc(hidden)]
#[macro_export]
macro_rules! __evaluator {
    ($name:ident, $letter:ty, $answer:ty, $machine:ident, $strategy:ident, $storage:ident) => {
        impl $name {
            $crate::__owning! {
                $storage,
                /// Starts a word of `len` letters.
                ///
                /// It allocates nothing in the constant and logarithmic regimes or under `max_len`,
                /// and otherwise once.
                ///
                /// # Errors
                ///
                /// `TooLong`, and `Storage` if the allocation fails or the `alloc` feature is off.
                pub fn new(len: $crate::__private::u64) -> $crate::__private::Result<Self> {
                    $crate::__start!(Self, $name, len)
                }
            }

            /// The storage that `new_in` needs for `len` letters: 0 in the constant and
            /// logarithmic regimes, and `usize::MAX` where it cannot be had.
            #[must_use]
            pub const fn words_needed(len: $crate::__private::u64) -> $crate::__private::usize {
                let words = $strategy.words($machine, $crate::__private::clamp_len(len));
                $crate::__private::words_needed::<Self>(len, words)
            }

            /// A stream with room for the piece at offset 0 and `PIECES` others, and no heap.
            #[must_use]
            pub const fn stream<const PIECES: $crate::__private::usize>()
            -> $crate::Stream<Self, $crate::Inline<{ PIECES }>> {
                $crate::__private::inline_stream()
            }

            /// An empty part: a stretch of a word whose position is not known yet. It has no heap.
            #[must_use]
            pub const fn part() -> $crate::Part<Self> {
                $crate::__private::empty_part()
            }

            $crate::__with_alloc! {
                /// A stream on the heap, with room for the piece at offset 0 and `pieces` others.
                #[must_use]
                pub const fn stream_with_limit(pieces: $crate::__private::usize)
                -> $crate::Stream<Self, $crate::Growing> {
                    $crate::__private::growing_stream(pieces)
                }
            }

            $crate::__owning! {
                $storage,
                /// Resumes from a snapshot. The declaration must name a `strategy`.
                ///
                /// # Errors
                ///
                /// `Snapshot`, and `Storage` as for `new`.
                pub fn from_bytes(bytes: &[$crate::__private::u8]) -> $crate::__private::Result<Self>
                where
                    for<'any> $name: $crate::__private::NamesStrategy,
                {
                    let mut loaded = const { Self($crate::__private::Summary::BLANK) };
                    loaded.0.load($crate::__plan!($name), bytes)?;
                    $crate::__private::Result::Ok(loaded)
                }
            }
        }

        impl<'storage> $name<$crate::Borrowed<'storage>> {
            /// Starts a word of `len` letters in the caller's storage, which may be dirty. It
            /// never allocates.
            ///
            /// # Errors
            ///
            /// `TooLong`, and `Storage` with fewer than `words_needed(len)` words.
            pub fn new_in(
                len: $crate::__private::u64,
                storage: &'storage mut [$crate::__private::u64],
            ) -> $crate::__private::Result<Self> {
                $crate::__private::Summary::new_in($crate::__plan!($name), len, storage).map(Self)
            }

            /// Resumes from a snapshot in the caller's storage. The declaration must name a
            /// `strategy`.
            ///
            /// # Errors
            ///
            /// `Snapshot`, and `Storage` as for `new_in`.
            pub fn from_bytes_in(
                bytes: &[$crate::__private::u8],
                storage: &'storage mut [$crate::__private::u64],
            ) -> $crate::__private::Result<Self>
            where
                for<'any> $name: $crate::__private::NamesStrategy,
            {
                $crate::__private::Summary::from_bytes_in($crate::__plan!($name), bytes, storage).map(Self)
            }
        }

        impl<OooStorage: $crate::Storage> $name<OooStorage> {
            /// Starts a new word of `len` letters in the same storage.
            ///
            /// # Errors
            ///
            /// `TooLong`, and `Storage` if the storage is too small.
            pub fn reset(&mut self, len: $crate::__private::u64) -> $crate::__private::Result<()> {
                self.0.reset($crate::__plan!($name), len)
            }

            /// The size of the snapshot. The declaration must name a `strategy`.
            #[must_use]
            pub fn snapshot_len(&self) -> $crate::__private::usize
            where
                for<'any> $name: $crate::__private::NamesStrategy,
            {
                self.0.snapshot_len($crate::__plan!($name))
            }

            /// Writes a snapshot to the front of `out`, and gives its size. The declaration must
            /// name a `strategy`.
            ///
            /// # Errors
            ///
            /// `Storage` if `out` is shorter than `snapshot_len()`.
            pub fn write_to(
                &self,
                out: &mut [$crate::__private::u8],
            ) -> $crate::__private::Result<$crate::__private::usize>
            where
                for<'any> $name: $crate::__private::NamesStrategy,
            {
                self.0.write_to($crate::__plan!($name), out)
            }

            $crate::__with_alloc! {
                /// A snapshot, which `from_bytes` opens in any later release. The declaration must
                /// name a `strategy`.
                #[must_use]
                pub fn to_bytes(&self) -> $crate::__private::Vec<$crate::__private::u8>
                where
                    for<'any> $name: $crate::__private::NamesStrategy,
                {
                    self.0.to_bytes($crate::__plan!($name))
                }
            }
        }

        impl<OooStorage: $crate::Storage> $crate::__private::Sealed for $name<OooStorage> {}

        impl<OooStorage: $crate::Storage> $crate::Evaluator for $name<OooStorage> {
            type Letter = $letter;
            type Answer = $answer;

            #[inline]
            fn push(
                &mut self,
                position: $crate::__private::u64,
                letter: $letter,
            ) -> $crate::__private::Result<()> {
                self.0.push($crate::__plan!($name), position, letter)
            }

            #[inline]
            fn push_slice(
                &mut self,
                offset: $crate::__private::u64,
                letters: &[$letter],
            ) -> $crate::__private::Result<()> {
                self.0.push_slice($crate::__plan!($name), offset, letters)
            }

            fn finish(&self) -> $crate::__private::Result<$answer> {
                self.0.finish($crate::__plan!($name))
            }
        }

        impl $crate::__private::core::clone::Clone for $name {
            fn clone(&self) -> Self {
                Self($crate::__private::core::clone::Clone::clone(&self.0))
            }
        }

        impl<OooStorage: $crate::Storage> $crate::__private::fmt::Debug for $name<OooStorage> {
            fn fmt(&self, f: &mut $crate::__private::fmt::Formatter<'_>) -> $crate::__private::fmt::Result {
                self.0.describe(<$name as $crate::Declaration>::NAME, f)
            }
        }

        $crate::__with_serde! {
            impl<OooStorage: $crate::Storage> $crate::__private::serde::Serialize for $name<OooStorage>
            where
                for<'any> $name: $crate::__private::NamesStrategy,
            {
                fn serialize<OooWriter: $crate::__private::serde::Serializer>(
                    &self,
                    writer: OooWriter,
                ) -> $crate::__private::Result<OooWriter::Ok, OooWriter::Error> {
                    let bytes = $crate::__private::Bytes(self.0.to_bytes($crate::__plan!($name)));
                    $crate::__private::serde::Serialize::serialize(&bytes, writer)
                }
            }

            impl<'de> $crate::__private::serde::Deserialize<'de> for $name
            where
                for<'any> $name: $crate::__private::NamesStrategy,
            {
                fn deserialize<OooReader: $crate::__private::serde::Deserializer<'de>>(
                    reader: OooReader,
                ) -> $crate::__private::Result<Self, OooReader::Error> {
                    $crate::__private::Bytes::load(reader, Self::from_bytes)
                }
            }
        }
    };
}

/// What each call of a `Summary` is told of its declaration.
#[doc(hidden)]
#[macro_export]
macro_rules! __plan {
    ($name:ident) => {
        $crate::__private::Inlined::<$name>::NEW
    };
}

/// The body of `new`. The expression form has it too, since calling `new` might draw its warning.
#[doc(hidden)]
#[macro_export]
macro_rules! __start {
    ($constructor:ident, $name:ident, $len:ident) => {{
        let mut started = const { $constructor($crate::__private::Summary::BLANK) };
        started.0.allocate($crate::__plan!($name), $len)?;
        $crate::__private::Result::Ok(started)
    }};
}

#[doc(hidden)]
#[macro_export]
macro_rules! __merge {
    ($name:ident) => {
        impl<OooStorage: $crate::Storage, OooOther: $crate::Storage> $crate::Merge<$name<OooOther>>
            for $name<OooStorage>
        {
            fn merge(&mut self, other: &$name<OooOther>) -> $crate::__private::Result<()> {
                self.0.merge($crate::__plan!($name), &other.0)
            }
        }
    };
}

/// An implementation that never applies, so that the compiler says why there is no `merge`. The
/// trait's name is the message, because `#[diagnostic]` needs the caller's prelude.
#[doc(hidden)]
#[macro_export]
macro_rules! __no_merge {
    ($name:ident) => {
        pub trait DeclaredWithoutBlocksOrSquareRoot {}

        #[doc(hidden)]
        impl<OooStorage: $crate::Storage, OooOther: $crate::Storage> $crate::Merge<$name<OooOther>>
            for $name<OooStorage>
        where
            Self: DeclaredWithoutBlocksOrSquareRoot,
        {
            fn merge(&mut self, _: &$name<OooOther>) -> $crate::__private::Result<()> {
                $crate::__private::core::unreachable!()
            }
        }
    };
}

/// The value of the expression form of `language!`.
#[doc(hidden)]
#[macro_export]
macro_rules! __starter {
    ($starter:ident, $name:ident, $storage:ident) => {
        #[derive(
            $crate::__private::core::clone::Clone,
            $crate::__private::core::marker::Copy,
            $crate::__private::fmt::Debug,
        )]
        struct $starter;

        impl $starter {
            $crate::__owning! {
                $storage,
                /// Starts a word of `len` letters.
                fn start(self, len: $crate::__private::u64) -> $crate::__private::Result<$name> {
                    $crate::__start!($name, $name, len)
                }
            }

            /// A stream with room for the piece at offset 0 and `PIECES` others, and no heap.
            const fn stream<const PIECES: $crate::__private::usize>(
                self,
            ) -> $crate::Stream<$name, $crate::Inline<{ PIECES }>> {
                $name::stream()
            }

            /// An empty part: a stretch of a word whose position is not known yet.
            const fn part(self) -> $crate::Part<$name> {
                $name::part()
            }
        }
    };
}
