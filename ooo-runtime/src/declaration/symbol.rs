//! Letters and answers: bytes, `bool`, and the types that the macros declare.

use core::fmt::Debug;

/// An element, state or event type.
pub trait Symbol: Copy + Eq + Debug + Send + Sync + 'static {
    /// Every value, by index.
    const SYMBOLS: &'static [Self];
    /// The value's place in `SYMBOLS`.
    fn symbol_index(self) -> u8;
}

/// A byte or a [`Symbol`].
pub trait Letter: Copy + Eq + Debug + Send + Sync + 'static {
    /// The letter's number in the machine.
    fn to_byte(self) -> u8;
    /// The letters' numbers, if they are laid out as such.
    fn as_bytes(_: &[Self]) -> Option<&[u8]> {
        None
    }
    /// Gives the letters' numbers a stretch at a time, each with the index at which it starts.
    fn for_each_stretch(letters: &[Self], take: impl FnMut(usize, &[u8]));
}

impl Letter for u8 {
    #[inline]
    fn to_byte(self) -> u8 {
        self
    }

    #[inline]
    fn as_bytes(letters: &[u8]) -> Option<&[u8]> {
        Some(letters)
    }

    #[inline]
    fn for_each_stretch(letters: &[u8], mut take: impl FnMut(usize, &[u8])) {
        take(0, letters);
    }
}

impl<T: Symbol> Letter for T {
    #[inline]
    fn to_byte(self) -> u8 {
        self.symbol_index()
    }

    // Safe code cannot view a slice of enums as bytes, but this loop compiles to a plain copy.
    fn for_each_stretch(letters: &[T], mut take: impl FnMut(usize, &[u8])) {
        const STRETCH: usize = 1024;
        let mut bytes = [0; STRETCH];
        for (index, stretch) in letters.chunks(STRETCH).enumerate() {
            for (byte, letter) in bytes.iter_mut().zip(stretch) {
                *byte = letter.symbol_index();
            }
            take(index * STRETCH, &bytes[..stretch.len()]);
        }
    }
}

/// A `bool`, a number or a [`Symbol`].
pub trait Answer: Copy + Eq + Debug + Send + Sync + 'static {
    /// The answer with this number; `None` for the empty word without an identity.
    fn from_number(number: u16) -> Option<Self>;
    /// The other way.
    fn number(self) -> u16;
}

impl Answer for bool {
    fn from_number(number: u16) -> Option<bool> {
        Some(number != 0)
    }

    fn number(self) -> u16 {
        self.into()
    }
}

impl Answer for u8 {
    fn from_number(number: u16) -> Option<u8> {
        number.try_into().ok()
    }

    fn number(self) -> u16 {
        self.into()
    }
}

impl<T: Symbol> Answer for T {
    fn from_number(number: u16) -> Option<T> {
        T::SYMBOLS.get(usize::from(number)).copied()
    }

    fn number(self) -> u16 {
        self.symbol_index().into()
    }
}
