//! Gives each segment a flow and a position, and lets flows go when they are done.

mod flow;
mod route;
mod table;

use std::io;
use std::ops::Range;

use crate::omission::Omission;
pub use flow::Flow;
pub(crate) use table::Table;

/// Does something with the bytes of each flow, in the order in which they were captured.
pub trait Follower {
    /// What it keeps for one flow.
    type State: Default;

    /// Takes what one packet changes. `flow` is as it is after the change.
    fn update(&mut self, flow: &Flow, state: &mut Self::State, update: &Update) -> io::Result<()>;

    /// Hears that a flow is forgotten. Any later segment of it will begin a new one.
    fn close(&mut self, _flow: &Flow, _state: Self::State) {}

    /// Hears of the first omission of each kind, for an input whose end may be far off.
    fn notice(&mut self, _frame: u64, _omission: Omission) {}

    /// The heap that a state holds, which counts towards [`Limits::memory`].
    fn heap_bytes(_state: &Self::State) -> usize {
        0
    }
}

/// What one packet adds to a flow.
#[derive(Default)]
pub struct Update<'a> {
    /// The packet's number in the capture, from 1.
    pub frame: u64,
    /// The position of `payload`.
    pub position: u64,
    /// The bytes that it carries. They may repeat positions, with the same bytes or with others.
    pub payload: &'a [u8],
    /// A range whose missing bytes are no longer awaited, because the flow has too many pieces.
    pub abandoned: Option<Range<u64>>,
    /// Lone zero bytes that were held back as keep-alives, and now count as data.
    zeros: Vec<u64>,
}

impl Update<'_> {
    /// All the bytes that now count, with their positions.
    pub fn chunks(&self) -> impl Iterator<Item = (u64, &[u8])> {
        let payload = Some((self.position, self.payload)).filter(|(_, bytes)| !bytes.is_empty());
        payload.into_iter().chain(self.zeros.iter().map(|&position| (position, &[0][..])))
    }
}

/// When flows, and gaps in them, are given up.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// The bytes that all flows may hold. Beyond it, those that have been quiet longest go.
    pub memory: usize,
    /// How long an open flow may be quiet, by the capture's own clock.
    pub idle_seconds: u64,
    /// The pieces that a flow may be in before it abandons its oldest gap.
    pub pieces: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self { memory: 512 << 20, idle_seconds: 600, pieces: 4096 }
    }
}

/// Sums over the flows of a capture.
#[derive(Clone, Copy, Debug, Default)]
pub struct Totals {
    /// The flows that sent any data.
    pub flows: u64,
    /// The gaps that were never filled.
    pub gaps: u64,
    /// The bytes in those gaps.
    pub missing: u64,
    /// The distinct bytes captured.
    pub captured: u64,
    /// The bytes at positions that had come before.
    pub repeated: u64,
    /// The most heap that the flows, their table and the follower's states held at once.
    pub peak_state: usize,
    /// The most payload that lay behind gaps at once, which a reassembler would have held.
    pub peak_reassembly: u64,
}
