//! Finds the flow that a segment belongs to, when connections may reuse the same ports.

use std::collections::BTreeMap;

use crate::flow::Flow;
use crate::segment::{Route, Segment};

/// How many of a route's latest connections may still get a segment.
const RECENT: usize = 8;

/// A complete flow expects only retransmissions, so an open one this near has the better claim.
const COMPLETE_DISTANCE: u64 = 1 << 16;

/// Each route's flows, oldest first. Finished ones stay, to recognise late retransmissions.
#[derive(Default)]
pub struct Flows(BTreeMap<Route, Vec<Flow>>);

impl Flows {
    /// The nearest flow in sequence numbers, the newest if there is a tie, or else a new one.
    pub fn owner_of(&mut self, segment: &Segment) -> &mut Flow {
        let flows = self.0.entry(segment.route).or_insert_with(|| Vec::with_capacity(1));
        let nearest = (flows.iter().enumerate().rev().take(RECENT))
            .filter_map(|(index, flow)| {
                let least = if flow.is_complete() { COMPLETE_DISTANCE } else { 0 };
                Some((index, flow.distance(segment)?.max(least)))
            })
            .min_by_key(|&(_, distance)| distance);
        match nearest {
            Some((index, _)) => &mut flows[index],
            None => flows.push_mut(Flow::starting_with(segment)),
        }
    }

    /// Every flow, by route and then by age.
    pub fn iter(&self) -> impl Iterator<Item = (Route, &Flow)> {
        self.0.iter().flat_map(|(&route, flows)| flows.iter().map(move |flow| (route, flow)))
    }
}
