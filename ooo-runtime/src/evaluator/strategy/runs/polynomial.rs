//! Short polynomials over the residues.

use core::ops::{Deref, DerefMut};

use super::LIMIT;
use super::field::{Residue, power};

type Coefficients = [Residue; 2 * LIMIT];

/// Coefficients, indexed by degree. Products are cut off at the last, as in a power series.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Polynomial(Coefficients);

pub(super) struct Division {
    pub(super) quotient: Polynomial,
    pub(super) remainder: Polynomial,
}

impl Polynomial {
    pub(super) const ZERO: Self = Self([Residue::ZERO; _]);
    pub(super) const ONE: Self = Self::monomial(0);
    pub(super) const X: Self = Self::monomial(1);

    const fn monomial(degree: usize) -> Self {
        let mut coefficients = [Residue::ZERO; _];
        coefficients[degree] = Residue::ONE;
        Self(coefficients)
    }

    pub(super) fn constant_term(&self) -> Residue {
        self[0]
    }

    pub(super) fn plus(mut self, constant: Residue) -> Self {
        self[0] = self[0] + constant;
        self
    }

    /// `None` for zero.
    pub(super) fn degree(&self) -> Option<usize> {
        self.iter().rposition(|&coefficient| coefficient != Residue::ZERO)
    }

    /// The coefficients up to the degree.
    pub(super) fn terms(&self) -> &[Residue] {
        &self[..self.degree().map_or(0, |degree| degree + 1)]
    }

    /// Subtracts `factor · xˢʰⁱᶠᵗ` times the polynomial that has these `terms`.
    pub(super) fn subtract(&mut self, factor: Residue, shift: usize, terms: &[Residue]) {
        for (ours, &theirs) in self.iter_mut().skip(shift).zip(terms) {
            *ours = *ours - factor * theirs;
        }
    }

    pub(super) fn times(self, other: Self) -> Self {
        let terms = other.terms();
        let mut product = Self::ZERO;
        for (shift, &factor) in self.terms().iter().enumerate() {
            product.subtract(-factor, shift, terms);
        }
        product
    }

    /// Divides by a polynomial whose leading coefficient is 1.
    #[inline]
    pub(super) fn divide(self, monic: Self) -> Division {
        let terms = monic.terms();
        let lowest = terms.len() - 1;
        let mut quotient = Self::ZERO;
        let mut remainder = self;
        for degree in (lowest..=remainder.degree().unwrap_or(0)).rev() {
            let leading = remainder[degree];
            quotient[degree - lowest] = leading;
            remainder.subtract(leading, degree - lowest, terms);
        }
        Division { quotient, remainder }
    }

    pub(super) fn pow_modulo(self, exponent: u64, monic: Self) -> Self {
        power(Self::ONE, self, exponent, |x, y| x.times(y).divide(monic).remainder)
    }

    /// The greatest common divisor with `other`. Both `self` and the result are monic.
    pub(super) fn gcd(mut self, mut other: Self) -> Self {
        while let Some(degree) = other.degree() {
            let inverse = other[degree].inverse();
            let monic = Self(other.map(|coefficient| coefficient * inverse));
            other = self.divide(monic).remainder;
            self = monic;
        }
        self
    }
}

impl Deref for Polynomial {
    type Target = Coefficients;

    fn deref(&self) -> &Coefficients {
        &self.0
    }
}

impl DerefMut for Polynomial {
    fn deref_mut(&mut self) -> &mut Coefficients {
        &mut self.0
    }
}
