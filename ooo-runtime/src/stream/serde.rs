//! The `serde` feature: a stream as its snapshot.

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::base::serde::Bytes;
use crate::declaration::Declaration;
use crate::stream::{Growing, Inline, Pieces, Stream, growing_stream, inline_stream};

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
        (self.pieces.limit() as u64, Bytes(self.to_bytes())).serialize(writer)
    }
}

impl<'de, D: Declaration> Deserialize<'de> for Stream<D, Growing> {
    fn deserialize<R: Deserializer<'de>>(reader: R) -> Result<Self, R::Error> {
        let (limit, Bytes(bytes)) = <(u64, Bytes)>::deserialize(reader)?;
        let mut stream = growing_stream(limit.try_into().unwrap_or(usize::MAX));
        stream.restore(&bytes).map_err(R::Error::custom)?;
        Ok(stream)
    }
}
