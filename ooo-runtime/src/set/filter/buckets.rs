//! A sieve for a few windows of any kind. They share eight buckets, and a position passes a bucket
//! if each of eight places allows its byte there.
//!
//! ```text
//! passes = all buckets
//! for each place: passes &= by_low[place][byte's low nibble] & by_high[place][its high nibble]
//! ```
//!
//! A nibble picks one of 16 bytes, so a byte shuffle does this for 64 positions at once. Wide vectors
//! look up seven bits in one step instead, and so let fewer positions through.

use alloc::vec::Vec;

use super::check::{Checker, Crowded, Member};
use super::frequency::Share;
use super::slices::Slices;
use super::window::{COST_OF_A_CHECK, Window};
use crate::machine::fold::Cpu;
use crate::set::automaton::Bytes;
use crate::set::bits::ones_of;

const BUCKETS: usize = 8;
const PLACES: usize = 8;

/// Nanoseconds to sift a byte.
const COST_OF_A_BYTE: f32 = 0.07;

/// Past this many windows, each bucket allows nearly everything, and choosing one is not worth it.
const MOST_TO_SORT: usize = 512;

/// The bytes whose low nibble and whose high nibble are each among some.
#[derive(Clone, Copy, Default, PartialEq)]
struct Nibbles {
    low: u16,
    high: u16,
}

impl Nibbles {
    fn around(bytes: Bytes) -> Self {
        let mut nibbles = Self::default();
        for byte in bytes.iter() {
            nibbles.low |= 1 << (byte & 15);
            nibbles.high |= 1 << (byte >> 4);
        }
        nibbles
    }

    fn with(self, other: Self) -> Self {
        Self { low: self.low | other.low, high: self.high | other.high }
    }

    fn bytes(self) -> Bytes {
        let highs = ones_of(self.high.into());
        highs
            .flat_map(|high| ones_of(self.low.into()).map(move |low| (16 * high + low) as u8))
            .collect()
    }
}

#[derive(Clone, Default)]
struct Bucket {
    places: [Nibbles; PLACES],
    shares: [Share; PLACES],
    members: Vec<Member>,
}

impl Bucket {
    /// The share of each place, if it also allowed `places`.
    fn shares_with(&self, places: &[Nibbles; PLACES]) -> [Share; PLACES] {
        core::array::from_fn(|index| {
            let wider = self.places[index].with(places[index]);
            if wider == self.places[index] { self.shares[index] } else { Share::of(wider.bytes()) }
        })
    }

    /// The share of positions that pass.
    fn share(&self) -> f32 {
        Share::of_sequence(self.shares)
    }

    fn added_share(&self, places: &[Nibbles; PLACES]) -> f32 {
        Share::of_sequence(self.shares_with(places)) - self.share()
    }

    fn add(&mut self, member: Member, places: &[Nibbles; PLACES]) {
        self.shares = self.shares_with(places);
        for (ours, &theirs) in self.places.iter_mut().zip(places) {
            *ours = ours.with(theirs);
        }
        self.members.push(member);
    }
}

/// Windows that have been given their buckets.
pub(super) struct Sorting([Bucket; BUCKETS]);

impl Sorting {
    /// Puts each window where it adds least, those that allow the most first.
    pub(super) fn new(windows: &[Window], chosen: &[u32]) -> Self {
        let mut members = Vec::new();
        for &number in chosen {
            let window = &windows[number as usize];
            let offset = window.rarest(PLACES);
            let member = Member { window: number, offset: offset as u8 };
            members.push((window.share(offset, PLACES), member));
        }
        members.sort_by(|a, b| b.0.total_cmp(&a.0));

        let mut buckets: [Bucket; BUCKETS] = Default::default();
        for (index, (_, member)) in members.into_iter().enumerate() {
            let window = &windows[member.window as usize];
            let places = core::array::from_fn(|place| {
                Nibbles::around(window.bytes_at(usize::from(member.offset) + place))
            });
            let mut best = index % BUCKETS;
            if chosen.len() <= MOST_TO_SORT {
                let costs = buckets.each_ref().map(|bucket| bucket.added_share(&places));
                best = (0..BUCKETS).min_by(|&a, &b| costs[a].total_cmp(&costs[b])).unwrap_or(best);
            }
            buckets[best].add(member, &places);
        }
        Self(buckets)
    }

