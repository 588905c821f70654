//! Snapshots of `blocks` with a period.

use ooo_runtime::{Error, Evaluator, language};
use regex::bytes::Regex;

use super::fixtures::{EARLY, LATE, LEN};
use super::{HEADER, PLAN, WORD, sealed, unsealed};
use crate::delivery::deliver;

language! {
    #[ooo(alphabet = "ab", strategy = blocks)]
    struct LastStretch = "(..)*(aa|bb|ba)ab(abab)*(ba)*";
}

/// Like the other fixtures, it never changes. It holds the `EARLY` parts of `typical`.
const FIXTURE: &[u8] = include_bytes!("../../fixtures/blocks-period.ooo");

/// Stretches of `ab` and of `ba` in turn. The last of `ab` has 47 rows, so the word matches.
fn typical() -> Vec<u8> {
    let rows = (0..LEN / 2).map(|row| if row / 47 % 2 == 0 { *b"ba" } else { *b"ab" });
    rows.flatten().collect()
}

fn words(bytes: &[u8]) -> Vec<u64> {
    bytes.as_chunks().0.iter().map(|&word| u64::from_le_bytes(word)).collect()
}

#[test]
fn the_fixture_opens_and_is_what_is_written_today() -> Result<(), Error> {
    let mut word = typical();
    let mut today = LastStretch::new(LEN as u64)?;
    deliver(&mut today, &word, &EARLY);
    assert_eq!(today.to_bytes(), FIXTURE);

    let regex = Regex::new("^(..)*(aa|bb|ba)ab(abab)*(ba)*$").unwrap();
    // The row after the last stretch of `ab` comes late, and decides.
    for (row, matches) in [(b"ba", true), (b"ab", false)] {
        word[2 * 12 * 47..][..2].copy_from_slice(row);
        let mut opened = LastStretch::from_bytes(FIXTURE)?;
        deliver(&mut opened, &word, &LATE);
        assert_eq!(regex.is_match(&word), matches);
        assert_eq!(opened.finish()?, matches);
    }
    Ok(())
}

#[test]
fn lanes_are_written_as_described() -> Result<(), Error> {
    // Blocks have 2 × 3 positions. The first gets one letter, and the second turns mixed.
    let mut check = language!("(ab)*", alphabet = "ab", strategy = blocks).start(18)?;
    check.push(1, b'b')?;
    check.push_slice(7, b"baa")?;
    let bytes = check.to_bytes();
    let body = &unsealed(&bytes)[HEADER..];
    assert_eq!(words(&body[..PLAN]), [4, 1, 1, 0, 0, 0, 0]);

    let counts = [1, 0, 1, 2];
    let marks = [0b00_00_01_01_11_00];
    // Lane 1 is filled with its first letter, and the `a` at position 9 is written over that.
    let slots = [2, 0xaaaa_aaaa_aaaa_aaa2, 0, 0];
    assert_eq!(words(&body[PLAN + 3 * WORD..]), [&counts[..], &marks, &slots].concat());
    Ok(())
}

#[test]
fn any_one_bit_forged_is_refused_or_does_no_harm() {
    let content = unsealed(FIXTURE);
    let word = typical();
    let mut taken = 0;
    for bit in 8 * HEADER..8 * content.len() {
        let mut forged = content.to_vec();
        forged[bit / 8] ^= 1 << (bit % 8);
        match LastStretch::from_bytes(&sealed(&forged)) {
            Ok(mut opened) => {
                taken += 1;
                for part in LATE {
                    let _ = opened.push_slice(part.start as u64, &word[part]);
                }
                // Any answer or error will do.
                let _ = opened.finish();
            }
            Err(error) => assert!(matches!(error, Error::Snapshot { .. }), "{error}"),
        }
    }
    assert!(taken > 0 && taken < 8 * (content.len() - HEADER), "{taken} taken");
}
