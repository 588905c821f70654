//! Recovers a set of at most `most` runs from its hull and its sums.
//!
//! ```text
//! the holes' sums    = the hull's sums − the set's sums          Σ (endʲ − startʲ), modulo a prime
//! a power series     = ∏(1 − start·z) / ∏(1 − end·z)             by Newton's identities
//! its denominator    = the shortest recurrence of the series     by Berlekamp and Massey
//! its numerator      = the series × the denominator
//! starts and ends    = their roots                               by Cantor and Zassenhaus
//! ```
//!
//! The candidate is then checked against the exact sums, so the modular steps only have to find
//! the set when there is one. No chance is involved.

use core::ops::Range;

use super::LIMIT;
use super::field::{PRIME, Residue};
use super::polynomial::Polynomial;
use super::sums::{MOST_LIMBS, add_run, place, powers_for};

/// The start and end of each run, ascending, and then `NO_EDGE`.
pub(super) type Edges = [u64; 2 * LIMIT];

/// Lies past every row.
const NO_EDGE: u64 = u64::MAX;

/// The set's edges, or `None` if it has more than `most` runs.
pub(super) fn edges(hull: Range<u64>, sums: &[u64], most: usize) -> Option<Edges> {
    let mut edges = [NO_EDGE; _];
    let count = if hull.is_empty() { 0 } else { propose(hull, sums, most, &mut edges)? };
    let candidate = &edges[..count];
    let is_the_set = candidate.is_sorted_by(|a, b| a < b) && has_sums(candidate, sums, most);
    is_the_set.then_some(edges)
}

/// Writes the only edges that the set can have, and gives their number.
fn propose(hull: Range<u64>, sums: &[u64], most: usize, edges: &mut Edges) -> Option<usize> {
    let known = 2 * (most - 1);
    let series = series(&hull, sums, known);
    let (denominator, holes) = shortest_recurrence(&series[1..=known]);
    if holes >= most {
        return None;
    }
    let count = 2 * (holes + 1);
    let [first, inner @ .., last] = &mut edges[..count] else { return None };
    *first = hull.start;
    *last = hull.end;
    let (starts, ends) = inner.split_at_mut(holes);
    inverse_roots(series.times(denominator), starts)?;
    inverse_roots(denominator, ends)?;
    inner.sort_unstable();
    Some(count)
}

/// Whether the runs between `edges` have exactly these sums.
fn has_sums(edges: &[u64], sums: &[u64], most: usize) -> bool {
    let mut exact = [0; MOST_LIMBS];
    let (runs, _) = edges.as_chunks();
    for &[start, end] in runs {
        add_run(&mut exact, powers_for(most), start..end);
    }
    exact[..sums.len()] == *sums
}

/// The series of the holes, up to `z` to the power `known`.
fn series(hull: &Range<u64>, sums: &[u64], known: usize) -> Polynomial {
    let mut hole_sums = Polynomial::ZERO;
    let mut series = Polynomial::ONE;
    for n in 1..=known {
        let whole = Residue(hull.end).pow(n as u64) - Residue(hull.start).pow(n as u64);
        hole_sums[n] = whole - Residue::of(&sums[place(n)]);
        series[n] = convolution(&hole_sums[1..=n], &series[..n]) * Residue(n as u64).inverse();
    }
    series
}

/// The sum of `ascending[i] · descending[last − i]`.
fn convolution(ascending: &[Residue], descending: &[Residue]) -> Residue {
    ascending.iter().zip(descending.iter().rev()).fold(Residue::ZERO, |sum, (&x, &y)| sum + x * y)
}

/// Berlekamp–Massey: the connection polynomial of `terms`, and the recurrence's length.
fn shortest_recurrence(terms: &[Residue]) -> (Polynomial, usize) {
    let mut current = Polynomial::ONE;
    let mut length = 0;
    // The polynomial before the length last grew, its error then, and the terms read since.
    let mut previous = Polynomial::ONE;
    let mut previous_error = Residue::ONE;
    let mut shift = 0;
    for n in 0..terms.len() {
        shift += 1;
        let error = convolution(&current[..=length], &terms[..=n]);
        if error == Residue::ZERO {
            continue;
        }
        let before = current;
        current.subtract(error * previous_error.inverse(), shift, previous.terms());
        if 2 * length <= n {
            length = n + 1 - length;
            previous = before;
            previous_error = error;
            shift = 0;
        }
    }
    (current, length)
}

/// Writes the distinct `r` for which `polynomial` begins like ∏(1 − r·z), if there are enough.
fn inverse_roots(polynomial: Polynomial, roots: &mut [u64]) -> Option<()> {
    let degree = roots.len();
    let mut monic = Polynomial::ZERO;
    monic[..=degree].copy_from_slice(&polynomial[..=degree]);
    monic[..=degree].reverse();
    // Exactly the products of distinct linear factors divide xᵖ − x. For any other polynomial,
    // the search below would never end.
    if degree >= 2 && Polynomial::X.pow_modulo(PRIME, monic) != Polynomial::X {
        return None;
    }
    split(monic, 0, roots);
    Some(())
}

