//! Threads that *rest* in a loop such as `.*`, where nearly every byte leaves them as they are.
//!
//! Among the moving threads they would keep a scan from skipping, and each combination of them
//! would be a new set of states. So a resting thread is one bit. It may leave the loop by the first
//! byte that the loop does not read, its *stop*, or before that at an *exit*, which a filter finds.
//! In the loop that ends a pattern such as `a.*`, it has no exit, and matches up to its stop.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::resting::Resting;
use super::seeker::Seeker;
use super::trigger::Trigger;
use super::ways::{self, Ways};
use crate::machine::fold::Cpu;
use crate::set::automaton::{Automaton, Bytes, Pattern, State};
use crate::set::filter::{
    Beginnings, Crowded, Filter, Hit, PathFinder, Prefixes, Slices, Space, Window,
};

/// The most distinct sets of bytes among the rests.
pub(super) const MOST_LOOPS: usize = 16;

/// The most exits among the rests.
const MOST_EXITS: usize = 1 << 14;

/// The places of an exit that are tested near the end of the bytes.
const BEGINNING: usize = 5;

const NOT_A_REST: u32 = u32::MAX;

/// The rests that the same bytes keep.
pub(super) struct Loop {
    bytes: Bytes,
    /// The other bytes.
    stops: Seeker,
    pub(super) rests: Resting,
    /// Those of them that may be left by a stop.
    pub(super) leavers: Resting,
}

struct Rest {
    state: State,
    loop_index: usize,
    leaves_by_a_stop: bool,
    has_rare_exits: bool,
    is_matching: bool,
}

/// An exit that the filter for starts seeks too, which spares resting threads a second look at every
/// byte.
pub(super) struct RareExit {
    pub(super) window: Window,
    pub(super) rest: u32,
    pub(super) pattern: Pattern,
}

pub(super) struct Rests {
    /// By ascending state.
    rests: Vec<Rest>,
    /// For each state, its number among the rests.
    numbers: Vec<u32>,
    /// For each pattern and one more, the number of its first rest.
    firsts: Vec<u32>,
    /// The rests whose pattern has no other.
    pub(super) lone: Resting,
    /// The rests that have exits.
    pub(super) with_exits: Resting,
    /// Those of them whose exits are not among the [`RareExit`]s.
    pub(super) with_other_exits: Resting,
    /// The rests that end their patterns.
    pub(super) matching: Resting,
    loops: Vec<Loop>,
    exits: Filter,
    rest_of_exit: Vec<u32>,
    /// How far from the end the filter may miss an exit.
    reach: usize,
    /// For each rest, what its exits allow at their first places.
    first_places: Slices<BEGINNING>,
    beginnings: Beginnings,
}

impl Rests {
    pub(super) fn new(automaton: &Automaton, finder: &mut PathFinder) -> (Self, Vec<RareExit>) {
        let mut rests = Vec::new();
        let mut loops: Vec<Loop> = Vec::new();
        let mut windows = Vec::new();
        let mut rest_of_exit = Vec::new();
        let mut firsts = vec![0];
        let mut rare = Vec::new();
        for pattern in automaton.patterns() {
            for (state, ways) in ways::of_pattern(automaton, finder, pattern) {
                let Ways { bytes, exits, leaves_by_a_stop, has_rare_exits, is_matching } = ways;
                let loop_index = loops.iter().take_while(|known| known.bytes != bytes).count();
                if loop_index == MOST_LOOPS || windows.len() + exits.len() > MOST_EXITS {
                    continue;
                }
                if loop_index == loops.len() {
                    let stops = Seeker::new(!bytes);
                    loops.push(Loop {
                        bytes,
                        stops,
                        rests: Resting::default(),
                        leavers: Resting::default(),
                    });
                }
                let rest = rests.len() as u32;
                if has_rare_exits {
                    rare.extend(exits.iter().cloned().map(|window| RareExit {
                        window,
                        rest,
                        pattern,
                    }));
                }
                windows.extend(exits);
                rest_of_exit.resize(windows.len(), rest);
                rests.push(Rest {
                    state,
                    loop_index,
                    leaves_by_a_stop,
                    has_rare_exits,
                    is_matching,
                });
            }
            firsts.push(rests.len() as u32);
        }

        let mut numbers = vec![NOT_A_REST; automaton.states().len()];
        for (number, rest) in (0..).zip(&rests) {
            numbers[rest.state as usize] = number;
            let each = &mut loops[rest.loop_index];
            each.rests.insert(rests.len(), number);
            if rest.leaves_by_a_stop {
                each.leavers.insert(rests.len(), number);
            }
        }
        let with_exits = Resting::of(rests.len(), rest_of_exit.iter().copied());
        let others = rest_of_exit.iter().filter(|&&rest| !rests[rest as usize].has_rare_exits);
        let with_other_exits = Resting::of(rests.len(), others.copied());
        let matching = (0..).zip(&rests).filter(|(_, rest)| rest.is_matching);
        let matching = Resting::of(rests.len(), matching.map(|(number, _)| number));
        let alone = firsts.array_windows().filter(|&&[first, next]| next == first + 1);
        let lone = Resting::of(rests.len(), alone.map(|&[first, _]| first));
        let exits = Filter::new(&windows);
        let reach = (0..windows.len()).map(|exit| exits.needs(exit) - 1).max().unwrap_or(0);
        let mut first_places = Slices::new(rests.len());
        for (window, &rest) in windows.iter().zip(&rest_of_exit) {
            for place in 0..BEGINNING {
                first_places.allow(rest as usize, place, window.bytes_at(place));
            }
        }
        let rests = Self {
            rests,
            numbers,
            firsts,
            lone,
            with_exits,
            with_other_exits,
            matching,
            loops,
            exits,
            rest_of_exit,
            reach,
            first_places,
            beginnings: Beginnings::new(&Prefixes::of(&windows)),
        };
        (rests, rare)
    }

