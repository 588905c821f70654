//! Merging scans.

use ooo_runtime::{Error, Merge, PatternSet};

use crate::common::{bytewise, ends, part_of, refusal, scan_of, set_of};

#[test]
fn a_merge_holds_the_untaken_matches_of_both_sides_and_those_that_it_completes() {
    let set = set_of(&["ab", "b$"]);
    let mut ours = scan_of(&set, &[(0, "aba"), (8, "b")]);
    let mut theirs = scan_of(&set, &[(3, "bab-a")]);
    theirs.set_len(9).unwrap();
    for (mut first, second) in [(ours.clone(), &theirs), (theirs.clone(), &ours)] {
        first.merge(second).unwrap();
        assert!(first.is_complete());
        assert_eq!(ends(&mut first), [2, 4, 6, 9, 9]);
    }
    assert_eq!((ends(&mut ours), ends(&mut theirs)), (vec![2], vec![6]));
}

#[test]
fn a_match_that_both_sides_hold_is_there_once() {
    let set = set_of(&["a"]);
    for start in [0, 5] {
        let mut ours = scan_of(&set, &[(start + 1, "a")]);
        ours.merge(&scan_of(&set, &[(start, "aaa")])).unwrap();
        ours.merge(&ours.clone()).unwrap();
        assert_eq!(ends(&mut ours), [start + 1, start + 2, start + 3]);
    }
}

#[test]
fn a_piece_or_part_inside_one_of_ours_brings_no_matches() -> Result<(), Error> {
    let set = set_of(&["a"]);
    let mut ours = scan_of(&set, &[(0, "a-"), (5, "-a-")]);
    assert_eq!(ends(&mut ours), [1, 7]);
    ours.merge(&scan_of(&set, &[(0, "a"), (5, "aaa"), (9, "a")]))?;
    ours.push_part(6, &part_of(&set, "a"))?;
    assert_eq!((ends(&mut ours), ours.repeated()), (vec![10], 5));
    Ok(())
}

#[test]
fn pieces_that_overlap_in_part_and_lengths_that_differ_are_refused() -> Result<(), Error> {
    let set = set_of(&["a"]);
    let ours = &mut scan_of(&set, &[(4, "aaa")]);
    for error in [
        refusal(ours, |ours| ours.merge(&scan_of(&set, &[(0, "a"), (6, "aa")]))),
        refusal(ours, |ours| ours.push_part(6, &part_of(&set, "aa"))),
    ] {
        assert!(matches!(error, Error::Overlap { start: 6, end: 7, .. }), "{error}");
    }
    let mut shorter = scan_of(&set, &[(0, "a")]);
    shorter.set_len(5)?;
    assert!(matches!(refusal(ours, |ours| ours.merge(&shorter)), Error::LengthMismatch { .. }));
    Ok(())
}

#[test]
fn other_patterns_or_options_make_another_set() {
    let set = set_of(&["a", "b"]);
    let scan = &mut scan_of(&set, &[(0, "a")]);
    let mut part = part_of(&set, "a");
    for other in [
        bytewise().build(["b", "a"]),
        bytewise().build(["a"]),
        bytewise().once(true).build(["a", "b"]),
        bytewise().match_limit(9).build(["a", "b"]),
        bytewise().case_insensitive(true).build(["a", "b"]),
    ] {
        let other = other.unwrap();
        for error in [
            refusal(scan, |scan| scan.merge(&other.scan())),
            refusal(scan, |scan| scan.push_part(1, &part_of(&other, "b"))),
            refusal(scan, |scan| scan.push_part(1, &other.part())),
            part.append(&part_of(&other, "b")).unwrap_err(),
        ] {
            assert!(matches!(error, Error::OtherSet { .. }), "{error}");
        }
        assert_eq!(part.to_bytes(), part_of(&set, "a").to_bytes());
    }
}

#[test]
fn a_set_that_was_built_again_or_loaded_is_the_same_set() -> Result<(), Error> {
    let set = set_of(&["abc"]);
    let mut scan = scan_of(&set, &[(0, "a")]);
    scan.merge(&scan_of(&set_of(&["abc"]), &[(2, "c")]))?;
    scan.push_part(1, &part_of(&PatternSet::from_bytes(&set.to_bytes())?, "b"))?;
    assert_eq!(ends(&mut scan), [3]);
    Ok(())
}
