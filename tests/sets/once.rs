//! `once`: each pattern is reported at most once.

use ooo_runtime::{Error, Merge, PatternSet};
use support::sets::take;
use support::words::orders;

use crate::common::{LONG, NONE, bytewise, ends, part_of, push, scan_of};

fn once(patterns: &[&str]) -> PatternSet {
    bytewise().once(true).build(patterns).unwrap()
}

#[test]
fn a_pattern_is_reported_with_the_least_end_of_the_call_that_first_finds_it() {
    let scan = &mut scan_of(&once(&["a", "b"]), &[(10, "-a-a"), (0, "ab-b")]);
    assert_eq!(take(scan), [(2, 1), (12, 0)]);
    assert_eq!(push(scan, 4, "ababab"), NONE);
}

#[test]
fn the_least_end_may_be_one_that_waited() {
    let set = once(&["(?s)a.*b"]);
    let scan = &mut scan_of(&set, &[(1, &format!("{}b-b", "-".repeat(LONG)))]);
    assert_eq!(push(scan, 0, "a"), [LONG as u64 + 2]);
}

#[test]
fn which_patterns_are_reported_does_not_depend_on_the_order() {
    let set = once(&["ab", "(?s)c.*d", "dc", r"\bb", "^a", "b$", "d.*c", "x"]);
    let chunks = ["a", "bc", "a", "b d", "ab"];
    for order in orders(chunks.len()) {
        let mut scan = set.scan();
        scan.set_len(9).unwrap();
        for index in order {
            scan.push_slice(chunks[..index].concat().len() as u64, chunks[index].as_bytes())
                .unwrap();
        }
        let mut patterns: Vec<_> = scan.take_matches().map(|found| found.pattern).collect();
        patterns.sort_unstable();
        assert_eq!(patterns, [0, 1, 4, 5]);
    }
}

#[test]
fn a_merge_drops_a_pattern_that_we_have_reported_and_keeps_the_lesser_of_two_untaken() {
    let set = once(&["a", "b", "c", "d"]);
    let mut ours = scan_of(&set, &[(20, "a")]);
    assert_eq!(ends(&mut ours), [21]);
    ours.push_slice(21, b"b").and(ours.push_slice(0, b"c")).unwrap();
    ours.merge(&scan_of(&set, &[(10, "abcd")])).unwrap();
    assert_eq!(take(&mut ours), [(1, 2), (12, 1), (14, 3)]);
}

#[test]
fn parts_and_snapshots_do_not_bring_a_pattern_again() -> Result<(), Error> {
    let set = once(&["a", "b"]);
    let mut first = scan_of(&set, &[(0, "a")]);
    assert_eq!(ends(&mut first), [1]);
    let mut scan = set.scan();
    scan.restore(&first.to_bytes())?;

    let mut part = part_of(&set, "ab");
    part.append(&part.clone())?;
    scan.push_part(5, &part)?;
    assert_eq!(take(&mut scan), [(7, 1)]);
    Ok(())
}

#[test]
fn no_limit_applies() {
    let set = bytewise().once(true).match_limit(0).build(["(?s)a.*b", "b", "-"]).unwrap();
    let text = "b-".repeat(LONG);
    let scan = &mut scan_of(&set, &[(1, &text), (0, "a")]);
    scan.push_part(1 << 20, &part_of(&set, &text)).unwrap();
    assert_eq!(take(scan), [(2, 0), (2, 1), (3, 2)]);
}
