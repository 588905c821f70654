//! The tables that a macro would inline, on the heap. Each is kept with the view of it that the
//! kernels take, so that no call has to put one together.

use ooo_analysis::tables::{Tables, WeightTables};
use self_cell::self_cell;

use super::rows::{Rows, rows};
use crate::base::snapshot::{Digests, Names, Stamp};
use crate::machine::{Hints, Machine, Shuffles, Table, Weighted};

struct MachineBytes {
    states: usize,
    classes: usize,
    tables: Tables,
    shuffles: Rows,
}

self_cell!(
    pub(super) struct OwnedMachine {
        owner: MachineBytes,
        #[covariant]
        dependent: Machine,
    }
);

impl OwnedMachine {
    pub(super) fn of(
        machine: &ooo_analysis::Machine,
        semigroup: Option<&ooo_analysis::Semigroup>,
    ) -> Self {
        let tables = Tables::new(machine, semigroup);
        let states = machine.state_count();
        let shuffles = rows!(states, Shuffles::new(states, &tables.class_of, &tables.next));
        let bytes = MachineBytes { states, classes: machine.class_count(), tables, shuffles };
        Self::new(bytes, MachineBytes::view)
    }
}

impl MachineBytes {
    fn view(&self) -> Machine<'_> {
        let tables = &self.tables;
        Machine {
            states: self.states,
            classes: self.classes,
            alphabet: tables.alphabet.as_ref(),
            class_of: &tables.class_of,
            samples: &tables.samples,
            sets: &tables.sets,
            next: &tables.next,
            answers: &tables.answers,
            table: tables.table.as_ref().map(|table| Table {
                stride: table.stride,
                products: &table.products,
                maps: &table.maps,
                by_map: &table.by_map,
                keys: &table.keys,
            }),
            hints: Hints {
                home: tables.home,
                resets: &tables.resets,
                filter: &tables.filter,
                rows: &tables.rows,
                guesses: &tables.guesses,
                narrow_guesses: &tables.narrow_guesses,
                ways: &tables.ways,
                image_starts: &tables.image_starts,
                images: &tables.images,
                shuffles: self.shuffles.bytes(),
            },
        }
    }
}

struct WeightBytes {
    machine: OwnedMachine,
    stamp: Stamp,
    locates: bool,
    weights: WeightTables,
    undecided_rows: Rows,
    count_rows: Rows,
}

self_cell!(
    pub(super) struct OwnedWeighted {
        owner: WeightBytes,
        #[covariant]
        dependent: Weighted,
    }
);

impl OwnedWeighted {
    pub(super) fn of(
        weighted: &ooo_analysis::Weighted,
        names: Option<ooo_analysis::Names>,
    ) -> Self {
        let machine = OwnedMachine::of(&weighted.machine, None);
        let weights = WeightTables::new(weighted);
        let view = machine.borrow_dependent();
        let mut undecided_rows = Rows::None;
        let mut count_rows = Rows::None;
        if weighted.locates {
            undecided_rows = rows!(view.states, Shuffles::of_undecided(view));
        }
        if weighted.counted.is_some() {
            count_rows = rows!(view.states, Shuffles::of_counts(view, &weights.counted));
        }
        // Only the format that has names has sums.
        let stamp = stamp(weighted.fingerprint(), Some(names.unwrap_or_default()));
        let locates = weighted.locates;
        let bytes = WeightBytes { machine, stamp, locates, weights, undecided_rows, count_rows };
        Self::new(bytes, WeightBytes::view)
    }
}

impl WeightBytes {
    fn view(&self) -> Weighted<'_> {
        Weighted {
            machine: self.machine.borrow_dependent(),
            stamp: self.stamp,
            locates: self.locates,
            counted: &self.weights.counted,
            counts_in_a_sink: self.weights.counts_in_a_sink,
            undecided_rows: self.undecided_rows.bytes(),
            count_rows: self.count_rows.bytes(),
        }
    }
}

pub(super) fn stamp(fingerprint: u64, names: Option<ooo_analysis::Names>) -> Stamp {
    let digests = |ooo_analysis::Digests { spelling, meaning }| Digests { spelling, meaning };
    let names = names
        .map(|names| Names { letters: digests(names.letters), answers: digests(names.answers) });
    Stamp { fingerprint, names }
}
