//! Powers, with no intermediate much larger than the result.

use num_bigint::BigUint;
use num_rational::BigRational;
use num_traits::{ToPrimitive, Zero};

use super::{Monomial, Multivariate, Polynomial};
use crate::control::{Halt, halt, reserve};
use crate::number;
use crate::ring::{Base, Number, Ring, matrices};
use crate::word::primes;

impl Base {
    pub fn power(&self, a: &Number, exponent: &BigUint) -> Number {
        match self.modulus() {
            Some(modulus) => number::pow_mod(&a.numerator(), exponent, &modulus).into(),
            None => BigRational::new_raw(
                number::pow(&a.numerator(), exponent),
                number::pow(&a.denominator(), exponent),
            )
            .into(),
        }
    }
}

impl Multivariate {
    pub fn power(&self, a: &Polynomial, exponent: &BigUint) -> Polynomial {
        if a.is_constant() {
            return self
                .truncate(Polynomial::constant(self.coefficients.power(&a.constant_term(), exponent)));
        }
        for (&variable, &precision) in &self.precisions {
            // A power of the series variable comes out first, and leaves fewer terms to find.
            if let Some(valuation @ 1..) = a.valuation(variable) {
                let Some(shift) = (exponent * valuation).to_u64().filter(|&shift| shift < precision) else {
                    return self.zero();
                };
                let mut shorter = self.clone();
                shorter.precisions.insert(variable, precision - shift);
                let rest = shorter.truncate(a.over_monomial(&Monomial::power(variable, valuation)));
                return self.mul(&Polynomial::power_of(variable, shift), &shorter.power(&rest, exponent));
            }
        }
        reserve(self.least_power_bytes(a, exponent));
        match &self.coefficients {
            Base::Words(field)
                if *exponent >= field.modulus().into() && primes::is_prime(field.modulus()) =>
            {
                self.power_by_frobenius(a, exponent, field.modulus())
            }
            _ => matrices::power(self, a, exponent.clone()),
        }
    }

    /// Modulo a prime p, a p-th power only stretches the exponents, so a sparse power has no dense steps.
    fn power_by_frobenius(&self, a: &Polynomial, exponent: &BigUint, p: u64) -> Polynomial {
        let (mut power, mut stretched, mut rest) = (self.one(), a.clone(), exponent.clone());
        loop {
            power = self.mul(&power, &matrices::power(self, &stretched, &rest % p));
            rest /= p;
            if rest.is_zero() || stretched.is_constant() {
                return self.mul(&power, &self.power(&stretched, &rest));
            }
            let terms = stretched
                .0
                .into_iter()
                .filter_map(|(monomial, value)| Some((self.raised(&monomial, p)?, value)));
            stretched = Polynomial(terms.collect());
        }
    }

    /// A power of a monomial, unless it is truncated.
    fn raised(&self, monomial: &Monomial, exponent: u64) -> Option<Monomial> {
        let saturated =
            Monomial::new(monomial.powers().iter().map(|&(v, own)| (v, own.saturating_mul(exponent))));
        if !self.keeps(&saturated) {
            return None;
        }
        if monomial.powers().iter().any(|&(_, own)| own.checked_mul(exponent).is_none()) {
            halt(Halt::Degree);
        }
        Some(saturated)
    }
}
