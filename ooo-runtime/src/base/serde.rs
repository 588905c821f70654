//! The `serde` feature: a snapshot as a byte string.

use alloc::vec::Vec;
use core::fmt;

use serde::de::{Error as _, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Error;

/// A snapshot on its way through serde.
#[derive(Debug)]
pub struct Bytes(pub Vec<u8>);

impl Bytes {
    /// Reads a snapshot, and makes a value of it.
    pub fn load<'de, R: Deserializer<'de>, T>(
        reader: R,
        load: impl FnOnce(&[u8]) -> Result<T, Error>,
    ) -> Result<T, R::Error> {
        load(&Self::deserialize(reader)?.0).map_err(R::Error::custom)
    }
}

impl Serialize for Bytes {
    fn serialize<W: Serializer>(&self, writer: W) -> Result<W::Ok, W::Error> {
        writer.serialize_bytes(&self.0)
    }
}

impl<'de> Deserialize<'de> for Bytes {
    fn deserialize<R: Deserializer<'de>>(reader: R) -> Result<Self, R::Error> {
        reader.deserialize_byte_buf(Self(Vec::new()))
    }
}

impl<'de> Visitor<'de> for Bytes {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the bytes of a snapshot")
    }

    fn visit_bytes<E>(self, bytes: &[u8]) -> Result<Self, E> {
        Ok(Self(bytes.to_vec()))
    }

    // Formats without byte strings, such as JSON, give a sequence.
    fn visit_seq<A: SeqAccess<'de>>(mut self, mut bytes: A) -> Result<Self, A::Error> {
        while let Some(byte) = bytes.next_element()? {
            self.0.push(byte);
        }
        Ok(self)
    }
}
