//! Numbers modulo the prime 2⁶¹ − 1, and short polynomials over them.

use core::ops::{Add, Mul, Sub};

use super::LIMIT;

pub(super) const PRIME: u64 = (1 << 61) - 1;

/// A number below [`PRIME`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Residue(pub(super) u64);

impl Residue {
    pub(super) const ZERO: Self = Self(0);
    pub(super) const ONE: Self = Self(1);

    /// Reduces a number given least significant limb first.
    pub(super) fn of(limbs: &[u64]) -> Self {
        // 2⁶⁴ is 8 modulo the prime.
        limbs.iter().rfold(Self::ZERO, |high, &limb| high * Self(8) + Self(limb % PRIME))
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

impl Mul for Residue {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let product = u128::from(self.0) * u128::from(other.0);
        Self::reduced((product as u64 & PRIME) + (product >> 61) as u64)
    }
}

fn power<T: Copy>(one: T, base: T, exponent: u64, times: impl Fn(T, T) -> T) -> T {
    (0..u64::BITS - exponent.leading_zeros()).rfold(one, |high, bit| {
        let square = times(high, high);
        if exponent >> bit & 1 == 1 { times(square, base) } else { square }
    })
}

/// Coefficients from the constant up. Products are cut off at the last, as in a power series.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Polynomial(pub(super) [Residue; 2 * LIMIT]);

impl Polynomial {
    pub(super) const ZERO: Self = Self([Residue::ZERO; 2 * LIMIT]);
    pub(super) const ONE: Self = Self::monomial(0);

    pub(super) const fn monomial(degree: usize) -> Self {
        let mut monomial = Self::ZERO;
        monomial.0[degree] = Residue::ONE;
        monomial
    }

    /// `None` for zero.
    pub(super) fn degree(&self) -> Option<usize> {
        self.0.iter().rposition(|&coefficient| coefficient != Residue::ZERO)
    }

    /// Subtracts `factor · xˢʰⁱᶠᵗ · other`.
    pub(super) fn subtract(&mut self, factor: Residue, shift: usize, other: &Self) {
        let terms = &other.0[..other.degree().map_or(0, |degree| degree + 1)];
        for (ours, &theirs) in self.0.iter_mut().skip(shift).zip(terms) {
            *ours = *ours - factor * theirs;
        }
    }

    pub(super) fn times(self, other: Self) -> Self {
        let mut product = Self::ZERO;
        for (shift, &factor) in
            self.0.iter().enumerate().filter(|&(_, &factor)| factor != Residue::ZERO)
        {
            product.subtract(Residue::ZERO - factor, shift, &other);
        }
        product
    }

    /// The quotient and remainder by a polynomial whose leading coefficient is 1.
    pub(super) fn divide(mut self, monic: Self) -> (Self, Self) {
        let (mut quotient, lowest) = (Self::ZERO, monic.degree().unwrap_or(0));
        for degree in (lowest..=self.degree().unwrap_or(0)).rev() {
            quotient.0[degree - lowest] = self.0[degree];
            self.subtract(self.0[degree], degree - lowest, &monic);
        }
        (quotient, self)
    }

    pub(super) fn pow_modulo(self, exponent: u64, monic: Self) -> Self {
        power(Self::ONE, self, exponent, |x, y| x.times(y).divide(monic).1)
    }

    /// The greatest common divisor with `other`. Both `self` and the result are monic.
    pub(super) fn gcd(mut self, mut other: Self) -> Self {
        while let Some(degree) = other.degree() {
            let inverse = other.0[degree].inverse();
            let monic = Self(other.0.map(|coefficient| coefficient * inverse));
            (self, other) = (monic, self.divide(monic).1);
        }
        self
    }
}
