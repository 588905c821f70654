//! A rough guess at how often each byte comes, in a mix of prose, source code and binary data.
//! It decides only how fast a filter is.

use crate::set::automaton::Bytes;

/// The letters of English, from the commonest.
const LETTERS: &[u8; 26] = b"etaoinsrlcdhupmfgbywvkxjqz";

/// Each byte's share, in all about 1.
const SHARES: [f32; 256] = {
    let mut shares = [0.0; 256];
    let mut byte = 0;
    while byte < 256 {
        shares[byte] = match byte as u8 {
            b' ' => 0.17,
            b'\n' => 0.02,
            0 | b'_' | b'.' | b',' | b'0' => 0.012,
            b'(' | b')' | b':' | b'/' | b'"' | b'=' | b'-' | b'1' | b'2' => 0.007,
            b'3'..=b'9' | b';' | b'\'' | b'\t' | b'\r' => 0.003,
            b'!'..=b'~' => 0.0015,
            _ => 0.0002,
        };
        byte += 1;
    }
    let mut rank = 0;
    let mut share = 0.062;
    while rank < LETTERS.len() {
        shares[LETTERS[rank] as usize] = share;
        shares[LETTERS[rank].to_ascii_uppercase() as usize] = 0.0005 + share / 16.0;
        share *= 0.89;
        rank += 1;
    }
    shares
};

/// The share of positions whose byte is one of these.
pub(crate) fn share_of(bytes: Bytes) -> f32 {
    bytes.iter().map(|byte| SHARES[usize::from(byte)]).sum::<f32>().min(1.0)
}
