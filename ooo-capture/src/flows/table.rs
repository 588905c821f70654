//! All the flows that are remembered, in the order in which they would be let go.

use std::io;

use hashlink::LinkedHashMap;

use super::route::{Followed, Load, RouteFlows};
use super::{Follower, Limits, Totals};
use crate::decode::Sink;
use crate::omission::{Cause, Omission, Omissions};
use crate::segment::{Route, Segment};

/// An ended flow stays to know its retransmissions: for so long, and among so many.
const LINGER_SECONDS: u64 = 120;
const LINGER_ROUTES: usize = 8192;

/// Letting go can cost a match, and so few routes cost little. Time alone never removes them.
const FEW_ROUTES: usize = 1024;

/// The route that has been quiet longest comes first.
type Queue<F> = LinkedHashMap<Route, RouteFlows<F>>;

pub(crate) struct Table<'a, F: Follower> {
    follower: &'a mut F,
    limits: Limits,
    open: Queue<F>,
    /// The routes all of whose flows have ended.
    ended: Queue<F>,
    frame: u64,
    /// The latest time that any frame has had, in seconds.
    clock: u64,
    load: Load,
    totals: Totals,
    omissions: Omissions,
}

impl<'a, F: Follower> Table<'a, F> {
    pub fn new(limits: Limits, follower: &'a mut F) -> Self {
        Self {
            follower,
            limits,
            open: Queue::new(),
            ended: Queue::new(),
            frame: 0,
            clock: 0,
            load: Load::default(),
            totals: Totals::default(),
            omissions: Omissions::default(),
        }
    }

    /// Moves on to the next frame.
    pub fn advance(&mut self, frame: u64, seconds: u64) {
        self.frame = frame;
        self.clock = self.clock.max(seconds);
    }

    pub fn clock(&self) -> u64 {
        self.clock
    }

    /// Lets go what the limits no longer allow, and announces any new kind of omission.
    pub fn tidy(&mut self) -> io::Result<()> {
        let Limits { memory, idle_seconds, .. } = self.limits;
        while self.ended.len() > LINGER_ROUTES
            || self.load.state > memory
            || self.is_stale(&self.ended, LINGER_SECONDS)
        {
            let Some((_, route)) = self.ended.pop_front() else { break };
            self.close_route(route, None)?;
        }
        loop {
            let cause = if self.is_stale(&self.open, idle_seconds) {
                Cause::Idle { seconds: idle_seconds }
            } else if self.load.state > memory {
                Cause::FlowMemory { bytes: memory }
            } else {
                break;
            };
            let Some((_, route)) = self.open.pop_front() else { break };
            self.close_route(route, Some(cause))?;
        }
        for cause in self.omissions.unannounced.drain(..) {
            self.follower.notice(self.frame, Omission(cause));
        }
        Ok(())
    }

    pub fn finish(mut self) -> io::Result<(Totals, Omissions)> {
        while let Some((_, route)) = self.ended.pop_front().or_else(|| self.open.pop_front()) {
            self.close_route(route, None)?;
        }
        Ok((self.totals, self.omissions))
    }

    fn is_stale(&self, queue: &Queue<F>, seconds: u64) -> bool {
        queue.len() > FEW_ROUTES
            && queue.front().is_some_and(|(_, route)| self.clock - route.last_seen > seconds)
    }

    fn take_data(&mut self, segment: &Segment) -> io::Result<()> {
        let flows = match self.open.to_back(&segment.route) {
            Some(flows) => flows,
            None => {
                let flows = self.ended.remove(&segment.route).unwrap_or_else(RouteFlows::new);
                self.open.entry(segment.route).or_insert(flows)
            }
        };
        let Followed { flow, state } = flows.owner_of(segment);
        let (update, outside) = flow.take(segment, self.frame, self.limits.pieces);
        self.omissions.add(Cause::OutsideFlow, outside);
        self.follower.update(flow, state, &update)?;

        if let Some(surplus) = flows.pop_surplus() {
            self.close(surplus, Some(Cause::PortsReused))?;
        }
        self.settle_newest();
        Ok(())
    }

    fn take_reset(&mut self, reset: &Segment) -> io::Result<()> {
        let mut is_believed = true;
        if let Some(flows) = self.open.to_back(&reset.route) {
            is_believed = false;
            for Followed { flow, state } in flows.flows.iter_mut().rev() {
                if let Some(update) = flow.take_reset(reset, self.frame) {
                    self.follower.update(flow, state, &update)?;
                    is_believed = true;
                    break;
                }
            }
            self.settle_newest();
        }
        if is_believed && let Some(flows) = self.open.to_back(&reset.route.reversed()) {
            if let Some(Followed { flow, .. }) = flows.flows.last_mut() {
                flow.hear_reset();
            }
            self.settle_newest();
        }
        Ok(())
    }

    /// Accounts for a change to the route at the back of `open`, which may have ended by it.
    fn settle_newest(&mut self) {
        let Some((_, flows)) = self.open.iter_mut().next_back() else { return };
        let load = flows.load();
        self.load.replace(flows.counted, load);
        flows.counted = load;
        flows.last_seen = self.clock;
        self.totals.peak_state = self.totals.peak_state.max(self.load.state);
        self.totals.peak_reassembly = self.totals.peak_reassembly.max(self.load.reassembly);

        if flows.have_ended()
            && let Some((route, flows)) = self.open.pop_back()
        {
            self.ended.insert(route, flows);
        }
    }

    fn close_route(&mut self, route: RouteFlows<F>, cause: Option<Cause>) -> io::Result<()> {
        self.load.replace(route.counted, Load::default());
        for followed in route.flows {
            self.close(followed, cause)?;
        }
        Ok(())
    }

    /// `cause` is counted if the flow was still open, and letting it go may matter.
    fn close(&mut self, followed: Followed<F>, cause: Option<Cause>) -> io::Result<()> {
        let Followed { mut flow, mut state } = followed;
        if let Some(cause) = cause {
            // That memory ran out is worth knowing, even if only bare SYNs were lost to it.
            let matters = flow.sent() > 0 || matches!(cause, Cause::FlowMemory { .. });
            self.omissions.add(cause, u64::from(matters && !flow.has_ended()));
        }
        if let Some(update) = flow.take_last_zeros() {
            self.follower.update(&flow, &mut state, &update)?;
        }
        flow.add_to(&mut self.totals);
        self.follower.close(&flow, state);
        Ok(())
    }
}

impl<F: Follower> Sink for Table<'_, F> {
    fn segment(&mut self, segment: &Segment) -> io::Result<()> {
        if segment.reset {
            self.take_reset(segment)
        } else if segment.len > 0 || segment.syn || segment.fin {
            self.take_data(segment)
        } else {
            Ok(())
        }
    }

    fn omit(&mut self, cause: Cause) {
        self.omissions.add(cause, 1);
    }
}
