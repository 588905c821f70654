use crate::csv::{CASES, MALFORMED, WELL_FORMED, rows, rows_with_a_stray_quote};
use crate::run::Scratch;

/// Three whole chunks, and part of a fourth.
const LONG_BYTES: usize = 13 << 20;

#[test]
fn files_of_one_chunk_and_of_several_get_their_answers() {
    let scratch = Scratch::new();
    let good = rows(LONG_BYTES);
    let bad = rows_with_a_stray_quote(LONG_BYTES);
    let long = [(good.as_bytes(), WELL_FORMED), (bad.as_bytes(), MALFORMED)];
    for (bytes, verdict) in CASES.into_iter().chain(long) {
        scratch.write("data.csv", bytes);
        assert_eq!(scratch.run("parallel data.csv").succeeded().after("data.csv:"), verdict);
    }
}

#[test]
fn what_cannot_be_checked_is_named() {
    let scratch = Scratch::new();
    scratch.run("parallel absent.csv").assert_error("absent.csv: ");
    scratch.run("parallel .").assert_error("not a regular file");
}
