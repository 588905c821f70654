//! What a stream holds beside a reassembler, which keeps only the packets that came early.

use common::inputs::SIZE;
use common::queue::Queue;
use ooo_runtime::{Declaration, Inline, Stream};

/// The most payload that waits at once, when packets are shuffled within windows.
pub fn queue_bytes(packet: usize, window: usize) -> usize {
    let mut rng = fastrand::Rng::with_seed(2);
    let mut offsets: Vec<_> = (0..SIZE as u64).step_by(packet).collect();
    for window in offsets.chunks_mut(window) {
        rng.shuffle(window);
    }
    let payload = vec![0; packet];
    let mut queue = Queue::default();
    for offset in offsets {
        queue.push(offset, &payload, |_| ());
    }
    queue.most_held()
}

/// Windows, each with the size of an inline stream that has room for any order within it.
pub fn stream_bytes<D: Declaration>() -> [(usize, usize); 6] {
    fn with_room<D: Declaration, const PIECES: usize>() -> (usize, usize) {
        (2 * PIECES, size_of::<Stream<D, Inline<PIECES>>>())
    }
    [
        with_room::<D, 1>(),
        with_room::<D, 4>(),
        with_room::<D, 16>(),
        with_room::<D, 64>(),
        with_room::<D, 256>(),
        with_room::<D, 1024>(),
    ]
}
