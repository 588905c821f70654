//! The error of every call but those that build.

use core::fmt;

/// Why a call was refused. A call that fails changes nothing.
///
/// ```
/// use ooo_runtime::{Error, Evaluator, language};
///
/// let mut check = language!("a*").start(3)?;
/// let error = check.push(7, b'a').unwrap_err();
/// assert!(matches!(error, Error::OutOfRange { position: 7, .. }));
/// assert_eq!(error.to_string(), "position 7 is outside a word of 3 letters");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// A position at or past the length.
    #[non_exhaustive]
    OutOfRange {
        /// The first such position.
        position: u64,
        /// The word's length, or the longest allowed while a stream does not know it.
        len: u64,
    },
    /// A byte outside the declared `alphabet`.
    #[non_exhaustive]
    NotInAlphabet {
        /// Where it was to go.
        position: u64,
        /// The first such byte.
        byte: u8,
    },
    /// A position came twice, and the word is to be started again.
    ///
    /// Only `strategy = intervals` promises to refuse the push and go on. Where repeats are
    /// normal, use a [`Stream`](crate::Stream).
    #[non_exhaustive]
    Duplicate {
        /// The position, if the strategy can tell which it was.
        position: Option<u64>,
        /// The word's length.
        len: u64,
    },
    /// `finish` came before every position had. Pushing can go on.
    #[non_exhaustive]
    Incomplete {
        /// How many letters have come.
        received: u64,
        /// The word's length, unless a stream has not been told it.
        len: Option<u64>,
    },
    /// A length above 2⁴⁸, or above the declared `max_len`.
    #[non_exhaustive]
    TooLong {
        /// The length asked for, or implied by a chunk.
        len: u64,
        /// The longest allowed.
        max: u64,
    },
    /// The given storage is too small, or the allocation failed.
    #[non_exhaustive]
    Storage {
        /// The bytes that the call needs.
        needed: u64,
        /// The bytes that it was given, or `None` if it had to allocate.
        available: Option<u64>,
    },
    /// Two lengths for one word, or a length below data already received.
    #[non_exhaustive]
    LengthMismatch {
        /// The length given.
        len: u64,
        /// The other length, or the end of the data.
        other: u64,
    },
    /// A stream, a scan or a search has no room for another piece.
    #[non_exhaustive]
    TooManyGaps {
        /// The pieces that it may hold beside the one at offset 0.
        limit: usize,
    },
    /// Two streams, scans or searches hold pieces that overlap in part. A product cannot be trimmed.
    #[non_exhaustive]
    Overlap {
        /// The first position that the pieces share.
        start: u64,
        /// One past the last.
        end: u64,
    },
    /// The empty word has no product in a semigroup without an identity.
    #[non_exhaustive]
    Empty {},
    /// Bytes that are damaged, of a newer format, or from another declaration or set.
    #[non_exhaustive]
    Snapshot {
        /// What is wrong with them.
        reason: &'static str,
        /// The number that was read and the one expected, where the fault is a mismatch.
        mismatch: Option<(u64, u64)>,
    },
    /// A scan or a part would hold too many matches that are not yet taken, or too many runs of
    /// them that wait on a gap.
    #[non_exhaustive]
    TooManyMatches {
        /// The set's limit on each.
        limit: u64,
    },
    /// Scans or parts of different sets, or searches of different finders, cannot be joined.
    #[non_exhaustive]
    OtherSet {},
    /// A stream cannot take what `start_at` was given.
    #[non_exhaustive]
    Start {
        /// Why not.
        reason: &'static str,
    },
    /// A declaration that is made at run time does not have the options that the call needs.
    #[cfg(feature = "compile")]
    #[non_exhaustive]
    NotDeclared {
        /// What it would take.
        reason: &'static str,
    },
    /// Evaluators, streams or parts of different run-time declarations cannot be joined.
    #[cfg(feature = "compile")]
    #[non_exhaustive]
    OtherDeclaration {},
    /// A search would hold more than its finder's `memory_limit`.
    #[cfg(feature = "find")]
    #[non_exhaustive]
    MemoryLimit {
        /// That limit, in bytes.
        limit: usize,
        /// The pattern whose undecided attempts hold the most input, if any do.
        pattern: Option<usize>,
    },
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::OutOfRange { position, len } => {
                write!(f, "position {position} is outside a word of {len} letters")
            }
            Self::NotInAlphabet { position, byte } => write!(
                f,
                "byte {byte:#04x} ('{}') at position {position} is not in the declared alphabet",
                byte.escape_ascii()
            ),
            Self::Duplicate { position: Some(position), len } => {
                write!(f, "position {position} of {len} came twice")
            }
            Self::Duplicate { position: None, len } => {
                write!(
                    f,
                    "one of the {len} positions came twice; use a stream if repeats are normal"
                )
            }
            Self::Incomplete { received, len: Some(len) } => {
                write!(f, "only {received} of {len} letters have come")
            }
            Self::Incomplete { received, len: None } => {
                write!(f, "{received} letters have come, but the length is unknown: call `set_len`")
            }
            Self::TooLong { len, max } => {
                write!(f, "a word of {len} letters is longer than the limit of {max}")
            }
            Self::Storage { needed, available: Some(available) } => {
                write!(f, "{needed} bytes of storage are needed, but there are {available}")
            }
            Self::Storage { needed, available: None } if cfg!(feature = "alloc") => {
                write!(f, "{needed} bytes could not be allocated; a stream needs far fewer")
            }
            Self::Storage { needed, available: None } => write!(
                f,
                "{needed} bytes are needed and the `alloc` feature is off: use `new_in` or `max_len`"
            ),
            Self::LengthMismatch { len, other } => {
                write!(
                    f,
                    "a length of {len} contradicts an earlier length or data that ends at {other}"
                )
            }
            Self::TooManyGaps { limit } => {
                write!(f, "the stream has room for only {limit} pieces beside the one at offset 0")
            }
            Self::Overlap { start, end } => {
                write!(
                    f,
                    "two pieces share positions {start}..{end}, and neither contains the other"
                )
            }
            Self::Empty {} => f.write_str("a word of 0 letters has no product without an identity"),
            Self::TooManyMatches { limit } => write!(
                f,
                "more than {limit} matches would be untaken or waiting on a gap: take them, push less at a time, or fill or abandon a gap"
            ),
            Self::OtherSet {} => f.write_str("the two were made with different pattern sets"),
            Self::Start { reason } => write!(f, "the stream cannot start there: {reason}"),
            #[cfg(feature = "compile")]
            Self::NotDeclared { reason } => {
                write!(f, "the declaration does not allow that: {reason}")
            }
            #[cfg(feature = "compile")]
            Self::OtherDeclaration {} => f.write_str("the two belong to different declarations"),
            #[cfg(feature = "find")]
            Self::MemoryLimit { limit, pattern } => {
                write!(f, "the search would hold more than {limit} bytes")?;
                if let Some(pattern) = pattern {
                    write!(f, ", with pattern {pattern} undecided")?;
                }
                f.write_str(": take the findings, or fill or abandon a gap")
            }
            Self::Snapshot { reason, mismatch } => {
                write!(f, "the snapshot {reason}")?;
                if let Some((read, expected)) = mismatch {
                    write!(f, " (read {read}, expected {expected})")?;
                }
                Ok(())
            }
        }
    }
}

impl core::error::Error for Error {}
