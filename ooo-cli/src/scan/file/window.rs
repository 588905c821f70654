//! The bytes at hand: the latest block, and enough before it to find where a match starts.

use std::fs::File;
use std::io::{self, Read};
use std::ops::Range;

use super::BLOCK_BYTES;
use super::buffer::Buffer;

/// How far back from its end the start of a match is looked for.
pub const LOOK_BACK: usize = 64 << 10;

/// An end one byte before a block may be printed with it, and `\b` looks one byte further back.
const KEPT_BYTES: usize = LOOK_BACK + 2;

pub struct Window {
    buffer: Buffer,
    /// The offset in the input of the buffer's first byte.
    start: u64,
    len: usize,
    /// An index into the buffer, and the line that it is on.
    cursor: usize,
    line: u64,
}

impl Window {
    pub fn new() -> Self {
        let buffer = Buffer::new(KEPT_BYTES + BLOCK_BYTES);
        Self { buffer, start: 0, len: 0, cursor: 0, line: 1 }
    }

    pub fn bytes(&self) -> &[u8] {
        &self.buffer[..self.len]
    }

    /// The offset just past its bytes.
    pub fn end(&self) -> u64 {
        self.start + self.len as u64
    }

    pub fn index_of(&self, offset: u64) -> usize {
        (offset - self.start) as usize
    }

    /// Counts from the last place asked about, so that places in order cost one pass.
    pub fn line_at(&mut self, index: usize) -> u64 {
        if index >= self.cursor {
            self.line += newlines(&self.buffer[self.cursor..index]);
        } else {
            // The bytes of a file that is being changed may not be those that were counted.
            self.line = self.line.saturating_sub(newlines(&self.buffer[index..self.cursor]));
        }
        self.cursor = index;
        self.line
    }

    /// Adds what one read gives, and tells how much that is.
    pub fn read_on(&mut self, reader: &mut impl Read) -> io::Result<usize> {
        if self.len > KEPT_BYTES + BLOCK_BYTES / 2 {
            self.line_at(self.len);
            let dropped = self.len - KEPT_BYTES;
            self.buffer.copy_within(dropped..self.len, 0);
            self.start += dropped as u64;
            self.len = KEPT_BYTES;
            self.cursor = KEPT_BYTES;
        }
        loop {
            match reader.read(&mut self.buffer[self.len..]) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                read => return read.inspect(|read| self.len += read),
            }
        }
    }

    /// Moves to a block of a file, which begins on this line.
    pub fn read_block(&mut self, file: &File, block: Range<u64>, line: u64) -> io::Result<()> {
        self.start = block.start.saturating_sub(KEPT_BYTES as u64);
        self.len = self.index_of(block.end);
        self.cursor = self.index_of(block.start);
        self.line = line;
        read_at(file, self.start, &mut self.buffer[..self.len])
    }
}

pub fn newlines(bytes: &[u8]) -> u64 {
    memchr::memchr_iter(b'\n', bytes).count() as u64
}

/// Fills `into`. Several threads may do this with one file.
pub fn read_at(file: &File, mut offset: u64, mut into: &mut [u8]) -> io::Result<()> {
    while !into.is_empty() {
        #[cfg(unix)]
        let read = std::os::unix::fs::FileExt::read_at(file, into, offset);
        #[cfg(windows)]
        let read = std::os::windows::fs::FileExt::seek_read(file, into, offset);
        match read {
            Ok(0) => return Err(io::Error::other("the file became shorter while it was read")),
            Ok(len) => {
                offset += len as u64;
                into = &mut into[len..];
            }
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    Ok(())
}
