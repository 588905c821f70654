//! The limits on matches that are untaken, and on those that wait.

use ooo_runtime::{Error, Merge, PatternSet, Scan};
use support::sets::take;

use crate::common::{LONG, bytewise, ends, part_of, push, refusal, scan_of, set_of};

const LIMIT: u64 = 4;

fn limited(patterns: &[&str]) -> PatternSet {
    bytewise().match_limit(LIMIT as usize).build(patterns).unwrap()
}

#[track_caller]
fn assert_too_many(scan: &mut Scan, call: impl FnOnce(&mut Scan) -> Result<(), Error>) {
    let error = refusal(scan, call);
    assert!(matches!(error, Error::TooManyMatches { limit: LIMIT, .. }), "{error}");
}

/// A text in which, for `(?s)a.*b`, these runs of matches wait on an `a` before it.
fn waiting(runs: &[usize]) -> String {
    let runs: Vec<_> = runs.iter().map(|&len| "b".repeat(len) + "-").collect();
    "-".repeat(LONG) + &runs.concat()
}

#[test]
fn the_usual_limit_is_two_to_the_twenty() {
    let scan = &mut scan_of(&set_of(&["a"]), &[(1, &"a".repeat(1 << 20))]);
    let error = refusal(scan, |scan| scan.push_slice(0, b"a"));
    assert!(matches!(error, Error::TooManyMatches { limit: 1_048_576, .. }), "{error}");
    assert_eq!(scan.take_matches().count(), 1 << 20);
}

#[test]
fn a_call_that_would_leave_too_many_untaken_is_refused_until_they_are_taken() {
    let set = limited(&["a"]);
    let full = scan_of(&set, &[(0, "aa"), (10, "a")]);
    type Call<'a> = &'a dyn Fn(&mut Scan) -> Result<(), Error>;
    let calls: [Call; 3] = [
        &|scan| scan.push_slice(5, b"aa"),
        &|scan| scan.push_part(5, &part_of(&set, "aa")),
        &|scan| scan.merge(&scan_of(&set, &[(5, "aa")])),
    ];
    for call in calls {
        let scan = &mut full.clone();
        assert_too_many(scan, call);
        scan.push_slice(20, b"a").unwrap();
        assert_eq!(ends(scan), [1, 2, 11, 21]);
        call(scan).unwrap();
        assert_eq!(ends(scan), [6, 7]);
    }
}

#[test]
fn a_call_that_fails_after_several_joins_changes_nothing() {
    let set = limited(&["ab"]);
    let bs = [1, 4, 7, 10, 13].map(|offset| (offset, "b"));
    let scan = &mut scan_of(&set, &bs);
    assert_too_many(scan, |scan| scan.push_slice(0, b"a--a--a--a--a--"));
    let mut others = scan_of(&set, &bs.map(|(offset, _)| (offset - 1, "a")));
    others.set_len(20).unwrap();
    assert_too_many(scan, |scan| scan.merge(&others));

    assert_eq!(push(scan, 0, "a--a--a--a--"), [2, 5, 8, 11]);
    scan.merge(&others).unwrap();
    assert_eq!(ends(scan), [14]);
}

#[test]
fn what_waits_is_counted_in_runs_over_all_pieces() -> Result<(), Error> {
    const FAR: u64 = 1 << 20;
    let set = limited(&["(?s)a.*b"]);
    let scan = &mut scan_of(&set, &[(10, &waiting(&[1000; 4]))]);
    let more = waiting(&[1]);
    assert_too_many(scan, |scan| scan.push_slice(FAR, more.as_bytes()));
    assert_too_many(scan, |scan| scan.push_part(FAR, &part_of(&set, &more)));
    assert_too_many(scan, |scan| scan.merge(&scan_of(&set, &[(FAR, &more)])));

    let mut filled = scan.clone();
    filled.push_slice(0, b"----------")?;
    filled.push_slice(FAR, more.as_bytes())?;
    scan.abandon(9..10)?;
    scan.push_slice(FAR, more.as_bytes())
}

#[test]
fn with_nothing_untaken_one_byte_at_the_first_gap_may_overshoot() {
    let set = limited(&["(?s)a.*b", "c"]);
    let scan = &mut scan_of(&set, &[(2, &waiting(&[1000]))]);
    assert_too_many(scan, |scan| scan.push_slice(0, b"ca"));
    assert_too_many(scan, |scan| scan.push_slice(1, b"a"));
    scan.push_slice(0, b"c").unwrap();
    assert_too_many(scan, |scan| scan.push_slice(1, b"a"));
    assert_eq!(ends(scan), [1]);
    let first = LONG as u64 + 3;
    assert!(push(scan, 1, "a").into_iter().eq(first..first + 1000));
}

#[test]
fn with_nothing_untaken_the_length_may_overshoot() {
    let scan = &mut scan_of(&limited(&["a", "$", "$", "$", "$", "$"]), &[(0, "a")]);
    assert_too_many(scan, |scan| scan.set_len(1));
    assert_eq!(ends(scan), [1]);
    scan.set_len(1).unwrap();
    assert_eq!(ends(scan), [1; 5]);
}

#[test]
fn a_scan_that_has_overshot_takes_what_adds_no_match() -> Result<(), Error> {
    let set = limited(&["a"; 5]);
    let scan = &mut scan_of(&set, &[(0, "a"), (1, "--")]);
    scan.merge(&scan_of(&set, &[(7, "-")]))?;
    scan.abandon(3..7)?;
    scan.set_len(8)?;
    assert_eq!(ends(scan), [1; 5]);
    Ok(())
}

#[test]
fn even_under_a_limit_of_zero_a_word_can_be_scanned_to_its_end() -> Result<(), Error> {
    let set = bytewise().match_limit(0).build(["a+", r"a\b", "$"]).unwrap();
    let mut scan = set.scan();
    let mut found = Vec::new();
    for (offset, byte) in (0..).zip("aa -a".bytes()) {
        match byte {
            b'-' => scan.abandon(offset..offset + 1)?,
            _ => scan.push_slice(offset, &[byte])?,
        }
        found.extend(take(&mut scan));
    }
    scan.set_len(5)?;
    found.extend(take(&mut scan));
    assert_eq!(found, [(1, 0), (2, 0), (2, 1), (5, 0), (5, 1), (5, 2)]);
    Ok(())
}

#[test]
fn a_part_that_would_hold_too_many_stays_as_it_was() {
    let set = limited(&["(?s)a.*b", "c"]);
    let mut part = part_of(&set, "ccc");
    let before = part.to_bytes();
    for refused in [
        part.push_slice(b"cc"),
        part.append(&part_of(&set, "cc")),
        part.push_slice(waiting(&[1; 5]).as_bytes()),
    ] {
        assert!(matches!(refused, Err(Error::TooManyMatches { limit: LIMIT, .. })));
    }
    assert_eq!(part.to_bytes(), before);
    part.push_slice(b"c").unwrap();
}
