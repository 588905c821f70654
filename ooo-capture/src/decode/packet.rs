//! What is left of a packet as its headers come off.

use crate::omission::Cause;

#[derive(Clone, Copy)]
pub(super) struct Packet<'a> {
    pub bytes: &'a [u8],
    /// How many more bytes were on the wire.
    pub uncaptured: usize,
}

impl<'a> Packet<'a> {
    /// Takes a header of a fixed length.
    pub fn take<const N: usize>(&mut self) -> Result<[u8; N], Cause> {
        let (header, rest) = self.bytes.split_first_chunk().ok_or(Cause::Headers)?;
        self.bytes = rest;
        Ok(*header)
    }

    pub fn take_u16(&mut self) -> Result<u16, Cause> {
        self.take().map(u16::from_be_bytes)
    }

    pub fn skip(&mut self, len: usize) -> Result<(), Cause> {
        self.bytes = self.bytes.get(len..).ok_or(Cause::Headers)?;
        Ok(())
    }

    pub fn u16_at(&self, at: usize) -> Option<u16> {
        self.bytes.get(at..)?.first_chunk().copied().map(u16::from_be_bytes)
    }

    /// The upper half of the byte at `at`, where IP has its version.
    pub fn version_at(&self, at: usize) -> Option<u8> {
        self.bytes.get(at).map(|byte| byte >> 4)
    }

    pub fn wire_len(&self) -> usize {
        self.bytes.len().saturating_add(self.uncaptured)
    }

    /// Believes a header's length, which leaves out padding and trailers.
    pub fn set_wire_len(&mut self, len: usize) {
        self.bytes = self.bytes.get(..len).unwrap_or(self.bytes);
        self.uncaptured = len - self.bytes.len();
    }
}
