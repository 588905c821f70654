//! What the benchmarks share: inputs, the reassembling peer, and the recording and showing of times.

#![expect(missing_docs, reason = "only the benchmarks beside it use this")]

pub mod figures;
#[cfg(feature = "hyperscan")]
pub mod hyperscan;
pub mod inputs;
pub mod packets;
pub mod plot;
pub mod queue;
pub mod real_text;
pub mod recorder;
pub mod tally;
