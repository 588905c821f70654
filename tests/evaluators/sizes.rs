//! The bounds of docs/reference.md on tables and on `intervals`, over a family of machines.

use std::sync::LazyLock;

use ooo_analysis::plan::{self, Plan};
use ooo_analysis::{Machine, Options, Pattern, Semigroup, Strategy};
use ooo_runtime::__private::{self as runtime, Chosen, Forced, Hints, Middle, OwnedBuffer, Table};
use ooo_runtime::Error;
use support::declarations;
use support::dice::Dice;
use support::families::{as_source, over, random_machine, two_letter_languages};
use support::patterns::generate;
use support::readings::Reader;

const KIB: usize = 1024;

struct Member {
    machine: Machine,
    semigroup: Option<Semigroup>,
    declared: Forced,
}

/// Machines of 1 to over 3,000 states and 1 to 256 classes, with and without a table.
static FAMILY: LazyLock<Vec<Member>> = LazyLock::new(|| {
    let search = |text| Pattern { search: true, ..Pattern::new(text) };
    let mut patterns = vec![
        Pattern::new("a*b*a*"),
        Pattern::new("(ab)*"),
        Pattern::new("(ab)*(ba)*(ab)*"),
        Pattern::new("(a*b*c*d*){8}"),
        Pattern::from_bytes(br"(?s)(\x47.{187})*"),
        Pattern::from_bytes(br"(abcdefghijklmnopqrstuvwxyz[0-9]{100})*"),
        over("(a{256})*", "a"),
        over("(a{257})*", "a"),
        over("(a{70}b)*(a{70}c)*", "abc"),
        search(r"\w{10}@"),
        search("password=[0-9a-z]{4}"),
    ];
    let mut dice = Dice::seeded(15);
    patterns.extend((0..100).map(|_| generate(&mut dice)));

    let mut machines: Vec<_> =
        patterns.iter().filter_map(|pattern| pattern.machine().ok()).collect();
    assert!(machines.iter().any(|machine| machine.state_count() > 3000));
    machines.extend((1..=2).flat_map(two_letter_languages));
    for states in [3, 16, 17, 64, 65, 256] {
        for letters in [1, 2, 129, 256] {
            machines.push(random_machine(&mut dice, states, letters, false).machine);
        }
    }
    machines.into_iter().map(Member::new).collect()
});

impl Member {
    fn new(machine: Machine) -> Self {
        let semigroup = Semigroup::of(&machine);
        let declared = declarations::plain(&machine, semigroup.as_ref());
        Self { machine, semigroup, declared }
    }

    fn tables(&self) -> &runtime::Machine<'_> {
        self.declared.machine()
    }

    fn under(&self, plan: &Plan) -> Forced {
        Forced::new(&self.machine, self.semigroup.as_ref(), plan, None)
    }

    fn plan(&self, strategy: Strategy) -> Option<Plan> {
        Plan::attempt(strategy, &self.machine, self.semigroup.as_ref()).ok()
    }

    fn intervals(&self) -> runtime::Intervals {
        let Some(Plan::Intervals(plan::Intervals { block, .. })) = self.plan(Strategy::Intervals)
        else {
            panic!("`intervals` applies to every machine");
        };
        runtime::Intervals { block }
    }

    /// The number of elements, if there is a multiplication table.
    fn elements(&self) -> Option<usize> {
        self.semigroup.as_ref().map(Semigroup::size).filter(|&size| size <= 256)
    }

    /// 1 + ⌈log₂ c⌉.
    fn bits_for_each_position(&self) -> u64 {
        1 + u64::from(self.machine.class_count().next_power_of_two().ilog2())
    }

    fn product_bytes(&self) -> u64 {
        if self.elements().is_some() { 2 } else { 2 * self.machine.state_count() as u64 }
    }
}

/// The bytes of the struct and of all that it points to. Each field is named, so that a new table
/// cannot be left out.
fn bytes_of(machine: &runtime::Machine) -> usize {
    let runtime::Machine {
        states: _,
        classes: _,
        alphabet,
        class_of,
        samples,
        sets,
        next,
        answers,
        table,
        hints,
    } = machine;
    let Hints {
        home: _,
        resets,
        filter,
        rows,
        guesses,
        narrow_guesses,
        ways,
        image_starts,
        images,
        shuffles,
    } = hints;
    let mut parts: Vec<&[u8]> = vec![
        *class_of,
        samples,
        sets,
        next,
        answers,
        resets,
        filter,
        rows,
        guesses,
        narrow_guesses,
        ways,
        image_starts,
        images,
        shuffles,
    ];
    if let Some(alphabet) = alphabet {
        parts.push(*alphabet);
    }
    if let Some(Table { stride: _, products, maps, by_map, keys }) = table {
        parts.extend([products, maps, by_map, keys]);
    }
    size_of_val(machine) + parts.iter().map(|part| part.len()).sum::<usize>()
}

