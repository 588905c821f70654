//! Feeds frames to their flows, measures what that takes, and words the result.

use std::collections::BTreeMap;
use std::fmt;

use ooo_runtime::Error;
use peak_alloc::PeakAlloc;

use crate::capture::Frame;
use crate::flow::Flow;
use crate::flows::Flows;
use crate::segment::{Route, Segment, Skip};

/// Counts the heap, so that the state reported is measured and not estimated.
#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

const GAPS_SHOWN: usize = 4;

#[derive(Default)]
pub struct Survey {
    flows: Flows,
    packets: u64,
    skipped: BTreeMap<Skip, u64>,
    /// All the heap that `flows` holds.
    state: Gauge,
    /// The payload that would be waiting in reassembly buffers.
    reassembly: Gauge,
}

/// A number of bytes, and the greatest that it has been.
#[derive(Default)]
struct Gauge {
    now: u64,
    peak: u64,
}

impl Gauge {
    fn change(&mut self, from: u64, to: u64) {
        self.now = self.now + to - from;
        self.peak = self.peak.max(self.now);
    }
}

impl Survey {
    pub fn take(&mut self, frame: &Frame) -> Result<(), Error> {
        self.packets += 1;
        match Segment::of(frame) {
            Ok(Some(segment)) => {
                let heap = HEAP.current_usage();
                let flow = self.flows.owner_of(&segment);
                let waiting = flow.out_of_order();
                flow.take(&segment)?;
                self.reassembly.change(waiting, flow.out_of_order());
                self.state.change(heap as u64, HEAP.current_usage() as u64);
            }
            Ok(None) => {}
            Err(reason) => *self.skipped.entry(reason).or_default() += 1,
        }
        Ok(())
    }

    /// A reason, if every packet was skipped. A report of no matches would then mislead.
    pub fn nothing_readable(&self) -> Option<Skip> {
        let all_skipped = self.skipped.values().sum::<u64>() == self.packets;
        self.skipped.keys().next().copied().filter(|_| all_skipped)
    }

    /// What was in the capture and was not searched.
    pub fn warnings(&self) -> impl Iterator<Item = String> {
        let packets = self.skipped.iter().map(|(reason, count)| {
            format!("{count} of {} packets not searched: {reason}", self.packets)
        });
        let bytes = self.flows.iter().filter(|(_, flow)| flow.stray > 0).map(|(route, flow)| {
            format!("{route}: {} bytes before the SYN or after the FIN not searched", flow.stray)
        });
        packets.chain(bytes)
    }
}

impl fmt::Display for Survey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let flows = || self.flows.iter().filter(|(_, flow)| flow.len() > 0);
        let count = |test: fn(&Flow) -> bool| flows().filter(|(_, flow)| test(flow)).count();
        let sum = |bytes: fn(&Flow) -> u64| flows().map(|(_, flow)| bytes(flow)).sum::<u64>();

        for (route, flow) in flows().filter(|(_, flow)| flow.matches()) {
            write_flow(f, "match", route, flow)?;
        }
        for (route, flow) in flows().filter(|(_, flow)| flow.missing() > 0) {
            write_flow(f, "gaps", route, flow)?;
        }
        for (name, number) in [
            ("packets", self.packets),
            ("flows with data", flows().count() as u64),
            ("  that match", count(Flow::matches) as u64),
            ("  with gaps", count(|flow| flow.missing() > 0) as u64),
            ("  without SYN or FIN", count(|flow| !(flow.has_syn && flow.has_fin)) as u64),
            ("bytes searched", sum(|flow| flow.len() - flow.missing())),
            ("bytes repeated", sum(Flow::repeated)),
            ("peak bytes of state", self.state.peak),
            ("peak bytes for reassembly", self.reassembly.peak),
        ] {
            writeln!(f, "{name:<26}{number:>12}")?;
        }
        Ok(())
    }
}

fn write_flow(f: &mut fmt::Formatter<'_>, label: &str, route: Route, flow: &Flow) -> fmt::Result {
    write!(f, "{label:<6} {route}  {} bytes", flow.len())?;
    for (seen, flag) in [(flow.has_syn, "SYN"), (flow.has_fin, "FIN")] {
        if !seen {
            write!(f, ", no {flag}")?;
        }
    }
    if flow.missing() > 0 {
        write!(f, ", {} missing:", flow.missing())?;
        let mut gaps = flow.gaps();
        gaps.by_ref().take(GAPS_SHOWN).try_for_each(|gap| write!(f, " {gap:?}"))?;
        if let more @ 1.. = gaps.count() {
            write!(f, " and {more} more")?;
        }
    }
    writeln!(f)
}
