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
use super::field::{PRIME, Polynomial, Residue};
use super::sums::{MOST_LIMBS, add_run, place};

/// The start and end of each run, ascending, and then `u64::MAX`.
pub(super) type Edges = [u64; 2 * LIMIT];

/// The set's edges, or `None` if it has more than `most` runs.
pub(super) fn edges(hull: Range<u64>, sums: &[u64], most: usize) -> Option<Edges> {
    let mut edges = [u64::MAX; 2 * LIMIT];
    let mut count = 0;
    if !hull.is_empty() {
        let known = 2 * (most - 1);
        let series = series(&hull, sums, known);
        let (denominator, holes) = shortest_recurrence(&series.0[1..=known]);
        if holes >= most {
            return None;
        }
        count = 2 * holes + 2;
        (edges[0], edges[count - 1]) = (hull.start, hull.end);
        let (starts, ends) = edges[1..count - 1].split_at_mut(holes);
        inverse_roots(series.times(denominator), starts)?;
        inverse_roots(denominator, ends)?;
        edges[1..count - 1].sort_unstable();
    }
    edges[..count].is_sorted_by(|a, b| a < b).then_some(())?;

    let mut exact = [0; MOST_LIMBS];
    for &[start, end] in edges[..count].as_chunks().0 {
        add_run(&mut exact, 2 * most - 1, start..end);
    }
    (exact[..sums.len()] == *sums).then_some(edges)
}

/// The series of the holes, up to `z` to the power `known`.
fn series(hull: &Range<u64>, sums: &[u64], known: usize) -> Polynomial {
    let (mut hole_sums, mut series) = (Polynomial::ZERO, Polynomial::ONE);
    for n in 1..=known {
        let whole = Residue(hull.end).pow(n as u64) - Residue(hull.start).pow(n as u64);
        hole_sums.0[n] = whole - Residue::of(&sums[place(n)]);
        series.0[n] =
            convolution(&hole_sums.0[1..=n], &series.0[..n]) * Residue(n as u64).inverse();
    }
    series
}

/// The sum of `ascending[i] · descending[last − i]`.
fn convolution(ascending: &[Residue], descending: &[Residue]) -> Residue {
    ascending.iter().zip(descending.iter().rev()).fold(Residue::ZERO, |sum, (&x, &y)| sum + x * y)
}

/// Berlekamp–Massey: the connection polynomial of `terms`, and the recurrence's length.
fn shortest_recurrence(terms: &[Residue]) -> (Polynomial, usize) {
    let (mut current, mut length) = (Polynomial::ONE, 0);
    let (mut previous, mut previous_error, mut shift) = (Polynomial::ONE, Residue::ONE, 0);
    for n in 0..terms.len() {
        shift += 1;
        let error = convolution(&current.0[..=length], &terms[..=n]);
        if error == Residue::ZERO {
            continue;
        }
        let before = current;
        current.subtract(error * previous_error.inverse(), shift, &previous);
        if 2 * length <= n {
            (length, previous, previous_error, shift) = (n + 1 - length, before, error, 0);
        }
    }
    (current, length)
}

/// Writes the distinct `r` for which `polynomial` begins like ∏(1 − r·z), if there are enough.
fn inverse_roots(polynomial: Polynomial, roots: &mut [u64]) -> Option<()> {
    let mut monic = Polynomial::ZERO;
    monic.0[..=roots.len()].copy_from_slice(&polynomial.0[..=roots.len()]);
    monic.0[..=roots.len()].reverse();
    // Exactly the products of distinct linear factors divide xᵖ − x. For any other polynomial,
    // the search below would never end.
    let x = Polynomial::monomial(1);
    (roots.len() < 2 || x.pow_modulo(PRIME, monic) == x).then(|| split(monic, 0, roots))
}

/// Writes the roots of a product of distinct linear factors. Whether `root + shift` is a square
/// differs between any two roots for half of all shifts, and that splits the product.
fn split(monic: Polynomial, first_shift: u64, roots: &mut [u64]) {
    match roots {
        [] => return,
        [root] => return *root = (Residue::ZERO - monic.0[0]).0,
        _ => {}
    }
    for shift in first_shift..PRIME {
        let mut shifted = Polynomial::monomial(1);
        shifted.0[0] = Residue(shift);
        let mut squares = shifted.pow_modulo(PRIME / 2, monic);
        squares.0[0] = squares.0[0] - Residue::ONE;
        let factor = monic.gcd(squares);
        if let Some(degree) = factor.degree().filter(|degree| (1..roots.len()).contains(degree)) {
            let (some, others) = roots.split_at_mut(degree);
            split(factor, shift + 1, some);
            return split(monic.divide(factor).0, shift + 1, others);
        }
    }
}

#[cfg(test)]
mod tests {
    extern crate std;
    use std::vec::Vec;

    use super::super::sums::{add_row, add_rows, limbs_below};
    use super::*;

    fn decode(hull: Range<u64>, sums: &[u64], most: usize) -> Option<Vec<u64>> {
        let found = edges(hull, &sums[..limbs_below(2 * most)], most)?;
        Some(found.into_iter().take_while(|&edge| edge != u64::MAX).collect())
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
                    add_row(&mut sums, 2 * most - 1, row, (subset >> row & 1).wrapping_neg());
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
                let mut truth: Vec<_> = (0..2 * runs).map(|_| rng.u64(1..1 << 48)).collect();
                truth.sort_unstable();
                if rng.bool() {
                    (truth[0], truth[2 * runs - 1]) = (0, 1 << 48);
                }
                let mut sums = [0; MOST_LIMBS];
                truth.chunks(2).for_each(|run| add_run(&mut sums, 2 * most - 1, run[0]..run[1]));
                assert_eq!(decode(hull_of(&truth), &sums, most), (runs <= most).then_some(truth));
            }
        }
    }

    #[test]
    fn rows_add_what_runs_of_one_add_at_every_width() {
        for most in 1..=LIMIT {
            let [mut by_rows, mut by_runs, mut by_batches] = [[0; MOST_LIMBS]; 3];
            for row in (0..=48).flat_map(|bits| (1_u64 << bits).saturating_sub(40)..1 << bits) {
                add_row(&mut by_rows, 2 * most - 1, row, u64::MAX);
                add_row(&mut by_rows, 2 * most - 1, row, 0);
                add_run(&mut by_runs, 2 * most - 1, row..row + 1);
                assert_eq!(by_rows, by_runs, "row {row} with {most} runs");

                let mut by_ones = by_batches;
                add_rows(&mut by_batches, 2 * most - 1, &[row; 15]);
                (0..15).for_each(|_| add_run(&mut by_ones, 2 * most - 1, row..row + 1));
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
            assert_eq!(decode(rng.u64(..100)..rng.u64(..1 << 48), &sums, most), None);
        }
    }
}