fn every_machine(s: usize, c: usize) -> usize {
    3 * KIB / 2 + 4 * s * c + 2 * c * c + 2 * s + 37 * c
}

fn with_simd(s: usize) -> usize {
    if s <= 16 {
        4 * KIB
    } else if s <= 64 && cfg!(any(target_arch = "x86", target_arch = "x86_64")) {
        16 * KIB
    } else {
        0
    }
}

#[test]
fn a_machines_tables_stay_within_the_stated_size() {
    for member in FAMILY.iter() {
        let s = member.machine.state_count();
        let c = member.machine.class_count();
        let mut bound = every_machine(s, c) + with_simd(s);
        if let Some(e) = member.elements() {
            bound += e.max(16).pow(2) + 2 * e * s + 9 * e;
        }
        let bytes = bytes_of(member.tables());
        assert!(bytes <= bound, "{bytes} bytes against {bound}, with s = {s} and c = {c}");
    }
}

#[test]
fn the_tables_of_sums_stay_within_the_stated_size() {
    for member in FAMILY.iter().filter(|member| member.tables().next.len() <= 64 * KIB) {
        let reader = Reader::new(as_source(member.machine.clone()), true, true);
        let declared = declarations::weighted(&reader);
        let weighted = declared.weighted().unwrap();
        let runtime::Weighted {
            machine,
            stamp: _,
            locates: _,
            counted,
            counts_in_a_sink: _,
            undecided_rows,
            count_rows,
        } = weighted;
        let weights =
            size_of_val(weighted) + counted.len() + undecided_rows.len() + count_rows.len();
        let (s, c) = (machine.states, machine.classes);
        assert!(bytes_of(machine) <= every_machine(s, c) + with_simd(s));
        assert!(
            weights <= 128 + s * c + 2 * with_simd(s),
            "{weights} bytes, with s = {s} and c = {c}"
        );
    }
}

#[test]
fn a_strategys_tables_stay_within_the_stated_size() {
    let mut most_flag_lanes = 0;
    let mut most_run_lanes = 0;
    // Larger machines take long to plan.
    for member in FAMILY.iter().filter(|member| member.tables().next.len() <= 8 * KIB) {
        let c = member.machine.class_count();
        if let Some(plan) = member.plan(Strategy::Counts)
            && let Chosen::Counts(counts) = member.under(&plan).strategy()
            && let Middle::Flag { rules, forbids, lanes_of, sink: _ } = counts.middle
        {
            let p = counts.period;
            let bytes = rules.len() + forbids.len() + lanes_of.len();
            assert!(bytes <= p * c + p.min(256) * (48 + p / 8), "{bytes} bytes for {plan:?}");
            most_flag_lanes = most_flag_lanes.max(p);
        }
        if let Some(plan) = member.plan(Strategy::Runs)
            && let Chosen::Runs(runs) = member.under(&plan).strategy()
        {
            assert_eq!(runs.roles.len(), 2 * runs.period * c);
            most_run_lanes = most_run_lanes.max(runs.period);
        }
    }
    assert!(most_flag_lanes > 100 && most_run_lanes > 100, "the family has long periods");
}

#[test]
fn intervals_takes_an_eighth_more_than_its_bits_and_one_product_and_88_bytes() {
    for member in FAMILY.iter() {
        let intervals = member.intervals();
        let block_starts = [1, 2, 1000].map(|blocks| blocks * intervals.block + 1);
        for len in (0..=1500).chain(block_starts).chain([1 << 32, Options::LONGEST_WORD]) {
            let bits = 64 * intervals.words(member.tables(), len);
            let bound =
                9 * member.bits_for_each_position() * len / 8 + 8 * (member.product_bytes() + 88);
            assert!(bits <= bound, "{bits} bits against {bound}, for {len} letters");
        }
    }
}

#[test]
fn a_block_of_intervals_has_the_stated_length() {
    for member in FAMILY.iter() {
        let s = member.machine.state_count() as u64;
        let longest = match member.elements() {
            Some(_) => 1024,
            None => (128 * (s + 7) / member.bits_for_each_position() + 64).max(256),
        };
        let block = member.intervals().block;
        assert!((256..=longest).contains(&block), "{block} letters with s = {s}");
    }
}

#[test]
fn an_array_that_is_too_short_for_its_summary_is_refused() {
    // An array length that a narrow `usize` had cut short would come to this.
    let refusal = [0_u64; 3].allocate((1 << 16) + 3);
    assert!(matches!(refusal, Err(Error::Storage { needed: 524_312, available: Some(24), .. })));
}
