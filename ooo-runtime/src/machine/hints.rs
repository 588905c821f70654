//! Tables that change how fast a fold is, and never what it gives.

use crate::machine::{Entry, State, entries};

/// See the module.
#[derive(Debug)]
pub struct Hints {
    /// The state in which the machine is likeliest to be found.
    pub home: State,
    /// For each two classes, the one state other than a sink to which they can lead in a row; a
    /// sink if there is none, and `u16::MAX` if there are several. 16 bits each, or empty.
    pub resets: &'static [u8],
    /// Which letters can matter at `home`: for each place in a short window, the buckets that
    /// allow each low nibble and each high nibble, 32 bytes. Empty if skipping would not pay.
    pub filter: &'static [u8],
    /// For each class and one more, where its part of `images` starts: 32 bits each.
    pub image_starts: &'static [u8],
    /// The distinct states to which each class leads: 16 bits each.
    pub images: &'static [u8],
    /// The bytes of a [`Shuffles`].
    pub shuffles: &'static [u8],
}

impl Hints {
    pub(crate) fn image(&self, class: usize) -> &[Entry] {
        let start =
            |class: usize| u32::from_le_bytes(self.image_starts.as_chunks().0[class]) as usize;
        &entries(self.images)[start(class)..start(class + 1)]
    }
}

/// Each letter's state map as one vector, aligned so that no load crosses a cache line.
#[derive(Debug)]
#[repr(align(64))]
pub struct Shuffles<const LEN: usize>(pub [u8; LEN]);

/// The size of a machine's [`Shuffles`]: nothing if its maps fit no vector.
pub const fn shuffles_len(states: usize) -> usize {
    match states {
        _ if cfg!(not(feature = "simd")) => 0,
        ..=16 => 256 * 16,
        17..=64 => 256 * 64,
        _ => 0,
    }
}

impl<const LEN: usize> Shuffles<LEN> {
    /// Spreads a machine's columns over its letters.
    pub const fn new(states: usize, class_of: &[u8; 256], next: &[u8]) -> Self {
        let mut bytes = [0; LEN];
        let mut letter = 0;
        while LEN > 0 && letter < 256 {
            let (done, row) = bytes.split_at_mut(letter * LEN / 256);
            let row = row.split_at_mut(LEN / 256).0;
            // Constant evaluation is slow, and most letters are like the one before.
            if letter > 0 && class_of[letter] == class_of[letter - 1] {
                row.copy_from_slice(done.split_at(done.len() - row.len()).1);
            } else if (class_of[letter] as usize) < next.len() / 2 / states {
                let mut state = 0;
                while state < states {
                    row[state] = next[2 * (class_of[letter] as usize * states + state)];
                    state += 1;
                }
            }
            letter += 1;
        }
        Self(bytes)
    }
}
