//! Snapshots. docs/snapshots.md gives the format, which every later release must still open.
//!
//! This module is the envelope: a header that says what the bytes are, and a checksum.

use crate::base::Error;

const MAGIC: [u8; 4] = *b"ooo\0";
const VERSION: u16 = 1;

/// The magic, the version, the kind, the fingerprint and the checksum.
pub(crate) const ENVELOPE: usize = 4 + 2 + 2 + 8 + 8;

static CHECKSUM: crc::Crc<u64> = crc::Crc::<u64>::new(&crc::CRC_64_XZ);

#[derive(Clone, Copy)]
pub(crate) enum Kind {
    Stream = 0,
    Evaluator = 1,
}

pub(crate) fn refusal(reason: &'static str) -> Error {
    Error::Snapshot { reason, mismatch: None }
}

pub(crate) fn expect(reason: &'static str, read: u64, expected: u64) -> Result<(), Error> {
    if read == expected {
        Ok(())
    } else {
        Err(Error::Snapshot { reason, mismatch: Some((read, expected)) })
    }
}

pub(crate) fn ensure_consistent(holds: bool) -> Result<(), Error> {
    if holds { Ok(()) } else { Err(refusal("has contents that no word can give")) }
}

/// Writes a snapshot of `len` bytes, envelope included, to the front of `out`.
pub(crate) fn write(
    out: &mut [u8],
    len: usize,
    kind: Kind,
    fingerprint: u64,
    body: impl FnOnce(&mut Writer),
) -> Result<usize, Error> {
    let too_small = Error::Storage { needed: len as u64, available: Some(out.len() as u64) };
    let (content, checksum) = out.get_mut(..len).ok_or(too_small)?.split_at_mut(len - 8);
    let mut writer = Writer { out: content, at: 0 };
    writer.bytes(MAGIC);
    writer.short(VERSION);
    writer.short(kind as u16);
    writer.word(fingerprint);
    body(&mut writer);
    checksum.copy_from_slice(&CHECKSUM.checksum(content).to_le_bytes());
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

/// Checks the envelope, and gives the body.
pub(crate) fn open<'a>(bytes: &'a [u8], kind: Kind, fingerprint: u64) -> Result<Reader<'a>, Error> {
    let mut reader = Reader(bytes);
    if reader.bytes()? != MAGIC {
        return Err(refusal("does not start like one"));
    }
    // A later format may have another checksum, so the version is read first.
    expect(
        "is of a format that this release does not know",
        reader.short()?.into(),
        VERSION.into(),
    )?;
    let (body, &checksum) = reader.0.split_last_chunk().ok_or(refusal("is cut short"))?;
    let computed = CHECKSUM.checksum(&bytes[..bytes.len() - 8]);
    expect(
        "is damaged or cut short: its checksum differs",
        u64::from_le_bytes(checksum),
        computed,
    )?;

    let mut reader = Reader(body);
    if reader.short()? != kind as u16 {
        return Err(refusal(match kind {
            Kind::Stream => "is not of a stream",
            Kind::Evaluator => "is not of an evaluator",
        }));
    }
    expect("is from another declaration: its fingerprint differs", reader.word()?, fingerprint)?;
    Ok(reader)
}

pub(crate) struct Writer<'a> {
    out: &'a mut [u8],
    at: usize,
}

impl Writer<'_> {
    pub(crate) fn bytes<const N: usize>(&mut self, bytes: [u8; N]) {
        self.out[self.at..][..N].copy_from_slice(&bytes);
        self.at += N;
    }

    pub(crate) fn short(&mut self, number: u16) {
        self.bytes(number.to_le_bytes());
    }

    pub(crate) fn word(&mut self, number: u64) {
        self.bytes(number.to_le_bytes());
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Reader<'a>(&'a [u8]);

impl Reader<'_> {
    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn bytes<const N: usize>(&mut self) -> Result<[u8; N], Error> {
        let (&bytes, rest) = self.0.split_first_chunk().ok_or(refusal("is cut short"))?;
        self.0 = rest;
        Ok(bytes)
    }

    pub(crate) fn short(&mut self) -> Result<u16, Error> {
        self.bytes().map(u16::from_le_bytes)
    }

    pub(crate) fn word(&mut self) -> Result<u64, Error> {
        self.bytes().map(u64::from_le_bytes)
    }

    /// Checks that exactly `bytes` are left, before anything is allocated for them.
    pub(crate) fn expect_left(&self, bytes: u64) -> Result<(), Error> {
        expect("has a body of the wrong size", self.0.len() as u64, bytes)
    }
}
