//! Exact sums over a set of rows: for each power `j` from 1, the sum of `(row + 1)ʲ − rowʲ`.
//!
//! These say the same as the sums of `rowʲ⁻¹`, but a run telescopes to `endʲ − startʲ`. Sum `j` is
//! at most 2⁴⁸ʲ and takes only the limbs that this needs, least significant first. A crate of
//! fixed-width integers would make every sum as wide as the widest.

use core::ops::Range;

use super::LIMIT;
use crate::base::LONGEST_WORD;

/// Rows end at or below two to this power.
const ROW_BITS: usize = LONGEST_WORD.ilog2() as usize;

/// The one limb of the first sum, which counts the rows.
const COUNT: usize = 0;

/// The limbs of the widest sum.
const WIDEST: usize = limbs(powers_for(LIMIT));

/// The limbs of all sums, at most.
pub(super) const MOST_LIMBS: usize = limbs_below(powers_for(LIMIT) + 1);

/// How many sums it takes to recover a set of `runs` runs, given its hull.
#[inline]
pub(super) const fn powers_for(runs: usize) -> usize {
    2 * runs - 1
}

#[inline]
const fn limbs(power: usize) -> usize {
    ROW_BITS * power / 64 + 1
}

/// The limbs of the sums before that of `power`.
#[inline(always)]
pub(super) const fn limbs_below(power: usize) -> usize {
    let mut total = 0;
    let mut lower = 1;
    while lower < power {
        total += limbs(lower);
        lower += 1;
    }
    total
}

/// Where the sum for `power` lies.
#[inline(always)]
pub(super) fn place(power: usize) -> Range<usize> {
    limbs_below(power)..limbs_below(power + 1)
}

/// Below this, the terms for up to three runs are products of two words.
const NARROW: u64 = 1 << 30;

/// Adds one row if `present` is all ones, and nothing if it is zero.
#[inline(always)]
pub(super) fn add_row(sums: &mut [u64], powers: usize, row: u64, present: u64) {
    let one = present & 1;
    let is_narrow = powers == powers_for(1) || (powers == powers_for(2) && row < NARROW);
    if !is_narrow {
        return add_wide_row(sums, powers, row..row + one);
    }
    sums[COUNT] = sums[COUNT].wrapping_add(one);
    if powers == powers_for(2) {
        let row = row & present;
        add_narrow(&mut sums[place(2)], (2 * row + one).into());
        add_narrow(&mut sums[place(3)], (3 * row * (row + 1) + one).into());
    }
}

/// Adds up to 15 rows. For three runs, their terms are first summed in registers.
#[inline(always)]
pub(super) fn add_rows(sums: &mut [u64], powers: usize, rows: &[u64]) {
    if powers != powers_for(3) || rows.iter().fold(0, |bits, row| bits | row) >= NARROW {
        for &row in rows {
            add_wide_row(sums, powers, row..row + 1);
        }
        return;
    }
    // With t = r(r + 1), the terms are 1, 2r + 1, 3t + 1, (2r + 1)(2t + 1) and 5t(t + 1) + 1.
    let mut sum_r = 0;
    let mut sum_t = 0;
    let mut sum_rt = 0;
    let mut sum_tt = 0;
    for &r in rows {
        let t = r * (r + 1);
        sum_r += r;
        sum_t += t;
        sum_rt += u128::from(r) * u128::from(t);
        sum_tt += u128::from(t) * u128::from(t);
    }
    let sum_r = u128::from(sum_r);
    let sum_t = u128::from(sum_t);
    let count = rows.len() as u128;
    sums[COUNT] = sums[COUNT].wrapping_add(count as u64);
    add_narrow(&mut sums[place(2)], 2 * sum_r + count);
    add_narrow(&mut sums[place(3)], 3 * sum_t + count);
    add_narrow(&mut sums[place(4)], 4 * sum_rt + 2 * (sum_r + sum_t) + count);
    add_narrow(&mut sums[place(5)], 5 * (sum_tt + sum_t) + count);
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
    let [low, high, higher @ ..] = sum else { return };
    let (total, carry) = (u128::from(*high) << 64 | u128::from(*low)).overflowing_add(term);
    *low = total as u64;
    *high = (total >> 64) as u64;
    if carry {
        core::hint::cold_path();
        add(higher, &[1]);
    }
}

/// Adds all of `rows`, which end at or below 2⁴⁸.
#[inline]
pub(super) fn add_run(mut sums: &mut [u64], powers: usize, rows: Range<u64>) {
    // The term for power j is endʲ − startʲ, which is end · (the term before) + len · startʲ⁻¹.
    let mut term = [0; WIDEST];
    let mut carried = [0; WIDEST];
    carried[0] = rows.end - rows.start;
    for power in 1..=powers {
        let term = &mut term[..limbs(power)];
        let carried = &mut carried[..limbs(power)];
        scale(term, rows.end);
        scale(carried, if power == 1 { 1 } else { rows.start });
        add(term, carried);
        let (sum, later_sums) = sums.split_at_mut(term.len());
        add(sum, term);
        sums = later_sums;
    }
}

/// Adds the sums of another set.
pub(super) fn add_all(ours: &mut [u64], theirs: &[u64], powers: usize) {
    for power in 1..=powers {
        add(&mut ours[place(power)], &theirs[place(power)]);
    }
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
