//! Limits on work. They count steps and never time, so that every build gives the same code.

/// The steps that a search may still take.
#[derive(Debug)]
pub(crate) struct Budget(u64);

/// A search ran out of steps before it knew the answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Exhausted;

impl Budget {
    /// A budget of `steps`, each about one table lookup.
    pub(crate) fn new(steps: u64) -> Self {
        Self(steps)
    }

    /// Pays for `steps`. After one refusal nothing is left.
    #[inline(always)]
    pub(crate) fn spend(&mut self, steps: usize) -> Result<(), Exhausted> {
        if self.0 < steps as u64 {
            self.0 = 0;
            return Err(Exhausted);
        }
        self.0 -= steps as u64;
        Ok(())
    }

    /// Lets `work` spend up to `most` of these steps.
    pub(crate) fn lend<T>(&mut self, most: u64, work: impl FnOnce(&mut Self) -> T) -> T {
        let lent = most.min(self.0);
        let mut share = Self(lent);
        let result = work(&mut share);
        self.0 -= lent - share.0;
        result
    }
}
