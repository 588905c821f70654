//! Every kernel at every level that this processor has, against a naive fold.

use std::collections::BTreeSet;

use ooo_analysis::{Answer, Draft, Machine, Pattern, Semigroup, State};
use ooo_runtime::__private::{Cpu, scratch_len};
use ooo_runtime::Evaluator;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use support::declarations::{answer, plain};
use support::dice::Dice;
use support::families::{over, random_machine, sequences, two_letter_languages};
use support::words::{chunks, live_word, nudge};

/// Gives a check of one slice.
fn checker<'a>(machine: &'a Machine, semigroup: Option<&'a Semigroup>) -> impl FnMut(&[u8]) + 'a {
    let declared = plain(machine, semigroup);
    // The product starts dirty, and this is left dirty between calls, on purpose.
    let mut scratch = vec![0; scratch_len(machine.state_count())];
    move |letters| {
        let tables = declared.machine();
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
        let declared = plain(&machine, None);
        for round in 0..100 {
            let mut word = live_word(&mut dice, &machine, [60, 1500][round % 2]);
            if round % 4 < 2 {
                nudge(&mut dice, &machine, &mut word);
            }
            let mut stream = declared.stream_with_limit(usize::MAX);
            for chunk in chunks(&mut dice, word.len()) {
                stream.push_slice(chunk.start as u64, &word[chunk]).unwrap();
            }
            stream.set_len(word.len() as u64).unwrap();
            assert_eq!(answer(stream.finish()).ok(), machine.evaluate(&word));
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
        ("[a-z ]{5}=", "ab de="),
    ] {
        let machine =
            Pattern { search: true, ..Pattern::from_bytes(pattern.as_bytes()) }.machine().unwrap();
        assert!(!plain(&machine, None).machine().hints.filter.is_empty(), "{pattern} skips");
        let semigroup = Semigroup::of(&machine);
        let mut check = checker(&machine, semigroup.as_ref());
        for kept in [needle.len(), needle.len() - 1, needle.len() / 2] {
            if kept == 0 {
                continue;
            }
            for before in 0..140 {
                for after in [0, 1, 2, 3, 5, 58, 62, 64] {
                    let text = "-".repeat(before) + &needle[..kept] + &"-".repeat(after);
                    check(text.as_bytes());
                }
            }
        }
    }
}

#[test]
fn a_match_is_found_after_a_front_that_ends_it_only_from_some_states() {
    let search = Pattern { search: true, ..Pattern::from_bytes(b"xyz|q") }.machine().unwrap();
    let semigroup = Semigroup::of(&search);
    let mut check = checker(&search, semigroup.as_ref());
    for front in sequences(5, 4) {
        let front: Vec<_> = front.into_iter().map(|index| b"xyzq-"[index]).collect();
        for back in ["", "xy", "xyz"] {
            check(&[&front, &[b'-'; 20][..], back.as_bytes()].concat());
        }
    }
}

#[test]
fn folds_agree_on_every_language_over_two_letters_with_up_to_three_states() {
    let mut dice = Dice::seeded(13);
    let mut guessed = 0;
    for machine in (1..=3).flat_map(two_letter_languages) {
        guessed += usize::from(!plain(&machine, None).machine().hints.guesses.is_empty());
        let semigroup = Semigroup::of(&machine);
        let mut check = checker(&machine, semigroup.as_ref());
        for len in [16, 35, 64, 67, 130] {
            let word = live_word(&mut dice, &machine, len);
            for end in sequences(2, 3) {
                let end: Vec<_> = end.into_iter().map(|letter| letter as u8).collect();
                check(&[&end, &word[end.len()..len]].concat());
                check(&[&word[..len - end.len()], &end].concat());
            }
        }
    }
    assert!(guessed > 20, "{guessed} machines are followed by guessing");
}

/// Each class shuffles the states, so that no letter of a word is ever forgotten.
fn permuting_machine(rng: &mut fastrand::Rng, states: u16, classes: usize) -> Machine {
    loop {
        let mut rows = vec![Vec::new(); states.into()];
        let mut targets: Vec<_> = (0..states).collect();
        for _ in 0..classes {
            rng.shuffle(&mut targets);
            for (row, &target) in rows.iter_mut().zip(&targets) {
                row.push(target);
            }
        }
        let machine = Machine::new(&Draft {
            column_of: (0..256).map(|_| Some(rng.usize(..classes))).collect(),
            rows,
            answers: (0..states).map(Answer).collect(),
            start: 0,
        });
        if machine.state_count() == states.into() && machine.class_count() == classes {
            return machine;
        }
    }
}

#[test]
fn every_letter_of_a_gram_counts_in_its_place_with_any_number_of_classes() {
    let rng = &mut fastrand::Rng::with_seed(14);
    for classes in 1..=17 {
        for states in [7, 16, 17, 64] {
            let machine = permuting_machine(rng, states, classes);
            let mut check = checker(&machine, None);
            for len in (1..=9).chain(63..=68).chain([511, 512, 579, 1030, 4000]) {
                check(&(0..len).map(|_| rng.u8(..)).collect::<Vec<_>>());
            }
        }
    }
}

#[test]
fn guessing_misses_no_fault_of_utf8_at_any_offset() {
    let machine = Pattern::new("(?s).*").machine().unwrap();
    let declared = plain(&machine, None);
    let hints = &declared.machine().hints;
    assert!(!hints.guesses.is_empty() && !hints.narrow_guesses.is_empty());
    let semigroup = Semigroup::of(&machine);
    let mut check = checker(&machine, semigroup.as_ref());
    let text = "aé€😀\u{800}\u{d7ff}z\u{10ffff}\u{40000}".repeat(10).into_bytes();
    for start in 0..7 {
        for len in [16, 31, 32, 63, 64, 65, 66, 125, 126, 190] {
            let word = &text[start..start + len];
            check(word);
            for place in 0..len {
                let mut changed = word.to_vec();
                changed[place] = b"a\x80\xbf\xc0\xe0\xed\xf4"[(start + place) % 7];
                check(&changed);
            }
        }
    }
}

#[test]
fn guessing_misses_no_fault_of_utf8_after_any_number_of_plain_letters() {
    let machine = Pattern::new("(?s).*").machine().unwrap();
    let semigroup = Semigroup::of(&machine);
    let mut check = checker(&machine, semigroup.as_ref());
    for middle in [&b"\x80"[..], b"\xc3", b"\xc3\xa9", b"\xf0\x9f\x98", b"\xf0\x9f\x98\x80"] {
        for before in 0..200 {
            for after in [0, 1, 3, 61, 64, 130] {
                check(&[&vec![b'a'; before], middle, &vec![b'a'; after]].concat());
            }
        }
    }
}

/// The words without some factors of two to four letters.
fn machine_without_factors(dice: &mut Dice) -> Machine {
    const LETTERS: &[u8] = b"aAb\n\xff";
    let factor = |dice: &mut Dice| {
        let letters = (0..2 + dice.below(3)).map(|_| format!("\\x{:02x}", dice.pick(LETTERS)));
        letters.collect::<String>()
    };
    let factors: Vec<_> = (0..1 + dice.below(5)).map(|_| factor(dice)).collect();
    let text = factors.join("|");
    Pattern { search: true, ..Pattern::from_bytes(text.as_bytes()) }.machine().unwrap()
}

#[test]
fn guessing_agrees_however_many_maps_the_classes_need() {
    let mut dice = Dice::seeded(15);
    let mut sizes = BTreeSet::new();
    for _ in 0..300 {
        let machine = machine_without_factors(&mut dice);
        sizes.insert(plain(&machine, None).machine().hints.narrow_guesses.len() / 16);
        let semigroup = Semigroup::of(&machine);
        let mut check = checker(&machine, semigroup.as_ref());
        for len in [16, 64, 65, 140] {
            for _ in 0..8 {
                let mut word = live_word(&mut dice, &machine, len);
                check(&word);
                nudge(&mut dice, &machine, &mut word);
                check(&word);
            }
        }
    }
    assert_eq!(Vec::from_iter(sizes), [0, 4, 5, 6, 7, 8], "no table, and up to four maps");
}

#[test]
fn a_machine_that_remembers_four_letters_is_not_guessed() {
    let guesses = |pattern| {
        !plain(&over(pattern, "ab").machine().unwrap(), None).machine().hints.guesses.is_empty()
    };
    assert!(guesses(".*a.{2}"));
    assert!(!guesses(".*a.{3}"));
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
