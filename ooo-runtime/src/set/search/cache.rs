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
use super::table::{Id, Table};
use super::threads::Track;
use crate::set::automaton::{Side, State};
use crate::set::bits;
use crate::set::packed::{Packed, sort_and_dedup};

/// An [`Id`] that knows when it has gone stale. No filling of any cache is numbered 0.
#[derive(Clone, Copy, Default)]
pub(super) struct Bookmark {
    filling: u32,
    id: Id,
}

/// The table has a column for each kind of byte, and then these.
mod column {
    pub(super) const SETTLE: usize = 0;
    pub(super) const STOP_RESTING: usize = 1;
    pub(super) const DROP_LEADS: usize = 2;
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
    table: Table,
    /// By the subsets' numbers.
    entries: Vec<Entry>,
    lists: Vec<u32>,
    /// Of two subsets with one hash, the later is found. The other is then only a duplicate.
    by_hash: FxHashMap<u64, Id>,
    additions: FxHashMap<(Id, State), Id>,
    /// By a subset's id, and then the words of the rests that join it.
    wakings: FxHashMap<Box<[u64]>, Id>,
    /// Room to put such a key together.
    waking: Vec<u64>,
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
        let mut cache = Self {
            filling: 0,
            table: Table::new(0),
            entries: Vec::new(),
            lists: Vec::new(),
            by_hash: FxHashMap::default(),
            additions: FxHashMap::default(),
            wakings: FxHashMap::default(),
            waking: Vec::new(),
            boxed_bytes: 0,
            stepper: Stepper::new(engine),
            draft: Draft::default(),
        };
        cache.empty(engine);
        cache
    }

    /// Reads at least one byte, and stops after the first that leads to a subset that is eventful,
    /// idle or new. Gives that subset and the number of bytes.
    #[inline]
    pub(super) fn read(&mut self, engine: &Engine, from: Id, bytes: &[u8]) -> (Id, usize) {
        let (id, count) = self.table.follow(&engine.alphabet.column_of, from, bytes);
        match bytes.get(count) {
            Some(&byte) => (self.step(engine, id, Step::Read(byte)), count + 1),
            None => (id, count),
        }
    }

    #[inline]
    pub(super) fn step(&mut self, engine: &Engine, from: Id, step: Step) -> Id {
        let known = match Slot::of(engine, step) {
            Slot::Column(column) => self.table.get(column, from),
            Slot::Addition(state) => *self.additions.get(&(from, state)).unwrap_or(&Id::NOT_KNOWN),
        };
        if known == Id::NOT_KNOWN { self.learn(engine, from, step) } else { known }
    }

    /// The subset of the track's moving threads.
    #[inline]
    pub(super) fn find(&mut self, engine: &Engine, last: Side, track: &Track) -> Id {
        let mark = track.bookmark;
        if track.moving.is_empty() {
            Id::idle(last)
        } else if mark.filling == self.filling && mark.filling != NO_MORE_FILLINGS {
            mark.id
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
        self.waking.push(from.number() as u64);
        self.waking.extend(words);
        match self.wakings.get(&self.waking[..]) {
            Some(&known) => known,
            None => self.learn_waking(engine, from),
        }
    }

    #[inline]
    pub(super) fn bookmark(&self, id: Id) -> Bookmark {
        Bookmark { filling: self.filling, id }
    }

    #[inline]
    pub(super) fn subset(&self, id: Id) -> Subset<'_> {
        self.entries[id.number()].subset(&self.lists)
    }

    /// The subset's threads, for a piece to keep.
    #[inline]
    pub(super) fn packed(&mut self, id: Id) -> Packed {
        if id.is_idle() {
            return Packed::default();
        }
        let entry = &mut self.entries[id.number()];
        if entry.packed.is_empty() {
            entry.packed = Packed::from_ascending(entry.subset(&self.lists).threads);
            self.boxed_bytes += entry.packed.heap_bytes();
        }
        entry.packed.clone()
    }

    #[inline(never)]
    fn learn(&mut self, engine: &Engine, from: Id, step: Step) -> Id {
        let subset = self.entries[from.number()].subset(&self.lists);
        self.stepper.step(engine, subset, step, &mut self.draft);
        let is_news = self.draft.matched != subset.matched || !self.draft.rested.is_empty();
        let was_emptied = self.make_room(engine);
        let mut to = self.intern_draft();
        if let Step::Read(_) = step {
            to = to.with_event(is_news);
        }
        if !was_emptied {
            match Slot::of(engine, step) {
                Slot::Column(column) => self.table.set(column, from, to),
                Slot::Addition(state) => _ = self.additions.insert((from, state), to),
            }
        }
        to
    }

    #[inline(never)]
    fn learn_waking(&mut self, engine: &Engine, from: Id) -> Id {
        let subset = self.entries[from.number()].subset(&self.lists);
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
        let bytes = self.entries.len() * (self.table.row_bytes() + size_of::<Entry>())
            + size_of_val(&self.lists[..])
            + MAP_ENTRY * (self.by_hash.len() + self.additions.len())
            + self.boxed_bytes
            + self.stepper.bytes();
        let is_full = bytes >= engine.tuning.cache_bytes || self.entries.len() == Id::COUNT;
        if is_full {
            self.empty(engine);
        }
        is_full
    }

    /// Leaves only the idle subsets.
    fn empty(&mut self, engine: &Engine) {
        self.filling = next_filling();
        // Other input fills these in other proportions, so keeping their room would break the bound.
        self.table = Table::new(engine.alphabet.columns + column::COUNT);
        self.lists = Vec::new();
        self.by_hash = FxHashMap::default();
        self.additions = FxHashMap::default();
        self.wakings = FxHashMap::default();
        self.boxed_bytes = 0;
        self.stepper.forget();

        // The first entry is for the number that no subset has.
        let sides = [Side::Unknown].into_iter().chain(Side::ALL);
        self.entries = sides.map(|last| Entry::new(Subset::idle(last), &mut self.lists)).collect();
    }

    fn intern_draft(&mut self) -> Id {
        let subset = self.draft.as_subset();
        if subset == Subset::idle(subset.last) {
            return Id::idle(subset.last);
        }
        let hash = FxBuildHasher.hash_one(subset);
        if let Some(&known) = self.by_hash.get(&hash)
            && self.subset(known) == subset
        {
            return known;
        }

        let is_eventful = !subset.matched.is_empty() || !subset.rested.is_empty();
        let id = Id::new(self.entries.len()).with_event(is_eventful);
        self.table.admit(id);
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

impl Slot {
    #[inline]
    fn of(engine: &Engine, step: Step) -> Self {
        let other = |column: usize| Self::Column(engine.alphabet.columns + column);
        match step {
            Step::Read(byte) => Self::Column(engine.alphabet.column_of[usize::from(byte)].into()),
            Step::Add(state) => Self::Addition(state),
            Step::Conclude { is_the_end } => other(column::CONCLUDE + usize::from(is_the_end)),
            Step::Begin(group) => other(column::BEGIN + group.0),
            Step::DropLeads => other(column::DROP_LEADS),
            Step::StopResting => other(column::STOP_RESTING),
            Step::Settle => other(column::SETTLE),
        }
    }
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
