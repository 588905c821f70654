//! Tables that change how fast a fold is, and never what it gives.

use super::entry::{Entry, State, entries};

/// In `Hints::resets`, for two classes that do not reset the machine.
pub(super) const SEVERAL: u16 = u16::MAX;

/// How many letters a guess is made from.
pub(super) const GUESSED_FROM: usize = 3;

/// The states of every run that outlives the first `GUESSED_FROM` letters of a slice.
pub(super) struct Guessed {
    /// After those letters.
    pub(super) first: State,
    /// After all.
    pub(super) last: State,
}

/// See the module.
#[derive(Debug)]
pub struct Hints<'a> {
    /// The state in which the machine is likeliest to be found.
    pub home: State,
    /// For each two classes, the one state other than a sink to which they can lead in a row; a
    /// sink if there is none, and `SEVERAL` if there are several. 16 bits each, or empty.
    pub resets: &'a [u8],
    /// Which letters can matter at `home`: for each place in a short window, the buckets that
    /// allow each low nibble and each high nibble, 32 bytes. Empty if skipping would not pay.
    pub filter: &'a [u8],
    /// The letters' classes in rows of 16, or empty if there are over 16 classes. The first row has,
    /// for each high nibble, the class of all its letters, or else 16 plus the number of a later row.
    pub rows: &'a [u8],
    /// Empty, unless the last three letters tell the state of any run that has not reached a sink.
    /// Then 128 bytes: at `state × classes + class`, the next state times `classes`. A step to a
    /// sink has its top bit set, and starts afresh from `home`.
    pub guesses: &'a [u8],
    /// The same in rows of 16, if each class leads a guess to one state or by one of a few maps:
    /// - for each class, the guess after it from `home`;
    /// - for each class, the number of its map from 1, or else 0;
    /// - for each state, the bit of its kind;
    /// - for each class, the kinds that it leads to a sink;
    /// - the maps.
    pub narrow_guesses: &'a [u8],
    /// For each state, an element that leads from it to `home`, and one that leads back: 16 bits
    /// each, and over 255 if there is none. Empty without a multiplication table, and where there
    /// is neither a filter nor a guess.
    pub ways: &'a [u8],
    /// For each class and one more, where its part of `images` starts: 32 bits each. Empty
    /// when there is a multiplication table.
    pub image_starts: &'a [u8],
    /// The distinct states to which each class leads: 16 bits each. Empty when there is a
    /// multiplication table.
    pub images: &'a [u8],
    /// The bytes of a [`Shuffles`](super::Shuffles).
    pub shuffles: &'a [u8],
}

impl Hints<'_> {
    /// The distinct states to which `class` leads.
    pub(super) fn image(&self, class: usize) -> &[Entry] {
        let (starts, _) = self.image_starts.as_chunks();
        let start = u32::from_le_bytes(starts[class]) as usize;
        let end = u32::from_le_bytes(starts[class + 1]) as usize;
        &entries(self.images)[start..end]
    }

    /// An element that leads from `from` to `home`, and one that leads on to `to`.
    #[inline]
    pub(super) fn way(&self, from: State, to: State) -> Option<[u8; 2]> {
        let (ways, _) = entries(self.ways).as_chunks();
        let &[there, _] = ways.get(usize::from(from))?;
        let &[_, back] = ways.get(usize::from(to))?;
        let element = |entry| u8::try_from(u16::from_le_bytes(entry)).ok();
        Some([element(there)?, element(back)?])
    }
}
