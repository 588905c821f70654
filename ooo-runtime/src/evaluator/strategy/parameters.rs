//! How a snapshot records which strategy wrote it. docs/snapshots.md calls these words the plan.

/// The number of each strategy, which is part of the snapshot format.
#[derive(Clone, Copy)]
pub(super) enum Number {
    Counts = 1,
    Extremes = 2,
    Runs = 3,
    Blocks = 4,
    Intervals = 5,
}

/// A strategy's number, then its parameters, and then zeros.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Parameters([u64; Self::WORDS]);

impl Parameters {
    pub(crate) const WORDS: usize = 7;

    pub(super) fn new<const N: usize>(number: Number, parameters: [u64; N]) -> Self {
        const { assert!(N < Self::WORDS) };
        let mut words = [0; Self::WORDS];
        let [first, rest @ ..] = &mut words;
        *first = number as u64;
        rest[..N].copy_from_slice(&parameters);
        Self(words)
    }

    pub(crate) fn words(self) -> [u64; Self::WORDS] {
        self.0
    }
}
