//! The tower as a ring.

use std::collections::BTreeMap;

use num_bigint::BigUint;

use super::{Element, Tower};
use crate::matrix::Matrix;
use crate::ring::sparse::{Polynomial, Variable};
use crate::ring::{Ring, matrices};

impl Tower {
    /// The element for a polynomial that is within the precisions.
    pub fn reduced(&self, a: Polynomial) -> Element {
        match self.relation() {
            Some(relation) => relation.reduce(a).into(),
            None => a.into(),
        }
    }

    pub fn power(&self, a: &Element, exponent: &BigUint) -> Element {
        if self.relation.is_some() && !a.is_constant() {
            return matrices::power(self, a, exponent.clone());
        }
        let top = self.polynomials.power(&a.numerator, exponent);
        match a.denominator().map(|bottom| self.polynomials.power(bottom, exponent)) {
            None => top.into(),
            Some(bottom) if self.is_series() => self.fraction(&top, &bottom),
            Some(bottom) => self.coprime(top, bottom),
        }
    }

    /// A polynomial with some variables replaced, all at once, by elements.
    pub fn substitute(&self, a: &Polynomial, values: &BTreeMap<Variable, Element>) -> Element {
        // A power of a number is refused at once if it is too large, and a short Horner's rule would not do that.
        let is_modest = |variable: Variable| a.degree(variable) <= Some(u64::from(u16::MAX));
        let (mut constants, mut others) = (Vec::new(), Vec::new());
        for (&variable, value) in values {
            if value.is_constant() && is_modest(variable) {
                constants.push((variable, value.numerator.constant_term()));
            } else {
                others.push((variable, value));
            }
        }
        if constants.is_empty() {
            return self.compose(a, &others);
        }
        self.compose(&self.polynomials.untruncated().at(a, &constants), &others)
    }

    fn compose(&self, a: &Polynomial, values: &[(Variable, &Element)]) -> Element {
        let Some((&(variable, value), later)) = values.split_first() else {
            return self.reduced(self.polynomials.truncate(a.clone()));
        };
        let raise = |sum: Element, gap: u64| {
            if gap == 0 { sum } else { self.mul(&sum, &self.power(value, &gap.into())) }
        };
        let (mut sum, mut reached) = (self.zero(), a.degree(variable).unwrap_or(0));
        for (exponent, coefficient) in a.sparse_in(variable).into_iter().rev() {
            (sum, reached) =
                (self.add(&raise(sum, reached - exponent), &self.compose(&coefficient, later)), exponent);
        }
        raise(sum, reached)
    }

    fn product_of_polynomials(&self, a: &Matrix<Polynomial>, b: &Matrix<Polynomial>) -> Matrix<Polynomial> {
        if !a.entries().iter().chain(b.entries()).all(Polynomial::is_constant) {
            return self.polynomials.matrix_product(a, b);
        }
        let [a, b] = [a, b].map(|factor| factor.map(Polynomial::constant_term));
        self.base().matrix_product(&a, &b).map(|entry| Polynomial::constant(entry.clone()))
    }
}

impl Ring for Tower {
    type Element = Element;

    fn zero(&self) -> Element {
        Element::default()
    }

    #[inline(never)]
    fn one(&self) -> Element {
        self.polynomials.one().into()
    }

    #[inline(never)]
    fn add(&self, a: &Element, b: &Element) -> Element {
        match a.as_polynomial().zip(b.as_polynomial()) {
            Some((a, b)) => self.polynomials.add(a, b).into(),
            None => self.sum_of_fractions(a, b),
        }
    }

    #[inline(never)]
    fn sub(&self, a: &Element, b: &Element) -> Element {
        match a.as_polynomial().zip(b.as_polynomial()) {
            Some((a, b)) => self.polynomials.sub(a, b).into(),
            None => self.sum_of_fractions(a, &self.neg(b)),
        }
    }

    #[inline(never)]
    fn neg(&self, a: &Element) -> Element {
        Element { numerator: self.polynomials.neg(&a.numerator), denominator: a.denominator.clone() }
    }

    #[inline(never)]
    fn mul(&self, a: &Element, b: &Element) -> Element {
        match a.as_polynomial().zip(b.as_polynomial()) {
            Some((a, b)) => self.reduced(self.polynomials.mul(a, b)),
            None => self.product_of_fractions(a, b),
        }
    }

    /// Each entry is reduced, or brought to lowest terms, only once.
    fn matrix_product(&self, a: &Matrix<Element>, b: &Matrix<Element>) -> Matrix<Element> {
        if a.entries().iter().chain(b.entries()).all(|entry| entry.denominator.is_none()) {
            let [a, b] = [a, b].map(|factor| factor.map(|entry| entry.numerator.clone()));
            let product = self.product_of_polynomials(&a, &b).into_entries();
            return Matrix::new(
                a.rows(),
                b.cols(),
                product.into_iter().map(|entry| self.reduced(entry)).collect(),
            );
        }
        let ((left, rows), (right, cols)) = (self.clear_rows(a), self.clear_rows(&b.transpose()));
        let product = self.product_of_polynomials(&left, &right.transpose());
        Matrix::from_fn(a.rows(), b.cols(), |i, j| match &product[(i, j)] {
            top if top.is_zero() => self.zero(),
            top => self.fraction(top, &self.polynomials.mul(&rows[i], &cols[j])),
        })
    }
}
