//! Stretches that are searched before their position is known.

use ooo_runtime::{Error, PatternSet, ScanPart};
use support::sets::{Reference, take};

use crate::common::{LONG, NONE, bytewise, ends, part_of, push, set_of};

fn placed(part: &ScanPart, set: &PatternSet, offset: u64) -> Vec<(u64, usize)> {
    let mut scan = set.scan();
    scan.push_part(offset, part).and(scan.set_len(offset + part.len())).unwrap();
    take(&mut scan)
}

#[test]
fn a_part_reports_its_matches_where_it_is_placed() {
    let set = set_of(&["^a", "ab", "b$", ""]);
    let part = part_of(&set, "ab");
    assert_eq!((part.len(), part.is_empty(), set.part().is_empty()), (2, false, true));
    assert_eq!(placed(&part, &set, 0), [(0, 3), (1, 0), (1, 3), (2, 1), (2, 2), (2, 3)]);
    assert_eq!(placed(&part, &set, 7), [(8, 3), (9, 1), (9, 2), (9, 3)]);
}

#[test]
fn a_part_joins_the_pieces_on_both_sides() {
    let set = set_of(&["(?s)<.*>"]);
    let scan = &mut set.scan();
    let end = LONG as u64 + 1;
    assert_eq!(push(scan, 0, "<"), NONE);
    assert_eq!(push(scan, end, ">"), NONE);
    scan.push_part(1, &part_of(&set, &format!("{}>", "-".repeat(LONG - 1)))).unwrap();
    assert_eq!(ends(scan), [end, end + 1]);
}

#[test]
fn appending_is_associative_and_the_empty_part_is_its_identity() {
    let patterns = [r"\bab\b", "(?s)a.*c", "^a", "(?m)b$", "b*"];
    let set = set_of(&patterns);
    let word = b"ab\nab cab";
    let expected = Reference::new(&patterns, false).matches(word);
    let part = |bytes| part_of(&set, str::from_utf8(bytes).unwrap());
    let then = |mut first: ScanPart, second: ScanPart| {
        first.append(&second).unwrap();
        first
    };
    for first_cut in 0..=word.len() {
        for second_cut in first_cut..=word.len() {
            let [a, b, c] =
                [&word[..first_cut], &word[first_cut..second_cut], &word[second_cut..]].map(part);
            let leftwards = then(then(a.clone(), b.clone()), c.clone());
            assert_eq!(placed(&leftwards, &set, 0), expected);
            assert_eq!(placed(&then(a, then(b, c)), &set, 0), expected);
        }
    }
}

#[test]
fn doubling_a_part_reaches_the_longest_word_and_no_further() -> Result<(), Error> {
    const LONGEST: u64 = 1 << 48;
    let set = bytewise().once(true).build(["^a*$", "b"]).unwrap();
    let mut part = part_of(&set, "a");
    while part.len() < LONGEST {
        part.append(&part.clone())?;
    }
    for refused in [part.push_slice(b"b"), part.append(&part_of(&set, "b"))] {
        assert!(matches!(refused, Err(Error::TooLong { max: LONGEST, .. })));
    }
    let mut copy = set.part();
    copy.restore(&part.to_bytes())?;
    assert_eq!(placed(&copy, &set, 0), [(LONGEST, 0)]);
    Ok(())
}
