//! Stored sets, scans and parts of format version 1. Every release must open them, so the files never
//! change. Nothing here compiles a set or compares a scan's bytes, since a later release may compile
//! another set, and arrange a piece's origins in another way.

use std::ops::Range;

use ooo_runtime::{Error, PatternSet};
use support::sets::{Reference, take};

/// What both sets were compiled from, with Unicode off: every kind of state and of assertion.
const PATTERNS: [&str; 7] = [
    r"(?s)BEGIN.*END",
    r"\bkey=\d{2,4}\b",
    r"(?m)^#[^\n]*!$",
    r"^>|<$",
    r"(?Rm)^cr.?$",
    r"\<a\Bb+\>|\b{start-half}x\b{end-half}",
    r"(?u:[é€])+;",
];

/// The bytes that are missing in the stored scans. They have had all others but `LOST`.
const LATE: [Range<usize>; 3] = [8..21, 30..31, 1500..1520];

/// What the stored scans have abandoned.
const LOST: Range<usize> = 1400..1410;

/// The bytes that the stored parts have had.
const PART: Range<usize> = 31..1300;

/// Matches at the front, across each gap, in heads, and past them.
fn word() -> Vec<u8> {
    let mut word = vec![b'.'; 1600];
    for (offset, text) in [
        (0, "> x key=12 BEGIN\r\ncr\r\n key=123\n# abb END"),
        (700, "ENDEND é€; key=7777 !\n"),
        (1296, "key=55 END"),
        (1395, "x ab"),
        (1410, "x END BEGIN"),
        (1518, "€;END"),
        (1597, "x <"),
    ] {
        word[offset..][..text.len()].copy_from_slice(text.as_bytes());
    }
    word
}

fn fixture(name: &str) -> Vec<u8> {
    let path = format!("{}/fixtures/{name}.ooo", env!("CARGO_MANIFEST_DIR"));
    std::fs::read(&path).unwrap_or_else(|error| panic!("{path}: {error}"))
}

/// The set of "every" end with a limit of 1,000 matches, or the one that reports "once".
fn stored_set(mode: &str) -> Result<PatternSet, Error> {
    let bytes = fixture(&format!("set-{mode}"));
    let set = PatternSet::from_bytes(&bytes)?;
    assert_eq!((bytes[6], set.len()), (3, PATTERNS.len()));
    assert_eq!(set.to_bytes(), bytes);
    Ok(set)
}

/// Under `once`, there must be one of `all` for each pattern.
#[track_caller]
fn assert_found(mode: &str, found: &[(u64, usize)], all: &[(u64, usize)]) {
    if mode == "every" {
        return assert_eq!(found, all);
    }
    assert!(found.iter().all(|pair| all.contains(pair)), "{found:?}");
    let mut patterns: Vec<_> = found.iter().map(|&(_, pattern)| pattern).collect();
    patterns.sort_unstable();
    assert!(patterns.into_iter().eq(0..PATTERNS.len()), "{found:?}");
}

#[test]
fn each_stored_set_opens_with_its_options_and_finds_its_patterns() -> Result<(), Error> {
    let word = word();
    let all = Reference::new(&PATTERNS, false).matches(&word);
    for mode in ["every", "once"] {
        let set = stored_set(mode)?;
        let mut scan = set.scan();
        scan.push_slice(20, &word[20..]).and(scan.push_slice(0, &word[..20]))?;
        scan.set_len(word.len() as u64)?;
        assert_found(mode, &take(&mut scan), &all);
    }
    let refused = stored_set("every")?.scan().push_slice(0, &b"x ".repeat(1001));
    assert!(matches!(refused, Err(Error::TooManyMatches { limit: 1000, .. })));
    Ok(())
}

#[test]
fn each_stored_scan_opens_and_goes_on_to_the_matches() -> Result<(), Error> {
    let word = word();
    let reference = Reference::new(&PATTERNS, false);
    // No match looks into what was lost, so none starts or ends beside it.
    let mut all = reference.matches_within(&word, 0..LOST.start - 1);
    all.extend(reference.matches_within(&word, LOST.end + 1..word.len()));
    for mode in ["every", "once"] {
        let bytes = fixture(&format!("scan-{mode}"));
        let mut scan = stored_set(mode)?.scan();
        scan.restore(&bytes)?;
        assert_eq!((bytes[6], scan.repeated()), (4, 5));
        assert!(scan.gaps().take(3).eq(LATE.map(|gap| gap.start as u64..gap.end as u64)));

        for gap in LATE.into_iter().rev() {
            scan.push_slice(gap.start as u64, &word[gap])?;
        }
        // Only the scan of every end has been told the length.
        assert_eq!(scan.is_complete(), mode == "every");
        scan.set_len(word.len() as u64)?;
        // The first match had been taken.
        assert_found(mode, &[&all[..1], &take(&mut scan)].concat(), &all);
    }
    Ok(())
}

#[test]
fn each_stored_part_opens_and_goes_on_to_the_matches() -> Result<(), Error> {
    let word = word();
    let all = Reference::new(&PATTERNS, false).matches(&word);
    for mode in ["every", "once"] {
        let bytes = fixture(&format!("scan-part-{mode}"));
        let set = stored_set(mode)?;
        let mut part = set.part();
        part.restore(&bytes)?;
        assert_eq!((bytes[6], part.len()), (5, PART.len() as u64));

        part.push_slice(&word[PART.end..])?;
        let mut scan = set.scan();
        scan.push_part(PART.start as u64, &part).and(scan.push_slice(0, &word[..PART.start]))?;
        scan.set_len(word.len() as u64)?;
        assert_found(mode, &take(&mut scan), &all);
    }
    Ok(())
}
