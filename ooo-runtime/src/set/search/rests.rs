//! Threads that *rest* in a loop such as `.*`, where nearly every byte leaves them as they are.
//!
//! Among the moving threads they would keep a scan from skipping, and each combination of them
//! would be a new set of states. So a resting thread is one bit. A filter of its own finds where it
//! may leave the loop, and the bytes that end the loop are sought only when the bit is needed.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use super::trigger::{Action, Trigger};
use crate::machine::fold::Cpu;
use crate::set::automaton::{Automaton, Bytes, Kind, State};
use crate::set::bits;
use crate::set::filter::{Crowded, Filter, Hit, PathFinder, Window};

/// The fewest bytes of a loop in which threads rest. ASCII without its line ends has more.
const BROAD: usize = 120;

/// Nanoseconds a byte past which a loop's exits are too common to be worth finding.
const DEAR: f32 = 0.01;

/// The most distinct sets of bytes among the rests.
const MOST_LOOPS: usize = 16;

/// The most exits among the rests.
const MOST_EXITS: usize = 1 << 14;

const NOT_A_REST: u32 = u32::MAX;

/// The rests that the same bytes keep.
struct Loop {
    bytes: Bytes,
    /// The other bytes.
    stops: Vec<u8>,
    /// A bit for each of the rests.
    rests: Vec<u64>,
}

struct Rest {
    state: State,
    loop_index: usize,
}

pub(super) struct Rests {
    /// By ascending state.
    rests: Vec<Rest>,
    /// For each state, its number among the rests.
    numbers: Vec<u32>,
    loops: Vec<Loop>,
    exits: Filter,
    rest_of_exit: Vec<u32>,
    /// How far from the end the filter may miss an exit.
    reach: usize,
    /// For each of the first two places and each byte, a bit for each exit that allows it.
    beginnings: [Vec<Vec<u64>>; 2],
}

impl Rests {
    pub(super) fn new(automaton: &Automaton, finder: &mut PathFinder) -> Self {
        let mut rests = Vec::new();
        let mut loops: Vec<Loop> = Vec::new();
        let mut windows = Vec::new();
        let mut rest_of_exit = Vec::new();
        for pattern in automaton.patterns() {
            finder.begin(automaton.states_of(pattern).len());
            for state in automaton.states_of(pattern) {
                let Some((bytes, exits)) = as_rest(automaton, finder, state) else { continue };
                let loop_index = loops.iter().take_while(|known| known.bytes != bytes).count();
                if loop_index == MOST_LOOPS || windows.len() + exits.len() > MOST_EXITS {
                    continue;
                }
                if loop_index == loops.len() {
                    let stops = (0..=u8::MAX).filter(|&byte| !bytes.contains(byte)).collect();
                    loops.push(Loop { bytes, stops, rests: Vec::new() });
                }
                windows.extend(exits);
                rest_of_exit.resize(windows.len(), rests.len() as u32);
                rests.push(Rest { state, loop_index });
            }
        }

        let mut numbers = vec![NOT_A_REST; automaton.states().len()];
        for each in &mut loops {
            each.rests = vec![0; rests.len().div_ceil(64)];
        }
        for (number, rest) in rests.iter().enumerate() {
            numbers[rest.state as usize] = number as u32;
            bits::set(&mut loops[rest.loop_index].rests, number);
        }
        let exits = Filter::new(&windows);
        let reach = (0..windows.len()).map(|exit| exits.needs(exit) - 1).max().unwrap_or(0);
        let beginnings = [0, 1].map(|place| exits_by_byte(&windows, place));
        Self { rests, numbers, loops, exits, rest_of_exit, reach, beginnings }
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

    /// Adds triggers wherever a thread may leave a rest, from `from` on.
    pub(super) fn schedule(
        &self,
        cpu: Cpu,
        bytes: &[u8],
        from: usize,
        hits: &mut Vec<Hit>,
        triggers: &mut Vec<Trigger>,
    ) -> Result<(), Crowded> {
        let bytes = &bytes[from..];
        hits.clear();
        self.exits.find(cpu, bytes, hits)?;
        if hits.len() > Trigger::most_for(bytes) {
            return Err(Crowded);
        }
        self.find_near_the_end(bytes, hits);
        for hit in hits {
            let wake = Action::Wake(self.rest_of_exit[hit.window]);
            triggers.push(Trigger::new(from + hit.position, wake));
        }
        Ok(())
    }

    /// Adds the exits that the end of `bytes` hides from the filter.
    fn find_near_the_end(&self, bytes: &[u8], hits: &mut Vec<Hit>) {
        let [by_first, by_second] = &self.beginnings;
        for position in bytes.len().saturating_sub(self.reach)..bytes.len() {
            let first = &by_first[usize::from(bytes[position])];
            let second =
                bytes.get(position + 1).map_or(first, |&byte| &by_second[usize::from(byte)]);
            for window in bits::ones(first.iter().zip(second).map(|(a, b)| a & b)) {
                if self.exits.fits(window, &bytes[position..]) {
                    hits.push(Hit { position, window });
                }
            }
        }
    }
}

/// The bytes that keep a thread in `state` and the windows of its exits, if it is worth resting in.
fn as_rest(
    automaton: &Automaton,
    finder: &mut PathFinder,
    state: State,
) -> Option<(Bytes, Vec<Window>)> {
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
    let exits =
        finder.windows(state, |read| read.to == state && bytes.includes(*automaton.bytes(read)));
    (exits.iter().map(Window::cost).sum::<f32>() < DEAR).then_some((bytes, exits))
}

fn exits_by_byte(windows: &[Window], place: usize) -> Vec<Vec<u64>> {
    let mut by_byte = vec![vec![0; windows.len().div_ceil(64)]; 256];
    for (exit, window) in windows.iter().enumerate() {
        for byte in window.bytes_at(place).iter() {
            bits::set(&mut by_byte[usize::from(byte)], exit);
        }
    }
    by_byte
}

/// A bit for each rest that has a thread. It has no words while there is none.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Resting(Box<[u64]>);

impl Resting {
    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn insert(&mut self, rests: &Rests, rest: u32) {
        if self.is_empty() {
            self.0 = vec![0; rests.rests.len().div_ceil(64)].into();
        }
        bits::set(&mut self.0, rest as usize);
    }

