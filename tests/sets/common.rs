//! Short ways to make sets, scans and parts.

use std::fmt::Debug;

use ooo_runtime::{Error, PatternSet, PatternSetBuilder, Scan, ScanPart};
use support::sets::take;

/// Longer than any head, so that what follows it in a piece is not kept.
pub const LONG: usize = 3000;

/// No ends of matches.
pub const NONE: [u64; 0] = [];

/// A builder with Unicode off.
pub fn bytewise() -> PatternSetBuilder {
    PatternSet::builder().unicode(false)
}

pub fn set_of(patterns: &[&str]) -> PatternSet {
    bytewise().build(patterns).unwrap()
}

/// A scan that has been given each chunk at its offset.
pub fn scan_of(set: &PatternSet, chunks: &[(u64, &str)]) -> Scan {
    let mut scan = set.scan();
    for (offset, text) in chunks {
        scan.push_slice(*offset, text.as_bytes()).unwrap();
    }
    scan
}

pub fn part_of(set: &PatternSet, text: &str) -> ScanPart {
    let mut part = set.part();
    part.push_slice(text.as_bytes()).unwrap();
    part
}

/// Pushes a chunk, and takes the ends of the matches.
pub fn push(scan: &mut Scan, offset: u64, text: &str) -> Vec<u64> {
    scan.push_slice(offset, text.as_bytes()).unwrap();
    ends(scan)
}

/// Takes the ends of the matches.
pub fn ends(scan: &mut Scan) -> Vec<u64> {
    take(scan).into_iter().map(|(end, _)| end).collect()
}

/// The matches in a word whose second half, from `cut` on, comes first.
pub fn matches_when_cut(set: &PatternSet, word: &[u8], cut: usize) -> Vec<(u64, usize)> {
    let mut scan = set.scan();
    scan.push_slice(cut as u64, &word[cut..]).unwrap();
    scan.push_slice(0, &word[..cut]).unwrap();
    scan.set_len(word.len() as u64).unwrap();
    take(&mut scan)
}

/// The error of a call that must fail and change nothing.
#[track_caller]
pub fn refusal(scan: &mut Scan, call: impl FnOnce(&mut Scan) -> Result<(), Error>) -> Error {
    let before = scan.to_bytes();
    let error = call(scan).unwrap_err();
    assert_eq!(scan.to_bytes(), before, "{error}");
    error
}

/// Checks that stored bytes were refused, with a message that says `why`.
#[track_caller]
pub fn assert_not_opened(opened: Result<impl Debug, Error>, why: &str) {
    let error = opened.unwrap_err();
    assert!(matches!(error, Error::Snapshot { .. }) && error.to_string().contains(why), "{error}");
}
