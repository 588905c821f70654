//! Numbers modulo the prime 2⁶¹ − 1.

use core::ops::{Add, Mul, Neg, Sub};

const PRIME_BITS: u32 = 61;
pub(super) const PRIME: u64 = (1 << PRIME_BITS) - 1;

/// A number below [`PRIME`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Residue(pub(super) u64);

impl Residue {
    pub(super) const ZERO: Self = Self(0);
    pub(super) const ONE: Self = Self(1);

    /// What 2⁶⁴ leaves.
    const LIMB: Self = Self(1 << (u64::BITS - PRIME_BITS));

    /// Reduces a number given least significant limb first.
    pub(super) fn of(limbs: &[u64]) -> Self {
        limbs.iter().rfold(Self::ZERO, |high, &limb| high * Self::LIMB + Self(limb % PRIME))
    }

    pub(super) fn pow(self, exponent: u64) -> Self {
        power(Self::ONE, self, exponent, Mul::mul)
    }

    /// By Fermat's little theorem. Zero gives zero.
    pub(super) fn inverse(self) -> Self {
        self.pow(PRIME - 2)
    }

    fn reduced(below_twice_the_prime: u64) -> Self {
        Self(below_twice_the_prime.checked_sub(PRIME).unwrap_or(below_twice_the_prime))
    }
}

impl Add for Residue {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::reduced(self.0 + other.0)
    }
}

impl Sub for Residue {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self::reduced(self.0 + PRIME - other.0)
    }
}

impl Neg for Residue {
    type Output = Self;

    fn neg(self) -> Self {
        Self::ZERO - self
    }
}

impl Mul for Residue {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let product = u128::from(self.0) * u128::from(other.0);
        Self::reduced((product as u64 & PRIME) + (product >> PRIME_BITS) as u64)
    }
}

/// `base` to the power `exponent`, by squaring.
pub(super) fn power<T: Copy>(one: T, base: T, exponent: u64, times: impl Fn(T, T) -> T) -> T {
    let mut result = one;
    for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
        result = times(result, result);
        if exponent >> bit & 1 == 1 {
            result = times(result, base);
        }
    }
    result
}
