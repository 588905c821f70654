//! Every kernel at every level that this processor has, against a naive fold.

use ooo_analysis::{Machine, Pattern, Semigroup, State};
use ooo_runtime::__private::{Cpu, growing_stream, scratch_len};
use ooo_runtime::Evaluator;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use support::dice::Dice;
use support::dynamic::{self, Installed, MOST_STATES};
use support::families::{over, random_machine};
use support::words::{chunks, live_word, nudge};

/// Installs a machine, and gives a check of one slice.
fn checker<'a>(machine: &'a Machine, semigroup: Option<&'a Semigroup>) -> impl FnMut(&[u8]) + 'a {
    let tables = dynamic::install(machine, semigroup);
    // The product starts dirty, and this is left dirty between calls, on purpose.
    let mut scratch = vec![0; scratch_len(MOST_STATES)];
    move |letters| {
        let run = |state| {
            machine.run(state, letters.iter().map(|&letter| machine.class_of(letter).unwrap())).0
        };
        let expected: Vec<_> = machine.states().map(run).collect();
        for cpu in Cpu::all() {
            let mut product = vec![u16::MAX; tables.product_len()];
            cpu.fold(tables, letters, &mut product, &mut scratch);
            let map = match semigroup.filter(|semigroup| semigroup.has_table()) {
                Some(semigroup) => semigroup.map(ooo_analysis::Element(product[0])),
                None => &product,
            };
            assert_eq!(map, expected, "{cpu:?} on {:?}", letters.escape_ascii().to_string());
            for State(state) in machine.states().take(3).chain(machine.states().rev().take(2)) {
                assert_eq!(
                    cpu.run(tables, state, letters),
                    expected[usize::from(state)],
                    "{cpu:?} from {state}"
                );
            }
        }
    }
}

