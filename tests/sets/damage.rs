//! Stored bytes that must be refused, and bytes that may be taken but must do no harm.

use allocation_counter::measure;
use ooo_runtime::{Error, PatternSet};
use support::dice::Dice;
use support::sets::{Case, Stored, sealed, sealed_set, try_forgery};

use crate::common::{assert_not_opened, part_of, scan_of, set_of};

/// The sizes of what stands before and after a body.
const HEADER: usize = 16;
const CHECKSUM: usize = 8;

type Open<'a> = &'a mut dyn FnMut(&[u8]) -> Result<(), Error>;

/// Calls `check` with a stored set, scan and part, each with the way to open it.
fn for_each_kind(check: fn(&[u8], Open)) {
    let set = set_of(&["(?s)a.*b", r"\bc{2,4}"]);
    let text = format!("cc{}b-b a", "-".repeat(300));
    let mut scan = scan_of(&set, &[(0, "cca"), (5, "b"), (9, &text)]);
    let mut part = part_of(&set, &text);
    check(&set.to_bytes(), &mut |bytes| PatternSet::from_bytes(bytes).map(drop));
    check(&scan.to_bytes(), &mut |bytes| scan.restore(bytes));
    check(&part.to_bytes(), &mut |bytes| part.restore(bytes));
}

#[test]
fn bytes_cut_short_flipped_extended_or_newer_are_refused() {
    for_each_kind(|bytes, open| {
        let content = &bytes[..bytes.len() - CHECKSUM];
        for len in 0..bytes.len() {
            assert_not_opened(open(&bytes[..len]), "");
        }
        for len in 0..content.len() {
            assert_not_opened(open(&sealed(&content[..len])), "");
        }
        for bit in 0..8 * bytes.len() {
            let mut flipped = bytes.to_vec();
            flipped[bit / 8] ^= 1 << (bit % 8);
            assert_not_opened(open(&flipped), "");
        }
        assert_not_opened(open(&[bytes, &[0]].concat()), "checksum");
        assert_not_opened(open(&sealed(&[content, &[0]].concat())), "");
        assert_not_opened(open(&sealed(&[b"ooo\0\x02\0", &content[6..]].concat())), "format");
        open(bytes).unwrap();
    });
}

#[test]
fn a_forged_count_allocates_nothing_for_what_is_not_there() {
    // 2²⁹, at seven bits a byte: large, and within every bound on a count.
    const COUNT: [u8; 5] = [0x80, 0x80, 0x80, 0x80, 2];
    for_each_kind(|bytes, open| {
        let content = &bytes[..bytes.len() - CHECKSUM];
        for place in HEADER..content.len() {
            let forged = [&content[..place], &COUNT, &content[place + 1..]].concat();
            for forged in [sealed(&forged), sealed_set(&forged)] {
                let counted = measure(|| drop(open(&forged)));
                assert!(counted.bytes_total < 1 << 20, "{counted:?} for a count at {place}");
            }
        }
    });
}

#[test]
fn a_forged_set_scan_or_part_never_panics_or_hangs() {
    const CASES: u64 = 100;
    const ROUNDS: u64 = 15;
    let mut opened = [0; Stored::ALL.len()];
    for seed in 0..CASES {
        let dice = &mut Dice::seeded(seed);
        let case = Case::generate(dice);
        let set = case.set();
        // A failing test shows its output, and the last line names the culprit.
        println!("seed {seed}");
        for _ in 0..ROUNDS {
            for (count, stored) in opened.iter_mut().zip(Stored::ALL) {
                *count += u64::from(try_forgery(dice, stored, &set, &case.word));
            }
        }
    }
    assert!(opened.iter().all(|count| (CASES..CASES * (ROUNDS - 1)).contains(count)), "{opened:?}");
}
