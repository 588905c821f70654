//! State maps as vectors, in 256 rows. The compiler spreads these out from the machine's columns, so
//! that an expansion need not spell them and a target without vectors has none.
//!
//! A row stands for a *gram*: as many letters as have classes that fit in a byte together, the
//! first in the lowest bits. With over 16 classes, a gram is one letter and its row is the letter's.

use super::entry::{Entry, LETTERS, NARROW};

/// The most states whose map fits a 64-byte vector.
pub(crate) const WIDE: usize = 64;

/// A state map with a byte for each state.
pub(super) type ByteMap = [u8; WIDE];

const HAS_WIDE: bool =
    cfg!(all(feature = "simd", any(target_arch = "x86", target_arch = "x86_64")));

/// The kernel packs a gram's classes by reading them as one little-endian number.
const HAS_NARROW: bool = HAS_WIDE
    || cfg!(all(
        feature = "simd",
        target_endian = "little",
        any(target_arch = "aarch64", target_feature = "simd128")
    ));

/// The letters in a gram.
pub(super) const fn gram_len(classes: usize) -> usize {
    match classes {
        ..=4 => 4,
        5..=16 => 2,
        _ => 1,
    }
}

/// A row for each gram, aligned so that no load crosses a cache line.
#[derive(Debug)]
#[repr(align(64))]
pub struct Shuffles<const LEN: usize>(pub [u8; LEN]);

/// The size of a machine's [`Shuffles`]: nothing if its maps fit no vector of the target.
pub const fn shuffles_len(states: usize) -> usize {
    if states <= NARROW && HAS_NARROW {
        LETTERS * NARROW
    } else if states <= WIDE && HAS_WIDE {
        LETTERS * WIDE
    } else {
        0
    }
}

impl<const LEN: usize> Shuffles<LEN> {
    const ROW_LEN: usize = LEN / LETTERS;

    /// Spreads a machine's columns over its grams.
    pub const fn new(states: usize, class_of: &[u8; LETTERS], next: &[u8]) -> Self {
        let next: &[Entry] = next.as_chunks().0;
        let classes = next.len() / states;
        if LEN == 0 {
            Self([0; LEN])
        } else if gram_len(classes) == 1 {
            Self::of_letters(states, classes, class_of, next)
        } else {
            Self::of_grams(states, classes, next)
        }
    }

    /// Starts from the empty gram, and makes each gram a letter longer until they fill a byte.
    const fn of_grams(states: usize, classes: usize, next: &[Entry]) -> Self {
        let mut bytes = [0; LEN];
        let mut state = 0;
        while state < states {
            bytes[state] = state as u8;
            state += 1;
        }
        let mut grams = [0; LETTERS];
        let mut count = 1;
        let mut shift = 0;
        while shift < 8 {
            // Class 0 comes last, because its grams take the rows of the shorter ones.
            let mut longer = count * classes;
            while longer > 0 {
                longer -= 1;
                let class = longer / count;
                let shorter = grams[longer % count];
                grams[longer] = shorter | class << shift;
                let from = shorter * Self::ROW_LEN;
                let to = grams[longer] * Self::ROW_LEN;
                let column = class * states;
                let mut state = 0;
                while state < states {
                    let [low_byte, _] = next[column + bytes[from + state] as usize];
                    bytes[to + state] = low_byte;
                    state += 1;
                }
            }
            count *= classes;
            shift += 8 / gram_len(classes);
        }
        Self(bytes)
    }

    const fn of_letters(
        states: usize,
        classes: usize,
        class_of: &[u8; LETTERS],
        next: &[Entry],
    ) -> Self {
        let mut bytes = [0; LEN];
        let mut letter = 0;
        while letter < LETTERS {
            let class = class_of[letter] as usize;
            let (done, rest) = bytes.split_at_mut(letter * Self::ROW_LEN);
            let (row, _) = rest.split_at_mut(Self::ROW_LEN);
            // Constant evaluation is slow, and most letters are like the one before.
            if letter > 0 && class_of[letter] == class_of[letter - 1] {
                let (_, previous) = done.split_at(done.len() - Self::ROW_LEN);
                row.copy_from_slice(previous);
            } else if class < classes {
                let mut state = 0;
                while state < states {
                    let [low_byte, _] = next[class * states + state];
                    row[state] = low_byte;
                    state += 1;
                }
            }
            letter += 1;
        }
        Self(bytes)
    }
}