/// Writes the roots of a product of distinct linear factors. It calls itself only for the smaller
/// factor, which bounds the stack that it takes.
fn split(mut monic: Polynomial, mut first_shift: u64, mut roots: &mut [u64]) {
    while roots.len() > 1 {
        let Some(Factors { smaller, larger, shift }) = Factors::of(&monic, first_shift) else {
            return;
        };
        let (few, others) = roots.split_at_mut(smaller.degree().unwrap_or(0));
        first_shift = shift + 1;
        split(smaller, first_shift, few);
        monic = larger;
        roots = others;
    }
    if let [root] = roots {
        Residue(*root) = -monic.constant_term();
    }
}

/// Two proper factors of a product of distinct linear factors.
struct Factors {
    smaller: Polynomial,
    larger: Polynomial,
    /// One factor has the roots for which `root + shift` is a square.
    shift: u64,
}

impl Factors {
    /// Whether `root + shift` is a square differs between any two roots for half of all shifts, so
    /// the search is short. It stays out of line, so that each level of `split` takes little stack.
    #[inline(never)]
    fn of(monic: &Polynomial, first_shift: u64) -> Option<Self> {
        for shift in first_shift..PRIME {
            // Euler's criterion.
            let one_at_squares = Polynomial::X.plus(Residue(shift)).pow_modulo(PRIME / 2, *monic);
            let squares = monic.gcd(one_at_squares.plus(-Residue::ONE));
            if squares != Polynomial::ONE && squares != *monic {
                let others = monic.divide(squares).quotient;
                let [smaller, larger] = if squares.degree() <= others.degree() {
                    [squares, others]
                } else {
                    [others, squares]
                };
                return Some(Self { smaller, larger, shift });
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    extern crate std;
    use std::vec::Vec;

    use super::super::sums::{add_row, add_rows, limbs_below};
    use super::*;
    use crate::base::LONGEST_WORD;

    fn decode(hull: Range<u64>, sums: &[u64], most: usize) -> Option<Vec<u64>> {
        let found = edges(hull, &sums[..limbs_below(powers_for(most) + 1)], most)?;
        Some(found.into_iter().take_while(|&edge| edge != NO_EDGE).collect())
    }

    fn hull_of(edges: &[u64]) -> Range<u64> {
        edges.first().map_or(0..0, |&first| first..edges[edges.len() - 1])
    }

    #[test]
    fn every_subset_of_a_short_range_is_recovered_exactly_when_it_has_few_runs() {
        for (most, rows) in [(1, 14), (2, 14), (3, 13), (4, 12), (5, 11)] {
            for subset in 0..1_u64 << rows {
                let truth: Vec<_> =
                    (0..=rows).filter(|row| (subset ^ subset << 1) >> row & 1 == 1).collect();
                let mut sums = [0; MOST_LIMBS];
                for row in 0..rows {
                    add_row(&mut sums, powers_for(most), row, (subset >> row & 1).wrapping_neg());
                }
                let found = decode(hull_of(&truth), &sums, most);
                assert_eq!(found, (truth.len() <= 2 * most).then_some(truth), "{subset:b}");
            }
        }
    }

    #[test]
    fn runs_that_reach_the_longest_word_are_recovered() {
        let mut rng = fastrand::Rng::with_seed(1);
        for most in 1..=LIMIT {
            for runs in (1..=most + 1).cycle().take(40) {
                let mut truth: Vec<_> = (0..2 * runs).map(|_| rng.u64(1..LONGEST_WORD)).collect();
                truth.sort_unstable();
                if rng.bool() {
                    truth[0] = 0;
                    truth[2 * runs - 1] = LONGEST_WORD;
                }
                let mut sums = [0; MOST_LIMBS];
                for &[start, end] in truth.as_chunks().0 {
                    add_run(&mut sums, powers_for(most), start..end);
                }
                assert_eq!(decode(hull_of(&truth), &sums, most), (runs <= most).then_some(truth));
            }
        }
    }

    #[test]
    fn rows_add_what_runs_of_one_add_at_every_width() {
        for most in 1..=LIMIT {
            let [mut by_rows, mut by_runs, mut by_batches] = [[0; MOST_LIMBS]; 3];
            for row in (0..=48).flat_map(|bits| (1_u64 << bits).saturating_sub(40)..1 << bits) {
                add_row(&mut by_rows, powers_for(most), row, u64::MAX);
                add_row(&mut by_rows, powers_for(most), row, 0);
                add_run(&mut by_runs, powers_for(most), row..row + 1);
                assert_eq!(by_rows, by_runs, "row {row} with {most} runs");

                let mut by_ones = by_batches;
                add_rows(&mut by_batches, powers_for(most), &[row; 15]);
                for _ in 0..15 {
                    add_run(&mut by_ones, powers_for(most), row..row + 1);
                }
                assert_eq!(by_batches, by_ones, "row {row} with {most} runs");
            }
        }
    }

    #[test]
    fn garbage_sums_decode_to_nothing() {
        let mut rng = fastrand::Rng::with_seed(2);
        for most in (1..=LIMIT).cycle().take(2000) {
            let largest = rng.choice([3, 1000, u64::MAX]).unwrap();
            let mut sums: [u64; MOST_LIMBS] = core::array::from_fn(|_| rng.u64(..=largest));
            // No set within these hulls has this many rows.
            sums[0] |= 1 << 50;
            assert_eq!(decode(rng.u64(..100)..rng.u64(..LONGEST_WORD), &sums, most), None);
        }
    }
}
