//! Snapshots. docs/snapshots.md gives the format, which every later release must still open.
//!
//! This module is the envelope: a header that says what the bytes are, and a checksum.

mod reader;
mod refusals;
mod stamp;
mod writer;

pub(crate) use reader::Reader;
pub(crate) use refusals::{ensure_consistent, expect, refusal};
pub use stamp::{Digests, Names, Stamp};
pub(crate) use writer::Writer;

use crate::base::Error;

const MAGIC: [u8; 4] = *b"ooo\0";

/// The format without names or sums, which is written wherever it will do.
const PLAIN: u16 = 1;
const NAMED: u16 = 2;

const CHECKSUM_BYTES: usize = 8;

static CHECKSUM: crc::Crc<u64> = crc::Crc::<u64>::new(&crc::CRC_64_XZ);

#[derive(Clone, Copy)]
pub(crate) enum Kind {
    Stream = 0,
    Evaluator = 1,
    Part = 2,
    #[cfg(feature = "std")]
    Set = 3,
    #[cfg(feature = "std")]
    Scan = 4,
    #[cfg(feature = "std")]
    ScanPart = 5,
    #[cfg(feature = "find")]
    Search = 6,
}

impl Kind {
    fn newest_version(self) -> u16 {
        match self {
            Self::Stream | Self::Evaluator | Self::Part => NAMED,
            #[cfg(feature = "std")]
            Self::Set | Self::Scan | Self::ScanPart => PLAIN,
            #[cfg(feature = "find")]
            Self::Search => PLAIN,
        }
    }

    /// What is wrong with a snapshot of another kind.
    fn other_kind(self) -> &'static str {
        match self {
            Self::Stream => "is not of a stream",
            Self::Evaluator => "is not of an evaluator",
            Self::Part => "is not of a declaration's part",
            #[cfg(feature = "std")]
            Self::Set => "is not of a pattern set",
            #[cfg(feature = "std")]
            Self::Scan => "is not of a scan",
            #[cfg(feature = "std")]
            Self::ScanPart => "is not of a set's part",
            #[cfg(feature = "find")]
            Self::Search => "is not of a search",
        }
    }

    /// What is wrong with a snapshot of this kind that has another fingerprint.
    fn other_owner(self) -> &'static str {
        match self {
            #[cfg(feature = "std")]
            Self::Scan | Self::ScanPart => "is from another pattern set: its fingerprint differs",
            #[cfg(feature = "find")]
            Self::Search => {
                "is from a finder of other patterns or options: its fingerprint differs"
            }
            _ => "is from another declaration: its fingerprint differs",
        }
    }
}

/// The magic, the version, the kind, the stamp and the checksum.
pub(crate) fn envelope_len(stamp: Stamp) -> usize {
    let names = if stamp.names.is_some() { Names::SAVED_BYTES } else { 0 };
    MAGIC.len() + 2 + 2 + 8 + names + CHECKSUM_BYTES
}

pub(crate) fn checksum(bytes: &[u8]) -> u64 {
    CHECKSUM.checksum(bytes)
}

/// Writes a snapshot of `len` bytes, envelope included, to the front of `out`.
pub(crate) fn write(
    out: &mut [u8],
    len: usize,
    kind: Kind,
    stamp: Stamp,
    body: impl FnOnce(&mut Writer),
) -> Result<usize, Error> {
    let too_small = Error::Storage { needed: len as u64, available: Some(out.len() as u64) };
    let (content, end) = out.get_mut(..len).ok_or(too_small)?.split_at_mut(len - CHECKSUM_BYTES);
    let mut writer = Writer::new(content);
    writer.slice(&MAGIC);
    writer.short(if stamp.names.is_some() { NAMED } else { PLAIN });
    writer.short(kind as u16);
    writer.word(stamp.fingerprint);
    if let Some(names) = stamp.names {
        names.save(&mut writer);
    }
    body(&mut writer);
    end.copy_from_slice(&checksum(content).to_le_bytes());
    Ok(len)
}

#[cfg(feature = "alloc")]
pub(crate) fn to_vec(
    len: usize,
    write_to: impl FnOnce(&mut [u8]) -> Result<usize, Error>,
) -> alloc::vec::Vec<u8> {
    let mut bytes = alloc::vec![0; len];
    let written = write_to(&mut bytes).unwrap_or(0);
    bytes.truncate(written);
    bytes
}

/// A snapshot whose size is known only by writing it. `body` is called twice.
#[cfg(feature = "std")]
pub(crate) fn seal(
    kind: Kind,
    fingerprint: u64,
    body: impl Fn(&mut Writer),
) -> alloc::vec::Vec<u8> {
    let mut counter = Writer::new(&mut []);
    body(&mut counter);
    let stamp = Stamp::nameless(fingerprint);
    let len = envelope_len(stamp) + counter.written();
    to_vec(len, |out| write(out, len, kind, stamp, body))
}

/// Checks the envelope, and gives the body.
pub(crate) fn open(bytes: &[u8], kind: Kind, stamp: Stamp) -> Result<Reader<'_>, Error> {
    let (read, body) = open_any(bytes, kind)?;
    expect(kind.other_owner(), read.fingerprint, stamp.fingerprint)?;
    if stamp.has_names_against(read) {
        return Err(refusal("is from a declaration with the same variants in another order"));
    }
    Ok(body)
}

/// Checks the envelope but for its stamp, and gives that and the body.
pub(crate) fn open_any(bytes: &[u8], kind: Kind) -> Result<(Stamp, Reader<'_>), Error> {
    const UNKNOWN: &str = "is of a format that this release does not know";
    let mut reader = Reader::new(bytes);
    if reader.bytes()? != MAGIC {
        return Err(refusal("does not start like one"));
    }
    // A later format may have another checksum, so the version is read first.
    let version = reader.short()?;
    expect(UNKNOWN, version.into(), version.clamp(PLAIN, NAMED).into())?;
    let (body, &stored) = reader.rest().split_last_chunk().ok_or(refusal("is cut short"))?;
    let computed = checksum(&bytes[..bytes.len() - CHECKSUM_BYTES]);
    expect("is damaged or cut short: its checksum differs", u64::from_le_bytes(stored), computed)?;

    let mut reader = Reader::new(body);
    if reader.short()? != kind as u16 {
        return Err(refusal(kind.other_kind()));
    }
    expect(UNKNOWN, version.into(), version.min(kind.newest_version()).into())?;
    let fingerprint = reader.word()?;
    let names = if version == NAMED { Some(Names::load(&mut reader)?) } else { None };
    Ok((Stamp { fingerprint, names }, reader))
}