    /// The nanoseconds for each byte of input.
    pub(super) fn cost(windows: &[Window], chosen: &[u32]) -> f32 {
        match chosen.len() {
            0 => 0.0,
            1..=MOST_TO_SORT => {
                let passing: f32 = Self::new(windows, chosen).0.iter().map(Bucket::share).sum();
                COST_OF_A_BYTE + passing * COST_OF_A_CHECK
            }
            many => many as f32,
        }
    }
}

/// For one place, the buckets that allow each nibble, and each byte's lower seven bits.
#[derive(Clone, Copy)]
pub(super) struct Tables {
    pub(super) by_low: [u8; 16],
    pub(super) by_high: [u8; 16],
    pub(super) by_seven_bits: [u8; 128],
}

impl Tables {
    const EMPTY: Self = Self { by_low: [0; _], by_high: [0; _], by_seven_bits: [0; _] };

    fn allow(&mut self, byte: usize, bucket: usize) {
        self.by_low[byte % 16] |= 1 << bucket;
        self.by_high[byte / 16] |= 1 << bucket;
        self.by_seven_bits[byte % 128] |= 1 << bucket;
    }
}

pub(super) struct Buckets {
    tables: [Tables; PLACES],
    /// For the portable code: byte `place` of an entry has the buckets that refuse it there.
    refusals: [u64; 256],
    members: Vec<Member>,
    /// Tells which members a position that passes really fits.
    slices: Slices<PLACES>,
}

impl Buckets {
    pub(super) fn new(windows: &[Window], Sorting(buckets): Sorting) -> Self {
        let mut tables = [Tables::EMPTY; PLACES];
        let mut refusals = [u64::MAX; 256];
        for (number, bucket) in buckets.iter().enumerate() {
            for member in &bucket.members {
                let window = &windows[member.window as usize];
                for (place, table) in tables.iter_mut().enumerate() {
                    for byte in window.bytes_at(usize::from(member.offset) + place).iter() {
                        table.allow(byte.into(), number);
                        refusals[usize::from(byte)] &= !(1 << (8 * place + number));
                    }
                }
            }
        }
        let members: Vec<_> = buckets.into_iter().flat_map(|bucket| bucket.members).collect();
        let places = |member: &Member| (&windows[member.window as usize], member.offset.into());
        let slices = Slices::new(members.iter().map(places));
        Self { tables, refusals, members, slices }
    }

    /// Each window, and the bytes from its start that must be at hand for it to be found.
    pub(super) fn needs(&self) -> impl Iterator<Item = (u32, usize)> {
        self.members.iter().map(|member| (member.window, usize::from(member.offset) + PLACES))
    }

    pub(super) fn sift(
        &self,
        cpu: Cpu,
        bytes: &[u8],
        checker: &mut Checker,
    ) -> Result<(), Crowded> {
        let mut pass = |position: usize| {
            checker.spend(self.members.len() / 64)?;
            for index in self.slices.fitting(&bytes[position..position + PLACES]) {
                let member = self.members[index];
                checker.check(member.window, member.offset, position)?;
            }
            Ok(())
        };
        #[cfg(feature = "simd")]
        if let Some(outcome) = super::vector::sift_buckets(cpu, &self.tables, bytes, &mut pass) {
            return outcome;
        }
        #[cfg(not(feature = "simd"))]
        let _ = (cpu, self.tables);

        // The top byte has the refusals of the last eight bytes, each at its place.
        let mut refused = u64::MAX;
        for (index, &byte) in bytes.iter().enumerate() {
            refused = refused << 8 | self.refusals[usize::from(byte)];
            if refused.to_be_bytes()[0] != u8::MAX {
                pass(index + 1 - PLACES)?;
            }
        }
        Ok(())
    }
}
