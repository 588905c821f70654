//! Limits on work. They count steps and never time, so that every build gives the same code.

/// The steps that a search may still take.
#[derive(Debug)]
pub struct Budget(u64);

/// A search ran out of steps before it knew the answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exhausted;

impl Budget {
    /// A budget of `steps`, each about one table lookup.
    pub fn new(steps: u64) -> Self {
        Self(steps)
    }

    /// Pays for `steps`. After one refusal nothing is left.
    #[inline(always)]
    pub fn spend(&mut self, steps: usize) -> Result<(), Exhausted> {
        if self.0 < steps as u64 {
            self.0 = 0;
            return Err(Exhausted);
        }
        self.0 -= steps as u64;
        Ok(())
    }
}
