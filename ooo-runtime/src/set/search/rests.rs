//! Threads that *rest* in a loop such as `.*`, where nearly every byte leaves them as they are.
//!
//! Among the moving threads they would keep a scan from skipping, and each combination of them
//! would be a new set of states. So a resting thread is one bit. It may leave the loop by the first
//! byte that the loop does not read, its *stop*, or before that at an *exit*, which a filter finds.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::resting::Resting;
use super::seeker::Seeker;
use super::trigger::Trigger;
use crate::machine::fold::Cpu;
use crate::set::automaton::{Automaton, Bytes, Kind, Pattern, State};
use crate::set::filter::{Crowded, Filter, Hit, PathFinder, Slices, Window};

/// The fewest bytes of a loop in which threads rest. ASCII without its line ends has more.
pub(super) const BROAD: usize = 120;

/// Nanoseconds a byte past which a loop's exits are too common to be worth finding.
const DEAR: f32 = 0.01;

/// The most distinct sets of bytes among the rests.
pub(super) const MOST_LOOPS: usize = 16;

/// The most exits among the rests.
const MOST_EXITS: usize = 1 << 14;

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
}

/// What keeps a thread in a state, and what takes it out.
struct Ways {
    bytes: Bytes,
    exits: Vec<Window>,
    leaves_by_a_stop: bool,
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
    loops: Vec<Loop>,
    exits: Filter,
    rest_of_exit: Vec<u32>,
    /// How far from the end the filter may miss an exit.
    reach: usize,
    /// The first places of the exits.
    beginnings: Slices<4>,
}

impl Rests {
    pub(super) fn new(automaton: &Automaton, finder: &mut PathFinder) -> Self {
        let mut rests = Vec::new();
        let mut loops: Vec<Loop> = Vec::new();
        let mut windows = Vec::new();
        let mut rest_of_exit = Vec::new();
        let mut firsts = vec![0];
        for pattern in automaton.patterns() {
            finder.begin(automaton.states_of(pattern).len());
            for state in automaton.states_of(pattern) {
                let Some(ways) = as_rest(automaton, finder, state) else { continue };
                let Ways { bytes, exits, leaves_by_a_stop } = ways;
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
                windows.extend(exits);
                rest_of_exit.resize(windows.len(), rests.len() as u32);
                rests.push(Rest { state, loop_index, leaves_by_a_stop });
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
        let alone = firsts.array_windows().filter(|&&[first, next]| next == first + 1);
        let lone = Resting::of(rests.len(), alone.map(|&[first, _]| first));
        let exits = Filter::new(&windows);
        let reach = (0..windows.len()).map(|exit| exits.needs(exit) - 1).max().unwrap_or(0);
        let beginnings = Slices::new(windows.iter().map(|window| (window, 0)));
        Self {
            rests,
            numbers,
            firsts,
            lone,
            with_exits,
            loops,
            exits,
            rest_of_exit,
            reach,
            beginnings,
        }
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

    /// Adds, in order, where a thread may leave a rest within a stretch of `bytes`.
    pub(super) fn find_exits(
        &self,
        cpu: Cpu,
        bytes: &[u8],
        stretch: Range<usize>,
        hits: &mut Vec<Hit>,
    ) -> Result<(), Crowded> {
        let old = hits.len();
        let seen = &bytes[stretch.start..bytes.len().min(stretch.end + self.reach)];
        self.exits.find(cpu, seen, hits)?;
        if hits.len() - old > Trigger::most_for(seen) {
            return Err(Crowded);
        }
        for hit in &mut hits[old..] {
            hit.position += stretch.start;
        }
        let hidden = bytes.len().saturating_sub(self.reach).max(stretch.start);
        self.find_near_the_end(bytes, hidden..stretch.end, hits);
        hits[old..].sort_unstable_by_key(|hit| hit.position);
        hits.truncate(old + hits[old..].partition_point(|hit| hit.position < stretch.end));
        Ok(())
    }

    /// Adds the exits that the end of `bytes` hides from the filter.
    fn find_near_the_end(&self, bytes: &[u8], positions: Range<usize>, hits: &mut Vec<Hit>) {
        for position in positions {
            for window in self.beginnings.fitting(&bytes[position..]) {
                if self.exits.fits(window, &bytes[position..]) {
                    hits.push(Hit { position, window });
                }
            }
        }
    }
}

/// `None` unless the state is worth resting in.
fn as_rest(automaton: &Automaton, finder: &mut PathFinder, state: State) -> Option<Ways> {
    if automaton.kind(state) != Kind::Fork {
        return None;
    }
    let mut bytes = Bytes::default();
    for step in automaton.moves(state).iter().take(2) {
        for &read in automaton.reads(step.to).iter().filter(|read| read.to == state) {
            bytes = bytes | *automaton.bytes(read);
        }
    }
    if bytes.len() < BROAD {
        return None;
    }
    let exits = finder.windows(state, |read| {
        let stays = read.to == state && bytes.includes(*automaton.bytes(read));
        stays || (!bytes).includes(*automaton.bytes(read))
    });
    if exits.iter().map(Window::cost).sum::<f32>() >= DEAR {
        return None;
    }
    Some(Ways { bytes, exits, leaves_by_a_stop: !bytes.includes(finder.first_bytes(state)) })
}

impl Loop {
    /// How many of `bytes` come before the first that ends the loop.
    pub(super) fn bytes_kept(&self, bytes: &[u8]) -> usize {
        self.stops.first_in(bytes).unwrap_or(bytes.len())
    }
}
