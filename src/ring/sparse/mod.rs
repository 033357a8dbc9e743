//! Polynomials and truncated series in any variables over any ring, as lists of terms.

mod division;
mod gcd;
mod growth;
mod keys;
mod monomial;
mod packing;
mod polynomial;
mod power;
mod product;
mod substitution;

use std::cmp::Ordering;
use std::collections::BTreeMap;

pub use monomial::{Monomial, Variable};
pub use packing::Packing;
pub use polynomial::{Polynomial, Term};

use super::{Base, Number, Ring, Units};
use crate::control::{poll, reserve_for};

/// What the coefficients need: a test for zero and for units, and a zero that is the default.
pub trait Coefficients: Units<Element: Default + PartialEq> + Clone {}

impl<R: Units<Element: Default + PartialEq> + Clone> Coefficients for R {}

/// The polynomials in all variables, modulo a power of each variable in `precisions`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Multivariate<R = Base> {
    pub coefficients: R,
    pub precisions: BTreeMap<Variable, u64>,
}

impl<R: Coefficients> Multivariate<R> {
    pub fn over(coefficients: R) -> Self {
        Self { coefficients, precisions: BTreeMap::new() }
    }

    /// The same without precisions.
    pub fn untruncated(&self) -> Self {
        Self::over(self.coefficients.clone())
    }

    pub fn is_series(&self) -> bool {
        !self.precisions.is_empty()
    }

    fn keeps(&self, monomial: &Monomial) -> bool {
        self.precisions.iter().all(|(&variable, &precision)| monomial.exponent(variable) < precision)
    }

    #[inline(never)]
    pub fn truncate(&self, mut a: Polynomial<R::Element>) -> Polynomial<R::Element> {
        if self.is_series() {
            a.0.retain(|term| self.keeps(&term.0));
        }
        a
    }

    /// The sum of terms in any order.
    #[inline(never)]
    pub fn collect(&self, mut terms: Vec<Term<R::Element>>) -> Polynomial<R::Element> {
        terms.sort_by(|a, b| b.0.cmp(&a.0));
        terms.dedup_by(|next, kept| {
            let alike = next.0 == kept.0;
            if alike {
                kept.1 = self.coefficients.add(&kept.1, &next.1);
            }
            alike
        });
        self.truncate(Polynomial::from_sorted(terms))
    }

    /// The sum of `coefficients[k] * variable^k`.
    pub fn in_powers_of(
        &self,
        variable: Variable,
        coefficients: Vec<Polynomial<R::Element>>,
    ) -> Polynomial<R::Element> {
        let mut terms = Vec::new();
        for (k, coefficient) in coefficients.into_iter().enumerate().rev() {
            poll();
            let power = Monomial::power(variable, k as u64);
            terms.extend(coefficient.0.into_iter().map(|(monomial, value)| (monomial.mul(&power), value)));
        }
        self.collect(terms)
    }

    pub fn scale(&self, factor: &R::Element, a: &Polynomial<R::Element>) -> Polynomial<R::Element> {
        a.map(|value| self.coefficients.mul(factor, value))
    }

    /// `a` over its leading coefficient, unless that is no unit.
    pub fn monic(&self, a: &Polynomial<R::Element>) -> Option<Polynomial<R::Element>> {
        let Some((_, leading)) = a.0.first() else { return Some(self.zero()) };
        Some(self.scale(&self.coefficients.inverse(leading)?, a))
    }

    #[inline(never)]
    fn merge(
        &self,
        a: &Polynomial<R::Element>,
        b: &Polynomial<R::Element>,
        combine: fn(&R, &R::Element, &R::Element) -> R::Element,
    ) -> Polynomial<R::Element> {
        reserve_for::<Term<R::Element>>(a.0.len() + b.0.len(), 1);
        let (ring, zero) = (&self.coefficients, self.coefficients.zero());
        let (mut terms, mut a, mut b) = (Vec::with_capacity(a.0.len().max(b.0.len())), &a.0[..], &b.0[..]);
        while let [(monomial, y), b_rest @ ..] = b {
            poll();
            let (x, order) = a.first().map_or((&zero, Ordering::Less), |(own, x)| (x, own.cmp(monomial)));
            if order == Ordering::Greater {
                terms.extend(a.split_off_first().cloned());
                continue;
            }
            let value = combine(ring, if order == Ordering::Equal { x } else { &zero }, y);
            if !ring.is_zero(&value) {
                terms.push((monomial.clone(), value));
            }
            (a, b) = (&a[usize::from(order == Ordering::Equal)..], b_rest);
        }
        terms.extend_from_slice(a);
        Polynomial(terms)
    }
}

impl Multivariate {
    pub fn derivative(&self, a: &Polynomial, variable: Variable) -> Polynomial {
        let lowered =
            a.over_monomial(&Monomial::power(variable, 1)).0.into_iter().map(|(monomial, value)| {
                let factor = self.coefficients.integer((monomial.exponent(variable) + 1).into());
                (monomial, self.coefficients.mul(&factor, &value))
            });
        Polynomial::from_sorted(lowered.collect())
    }

    /// The element that a polynomial over Q stands for, or the coefficient that has no residue.
    pub fn image<'a>(&self, a: &'a Polynomial) -> Result<Polynomial, &'a Number> {
        reserve_for::<Term>(a.0.len(), 1);
        let mut terms = Vec::with_capacity(a.0.len());
        for (monomial, value) in a.0.iter().filter(|term| self.keeps(&term.0)) {
            terms.push((monomial.clone(), self.coefficients.image(value).ok_or(value)?));
        }
        Ok(Polynomial::from_sorted(terms))
    }
}

impl<R: Coefficients> Ring for Multivariate<R> {
    type Element = Polynomial<R::Element>;

    fn zero(&self) -> Self::Element {
        Polynomial::default()
    }

    #[inline(never)]
    fn one(&self) -> Self::Element {
        self.truncate(Polynomial::constant(self.coefficients.one()))
    }

    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.merge(a, b, R::add)
    }

    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.merge(a, b, R::sub)
    }

    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.product(a, b)
    }
}