    pub(super) fn include(&mut self, other: &Self) {
        if self.is_empty() {
            self.clone_from(other);
        }
        for (ours, theirs) in self.0.iter_mut().zip(&other.0) {
            *ours |= theirs;
        }
    }

    /// Ascending.
    pub(super) fn states(&self, rests: &Rests) -> impl Iterator<Item = State> {
        bits::ones(self.0.iter().copied()).map(|rest| rests.rests[rest].state)
    }

    pub(super) fn heap_bytes(&self) -> usize {
        size_of_val(&*self.0)
    }
}

/// Resting threads on their way through some bytes. Each loop is brought up to date when asked for.
pub(super) struct Watch<'a> {
    rests: &'a Rests,
    bytes: &'a [u8],
    resting: Resting,
    /// For each loop, the position at which its bits are right.
    right_at: [u32; MOST_LOOPS],
}

impl<'a> Watch<'a> {
    #[inline]
    pub(super) fn new(rests: &'a Rests, bytes: &'a [u8], resting: Resting) -> Self {
        Self { rests, bytes, resting, right_at: [0; MOST_LOOPS] }
    }

    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.resting.is_empty()
    }

    /// Notes a thread that is in `rest` at `position`.
    pub(super) fn insert(&mut self, rest: u32, position: usize) {
        self.catch_up(self.rests.rests[rest as usize].loop_index, position);
        self.resting.insert(self.rests, rest);
    }

    #[inline]
    pub(super) fn has(&mut self, rest: u32, position: usize) -> bool {
        if !bits::has(&self.resting.0, rest as usize) {
            return false;
        }
        self.catch_up(self.rests.rests[rest as usize].loop_index, position);
        bits::has(&self.resting.0, rest as usize)
    }

    /// Takes the threads that rest at `position`.
    #[inline]
    pub(super) fn take(&mut self, position: usize) -> Resting {
        if !self.is_empty() {
            for loop_index in 0..self.rests.loops.len() {
                self.catch_up(loop_index, position);
            }
            if self.resting.0.iter().all(|&word| word == 0) {
                self.resting = Resting::default();
            }
        }
        core::mem::take(&mut self.resting)
    }

    fn catch_up(&mut self, loop_index: usize, position: usize) {
        let from = core::mem::replace(&mut self.right_at[loop_index], position as u32);
        let each = &self.rests.loops[loop_index];
        let has_threads = self.resting.0.iter().zip(&each.rests).any(|(a, b)| a & b != 0);
        if has_threads && each.ends_in(&self.bytes[from as usize..position]) {
            for (word, rests) in self.resting.0.iter_mut().zip(&each.rests) {
                *word &= !rests;
            }
        }
    }
}

impl Loop {
    fn ends_in(&self, bytes: &[u8]) -> bool {
        // Seeking one byte is many times as fast as testing each against a set.
        const FEW: usize = 4;
        if self.stops.len() <= FEW {
            self.stops.iter().any(|stop| bytes.contains(stop))
        } else {
            bytes.iter().any(|&byte| !self.bytes.contains(byte))
        }
    }
}
