//! Files for `cluster` and `parallel`, whose answers follow from how they are made.

pub const WELL_FORMED: &str = "well-formed CSV";
pub const MALFORMED: &str = "not well-formed CSV (UTF-8, comma-separated)";

const ROW: &str = "17,\"a quoted, \"\"nested\"\"\nline\",naïve €,\r\n";

/// Whole rows, of at least `len` bytes together.
pub fn rows(len: usize) -> String {
    ROW.repeat(len.div_ceil(ROW.len()))
}

/// The same, with a quote in the middle that is never closed.
pub fn rows_with_a_stray_quote(len: usize) -> String {
    [rows(len / 2), rows(len / 2)].join("\"")
}

/// Short files and their answers.
pub const CASES: [(&[u8], &str); 9] = [
    (b"", WELL_FORMED),
    (b"no line end", WELL_FORMED),
    (b"k,\"p\nq\"\n", WELL_FORMED),
    (b"\xef\xbb\xbf\"after a byte-order mark\",\"\"\r\n", WELL_FORMED),
    (b"k,\"p\nq\n", MALFORMED),
    (b"k,\"p\"q\n", MALFORMED),
    (b"k,p\"q\"\n", MALFORMED),
    (b"k\rp\n", MALFORMED),
    (b"k,caf\xe9\n", MALFORMED),
];
