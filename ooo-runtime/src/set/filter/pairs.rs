//! A sieve for up to a few hundred windows of any kind. They share 16 buckets, and a position passes a
//! bucket if that allows each of the four pairs of bytes from there.
//!
//! ```text
//! for each even position: look up its pair, for the buckets that refuse it first, second, third, last
//! a position passes unless each bucket is refused by one of the four looks that it spans
//! ```
//!
//! A pair is rare enough that dozens of windows can share a bucket, which single bytes are not.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::buckets::{self, BUCKETS, Bucket, MOST_TO_SORT, PAIRS, SPAN};
use super::check::{Checker, Crowded};
use super::slices::Slices;
use super::window::{COST_OF_A_CHECK, Window};
use crate::machine::fold::Cpu;
use crate::set::automaton::Bytes;
use crate::set::bits::ones_of;

/// Nanoseconds to sift a byte.
const COST_OF_A_BYTE: f32 = 0.18;

/// A pair is known by the lower seven bits of its bytes. A row of the table is a little longer than
/// those need, or the common letters of all rows would compete for a few lines of the processor's cache.
const SEVEN_BITS: u16 = 0x7f;
const ROW: u16 = 136;

/// One for each `u16`, so that no bound need be checked. Only the first are ever touched.
const ENTRIES: usize = 1 << 16;

/// The most spans whose looks are made at once.
const BATCH: usize = 192;

/// A bit for each bucket, in four lanes.
type Lanes = u64;

/// For each pair, the buckets that refuse it: in the lowest lane as their last pair, and so on.
pub(super) type Refusals = [Lanes; ENTRIES];

/// A view of a window, as the sieve keeps it.
#[derive(Clone, Copy)]
struct Member {
    window: u32,
    offset: i8,
}

pub(super) struct Pairs {
    refusals: Box<Refusals>,
    /// By bucket.
    members: Vec<Member>,
    /// For each bucket and one more, where its members start.
    starts: [usize; BUCKETS + 1],
    /// Tells which members a position that passes really fits.
    slices: Slices<SPAN>,
}

impl Pairs {
    /// The nanoseconds for each byte of input.
    pub(super) fn cost(windows: &[Window], chosen: &[u32]) -> f32 {
        match chosen.len() {
            0 => 0.0,
            1..=MOST_TO_SORT => {
                let passing: f32 = buckets::sort(windows, chosen).iter().map(Bucket::share).sum();
                COST_OF_A_BYTE + passing / 2.0 * COST_OF_A_CHECK
            }
            many => many as f32,
        }
    }

    pub(super) fn new(windows: &[Window], chosen: &[u32]) -> Self {
        let buckets = buckets::sort(windows, chosen);
        let mut starts = [0; BUCKETS + 1];
        for (number, bucket) in buckets.iter().enumerate() {
            starts[number + 1] = starts[number] + bucket.views.len();
        }
        let mut members = Vec::new();
        let mut slices = Slices::new(starts[BUCKETS]);
        for view in buckets.iter().flat_map(|bucket| &bucket.views) {
            for (index, pair) in view.pairs.iter().enumerate() {
                slices.allow(members.len(), 2 * index, pair.first);
                slices.allow(members.len(), 2 * index + 1, pair.second);
            }
            members.push(Member { window: view.window, offset: view.offset });
        }
        Self { refusals: refusals(&buckets), members, starts, slices }
    }

    /// For each view, its window and the bytes from the window's start that must be at hand.
    pub(super) fn needs(&self) -> impl Iterator<Item = (u32, usize)> {
        let needs = |member: &Member| SPAN.saturating_add_signed(member.offset.into());
        self.members.iter().map(move |member| (member.window, needs(member)))
    }

    pub(super) fn sift(
        &self,
        cpu: Cpu,
        bytes: &[u8],
        batch: &mut Batch,
        checker: &mut Checker,
    ) -> Result<(), Crowded> {
        // Nothing starts before the bytes.
        batch.carried = Lanes::MAX >> BUCKETS;
        for (number, chunk) in bytes.chunks(BATCH * SPAN).enumerate() {
            batch.look_up(cpu, &self.refusals, chunk);
            let spans = chunk.len().div_ceil(SPAN);
            for (word, &barren) in
                batch.barren.as_chunks().0[..spans.div_ceil(64)].iter().enumerate()
            {
                let in_use = !u64::MAX.unbounded_shl((spans - 64 * word) as u32);
                for span in ones_of(!u64::from_le_bytes(barren) & in_use).map(|bit| 64 * word + bit)
                {
                    let start = (number * BATCH + span) * SPAN;
                    self.follow_up(bytes, start, !batch.refused[span], checker)?;
                }
            }
        }
        Ok(())
    }