    /// Allows for another filter, which needs so many bytes to see an exit.
    pub(super) fn widen_reach(&mut self, needs: usize) {
        self.reach = self.reach.max(needs.saturating_sub(1));
    }

    /// The state's number among the rests, if it is one.
    #[inline]
    pub(super) fn number(&self, state: State) -> Option<u32> {
        Some(self.numbers[state as usize]).filter(|&number| number != NOT_A_REST)
    }

    #[inline]
    pub(super) fn state(&self, rest: u32) -> State {
        self.rests[rest as usize].state
    }

    pub(super) fn len(&self) -> usize {
        self.rests.len()
    }

    pub(super) fn of_pattern(&self, pattern: Pattern) -> Range<u32> {
        self.firsts[pattern as usize]..self.firsts[pattern as usize + 1]
    }

    #[inline]
    pub(super) fn loops(&self) -> &[Loop] {
        &self.loops
    }

    #[inline]
    pub(super) fn loop_of(&self, rest: u32) -> usize {
        self.rests[rest as usize].loop_index
    }

    #[inline]
    pub(super) fn rest_of(&self, exit: Hit) -> u32 {
        self.rest_of_exit[exit.window]
    }

    /// The position from which the end of `bytes` may hide an exit from the filter.
    #[inline]
    pub(super) fn first_hidden(&self, bytes: &[u8]) -> usize {
        bytes.len().saturating_sub(self.reach)
    }

    /// Adds, in order, where a thread may leave a rest within a stretch that hides no exit.
    pub(super) fn find_exits(
        &self,
        cpu: Cpu,
        bytes: &[u8],
        stretch: Range<usize>,
        space: &mut Space,
        hits: &mut Vec<Hit>,
    ) -> Result<(), Crowded> {
        let old = hits.len();
        let seen = &bytes[stretch.start..stretch.end + self.reach];
        self.exits.find(cpu, seen, space, hits)?;
        if hits.len() - old > Trigger::most_for(seen) {
            return Err(Crowded);
        }
        for hit in &mut hits[old..] {
            hit.position += stretch.start;
        }
        hits[old..].sort_unstable_by_key(|hit| hit.position);
        hits.truncate(old + hits[old..].partition_point(|hit| hit.position < stretch.end));
        Ok(())
    }

    /// A bit for each of the hidden bytes at which an exit may begin.
    #[inline]
    pub(super) fn hidden_exits(&self, hidden: &[u8]) -> u32 {
        self.beginnings.find(hidden)
    }

    /// The words of those of `resting` that may leave by an exit that begins like `bytes`.
    #[inline]
    pub(super) fn leaving(&self, resting: &Resting, bytes: &[u8]) -> impl Iterator<Item = u64> {
        let words = resting.words().iter().zip(0..self.first_places.words());
        words.map(move |(word, index)| word & self.first_places.fitting(index, bytes))
    }
}

impl Loop {
    /// How many of `bytes` come before the first that ends the loop.
    pub(super) fn bytes_kept(&self, bytes: &[u8]) -> usize {
        self.stops.first_in(bytes).unwrap_or(bytes.len())
    }
}
