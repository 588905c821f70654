//! What decoding finds, and what flows are made of.

use std::fmt;
use std::net::SocketAddr;

/// One direction between two sockets, by the innermost addresses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Route {
    pub(crate) from: SocketAddr,
    pub(crate) to: SocketAddr,
}

impl Route {
    pub(crate) fn reversed(self) -> Self {
        Self { from: self.to, to: self.from }
    }
}

impl fmt::Display for Route {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} > {}", self.from, self.to)
    }
}

pub(crate) struct Segment<'a> {
    pub route: Route,
    /// The sequence number of the first byte of payload, which is one past that of a SYN.
    pub sequence: u32,
    /// As much of the payload as was captured.
    pub payload: &'a [u8],
    /// The payload's length on the wire.
    pub len: u64,
    pub syn: bool,
    pub fin: bool,
    pub reset: bool,
}

impl Segment<'_> {
    /// A keep-alive repeats the last position sent, and many systems put a zero there.
    pub fn may_be_keep_alive(&self) -> bool {
        self.len == 1 && self.payload == [0] && !self.syn && !self.fin
    }
}
