//! The order in which parameters are tried.

use crate::budget::Exhausted;
use crate::graph::{Components, gcd, lcm};
use crate::machine::Machine;

/// The periods to try, ascending: 1 to 12, and the divisors of the least common multiple of the
/// periods of the machine's components.
pub(super) fn periods(machine: &Machine) -> impl Iterator<Item = usize> + use<> {
    const ALWAYS_TRIED: u64 = 12;
    const LONGEST: u64 = 1 << 14;
    let components = Components::of(machine).periods;
    let last = components.iter().copied().fold(1, lcm).clamp(ALWAYS_TRIED, LONGEST);
    let divides = move |p| components.iter().map(|&c| gcd(p, c)).fold(1, lcm) == p;
    (1..=last).filter(move |&p| p <= ALWAYS_TRIED || divides(p)).map(|p| p as usize)
}

/// The least value up to `most` that passes a monotone test, given that `most` does.
pub(super) fn least(
    most: usize,
    mut passes: impl FnMut(usize) -> Result<bool, Exhausted>,
) -> Result<usize, Exhausted> {
    // Galloping from below: the answer is usually small, and large values cost more to test.
    let mut low = 0;
    let mut high = most;
    while low < high {
        let probe = (2 * low).min(low.midpoint(high));
        if passes(probe)? {
            high = probe;
        } else {
            low = probe + 1;
        }
    }
    Ok(high)
}
