//! Writes a snapshot's numbers, little-endian.

/// What does not fit is only counted, so a writer with no room measures a snapshot.
pub(crate) struct Writer<'a> {
    out: &'a mut [u8],
    written: usize,
}

impl<'a> Writer<'a> {
    pub(super) fn new(out: &'a mut [u8]) -> Self {
        Self { out, written: 0 }
    }

    #[inline]
    pub(crate) fn slice(&mut self, bytes: &[u8]) {
        if let Some(room) = self.out.get_mut(self.written..self.written + bytes.len()) {
            room.copy_from_slice(bytes);
        }
        self.written += bytes.len();
    }

    pub(crate) fn short(&mut self, number: u16) {
        self.slice(&number.to_le_bytes());
    }

    pub(crate) fn word(&mut self, number: u64) {
        self.slice(&number.to_le_bytes());
    }
}

#[cfg(feature = "std")]
impl Writer<'_> {
    pub(super) fn written(&self) -> usize {
        self.written
    }

    /// Seven bits a byte, with the top bit set on all but the last.
    pub(crate) fn number(&mut self, mut number: u64) {
        while number >= 0x80 {
            self.slice(&[number as u8 | 0x80]);
            number >>= 7;
        }
        self.slice(&[number as u8]);
    }
}
