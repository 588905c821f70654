//! Notices repeated and lost positions in one word of state.
//!
//! Knowing for certain takes n bits. Instead, each slice `[start, end)` adds
//! `mix(end) − mix(start)` to a sum, which telescopes to `mix(len) − mix(0)` if each position came
//! once. An accident passes with a chance of about 2⁻⁶⁴. A sender who picks offsets can pass.

/// 2⁶⁴ divided by the golden ratio.
const GOLDEN_STEP: u64 = 0x9e37_79b9_7f4a_7c15;

/// Makes the two factors in `mix` differ in about half of their bits.
const SCRAMBLE: u64 = 0x4528_21e6_38d0_1377;

/// What the positions `start..end` add to the sum.
#[inline]
pub(crate) fn share(start: u64, end: u64) -> u64 {
    mix(end).wrapping_sub(mix(start))
}

/// Part of the snapshot format. A step of the golden ratio spreads the position over all 64 bits.
/// The product is then quadratic in it, so that neighbours do not differ in a few recurring ways.
#[inline]
fn mix(position: u64) -> u64 {
    let spread = position.wrapping_mul(GOLDEN_STEP);
    let (low, high) = spread.carrying_mul(spread ^ SCRAMBLE, 0);
    low ^ high
}

#[cfg(test)]
mod tests {
    extern crate std;

    #[test]
    fn shares_of_equal_slices_collide_no_more_than_random_numbers() {
        // Among 2²⁰ random 32-bit numbers, 128 ± 11 pairs are equal.
        for (first, len) in [(0, 1), (1 << 47, 1), (0, 1460), (0, 1 << 16), (0, 1 << 28)] {
            for shift in [0, 16, 32] {
                let share =
                    |slice: u64| super::share(first + slice * len, first + (slice + 1) * len);
                let mut shares: std::vec::Vec<_> =
                    (0..1 << 20).map(|slice| (share(slice) >> shift) as u32).collect();
                shares.sort_unstable();
                let equal = shares.windows(2).filter(|pair| pair[0] == pair[1]).count();
                assert!(
                    equal < 180,
                    "{equal} collisions in slices of {len} from {first}, shift {shift}"
                );
            }
        }
    }
}
