//! The `serde` feature: a stream or a part as its snapshot.

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::base::serde::{Bytes, Limit};
use crate::declaration::Declaration;
use crate::stream::{Growing, Inline, Part, Stream, growing_stream, inline_stream};

impl<D: Declaration, const N: usize> Serialize for Stream<D, Inline<N>> {
    fn serialize<W: Serializer>(&self, writer: W) -> Result<W::Ok, W::Error> {
        Bytes(self.to_bytes()).serialize(writer)
    }
}

impl<'de, D: Declaration, const N: usize> Deserialize<'de> for Stream<D, Inline<N>> {
    fn deserialize<R: Deserializer<'de>>(reader: R) -> Result<Self, R::Error> {
        let mut stream = inline_stream();
        Bytes::load(reader, |bytes| stream.restore(bytes))?;
        Ok(stream)
    }
}

/// A pair of the limit and the snapshot, since the type does not say what the limit was.
impl<D: Declaration> Serialize for Stream<D, Growing> {
    fn serialize<W: Serializer>(&self, writer: W) -> Result<W::Ok, W::Error> {
        (Limit(self.pieces.limit()), Bytes(self.to_bytes())).serialize(writer)
    }
}

impl<'de, D: Declaration> Deserialize<'de> for Stream<D, Growing> {
    fn deserialize<R: Deserializer<'de>>(reader: R) -> Result<Self, R::Error> {
        let (Limit(limit), Bytes(bytes)) = <(Limit, Bytes)>::deserialize(reader)?;
        let mut stream = growing_stream(limit);
        stream.restore(&bytes).map_err(R::Error::custom)?;
        Ok(stream)
    }
}

impl<D: Declaration> Serialize for Part<D> {
    fn serialize<W: Serializer>(&self, writer: W) -> Result<W::Ok, W::Error> {
        Bytes(self.to_bytes()).serialize(writer)
    }
}

impl<'de, D: Declaration> Deserialize<'de> for Part<D> {
    fn deserialize<R: Deserializer<'de>>(reader: R) -> Result<Self, R::Error> {
        let mut part = Self::default();
        Bytes::load(reader, |bytes| part.restore(bytes))?;
        Ok(part)
    }
}