    /// Checks the members of the buckets that have passed with their last pair in the span at `start`.
    #[inline]
    fn follow_up(
        &self,
        bytes: &[u8],
        start: usize,
        mut passed: Lanes,
        checker: &mut Checker,
    ) -> Result<(), Crowded> {
        while passed != 0 {
            let lane = passed.trailing_zeros() as usize / BUCKETS;
            let buckets = (passed >> (lane * BUCKETS)) as u16;
            passed ^= Lanes::from(buckets) << (lane * BUCKETS);

            // The last span may reach past the bytes, and has stale entries there.
            let position = start + 2 * (lane + 1) - SPAN;
            let Some(span) = bytes[position..].first_chunk::<SPAN>() else { break };
            let (least, greatest) = (buckets.trailing_zeros() as usize, buckets.ilog2() as usize);
            for word in self.starts[least] / 64..self.starts[greatest + 1].div_ceil(64) {
                checker.spend(1)?;
                for bit in ones_of(self.slices.fitting(word, span)) {
                    let Member { window, offset } = self.members[64 * word + bit];
                    if let Some(position) = position.checked_add_signed(-isize::from(offset)) {
                        checker.check(window, position)?;
                    }
                }
            }
        }
        Ok(())
    }
}

/// The looks in some spans. It is kept, because clearing it would take as long as filling it.
#[repr(align(64))]
pub(super) struct Batch {
    pub(super) entries: [[u16; PAIRS]; BATCH],
    /// For each look, the buckets that cannot end with it.
    pub(super) refused: [Lanes; BATCH],
    /// A bit for each span in which none can.
    pub(super) barren: [u8; BATCH / 8],
    /// What the latest span refuses of the next.
    pub(super) carried: Lanes,
}

impl Default for Batch {
    fn default() -> Self {
        Self { entries: [[0; _]; _], refused: [0; _], barren: [0; _], carried: 0 }
    }
}

impl Batch {
    /// Makes the looks in `bytes`, which follow those of the last call.
    #[inline]
    pub(super) fn look_up(&mut self, cpu: Cpu, refusals: &Refusals, bytes: &[u8]) {
        const LANE: usize = BUCKETS;
        #[cfg(feature = "simd")]
        if super::vector::pairs::look_up(cpu, refusals, bytes, self) {
            return;
        }
        #[cfg(not(feature = "simd"))]
        let _ = cpu;

        self.barren.fill(0);
        for span in 0..self.find_entries(bytes) {
            let [a, b, c, d] = self.entries[span].map(|entry| refusals[usize::from(entry)]);
            self.refused[span] = self.carried | a | b << LANE | c << (2 * LANE) | d << (3 * LANE);
            self.carried = b >> (3 * LANE) | c >> (2 * LANE) | d >> LANE;
            self.barren[span / 8] |= u8::from(self.refused[span] == Lanes::MAX) << (span % 8);
        }
    }

    /// Gives the number of spans.
    #[inline(always)]
    pub(super) fn find_entries(&mut self, bytes: &[u8]) -> usize {
        for (entry, &pair) in self.entries.as_flattened_mut().iter_mut().zip(bytes.as_chunks().0) {
            *entry = entry_of(u16::from_le_bytes(pair));
        }
        bytes.len().div_ceil(SPAN)
    }
}

#[inline(always)]
fn entry_of(pair: u16) -> u16 {
    (pair & SEVEN_BITS) + (pair >> 8 & SEVEN_BITS) * ROW
}

fn refusals(buckets: &[Bucket; BUCKETS]) -> Box<Refusals> {
    let lower_bits =
        |bytes: Bytes| -> Bytes { bytes.iter().map(|byte| byte & SEVEN_BITS as u8).collect() };
    let mut refusals: Box<Refusals> = bytemuck::zeroed_box();
    refusals[..=usize::from(entry_of(u16::MAX))].fill(Lanes::MAX);
    for (number, bucket) in buckets.iter().enumerate() {
        for (lane, allowed) in bucket.allowed.iter().rev().enumerate() {
            for pair in &allowed.pairs {
                let firsts = lower_bits(pair.first);
                for second in lower_bits(pair.second).iter() {
                    for first in firsts.iter() {
                        let entry = entry_of(u16::from_le_bytes([first, second]));
                        refusals[usize::from(entry)] &= !(1 << (lane * BUCKETS + number));
                    }
                }
            }
        }
    }
    refusals
}
