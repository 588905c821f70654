//! Knows an input by its first bytes, and takes off its compression.

mod buffer;
mod frames;
mod zstd;

use std::io::{self, Read};

use flate2::bufread::MultiGzDecoder;

use buffer::Buffer;
pub use frames::Capture;
pub(crate) use frames::{Ending, Frame};
use zstd::Zstd;

#[derive(Clone, Copy)]
enum Kind {
    Pcap,
    Pcapng,
    Gzip,
    Zstd,
    /// A format in which a search of the plain bytes would miss what a user looks for.
    Unread(&'static str),
}

const MAGIC: &[(&[u8], Kind)] = &[
    (b"\xd4\xc3\xb2\xa1", Kind::Pcap),
    (b"\xa1\xb2\xc3\xd4", Kind::Pcap),
    // With nanoseconds.
    (b"\x4d\x3c\xb2\xa1", Kind::Pcap),
    (b"\xa1\xb2\x3c\x4d", Kind::Pcap),
    // With longer records, from an old patch to tcpdump.
    (b"\x34\xcd\xb2\xa1", Kind::Pcap),
    (b"\xa1\xb2\xcd\x34", Kind::Unread("a big-endian modified pcap capture")),
    (b"\x0a\x0d\x0d\x0a", Kind::Pcapng),
    (b"\x1f\x8b\x08", Kind::Gzip),
    (b"\x28\xb5\x2f\xfd", Kind::Zstd),
    // The skippable frame with which pzstd begins.
    (b"\x50\x2a\x4d\x18", Kind::Zstd),
    (b"\xfd7zXZ\0", Kind::Unread("compressed with xz")),
    (b"BZh91AY&SY", Kind::Unread("compressed with bzip2")),
    (b"\x04\x22\x4d\x18", Kind::Unread("compressed with lz4")),
    (b"PK\x03\x04", Kind::Unread("a zip archive")),
    (b"7z\xbc\xaf\x27\x1c", Kind::Unread("a 7z archive")),
    (b"\xff\xfe", Kind::Unread("text in UTF-16 or UTF-32")),
    (b"\xfe\xff", Kind::Unread("text in UTF-16")),
    (b"snoop\0\0\0", Kind::Unread("a snoop capture")),
    (b"GMBU\0", Kind::Unread("a Network Monitor capture")),
    (b"XCP\0", Kind::Unread("a NetXRay capture")),
    (b"TRSNIFF data", Kind::Unread("a Sniffer capture")),
];

/// A file or a pipe, known by its first bytes, also inside gzip or zstd.
pub enum Input<'a> {
    /// pcap or pcapng.
    Capture(Capture<'a>),
    /// Anything else.
    Plain(Plain<'a>),
}

/// An input that is not a capture. It reads from its first byte, decompressed.
pub struct Plain<'a> {
    bytes: Buffer<'a>,
    /// What is read comes out of gzip or zstd.
    pub is_decompressed: bool,
    /// What it seems to be, such as "compressed with xz", if that hides its contents.
    pub unread_format: Option<&'static str>,
}

impl<'a> Input<'a> {
    /// Reads no more than it must to tell, so that a slow pipe is not held up.
    ///
    /// # Errors
    ///
    /// A failed read, damaged compression, or a capture whose header is damaged or cut off.
    pub fn open(reader: impl Read + 'a) -> io::Result<Self> {
        let mut bytes = Buffer::new(reader);
        let mut kind = recognise(&mut bytes)?;
        let is_decompressed = matches!(kind, Some(Kind::Gzip | Kind::Zstd));
        if is_decompressed {
            bytes = match kind {
                Some(Kind::Gzip) => Buffer::new(Labelled("gzip", MultiGzDecoder::new(bytes))),
                _ => Buffer::new(Labelled("zstd", Zstd::new(bytes))),
            };
            kind = recognise(&mut bytes)?;
        }
        let unread_format = match kind {
            Some(Kind::Pcap) => return Capture::pcap(bytes).map(Self::Capture),
            Some(Kind::Pcapng) => return Capture::pcapng(bytes).map(Self::Capture),
            Some(Kind::Gzip | Kind::Zstd) => Some("compressed twice"),
            Some(Kind::Unread(format)) => Some(format),
            None => None,
        };
        Ok(Self::Plain(Plain { bytes, is_decompressed, unread_format }))
    }
}

impl Read for Plain<'_> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        self.bytes.read(into)
    }
}

fn recognise(bytes: &mut Buffer) -> io::Result<Option<Kind>> {
    for &(magic, kind) in MAGIC {
        // Wait for another byte only while those at hand agree.
        let mut agreed = 0;
        while agreed < magic.len() && bytes.peek(agreed + 1)?.get(agreed) == Some(&magic[agreed]) {
            agreed += 1;
        }
        if agreed == magic.len() {
            return Ok(Some(kind));
        }
    }
    Ok(None)
}

/// A decompressor whose errors name its format.
struct Labelled<R>(&'static str, R);

impl<R: Read> Read for Labelled<R> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        let Self(format, reader) = self;
        reader.read(into).map_err(|error| match error.kind() {
            _ if error.raw_os_error().is_some() => error,
            io::ErrorKind::UnexpectedEof => {
                io::Error::new(error.kind(), format!("the {format} data is cut off"))
            }
            io::ErrorKind::OutOfMemory => error,
            kind => io::Error::new(kind, format!("the {format} data is damaged: {error}")),
        })
    }
}