/// Machines on both sides of each kernel's limits.
fn machines() -> Vec<Machine> {
    let search = |text: &[u8]| Pattern { search: true, ..Pattern::from_bytes(text) };
    let counter = |modulus| over(&format!("(b*(ab*){{{modulus}}})*b*"), "ab");
    let patterns = [
        Pattern::from_bytes(br#"[^"]*("[^"]*"[^"]*)*"#),
        over("a*b*a*b*a*b*", "ab"),
        over("(a|b(ab*a)*b)*", "ab"),
        Pattern::new("(?s).*"),
        Pattern::new(r"[\p{Greek}\s]*"),
        Pattern::from_bytes(br#"(([a-z]*|"([^"]|"")*"),([a-z]*|"([^"]|"")*")\n)*"#),
        search(b"\xff"),
        search(b"xxy"),
        search(br"\bcat\b"),
        search(b"password=[0-9a-z]{4}"),
        search(b"(?i)select|insert|update|delete|union"),
        search(b"key-[0-9]{40}|token-[a-f]{70}"),
        search(b"BEGIN(?s:.)*END"),
        over(".*a.{6}", "ab"),
    ];
    patterns
        .into_iter()
        .chain([16, 17, 64, 65, 257].map(counter))
        .map(|pattern| pattern.machine().unwrap())
        .collect()
}

#[test]
fn folds_agree_at_every_length_and_alignment_near_the_vector_sizes() {
    let mut dice = Dice::seeded(8);
    for machine in machines() {
        let semigroup = Semigroup::of(&machine);
        for semigroup in [semigroup.as_ref(), None] {
            let mut check = checker(&machine, semigroup);
            let around_batches = (510..515).chain(2045..2051).chain(2173..2179).chain([4096, 4225]);
            for len in (1..=270).chain(around_batches) {
                let mut word = live_word(&mut dice, &machine, len);
                word.truncate(len);
                if dice.one_in(2) {
                    nudge(&mut dice, &machine, &mut word);
                }
                let alignment = dice.below(64);
                check(&[&vec![0; alignment][..], &word].concat()[alignment..]);
            }
            let word = live_word(&mut dice, &machine, 200);
            for alignment in 0..64 {
                for len in [63, 64, 65, 127, 128, 129] {
                    check(&word[alignment..][..len]);
                }
            }
        }
    }
}

#[test]
fn streams_agree_whichever_form_their_products_take() {
    let mut dice = Dice::seeded(12);
    for machine in machines() {
        dynamic::install(&machine, None);
        for round in 0..100 {
            let mut word = live_word(&mut dice, &machine, [60, 1500][round % 2]);
            if round % 4 < 2 {
                nudge(&mut dice, &machine, &mut word);
            }
            let mut stream = growing_stream::<Installed>(usize::MAX);
            for chunk in chunks(&mut dice, word.len()) {
                stream.push_slice(chunk.start as u64, &word[chunk]).unwrap();
            }
            stream.set_len(word.len() as u64).unwrap();
            assert_eq!(dynamic::answer(stream.finish()).ok(), machine.evaluate(&word));
        }
    }
}

#[test]
fn skipping_misses_no_match_and_no_near_miss_at_any_offset() {
    for (pattern, needle) in [
        ("xxy", "xxxy"),
        (r"\bcat\b", " cat."),
        ("password=[0-9a-z]{4}", "passpassword=ab12"),
        ("(?i)select|union", "SelUNIon"),
        (r"\x00", "\0"),
    ] {
        let machine =
            Pattern { search: true, ..Pattern::from_bytes(pattern.as_bytes()) }.machine().unwrap();
        assert!(!dynamic::install(&machine, None).hints.filter.is_empty(), "{pattern} skips");
        let semigroup = Semigroup::of(&machine);
        let mut check = checker(&machine, semigroup.as_ref());
        for kept in [needle.len(), needle.len() - 1, needle.len() / 2] {
            if kept == 0 {
                continue;
            }
            for before in 0..140 {
                for after in [0, 1, 2, 5, 62, 63, 64, 70] {
                    let text = "-".repeat(before) + &needle[..kept] + &"-".repeat(after);
                    check(text.as_bytes());
                }
            }
        }
    }
}

fn bytes_within_one_mask_or_around_its_end() -> impl Strategy<Value = Vec<u8>> {
    prop_oneof![vec(any::<u8>(), 0..200), vec(any::<u8>(), 2040..2120)]
}

/// Each bit of the masks that `cpu` gives.
fn mask_bits(cpu: Cpu, set: &[u8; 32], letters: &[u8]) -> Vec<bool> {
    let mut bits = Vec::new();
    cpu.for_each_mask(set, letters, |_, mask| {
        for word in mask {
            bits.extend((0..64).map(|bit| word >> bit & 1 == 1));
        }
    });
    bits
}

proptest! {
    #![proptest_config(Config {
        rng_seed: RngSeed::Fixed(9),
        failure_persistence: None,
        cases: 300,
        ..Config::default()
    })]

    #[test]
    fn folds_agree_on_random_machines(
        seed: u64,
        states in prop_oneof![2..6_usize, 2..80_usize],
        letters in vec(0..3_u8, 1..700),
    ) {
        let machine = random_machine(&mut Dice::seeded(seed), states, 3, seed % 4 == 0).machine;
        checker(&machine, Semigroup::of(&machine).as_ref())(&letters);
    }

    #[test]
    fn masks_agree_with_testing_each_letter(
        set: [u8; 32],
        letters in bytes_within_one_mask_or_around_its_end(),
    ) {
        let contains = |letter: u8| {
            let entry = set[usize::from(letter % 16 + letter / 128 * 16)];
            entry >> (letter / 16 % 8) & 1 == 1
        };
        let mut expected: Vec<_> = letters.iter().copied().map(contains).collect();
        expected.resize(letters.len().next_multiple_of(64), false);
        for cpu in Cpu::all() {
            prop_assert_eq!(&mask_bits(cpu, &set, &letters), &expected);
        }
    }
}
