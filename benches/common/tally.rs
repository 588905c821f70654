//! What both sides must agree on.

/// The number of matches, and a checksum of them that does not depend on their order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    pub matches: u64,
    checksum: u64,
}

impl Tally {
    #[inline]
    pub fn add(&mut self, pattern: usize, end: u64) {
        self.matches += 1;
        let mixed = (end << 20 ^ pattern as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        self.checksum = self.checksum.wrapping_add(mixed ^ mixed >> 32);
    }
}
