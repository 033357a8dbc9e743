//! Inverses, exact quotients and gcds.

use std::collections::BTreeMap;

use num_traits::Zero;

use super::{Monomial, Polynomial, Polynomials, Term};
use crate::control::reserve_for;
use crate::matrix::Matrix;
use crate::number;
use crate::ring::{Ring, Units, matrices};

impl Polynomials {
    fn is_nilpotent(&self, (monomial, value): &Term) -> bool {
        monomial.powers().iter().any(|(variable, _)| self.precisions.contains_key(variable))
            || self.modulus().is_some_and(|ring| {
                number::pow_mod(value.numer(), &ring.modulus().bits().into(), ring.modulus()).is_zero()
            })
    }

    /// The quotient and remainder, taken while the leading term divides; `None` unless its coefficient is a unit.
    fn long_division(&self, a: &Polynomial, b: &Polynomial) -> Option<(Polynomial, Polynomial)> {
        let (leading, lower) = b.0.split_first()?;
        let (coefficients, inverse) = (&self.coefficients, self.coefficients.inverse(&leading.1)?);
        let (mut quotient, mut rest) = (Vec::new(), a.0.iter().cloned().collect::<BTreeMap<_, _>>());
        while let Some(shift) = rest.last_key_value().and_then(|(top, _)| top.divide(&leading.0)) {
            reserve_for::<Term>(quotient.len(), 2);
            let factor = coefficients.mul(&rest.pop_last()?.1, &inverse);
            for (monomial, value) in lower {
                let monomial = monomial.mul(&shift);
                let left = coefficients
                    .sub(&rest.remove(&monomial).unwrap_or_default(), &coefficients.mul(&factor, value));
                if !left.is_zero() {
                    rest.insert(monomial, left);
                }
            }
            quotient.push((shift, factor));
        }
        Some((Polynomial(quotient), Polynomial(rest.into_iter().rev().collect())))
    }

    /// a / b, if b is a unit, or divides a and has a unit for its leading coefficient.
    pub fn divide(&self, a: &Polynomial, b: &Polynomial) -> Option<Polynomial> {
        match self.inverse(b) {
            Some(inverse) => Some(self.mul(a, &inverse)),
            None if self.is_series() => None,
            None => self.long_division(a, b).filter(|(_, rest)| rest.is_zero()).map(|(quotient, _)| quotient),
        }
    }

    /// Each entry over b, as by [`Self::divide`].
    pub fn divide_all(&self, a: &Matrix<Polynomial>, b: &Polynomial) -> Option<Matrix<Polynomial>> {
        match self.inverse(b) {
            Some(inverse) => Some(matrices::scale(self, &inverse, a)),
            None => a.try_map(|entry| self.divide(entry, b).ok_or(())).ok(),
        }
    }

    /// The monic gcd of polynomials in one variable, unless a leading coefficient is no unit.
    pub fn gcd(&self, a: &Polynomial, b: &Polynomial) -> Option<Polynomial> {
        let monic = |a: Polynomial| match a.0.first() {
            Some((_, leading)) => {
                Some(self.term_times(&(Monomial::default(), self.coefficients.inverse(leading)?), &a))
            }
            None => Some(a),
        };
        let mut pair = (a.clone(), b.clone());
        while !pair.1.is_zero() {
            let rest = self.long_division(&pair.0, &pair.1)?.1;
            pair = (pair.1, monic(rest)?);
        }
        monic(pair.0)
    }
}

impl Units for Polynomials {
    fn is_zero(&self, a: &Polynomial) -> bool {
        a.is_zero()
    }

    /// A unit is a unit constant plus nilpotent terms, so Newton's iteration ends.
    fn inverse(&self, a: &Polynomial) -> Option<Polynomial> {
        if !a.0.iter().all(|term| term.0.is_one() || self.is_nilpotent(term)) {
            return None;
        }
        let mut inverse = Polynomial::constant(self.coefficients.inverse(&a.constant_term())?);
        loop {
            let error = self.sub(&self.one(), &self.mul(a, &inverse));
            if error.is_zero() {
                return Some(inverse);
            }
            inverse = self.add(&inverse, &self.mul(&inverse, &error));
        }
    }
}
