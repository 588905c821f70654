//! Reads a snapshot's numbers, little-endian.

use super::{expect, refusal};
use crate::base::Error;

#[derive(Clone, Copy)]
pub(crate) struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    pub(crate) fn new(bytes: &'a [u8]) -> Self {
        Self(bytes)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// All that is left.
    pub(crate) fn rest(&self) -> &'a [u8] {
        self.0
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

#[cfg(feature = "std")]
impl<'a> Reader<'a> {
    pub(crate) fn slice(&mut self, len: usize) -> Result<&'a [u8], Error> {
        self.0.split_off(..len).ok_or(refusal("is cut short"))
    }

    /// Seven bits a byte, with the top bit set on all but the last.
    pub(crate) fn number(&mut self) -> Result<u64, Error> {
        let mut number = 0;
        for shift in (0..u64::BITS).step_by(7) {
            let [byte] = self.bytes()?;
            let bits = u64::from(byte & 0x7f);
            super::ensure_consistent(bits << shift >> shift == bits)?;
            number |= bits << shift;
            if byte < 0x80 {
                return Ok(number);
            }
        }
        Err(refusal("has a number that does not end"))
    }

    /// A number below `bound`, which is at most 2³².
    pub(crate) fn below(&mut self, bound: usize) -> Result<u32, Error> {
        let number = self.number()?;
        super::ensure_consistent(number < bound as u64)?;
        Ok(number as u32)
    }
}
