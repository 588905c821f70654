//! Exact sums over a set of rows: for each power `j` from 1, the sum of `(row + 1)ʲ − rowʲ`.
//!
//! These say the same as the sums of `rowʲ⁻¹`, but a run telescopes to `endʲ − startʲ`. Sum `j` is
//! at most 2⁴⁸ʲ and takes only the limbs that this needs, least significant first. A crate of
//! fixed-width integers would make every sum as wide as the widest.

use core::ops::Range;

use super::LIMIT;

/// The limbs of the widest sum.
const WIDEST: usize = limbs(2 * LIMIT - 1);

/// The limbs of all sums, at most.
pub(super) const MOST_LIMBS: usize = limbs_below(2 * LIMIT);

#[inline]
const fn limbs(power: usize) -> usize {
    48 * power / 64 + 1
}

/// The limbs of the sums before that of `power`.
#[inline]
pub(super) const fn limbs_below(power: usize) -> usize {
    let (mut total, mut lower) = (0, 1);
    while lower < power {
        (total, lower) = (total + limbs(lower), lower + 1);
    }
    total
}

/// Where the sum for `power` lies.
#[inline]
pub(super) fn place(power: usize) -> Range<usize> {
    limbs_below(power)..limbs_below(power + 1)
}

/// Below this, the terms for up to three runs are products of two words.
const NARROW: u64 = 1 << 30;

/// Adds one row if `present` is all ones, and nothing if it is zero.
#[inline(always)]
pub(super) fn add_row(sums: &mut [u64], powers: usize, row: u64, present: u64) {
    let (one, masked) = (present & 1, row & present);
    if powers > 3 || (powers > 1 && row >= NARROW) {
        return add_wide_row(sums, powers, row..row + one);
    }
    sums[0] = sums[0].wrapping_add(one);
    if powers == 3 {
        add_narrow(&mut sums[place(2)], (2 * masked + one).into());
        add_narrow(&mut sums[place(3)], (3 * masked * (masked + 1) + one).into());
    }
}

/// Adds up to 15 rows. For three runs, their terms are first summed in registers.
#[inline(always)]
pub(super) fn add_rows(sums: &mut [u64], powers: usize, rows: &[u64]) {
    if powers != 5 || rows.iter().fold(0, |bits, row| bits | row) >= NARROW {
        return rows.iter().for_each(|&row| add_wide_row(sums, powers, row..row + 1));
    }
    // With t = r(r + 1), the terms are 1, 2r + 1, 3t + 1, (2r + 1)(2t + 1) and 5t(t + 1) + 1.
    let (mut r, mut t, mut rt, mut tt) = (0, 0, 0, 0);
    for &row in rows {
        let oblong = row * (row + 1);
        (r, t) = (r + row, t + oblong);
        rt += u128::from(row) * u128::from(oblong);
        tt += u128::from(oblong) * u128::from(oblong);
    }
    let (ones, r, t) = (rows.len() as u128, u128::from(r), u128::from(t));
    sums[0] = sums[0].wrapping_add(ones as u64);
    add_narrow(&mut sums[place(2)], 2 * r + ones);
    add_narrow(&mut sums[place(3)], 3 * t + ones);
    add_narrow(&mut sums[place(4)], 4 * rt + 2 * (r + t) + ones);
    add_narrow(&mut sums[place(5)], 5 * (tt + t) + ones);
}

/// Out of line, so that it takes no registers from the usual case.
#[cold]
#[inline(never)]
fn add_wide_row(sums: &mut [u64], powers: usize, rows: Range<u64>) {
    add_run(sums, powers, rows);
}

/// Adds to a sum of at least two limbs, touching the others only on a carry.
#[inline(always)]
fn add_narrow(sum: &mut [u64], term: u128) {
    let (total, carry) = (u128::from(sum[1]) << 64 | u128::from(sum[0])).overflowing_add(term);
    (sum[0], sum[1]) = (total as u64, (total >> 64) as u64);
    if carry {
        core::hint::cold_path();
        add(&mut sum[2..], &[1]);
    }
}

/// Adds all of `rows`, which end at or below 2⁴⁸.
#[inline]
pub(super) fn add_run(mut sums: &mut [u64], powers: usize, rows: Range<u64>) {
    // The term for power j is endʲ − startʲ, which is end · (the term before) + len · startʲ⁻¹.
    let (mut term, mut carried) = ([0; WIDEST], [0; WIDEST]);
    carried[0] = rows.end - rows.start;
    for power in 1..=powers {
        let (term, carried) = (&mut term[..limbs(power)], &mut carried[..limbs(power)]);
        scale(term, rows.end);
        scale(carried, if power == 1 { 1 } else { rows.start });
        add(term, carried);
        let sum;
        (sum, sums) = sums.split_at_mut(term.len());
        add(sum, term);
    }
}

pub(super) fn add_all(ours: &mut [u64], theirs: &[u64], powers: usize) {
    (1..=powers).for_each(|power| add(&mut ours[place(power)], &theirs[place(power)]));
}

/// Wraps, which only repeated rows can cause.
#[inline]
fn add(sum: &mut [u64], term: &[u64]) {
    let mut carry = false;
    for (index, limb) in sum.iter_mut().enumerate() {
        (*limb, carry) = limb.carrying_add(term.get(index).copied().unwrap_or(0), carry);
    }
}

#[inline]
fn scale(number: &mut [u64], factor: u64) {
    let mut carry = 0;
    for limb in number {
        (*limb, carry) = limb.carrying_mul(factor, carry);
    }
}
