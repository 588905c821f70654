//! Packets into an evaluator or a stream.

use common::packets::{Packets, WINDOW};
use ooo_runtime::{Declaration, Evaluator, Inline, Stream};

/// Room for any order within a window.
pub type Flow<D> = Stream<D, Inline<{ WINDOW / 2 }>>;

#[inline(always)]
pub fn deliver<E: Evaluator<Letter = u8>>(mut check: E, packets: &Packets) -> E {
    packets.deliver(|offset, packet| check.push_slice(offset, packet).unwrap());
    check
}

pub fn through_evaluator(
    check: impl Evaluator<Letter = u8, Answer = bool>,
    packets: &Packets,
) -> bool {
    deliver(check, packets).finish().unwrap()
}

pub fn through_stream<D: Declaration<Letter = u8, Answer = bool>>(
    flow: Flow<D>,
    packets: &Packets,
) -> bool {
    let mut flow = deliver(flow, packets);
    flow.set_len(packets.word_len() as u64).unwrap();
    flow.finish().unwrap()
}
