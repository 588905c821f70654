//! Remembers subsets and their steps, so that a byte costs one lookup.
//!
//! When it is full it is emptied, which costs only time: a step is worked out before room is made
//! for its result, and pieces hold their threads by value.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::hash::BuildHasher;
use core::sync::atomic::{AtomicU32, Ordering};

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::engine::Engine;
use super::groups::Group;
use super::step::{Step, Stepper};
use super::subset::{Draft, Mode, Subset};
use super::threads::Track;
use crate::set::automaton::{Side, State};
use crate::set::bits;
use crate::set::packed::{Packed, sort_and_dedup};

/// Where a subset's row starts in the table, with two flags on top. It is good until the next step.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Id(u32);

impl Id {
    /// Something matched or came to rest. After a byte, what counts is a change in what matches, since
    /// a pattern such as `a.*` matches at every one.
    const EVENTFUL: u32 = 1 << 31;
    /// No thread moves and none will start.
    const IDLE: u32 = 1 << 30;
    const NOT_KNOWN: Self = Self(u32::MAX);

    #[inline]
    pub(super) fn is_eventful(self) -> bool {
        self.0 & Self::EVENTFUL != 0
    }

    #[inline]
    pub(super) fn is_idle(self) -> bool {
        self.0 & Self::IDLE != 0
    }

    fn with_event(self, is_eventful: bool) -> Self {
        Self(if is_eventful { self.0 | Self::EVENTFUL } else { self.0 & !Self::EVENTFUL })
    }

    #[inline]
    fn has_flags(self) -> bool {
        self.0 >= Self::IDLE
    }

    #[inline]
    fn row(self) -> usize {
        (self.0 % Self::IDLE) as usize
    }
}

/// An [`Id`] that knows when it has gone stale. No filling of any cache is numbered 0.
#[derive(Clone, Copy, Default)]
pub(super) struct Bookmark {
    filling: u32,
    id: u32,
}

/// A row has a column for each kind of byte, and then these.
mod column {
    /// The subset's place in `entries`.
    pub(super) const ENTRY: usize = 0;
    pub(super) const SETTLE: usize = 1;
    pub(super) const STOP_RESTING: usize = 2;
    /// Two: in the middle, and at the end.
    pub(super) const CONCLUDE: usize = 3;
    /// One for each group.
    pub(super) const BEGIN: usize = 5;
    pub(super) const COUNT: usize = BEGIN + super::Group::COUNT;
}

/// The bytes of a hash table's entry, with its share of the empty ones.
const MAP_ENTRY: usize = 24;

struct Entry {
    last: Side,
    mode: Mode,
    /// Where its threads, its matches and its rests start in `lists`, and where the last end.
    threads: u32,
    matched: u32,
    rested: u32,
    end: u32,
    /// Its threads, once a piece has asked for them.
    packed: Packed,
}

pub(super) struct Cache {
    /// Differs between caches, and changes when this one is emptied.
    filling: u32,
    byte_columns: usize,
    table: Vec<Id>,
    entries: Vec<Entry>,
    lists: Vec<u32>,
    /// Of two subsets with one hash, the later is found. The other is then only a duplicate.
    by_hash: FxHashMap<u64, Id>,
    additions: FxHashMap<(Id, State), Id>,
    /// By a subset's id, and then the words of the rests that join it.
    wakings: FxHashMap<Box<[u64]>, Id>,
    /// Room to put such a key together.
    waking: Vec<u64>,
    /// For each side, the subset with no thread.
    idle: [Id; Side::ALL.len()],
    /// What `wakings` and the packed threads take.
    boxed_bytes: usize,
    stepper: Stepper,
    draft: Draft,
}

/// A number that no cache has had. Should they run out, it is one that no bookmark matches.
fn next_filling() -> u32 {
    static LAST: AtomicU32 = AtomicU32::new(0);
    let last = LAST.try_update(Ordering::Relaxed, Ordering::Relaxed, |last| last.checked_add(1));
    last.map_or(NO_MORE_FILLINGS, |last| last + 1)
}

const NO_MORE_FILLINGS: u32 = u32::MAX;

impl Cache {
    pub(super) fn new(engine: &Engine) -> Self {
        Self {
            filling: next_filling(),
            byte_columns: engine.alphabet.columns,
            table: Vec::new(),
            entries: Vec::new(),
            lists: Vec::new(),
            by_hash: FxHashMap::default(),
            additions: FxHashMap::default(),
            wakings: FxHashMap::default(),
            waking: Vec::new(),
            idle: [Id::NOT_KNOWN; _],
            boxed_bytes: 0,
            stepper: Stepper::new(engine),
            draft: Draft::default(),
        }
    }

