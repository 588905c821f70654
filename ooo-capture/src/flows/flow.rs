//! One direction of one TCP connection: turns sequence numbers into positions.

use std::ops::Range;

use super::{Totals, Update};
use crate::heap;
use crate::ranges::Ranges;
use crate::segment::{Route, Segment};

/// TCP's largest window. No segment of a connection is further than this from its latest byte.
const WINDOW: u64 = 1 << 30;

/// The position of the first segment seen, unless that is the SYN. Earlier bytes may still come.
const MID_FLOW: u64 = WINDOW;

/// A flow begins anew past this position, which only forged numbers reach. A stream ends at 2⁴⁸.
const LAST_POSITION: i64 = 1 << 47;

/// How far a SYN or a reset may lie from the bytes that it overtook, or that overtook it.
const REACH: i64 = 1 << 24;

/// The most lone zeros that wait to be told from keep-alives. Beyond it, the lowest counts.
const ZERO_LIMIT: usize = 64;

/// One direction of one TCP connection.
///
/// Its positions begin at 0 only if the SYN was its first packet. Otherwise they begin far above,
/// which leaves room for earlier bytes, and [`start`](Self::start) can fall as those come.
pub struct Flow {
    route: Route,
    /// The sequence number of position 0.
    origin: u32,
    /// The positions that are known to have been sent, captured or not.
    span: Range<u64>,
    /// The positions that were captured or abandoned.
    received: Ranges,
    /// The positions of lone zero bytes that may be keep-alives, ascending. None is received.
    zeros: Vec<u64>,
    /// Where a FIN or a reset has put an end to it.
    bound: Option<u64>,
    has_syn: bool,
    has_fin: bool,
    /// Either side has reset the connection.
    is_reset: bool,
    captured: u64,
    repeated: u64,
    abandoned_gaps: u64,
    last_frame: u64,
}

impl Flow {
    /// Its addresses and ports.
    pub fn route(&self) -> Route {
        self.route
    }

    /// The position of the first byte after the SYN, or else of the first byte known.
    pub fn start(&self) -> u64 {
        self.span.start
    }

    /// The position of the FIN, once that has come.
    pub fn end(&self) -> Option<u64> {
        self.has_fin.then_some(self.span.end)
    }

    /// Whether the SYN has come, after which the start is fixed.
    pub fn has_syn(&self) -> bool {
        self.has_syn
    }

    /// The bytes sent, as far as the capture shows.
    pub fn sent(&self) -> u64 {
        self.span.end - self.span.start
    }

    /// The bytes sent and not captured.
    pub fn missing(&self) -> u64 {
        self.sent() - self.captured
    }

    /// The positions that are still awaited, ascending.
    pub fn gaps(&self) -> impl Iterator<Item = Range<u64>> {
        self.received.gaps(self.span.clone())
    }

    /// How many separate stretches of it have come.
    pub fn pieces(&self) -> usize {
        self.received.pieces().len()
    }

    /// Whether every position has come, from the SYN to the FIN or the reset. Only repeats follow.
    pub fn is_complete(&self) -> bool {
        self.has_syn && self.bound.is_some_and(|bound| self.front() >= bound)
    }

    /// An empty flow, placed so that it can `take` this segment.
    pub(super) fn starting_with(segment: &Segment) -> Self {
        let first = if segment.syn { 0 } else { MID_FLOW };
        Self {
            route: segment.route,
            origin: segment.sequence.wrapping_sub(first as u32),
            span: first..first,
            received: Ranges::default(),
            zeros: Vec::new(),
            bound: None,
            has_syn: false,
            has_fin: false,
            is_reset: false,
            captured: 0,
            repeated: 0,
            abandoned_gaps: 0,
            last_frame: 0,
        }
    }

