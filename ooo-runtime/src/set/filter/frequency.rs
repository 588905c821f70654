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
    bytes.iter().fold(0.0, |sum, byte| sum + SHARES[usize::from(byte)]).min(1.0)
}

/// How often some bytes come. Indentation makes spaces follow spaces and line ends far more often
/// than chance would, so those two are kept apart.
#[derive(Clone, Copy, Default)]
pub(super) struct Share {
    has_space: bool,
    /// Shares of the positions that have no space.
    line_feed: f32,
    others: f32,
}

/// How often a space comes after a space or a line feed, and after any other byte.
const SPACE_AFTER_A_BLANK: f32 = 0.7;
const SPACE_AFTER_OTHERS: f32 = 0.1;

impl Share {
    pub(super) const ALL: Self = Self { has_space: true, line_feed: 0.025, others: 0.975 };

    pub(super) fn of(bytes: Bytes) -> Self {
        let blanks: Bytes = [b' ', b'\n'].into_iter().collect();
        let others = share_of(!(!bytes | blanks)) / (1.0 - SHARES[usize::from(b' ')]);
        Self {
            has_space: bytes.contains(b' '),
            line_feed: if bytes.contains(b'\n') { Self::ALL.line_feed } else { 0.0 },
            others: others.min(Self::ALL.others),
        }
    }

    /// The share of positions from which each byte is among the next of `places`.
    pub(super) fn of_sequence(places: impl IntoIterator<Item = Self>) -> f32 {
        // The shares of positions that fit so far, by their last byte.
        let mut blank = 0.25;
        let mut other = 0.75;
        for place in places {
            let spaces = blank * SPACE_AFTER_A_BLANK + other * SPACE_AFTER_OTHERS;
            let rest = blank + other - spaces;
            blank = rest * place.line_feed + if place.has_space { spaces } else { 0.0 };
            other = rest * place.others;
        }
        blank + other
    }
}
