//! What the benchmarks share: inputs, the reassembling peer, and the recording of times.

#![expect(missing_docs, reason = "only the benchmarks beside it use this")]

#[cfg(feature = "hyperscan")]
pub mod hyperscan;
pub mod inputs;
pub mod packets;
pub mod queue;
pub mod real_text;
pub mod recorder;
pub mod tally;
