//! The `serde` feature: a snapshot as a byte string, or as numbers in a format that people read.
//!
//! Formats for people often have no byte strings, as in YAML, and no unsigned numbers, as in TOML.

use alloc::vec::Vec;
use core::fmt;

use serde::de::{self, Error as _, SeqAccess, Unexpected, Visitor};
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
        if writer.is_human_readable() {
            writer.collect_seq(&self.0)
        } else {
            writer.serialize_bytes(&self.0)
        }
    }
}

impl<'de> Deserialize<'de> for Bytes {
    fn deserialize<R: Deserializer<'de>>(reader: R) -> Result<Self, R::Error> {
        if reader.is_human_readable() {
            reader.deserialize_any(Self(Vec::new()))
        } else {
            reader.deserialize_byte_buf(Self(Vec::new()))
        }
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

    // Some formats, such as RON 0.8, hold a byte string as Base64 text.
    fn visit_str<E: de::Error>(self, text: &str) -> Result<Self, E> {
        from_base64(text).map(Self).ok_or_else(|| E::invalid_type(Unexpected::Str(text), &self))
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut bytes: A) -> Result<Self, A::Error> {
        while let Some(byte) = bytes.next_element()? {
            self.0.push(byte);
        }
        Ok(self)
    }
}

fn from_base64(text: &str) -> Option<Vec<u8>> {
    const DIGITS: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    let mut bytes = Vec::new();
    for group in text.trim_end_matches('=').as_bytes().chunks(4) {
        let mut bits = 0;
        for (place, &digit) in group.iter().enumerate() {
            bits |= (DIGITS.find(char::from(digit))? as u32) << (26 - 6 * place);
        }
        bytes.extend(&bits.to_be_bytes()[..group.len() - 1]);
    }
    Some(bytes)
}

/// A limit on pieces on its way through serde.
pub(crate) struct Limit(pub(crate) usize);

/// Stands for every limit from here up. No word has that many pieces.
const NO_LIMIT: u64 = i64::MAX as u64;

impl Serialize for Limit {
    fn serialize<W: Serializer>(&self, writer: W) -> Result<W::Ok, W::Error> {
        writer.serialize_u64(NO_LIMIT.min(self.0 as u64))
    }
}

impl<'de> Deserialize<'de> for Limit {
    fn deserialize<R: Deserializer<'de>>(reader: R) -> Result<Self, R::Error> {
        Ok(Self(u64::deserialize(reader)?.try_into().unwrap_or(usize::MAX)))
    }
}
