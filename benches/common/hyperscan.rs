//! The strongest peer: a queue in front of Hyperscan's stream mode.

use hyperscan::prelude::*;
use hyperscan::{Patterns, Stream};

use crate::packets::Packets;
use crate::queue::Queue;
use crate::tally::Tally;

pub struct Hyperscan {
    database: StreamingDatabase,
    scratch: Scratch,
}

impl Hyperscan {
    pub fn takes(pattern: &str) -> bool {
        Pattern::new(pattern)
            .and_then(|pattern| pattern.build::<hyperscan::StreamingMode>())
            .is_ok()
    }

    /// It must take each pattern.
    pub fn new(patterns: &[impl AsRef<str>]) -> Self {
        let mut numbered = Vec::new();
        for (number, pattern) in patterns.iter().enumerate() {
            numbered.push(Pattern { id: Some(number), ..Pattern::new(pattern.as_ref()).unwrap() });
        }
        let database: StreamingDatabase = Patterns(numbered).build().unwrap();
        Self { scratch: database.alloc_scratch().unwrap(), database }
    }

    /// The state of one flow, without its queue.
    pub fn stream_bytes(&self) -> usize {
        self.database.stream_size().unwrap()
    }

    pub fn open(&self) -> Flow<'_> {
        let stream = self.database.open_stream().unwrap();
        Flow { scratch: &self.scratch, stream, queue: Queue::default() }
    }

    /// Searches one word.
    pub fn search(&self, packets: &Packets) -> Tally {
        let mut tally = Tally::default();
        let mut flow = self.open();
        packets.deliver(|offset, packet| flow.push(offset, packet, &mut tally));
        flow.close(&mut tally);
        tally
    }
}

pub struct Flow<'a> {
    scratch: &'a Scratch,
    stream: Stream,
    queue: Queue,
}

impl Flow<'_> {
    #[inline]
    pub fn push(&mut self, offset: u64, packet: &[u8], tally: &mut Tally) {
        self.queue.push(offset, packet, |bytes| {
            self.stream.scan(bytes, self.scratch, counting(tally)).unwrap();
        });
    }

    pub fn close(self, tally: &mut Tally) {
        self.stream.close(self.scratch, counting(tally)).unwrap();
    }
}

fn counting(tally: &mut Tally) -> impl FnMut(u32, u64, u64, u32) -> Matching {
    |pattern, _start, end, _flags| {
        tally.add(pattern as usize, end);
        Matching::Continue
    }
}
