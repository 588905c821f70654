//! The flows of one route, since connections may use the same ports one after another.

use super::{Flow, Follower};
use crate::heap;
use crate::segment::{Route, Segment};

/// How many of a route's latest connections may still get a segment.
const RECENT: usize = 8;

/// A complete flow expects only retransmissions, so an open one this near has the better claim.
const COMPLETE_DISTANCE: u64 = 1 << 16;

/// A flow, and what the follower keeps for it.
pub(super) struct Followed<F: Follower> {
    pub flow: Flow,
    pub state: F::State,
}

pub(super) struct RouteFlows<F: Follower> {
    /// Oldest first.
    pub flows: Vec<Followed<F>>,
    /// The capture's clock at its latest segment.
    pub last_seen: u64,
    /// What it has added to the table's sums.
    pub counted: Load,
}

/// What flows hold, and what a reassembler would hold for them, in bytes.
#[derive(Clone, Copy, Default)]
pub(super) struct Load {
    pub state: usize,
    pub reassembly: u64,
}

impl Load {
    pub fn replace(&mut self, old: Self, new: Self) {
        self.state = self.state - old.state + new.state;
        self.reassembly = self.reassembly - old.reassembly + new.reassembly;
    }
}

impl<F: Follower> RouteFlows<F> {
    pub fn new() -> Self {
        Self { flows: Vec::with_capacity(1), last_seen: 0, counted: Load::default() }
    }

    /// The nearest flow in sequence numbers, the newest if there is a tie, or else a new one.
    pub fn owner_of(&mut self, segment: &Segment) -> &mut Followed<F> {
        let mut nearest = None;
        for (index, Followed { flow, .. }) in self.flows.iter().enumerate() {
            let Some(mut distance) = flow.distance(segment) else { continue };
            if flow.is_complete() {
                distance = distance.max(COMPLETE_DISTANCE);
            }
            if nearest.is_none_or(|(_, least)| distance <= least) {
                nearest = Some((index, distance));
            }
        }
        match nearest {
            Some((index, _)) => &mut self.flows[index],
            None => {
                let flow = Flow::starting_with(segment);
                self.flows.push_mut(Followed { flow, state: F::State::default() })
            }
        }
    }

    /// Removes a flow if there are too many: the oldest that has ended, or else the oldest.
    pub fn pop_surplus(&mut self) -> Option<Followed<F>> {
        if self.flows.len() <= RECENT {
            return None;
        }
        let ended = self.flows[..RECENT].iter().position(|followed| followed.flow.has_ended());
        Some(self.flows.remove(ended.unwrap_or(0)))
    }

    pub fn have_ended(&self) -> bool {
        self.flows.iter().all(|followed| followed.flow.has_ended())
    }

    pub fn load(&self) -> Load {
        let state = heap::of_entry::<Route, Self>() + heap::of_vector(&self.flows);
        let mut load = Load { state, reassembly: 0 };
        for Followed { flow, state } in &self.flows {
            load.state += flow.heap_bytes() + F::heap_bytes(state);
            load.reassembly += flow.out_of_order();
        }
        load
    }
}