    /// Reads at least one byte, and stops after the first that leads to a subset with a flag. Gives
    /// that subset and the number of bytes.
    #[inline]
    pub(super) fn read(&mut self, engine: &Engine, from: Id, bytes: &[u8]) -> (Id, usize) {
        let mut id = Id(from.row() as u32);
        for (index, &byte) in bytes.iter().enumerate() {
            let column = usize::from(engine.alphabet.column_of[usize::from(byte)]);
            let next = self.table[id.0 as usize + column];
            if next.has_flags() {
                let is_known = next != Id::NOT_KNOWN;
                let next = if is_known { next } else { self.learn(engine, id, Step::Read(byte)) };
                return (next, index + 1);
            }
            id = next;
        }
        (id, bytes.len())
    }

    #[inline]
    pub(super) fn step(&mut self, engine: &Engine, from: Id, step: Step) -> Id {
        let known = match self.slot(engine, step) {
            Slot::Column(column) => self.table[from.row() + column],
            Slot::Addition(state) => *self.additions.get(&(from, state)).unwrap_or(&Id::NOT_KNOWN),
        };
        if known == Id::NOT_KNOWN { self.learn(engine, from, step) } else { known }
    }

    /// The subset with no thread.
    #[inline]
    pub(super) fn idle(&mut self, engine: &Engine, last: Side) -> Id {
        if self.idle[last as usize] == Id::NOT_KNOWN {
            self.idle[last as usize] = self.enter(engine, last, &Packed::default());
        }
        self.idle[last as usize]
    }

    /// The subset of the track's moving threads.
    #[inline]
    pub(super) fn find(&mut self, engine: &Engine, last: Side, track: &Track) -> Id {
        let mark = track.bookmark;
        if track.moving.is_empty() {
            self.idle(engine, last)
        } else if mark.filling == self.filling && mark.filling != NO_MORE_FILLINGS {
            Id(mark.id)
        } else {
            self.enter(engine, last, &track.moving)
        }
    }

    /// The subset with a thread more in each rest whose bit is in `words`.
    #[inline]
    pub(super) fn wake(
        &mut self,
        engine: &Engine,
        from: Id,
        words: impl Iterator<Item = u64>,
    ) -> Id {
        self.waking.clear();
        self.waking.push(from.0.into());
        self.waking.extend(words);
        match self.wakings.get(&self.waking[..]) {
            Some(&known) => known,
            None => self.learn_waking(engine, from),
        }
    }

    #[inline]
    pub(super) fn bookmark(&self, id: Id) -> Bookmark {
        Bookmark { filling: self.filling, id: id.0 }
    }

