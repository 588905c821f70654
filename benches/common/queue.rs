//! A reassembler that holds only the packets that came early, and reuses their buffers.

use std::collections::VecDeque;

/// The name of the peer that it feeds.
pub const HYPERSCAN: &str = "a queue and Hyperscan";

/// Puts packets that do not overlap back in order.
#[derive(Default)]
pub struct Queue {
    next: u64,
    /// By ascending offset. There are few, so this is faster than a tree.
    early: VecDeque<(u64, Vec<u8>)>,
    spare: Vec<Vec<u8>>,
    held: usize,
    most_held: usize,
}

impl Queue {
    /// Gives `take` whatever is now in order.
    #[inline]
    pub fn push(&mut self, offset: u64, packet: &[u8], mut take: impl FnMut(&[u8])) {
        if offset != self.next {
            let mut copy = self.spare.pop().unwrap_or_default();
            copy.clear();
            copy.extend_from_slice(packet);
            let place = self.early.partition_point(|(earlier, _)| *earlier < offset);
            self.early.insert(place, (offset, copy));
            self.held += packet.len();
            self.most_held = self.most_held.max(self.held);
            return;
        }
        take(packet);
        self.next += packet.len() as u64;
        while let Some((_, packet)) = self.early.pop_front_if(|(offset, _)| *offset == self.next) {
            take(&packet);
            self.next += packet.len() as u64;
            self.held -= packet.len();
            self.spare.push(packet);
        }
    }

    /// The payload that waits now.
    pub fn held(&self) -> usize {
        self.held
    }

    /// The most payload that has waited at once.
    pub fn most_held(&self) -> usize {
        self.most_held
    }
}
