//! One direction of one TCP connection: turns sequence numbers into positions of a stream.

use std::ops::Range;

use ooo_runtime::{Error, Evaluator, Growing, Stream, language};

use crate::segment::Segment;

language! {
    /// Keep this free of anchors and `\b`: a flow's first and last bytes may never be captured.
    #[ooo(search)]
    struct Leak = br"password=[0-9a-z]{4}";
}

/// TCP's largest window. No segment of a connection is further than this from its latest byte.
const WINDOW: u64 = 1 << 30;

/// The position of the first segment seen, unless that is the SYN. Earlier bytes may still come,
/// and the gap left for them costs a stream nothing.
const MID_FLOW: u64 = WINDOW;

/// How far a SYN may lie before the bytes that overtook it. A further one is a new connection.
const SYN_REACH: u64 = 1 << 24;

pub struct Flow {
    stream: Stream<Leak, Growing>,
    /// The sequence number of position 0.
    origin: u32,
    /// The positions that are known to have been sent, captured or not.
    span: Range<u64>,
    /// The distinct bytes captured.
    captured: u64,
    /// The bytes ignored because they lie before the SYN or after the FIN.
    pub stray: u64,
    /// The span starts where the flow does.
    pub has_syn: bool,
    /// The span ends where the flow does.
    pub has_fin: bool,
}

impl Flow {
    /// An empty flow, placed so that it can `take` this segment.
    pub fn starting_with(segment: &Segment) -> Self {
        let first = if segment.syn { 0 } else { MID_FLOW };
        Self {
            // A packet adds at most one piece, so the size of the capture is limit enough.
            stream: Leak::stream_with_limit(usize::MAX),
            origin: segment.sequence.wrapping_sub(first as u32),
            span: first..first,
            captured: 0,
            stray: 0,
            has_syn: false,
            has_fin: false,
        }
    }

    /// How far the segment lies from what this flow has sent, or `None` if it cannot be part of it.
    pub fn distance(&self, segment: &Segment) -> Option<u64> {
        let positions = self.positions(segment);
        let (start, end) = (self.span.start as i64, self.span.end as i64);
        let (before, after) = (start - positions.end, positions.start - end);
        let fits = match (segment.syn, self.has_syn) {
            (true, true) => positions.start == start,
            (true, false) => (0..=SYN_REACH as i64).contains(&(start - positions.start)),
            (false, true) => before <= 0,
            (false, false) => true,
        };
        let is_past_fin = self.has_fin && after > 0;
        (fits && !is_past_fin && after.unsigned_abs() <= WINDOW)
            .then_some(before.max(after).max(0) as u64)
    }

    /// Takes a segment that has a `distance`.
    pub fn take(&mut self, segment: &Segment) -> Result<(), Error> {
        let sent = self.positions(segment);
        let lowest = if self.has_syn { self.span.start as i64 } else { 0 };
        let highest = if self.has_fin { self.span.end as i64 } else { i64::MAX };
        let [start, end] = [sent.start, sent.end].map(|at| at.clamp(lowest, highest) as u64);
        let skipped = start.saturating_add_signed(-sent.start) as usize;
        let payload = segment.payload.get(skipped..).unwrap_or_default();
        let payload = &payload[..payload.len().min((end - start) as usize)];

        let repeated = self.stream.repeated();
        self.stream.push_slice(start, payload)?;
        self.captured += payload.len() as u64 - (self.stream.repeated() - repeated);
        self.stray += segment.len - (end - start);
        self.span = self.span.start.min(start)..self.span.end.max(end);
        self.has_syn |= segment.syn;

        // A FIN may overtake any amount of data, but one that data has passed is not believed.
        if segment.fin && end == self.span.end {
            self.stream.set_len(end)?;
            self.has_fin = true;
        }
        Ok(())
    }

    /// Sequence numbers wrap every 4 GiB, so this picks the lap nearest to the latest byte.
    fn positions(&self, segment: &Segment) -> Range<i64> {
        let latest = self.origin.wrapping_add(self.span.end as u32);
        let start = self.span.end as i64 + i64::from(segment.sequence.wrapping_sub(latest) as i32);
        start..start + segment.len as i64
    }

    /// Whether the captured bytes hold a match. One inside any piece counts, whatever is missing.
    pub fn matches(&self) -> bool {
        self.stream.decided() == Some(true)
    }

    /// The bytes sent, as far as the capture shows.
    pub fn len(&self) -> u64 {
        self.span.end - self.span.start
    }

    pub fn missing(&self) -> u64 {
        self.len() - self.captured
    }

    pub fn repeated(&self) -> u64 {
        self.stream.repeated()
    }

    pub fn is_complete(&self) -> bool {
        self.has_syn && self.has_fin && self.missing() == 0
    }

    /// What was sent and not captured, counted from the first byte known.
    pub fn gaps(&self) -> impl Iterator<Item = Range<u64>> {
        let Range { start, end } = self.span;
        let within_span = move |position: u64| position.clamp(start, end) - start;
        (self.stream.gaps().map(move |gap| within_span(gap.start)..within_span(gap.end)))
            .filter(|gap| !gap.is_empty())
    }

    /// The bytes behind the first gap: the least that a reassembler would be holding now.
    pub fn out_of_order(&self) -> u64 {
        self.gaps().next().map_or(0, |gap| self.captured - gap.start)
    }
}