    #[inline]
    pub(super) fn subset(&self, id: Id) -> Subset<'_> {
        self.entries[self.entry_of(id)].subset(&self.lists)
    }

    /// The subset's threads, for a piece to keep.
    #[inline]
    pub(super) fn packed(&mut self, id: Id) -> Packed {
        if id.is_idle() {
            return Packed::default();
        }
        let index = self.entry_of(id);
        let entry = &mut self.entries[index];
        if entry.packed.is_empty() {
            entry.packed = Packed::from_ascending(entry.subset(&self.lists).threads);
            self.boxed_bytes += entry.packed.heap_bytes();
        }
        entry.packed.clone()
    }

    #[inline]
    fn entry_of(&self, id: Id) -> usize {
        self.table[id.row() + self.byte_columns + column::ENTRY].0 as usize
    }

    #[inline]
    fn slot(&self, engine: &Engine, step: Step) -> Slot {
        let other = |column: usize| Slot::Column(self.byte_columns + column);
        match step {
            Step::Read(byte) => Slot::Column(engine.alphabet.column_of[usize::from(byte)].into()),
            Step::Add(state) => Slot::Addition(state),
            Step::Conclude { is_the_end } => other(column::CONCLUDE + usize::from(is_the_end)),
            Step::Begin(group) => other(column::BEGIN + group.0),
            Step::StopResting => other(column::STOP_RESTING),
            Step::Settle => other(column::SETTLE),
        }
    }

    #[inline(never)]
    fn learn(&mut self, engine: &Engine, from: Id, step: Step) -> Id {
        let subset = self.entries[self.entry_of(from)].subset(&self.lists);
        self.stepper.step(engine, subset, step, &mut self.draft);
        let is_news = self.draft.matched != subset.matched || !self.draft.rested.is_empty();
        let was_emptied = self.make_room(engine);
        let mut to = self.intern_draft();
        if let Step::Read(_) = step {
            to = to.with_event(is_news);
        }
        if !was_emptied {
            match self.slot(engine, step) {
                Slot::Column(column) => self.table[from.row() + column] = to,
                Slot::Addition(state) => _ = self.additions.insert((from, state), to),
            }
        }
        to
    }

    #[inline(never)]
    fn learn_waking(&mut self, engine: &Engine, from: Id) -> Id {
        let subset = self.entries[self.entry_of(from)].subset(&self.lists);
        self.draft.begin(subset.last, subset.mode);
        self.draft.threads.extend(subset.threads);
        let rests = bits::ones(self.waking[1..].iter().copied());
        self.draft.threads.extend(rests.map(|rest| engine.rests.state(rest as u32)));
        sort_and_dedup(&mut self.draft.threads);
        let was_emptied = self.make_room(engine);
        let to = self.intern_draft();
        if !was_emptied {
            self.wakings.insert(self.waking[..].into(), to);
            self.boxed_bytes += 2 * MAP_ENTRY + size_of_val(&self.waking[..]);
        }
        to
    }

    #[inline(never)]
    fn enter(&mut self, engine: &Engine, last: Side, threads: &Packed) -> Id {
        self.draft.begin(last, Mode::default());
        self.draft.threads.extend(threads.iter());
        self.make_room(engine);
        self.intern_draft()
    }

    /// Empties the cache if it is full, and tells whether it did.
    fn make_room(&mut self, engine: &Engine) -> bool {
        let bytes = size_of_val(&self.table[..])
            + size_of_val(&self.entries[..])
            + size_of_val(&self.lists[..])
            + MAP_ENTRY * (self.by_hash.len() + self.additions.len())
            + self.boxed_bytes
            + self.stepper.bytes();
        if bytes < engine.tuning.cache_bytes {
            return false;
        }
        self.filling = next_filling();
        // Other input fills these in other proportions, so keeping their room would break the bound.
        self.table = Vec::new();
        self.entries = Vec::new();
        self.lists = Vec::new();
        self.by_hash = FxHashMap::default();
        self.additions = FxHashMap::default();
        self.wakings = FxHashMap::default();
        self.idle.fill(Id::NOT_KNOWN);
        self.boxed_bytes = 0;
        self.stepper.forget();
        true
    }

    fn intern_draft(&mut self) -> Id {
        let subset = self.draft.as_subset();
        let hash = FxBuildHasher.hash_one(subset);
        if let Some(&known) = self.by_hash.get(&hash)
            && self.subset(known) == subset
        {
            return known;
        }

        let is_eventful = !subset.matched.is_empty() || !subset.rested.is_empty();
        let mut id = Id(self.table.len() as u32).with_event(is_eventful);
        if subset.threads.is_empty() && subset.mode == Mode::default() {
            id.0 |= Id::IDLE;
        }
        self.table.resize(id.row() + self.byte_columns + column::COUNT, Id::NOT_KNOWN);
        self.table[id.row() + self.byte_columns + column::ENTRY] = Id(self.entries.len() as u32);
        self.entries.push(Entry::new(subset, &mut self.lists));
        self.by_hash.insert(hash, id);
        id
    }
}

/// Where a step's result is remembered.
enum Slot {
    Column(usize),
    Addition(State),
}

impl Entry {
    fn new(subset: Subset, lists: &mut Vec<u32>) -> Self {
        let mut append = |list: &[u32]| {
            lists.extend(list);
            (lists.len() - list.len()) as u32
        };
        Self {
            last: subset.last,
            mode: subset.mode,
            threads: append(subset.threads),
            matched: append(subset.matched),
            rested: append(subset.rested),
            end: append(&[]),
            packed: Packed::default(),
        }
    }

    #[inline]
    fn subset<'a>(&self, lists: &'a [u32]) -> Subset<'a> {
        Subset {
            last: self.last,
            mode: self.mode,
            threads: &lists[self.threads as usize..self.matched as usize],
            matched: &lists[self.matched as usize..self.rested as usize],
            rested: &lists[self.rested as usize..self.end as usize],
        }
    }
}
