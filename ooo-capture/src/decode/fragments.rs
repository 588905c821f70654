//! Joins IP fragments. These are the only bytes that wait: until a packet's first fragment comes,
//! nothing says to which flow or position the others belong.

use etherparse::IpNumber;
use hashlink::LinkedHashMap;

use super::{Hosts, Layer, Packet};
use crate::heap;
use crate::omission::Cause;
use crate::ranges::Ranges;

const MEMORY_LIMIT: usize = 32 << 20;

/// How long a packet waits for its other fragments, as in RFC 8200.
const PATIENCE_SECONDS: u64 = 60;

#[derive(Clone, Copy)]
pub(super) struct Fragment {
    pub hosts: Hosts,
    pub protocol: IpNumber,
    pub identification: u32,
    pub offset: u16,
    pub is_last: bool,
}

/// The payload of a packet, as far as it has come without a gap.
pub(super) struct Datagram {
    pub layer: Layer,
    /// How many IP headers lie around it.
    pub depth: usize,
    /// Two fragments gave different bytes for a position, or different lengths.
    pub is_disputed: bool,
    bytes: Vec<u8>,
}

impl Datagram {
    pub fn packet(&self) -> Packet<'_> {
        Packet { bytes: &self.bytes, uncaptured: 0 }
    }
}

#[derive(PartialEq, Eq, Hash)]
struct Key {
    hosts: Hosts,
    identification: u32,
    /// In IPv6 only the first fragment need give the right protocol, so there it is left out.
    protocol: Option<IpNumber>,
}

/// The unfinished packets, oldest first.
#[derive(Default)]
pub(super) struct Fragments {
    waiting: LinkedHashMap<Key, Unfinished>,
    held: usize,
}

impl Fragments {
    /// Gives the packet if this fragment completes it.
    pub fn add(
        &mut self,
        fragment: Fragment,
        packet: Packet,
        depth: usize,
        clock: u64,
    ) -> Option<Datagram> {
        let Fragment { hosts, protocol, identification, .. } = fragment;
        let key =
            || Key { hosts, identification, protocol: hosts.to.is_ipv4().then_some(protocol) };
        if !self.waiting.contains_key(&key()) {
            let unfinished = Unfinished::new(Layer::Carried(hosts, protocol), clock);
            self.held += unfinished.heap_bytes();
            self.waiting.insert(key(), unfinished);
        }
        let unfinished = self.waiting.get_mut(&key())?;
        self.held -= unfinished.heap_bytes();
        unfinished.add(fragment, packet, depth);
        if unfinished.is_complete() {
            return self.waiting.remove(&key()).map(Unfinished::join);
        }
        self.held += unfinished.heap_bytes();
        None
    }

    /// The oldest packet, if it has waited too long or must make room.
    pub fn pop_overdue(&mut self, clock: u64) -> Option<(Datagram, Cause)> {
        let (_, oldest) = self.waiting.front()?;
        let cause = if clock - oldest.since > PATIENCE_SECONDS {
            Cause::FragmentsMissing
        } else if self.held > MEMORY_LIMIT {
            Cause::FragmentMemory { bytes: MEMORY_LIMIT }
        } else {
            return None;
        };
        Some((self.pop_oldest()?, cause))
    }

    pub fn pop_oldest(&mut self) -> Option<Datagram> {
        let (_, oldest) = self.waiting.pop_front()?;
        self.held -= oldest.heap_bytes();
        Some(oldest.join())
    }
}

struct Unfinished {
    layer: Layer,
    depth: usize,
    since: u64,
    len: Option<usize>,
    received: Ranges,
    /// Offsets and bytes, ascending and without overlap. The first copy of a position wins.
    parts: Vec<(usize, Box<[u8]>)>,
    is_disputed: bool,
}

impl Unfinished {
    fn new(layer: Layer, since: u64) -> Self {
        let (received, parts) = Default::default();
        Self { layer, depth: 0, since, len: None, received, parts, is_disputed: false }
    }

    fn add(&mut self, fragment: Fragment, packet: Packet, depth: usize) {
        let start = usize::from(fragment.offset);
        let end = start + packet.bytes.len();
        self.depth = self.depth.max(depth);
        if start == 0 && !self.received.contains(0) {
            self.layer = Layer::Carried(fragment.hosts, fragment.protocol);
        }
        if fragment.is_last {
            let len = start.saturating_add(packet.wire_len());
            self.is_disputed |= *self.len.get_or_insert(len) != len;
        }

        let first = self.parts.partition_point(|(offset, bytes)| offset + bytes.len() <= start);
        for (offset, bytes) in self.parts[first..].iter().take_while(|(offset, _)| *offset < end) {
            let shared = start.max(*offset)..end.min(offset + bytes.len());
            let earlier = &bytes[shared.start - offset..shared.end - offset];
            self.is_disputed |= earlier != &packet.bytes[shared.start - start..shared.end - start];
        }
        for gap in self.received.gaps(start as u64..end as u64) {
            let gap = gap.start as usize..gap.end as usize;
            let index = self.parts.partition_point(|(offset, _)| *offset < gap.start);
            let bytes = &packet.bytes[gap.start - start..gap.end - start];
            self.parts.insert(index, (gap.start, bytes.into()));
        }
        self.received.insert(start as u64..end as u64);
    }

    fn is_complete(&self) -> bool {
        self.len.is_some_and(|len| self.received.front(0) >= len as u64)
    }

    fn join(self) -> Datagram {
        let mut bytes = Vec::with_capacity(self.received.front(0) as usize);
        for (offset, part) in &self.parts {
            if *offset == bytes.len() {
                bytes.extend_from_slice(part);
            }
        }
        bytes.truncate(self.len.unwrap_or(usize::MAX));
        let has_surplus = self.received.total() > bytes.len() as u64;
        let is_disputed = self.is_disputed || has_surplus;
        Datagram { layer: self.layer, depth: self.depth, is_disputed, bytes }
    }

    fn heap_bytes(&self) -> usize {
        let entry = heap::of_entry::<Key, Self>();
        let payload = self.received.total() as usize + self.parts.len() * heap::BLOCK_OVERHEAD;
        entry + payload + heap::of_vector(&self.parts) + self.received.heap_bytes()
    }
}
