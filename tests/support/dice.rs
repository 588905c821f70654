//! Choices that come from a seed in tests, and from the input under a fuzzer.

/// A source of choices. A clone makes the same ones.
#[derive(Clone)]
pub struct Dice<'a> {
    script: &'a [u8],
    rng: fastrand::Rng,
}

impl<'a> Dice<'a> {
    /// Pseudo-random choices.
    pub fn seeded(seed: u64) -> Self {
        Self { script: &[], rng: fastrand::Rng::with_seed(seed) }
    }

    /// Choices read from `script`, and pseudo-random ones once it runs out.
    pub fn scripted(script: &'a [u8]) -> Self {
        Self { script, ..Self::seeded(0) }
    }

    /// A number below `bound`, which is positive.
    pub fn below(&mut self, bound: usize) -> usize {
        let width = (bound.next_power_of_two().ilog2() as usize).div_ceil(8);
        match self.script.split_off(..width) {
            Some(bytes) => {
                bytes.iter().fold(0, |high, &byte| high << 8 | usize::from(byte)) % bound
            }
            None => self.rng.usize(..bound),
        }
    }

    /// True about once in `times`.
    pub fn one_in(&mut self, times: usize) -> bool {
        self.below(times) == times - 1
    }

    /// One of `choices`.
    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    /// Puts `items` in any order.
    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in 1..items.len() {
            items.swap(last, self.below(last + 1));
        }
    }
}
