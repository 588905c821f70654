//! Each letter's state map as one vector. The compiler spreads these out from the machine's
//! columns, so that an expansion need not spell them and a target without vectors has none.

use crate::machine::{Entry, LETTERS};

/// The most states whose map fits a vector of any level.
pub(super) const NARROW: usize = 16;

/// The most states whose map fits a 64-byte vector.
pub(super) const WIDE: usize = 64;

/// A state map with a byte for each state.
pub(super) type ByteMap = [u8; WIDE];

const HAS_WIDE: bool =
    cfg!(all(feature = "simd", any(target_arch = "x86", target_arch = "x86_64")));

const HAS_NARROW: bool = HAS_WIDE
    || cfg!(all(feature = "simd", any(target_arch = "aarch64", target_feature = "simd128")));

/// A row for each letter, aligned so that no load crosses a cache line.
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
    /// Spreads a machine's columns over its letters.
    pub const fn new(states: usize, class_of: &[u8; LETTERS], next: &[u8]) -> Self {
        let next: &[Entry] = next.as_chunks().0;
        let classes = next.len() / states;
        let row_len = LEN / LETTERS;

        let mut bytes = [0; LEN];
        let mut letter = 0;
        while row_len > 0 && letter < LETTERS {
            let class = class_of[letter] as usize;
            let (done, rest) = bytes.split_at_mut(letter * row_len);
            let (row, _) = rest.split_at_mut(row_len);
            // Constant evaluation is slow, and most letters are like the one before.
            if letter > 0 && class_of[letter] == class_of[letter - 1] {
                let (_, previous) = done.split_at(done.len() - row_len);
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
