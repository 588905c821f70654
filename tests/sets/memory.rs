//! The bounds on memory that docs/sets.md states.

use allocation_counter::measure;
use ooo_runtime::{PatternSet, Scan};

use crate::common::{bytewise, ends, scan_of, set_of};

const LONGEST_HEAD: usize = 2048;
const MIB: u64 = 1 << 20;

/// Heads of every length, with threads that die, count, and rest.
const SETS: [&[&str]; 4] = [
    &["key"],
    &[r"\bkey_[0-9a-f]{40}\b", "(?i)BEGIN.*END"],
    &["(?s)BEGIN.*END", "x[a-z ]*y"],
    &["(?s)k.{3000}y", r"k\w+y"],
];

fn random_text(letters: &[u8], len: usize) -> Vec<u8> {
    let mut rng = fastrand::Rng::with_seed(1);
    (0..len).map(|_| *rng.choice(letters).unwrap()).collect()
}

/// What a scan really has on the heap. A restored one shares nothing with the cache.
fn heap_of(set: &PatternSet, scan: &Scan) -> usize {
    let mut copy = set.scan();
    copy.restore(&scan.to_bytes()).unwrap();
    measure(|| drop(copy)).bytes_current.unsigned_abs() as usize
}

#[test]
fn a_scan_with_no_gap_and_no_attempt_takes_at_most_256_bytes() {
    assert!(size_of::<Scan>() <= 256, "{}", size_of::<Scan>());
    for patterns in SETS {
        let set = set_of(patterns);
        let mut scan = scan_of(&set, &[(4, "-.-.-.\n"), (0, "-.-.")]);
        ends(&mut scan);
        assert_eq!(measure(|| drop(scan)).bytes_current, 0, "{patterns:?}");
    }
}

#[test]
fn a_piece_takes_no_more_for_being_longer() {
    let text = random_text(b"abcdef  \n", 1_000_000);
    for patterns in SETS {
        let set = bytewise().once(true).build(patterns).unwrap();
        for len in [3_000, 100_000, 1_000_000] {
            let mut scan = set.scan();
            scan.push_slice(1, &text[..len]).unwrap();
            let held = heap_of(&set, &scan);
            assert!((1..=4096).contains(&held), "{patterns:?}: {held} for {len}");
        }
    }
}

#[test]
fn a_piece_keeps_no_byte_past_the_longest_head() {
    const MARK: &[u8] = b"0123456789";
    let set = set_of(SETS[3]);
    let is_kept_at = |place: usize| {
        let mut text = vec![b'-'; 3 * LONGEST_HEAD];
        text[place..][..MARK.len()].copy_from_slice(MARK);
        let mut scan = set.scan();
        scan.push_slice(1, &text).unwrap();
        scan.to_bytes().windows(MARK.len()).any(|stored| stored == MARK)
    };
    assert!(is_kept_at(LONGEST_HEAD - MARK.len()));
    assert!(!is_kept_at(LONGEST_HEAD - MARK.len() + 1));
    assert!(!is_kept_at(3 * LONGEST_HEAD - MARK.len()));
}

/// The command's limit on memory and the benchmark both rest on it.
#[test]
fn a_scan_knows_about_how_much_it_holds() {
    let text = random_text(b"abkxy \n", 1000);
    for patterns in SETS {
        let set = set_of(patterns);
        let mut scan = set.scan();
        for number in 0..100 {
            scan.push_slice(1 + 2000 * number, &text).unwrap();
        }
        ends(&mut scan);
        let (told, held) = (scan.heap_bytes(), heap_of(&set, &scan));
        assert!(4 * told >= 3 * held && 3 * told <= 4 * held, "{patterns:?}: {told}, {held}");
    }
}

#[test]
fn a_cache_that_keeps_filling_takes_at_most_40_mib() {
    let many_columns = "(cd|ef|gh|ij|kl|mn|op|qr|st|uv|wx|yz|01|23|45|67|89)!";
    // Small subsets run out of numbers before they run out of room.
    for (patterns, len, least) in [
        (&["a[ab]{30}"][..], 300_000, 4 * MIB),
        (&["a[ab]{300}"], 60_000, 16 * MIB),
        (&["a[ab]{30}", many_columns], 150_000, 4 * MIB),
    ] {
        let text = random_text(b"ab", len);
        let set = bytewise().once(true).build(patterns).unwrap();
        let most = measure(|| set.scan().push_slice(0, &text).unwrap()).bytes_max;
        assert!((least..=40 * MIB).contains(&most), "{set:?}: {most}");
    }
}