    /// How far the segment lies from what this flow has sent, or `None` if it cannot be part of it.
    pub(super) fn distance(&self, segment: &Segment) -> Option<u64> {
        let positions = self.positions(segment);
        let before = self.span.start as i64 - positions.end;
        let after = positions.start - self.span.end as i64;
        let lead = self.span.start as i64 - positions.start;

        let fits_start = match (segment.syn, self.has_syn) {
            // After a reset, the same SYN is another attempt, unless a gap shows that it is late.
            (true, true) => lead == 0 && !(self.is_reset && self.front() == self.span.end),
            (false, true) => before <= 0,
            // Position 0 is kept for the flows that are known to begin there.
            (_, false) if positions.start <= 0 => false,
            (true, false) => (0..=REACH).contains(&lead),
            (false, false) => true,
        };
        let fits_end = self.bound.is_none_or(|bound| {
            let has_data = segment.len > 0 && !segment.may_be_keep_alive();
            positions.start + i64::from(has_data) <= bound as i64
        });
        let is_near = after.unsigned_abs() <= WINDOW && positions.end <= LAST_POSITION;
        let fits = fits_start && fits_end && is_near;
        fits.then_some(before.max(after).max(0) as u64)
    }

    /// Takes a segment that has a `distance`. Also tells how many of its bytes lie outside the flow.
    pub(super) fn take<'a>(
        &mut self,
        segment: &Segment<'a>,
        frame: u64,
        piece_limit: usize,
    ) -> (Update<'a>, u64) {
        self.last_frame = frame;
        let sent = self.positions(segment);
        let lowest = if self.has_syn { self.span.start as i64 } else { 0 };
        let highest = self.bound.map_or(i64::MAX, |bound| bound as i64);
        let [start, end] = [sent.start, sent.end].map(|at| at.clamp(lowest, highest) as u64);
        // A single byte outside is a keep-alive, whatever its value.
        let outside = if segment.len == 1 { 0 } else { segment.len - (end - start) };

        let mut update = Update { frame, position: start, ..Update::default() };
        if segment.may_be_keep_alive() {
            if start < end {
                self.hold_zero(start);
            }
        } else {
            let skipped = start.saturating_add_signed(-sent.start) as usize;
            let payload = segment.payload.get(skipped..).unwrap_or_default();
            update.payload = &payload[..payload.len().min((end - start) as usize)];
            self.widen(start..end);
            self.receive(start..start + update.payload.len() as u64);
            self.has_syn |= segment.syn;
            // A FIN may overtake any amount of data, but one that data has passed is not believed.
            if segment.fin && sent.end == self.span.end as i64 {
                self.has_fin = true;
                self.bound = Some(end);
            }
        }
        update.zeros = self.settle_zeros();
        update.abandoned = self.abandon_beyond(piece_limit);
        (update, outside)
    }

    /// Ends the flow at a reset, unless that is too far away to be this connection's.
    pub(super) fn take_reset(&mut self, reset: &Segment, frame: u64) -> Option<Update<'static>> {
        let position = self.positions(reset).start;
        if !(self.span.start as i64 - 1..=self.span.end as i64 + REACH).contains(&position) {
            return None;
        }
        // The reset may have overtaken data, which still belongs to the flow.
        let past_zeros = self.zeros.last().map_or(0, |zero| zero + 1);
        let bound = self.span.end.max(past_zeros).max(position.max(0) as u64);
        self.bound.get_or_insert(bound);
        self.is_reset = true;
        self.last_frame = frame;
        Some(Update { frame, zeros: self.settle_zeros(), ..Update::default() })
    }

    /// The other side has reset the connection. What was already on its way may still come.
    pub(super) fn hear_reset(&mut self) {
        self.is_reset = true;
    }

    /// Counts the zeros that still wait, since nothing will cover them now.
    pub(super) fn take_last_zeros(&mut self) -> Option<Update<'static>> {
        if self.zeros.is_empty() {
            return None;
        }
        let zeros = std::mem::take(&mut self.zeros);
        for &zero in &zeros {
            self.count_zero(zero);
        }
        Some(Update { frame: self.last_frame, zeros, ..Update::default() })
    }

    /// Whether little more is expected of it.
    pub(super) fn has_ended(&self) -> bool {
        self.is_reset || (self.has_fin && self.front() == self.span.end)
    }

    /// The bytes behind the first gap: the least that a reassembler would be holding now.
    pub(super) fn out_of_order(&self) -> u64 {
        self.received.total() - (self.front() - self.span.start)
    }

    pub(super) fn heap_bytes(&self) -> usize {
        self.received.heap_bytes() + heap::of_vector(&self.zeros)
    }

    pub(super) fn add_to(&self, totals: &mut Totals) {
        totals.flows += u64::from(self.sent() > 0);
        totals.gaps += self.abandoned_gaps + self.gaps().count() as u64;
        totals.missing += self.missing();
        totals.captured += self.captured;
        totals.repeated += self.repeated;
    }

    /// Sequence numbers wrap every 4 GiB, so this picks the lap nearest to the latest byte.
    fn positions(&self, segment: &Segment) -> Range<i64> {
        let latest = self.origin.wrapping_add(self.span.end as u32);
        let start = self.span.end as i64 + i64::from(segment.sequence.wrapping_sub(latest) as i32);
        start..start + segment.len as i64
    }

    fn front(&self) -> u64 {
        self.received.front(self.span.start)
    }

    fn widen(&mut self, sent: Range<u64>) {
        // A flow that began with a keep-alive has had no byte yet to count from.
        if self.span.is_empty() && !self.has_syn && !self.has_fin {
            self.span = sent;
        } else {
            self.span = self.span.start.min(sent.start)..self.span.end.max(sent.end);
        }
    }

    fn receive(&mut self, range: Range<u64>) {
        let fresh = self.received.insert(range.clone());
        self.captured += fresh;
        self.repeated += range.end - range.start - fresh;
    }

    fn hold_zero(&mut self, position: u64) {
        if !self.received.contains(position)
            && let Err(index) = self.zeros.binary_search(&position)
        {
            self.zeros.insert(index, position);
        }
    }

    fn count_zero(&mut self, position: u64) {
        self.widen(position..position + 1);
        self.receive(position..position + 1);
    }

    /// Drops the zeros that data has covered, and counts those whose neighbours have both come.
    fn settle_zeros(&mut self) -> Vec<u64> {
        if self.zeros.is_empty() {
            return Vec::new();
        }
        let lowest = if self.has_syn { self.span.start } else { 0 };
        let inside = lowest..self.bound.unwrap_or(u64::MAX);
        let mut zeros = std::mem::take(&mut self.zeros);
        zeros.retain(|&zero| inside.contains(&zero) && !self.received.contains(zero));

        let has_come = |position: u64| {
            !inside.contains(&position)
                || self.received.contains(position)
                || zeros.binary_search(&position).is_ok()
        };
        let is_enclosed = |&zero: &u64| has_come(zero.wrapping_sub(1)) && has_come(zero + 1);
        let (mut counted, mut waiting): (Vec<_>, Vec<_>) =
            zeros.iter().copied().partition(is_enclosed);
        if waiting.len() > ZERO_LIMIT {
            counted.push(waiting.remove(0));
        }
        self.zeros = waiting;
        for &zero in &counted {
            self.count_zero(zero);
        }
        counted
    }

    /// Gives up the oldest gaps, until the flow is in at most `limit` pieces.
    fn abandon_beyond(&mut self, limit: usize) -> Option<Range<u64>> {
        let pieces = self.received.pieces();
        let surplus = pieces.len().saturating_sub(limit.max(1));
        if surplus == 0 {
            return None;
        }
        let abandoned = self.span.start..pieces[surplus].start;
        self.abandoned_gaps += self.received.gaps(abandoned.clone()).count() as u64;
        self.received.insert(abandoned.clone());
        self.zeros.retain(|zero| !abandoned.contains(zero));
        Some(abandoned)
    }
}
