//! Notices repeated and lost positions in one word of state.
//!
//! Knowing for certain takes n bits. Instead, each slice `[start, end)` adds
//! `mix(end) − mix(start)` to a sum, which telescopes to `mix(len) − mix(0)` if each position came
//! once. An accident passes with a chance of about 2⁻⁶⁴. A sender who picks offsets can pass.

/// What the positions `start..end` add to the sum.
#[inline]
pub(crate) fn share(start: u64, end: u64) -> u64 {
    mix(end).wrapping_sub(mix(start))
}

/// Part of the snapshot format. The second product is quadratic, so that neighbouring positions
/// do not differ in a few recurring ways. The constants are digits of π.
#[inline]
fn mix(position: u64) -> u64 {
    let spread = folded_product(position ^ 0x243f_6a88_85a3_08d3, 0xa409_3822_299f_31d1);
    folded_product(spread, spread ^ 0x4528_21e6_38d0_1377)
}

#[inline]
fn folded_product(x: u64, y: u64) -> u64 {
    let (low, high) = x.carrying_mul(y, 0);
    low ^ high
}

#[cfg(test)]
mod tests {
    extern crate std;

    #[test]
    fn shares_of_single_positions_collide_no_more_than_random_numbers() {
        // Among 2²⁰ random 32-bit numbers, 128 ± 11 pairs are equal.
        for (first, shift) in [(0, 0), (0, 16), (0, 32), (1 << 47, 0), (1 << 47, 32)] {
            let share = |position| (super::share(position, position + 1) >> shift) as u32;
            let mut shares: std::vec::Vec<_> = (first..first + (1 << 20)).map(share).collect();
            shares.sort_unstable();
            let equal = shares.windows(2).filter(|pair| pair[0] == pair[1]).count();
            assert!((80..180).contains(&equal), "{equal} collisions from {first}, shift {shift}");
        }
    }
}
