//! The tables that a macro would emit, made at run time. They are never freed.

use ooo_analysis::plan;
use ooo_analysis::tables::{Tables, encode_roles, encode_rules};
use ooo_analysis::{Machine, Semigroup};
use ooo_runtime::__private::{self as runtime, Shuffles};

/// The sizes of `Shuffles`: a map of 16 or of 64 states for each letter.
const NARROW_SHUFFLES: usize = 256 * 16;
const WIDE_SHUFFLES: usize = 256 * 64;

/// The runtime's form of `machine`.
pub fn machine(machine: &Machine, semigroup: Option<&Semigroup>) -> &'static runtime::Machine {
    let tables = Tables::new(machine, semigroup);
    let states = machine.state_count();
    let shuffles = shuffles(states, &tables);
    leak(runtime::Machine {
        states,
        classes: machine.class_count(),
        fingerprint: machine.fingerprint(),
        alphabet: tables.alphabet.map(leak),
        class_of: leak(tables.class_of),
        samples: tables.samples.leak(),
        sets: tables.sets.leak(),
        next: tables.next.leak(),
        answers: tables.answers.leak(),
        table: tables.table.map(|table| runtime::Table {
            stride: table.stride,
            products: table.products.leak(),
            maps: table.maps.leak(),
            by_map: table.by_map.leak(),
            keys: table.keys.leak(),
        }),
        hints: runtime::Hints {
            home: tables.home,
            resets: tables.resets.leak(),
            filter: tables.filter.leak(),
            rows: tables.rows.leak(),
            guesses: tables.guesses.leak(),
            narrow_guesses: tables.narrow_guesses.leak(),
            ways: tables.ways.leak(),
            image_starts: tables.image_starts.leak(),
            images: tables.images.leak(),
            shuffles,
        },
    })
}

fn shuffles(states: usize, tables: &Tables) -> &'static [u8] {
    let Tables { class_of, next, .. } = tables;
    match runtime::shuffles_len(states) {
        0 => &[],
        NARROW_SHUFFLES => &leak(Shuffles::<NARROW_SHUFFLES>::new(states, class_of, next)).0,
        WIDE_SHUFFLES => &leak(Shuffles::<WIDE_SHUFFLES>::new(states, class_of, next)).0,
        other => panic!("no kernel has shuffles of {other} bytes"),
    }
}

/// The runtime's form of a plan for `counts`.
pub fn counts(machine: &Machine, plan: &plan::Counts) -> runtime::Counts {
    let middle = match plan.middle {
        plan::Middle::Flag { ref rules, ref rule_of, sink } => {
            let [rules, forbids, lanes_of] =
                encode_rules(machine, rules, rule_of).map(|table| &*table.leak());
            runtime::Middle::Flag { rules, forbids, lanes_of, sink: sink.0 }
        }
        plan::Middle::Product => runtime::Middle::Product,
        plan::Middle::Capped { threshold, modulus } => {
            runtime::Middle::Capped { threshold, modulus }
        }
        plan::Middle::Exact => runtime::Middle::Exact,
    };
    runtime::Counts { head: plan.head, tail: plan.tail, period: plan.period, middle }
}

/// The runtime's form of a plan for `runs`.
pub fn runs(plan: &plan::Runs) -> runtime::Runs {
    runtime::Runs {
        period: plan.period,
        most: plan.most,
        tracked: plan.tracked(),
        roles: encode_roles(&plan.roles).leak(),
        sink: plan.sink.0,
    }
}

fn leak<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}
