//! Truncated power series over any ring, by the plainest formulas. The engine does not use them: they are
//! the independent arithmetic that checks it.

use super::matrices::sum;
use super::{Ring, Units};
use crate::control::poll;

/// Series modulo z^`precision`, as lists of exactly that many coefficients.
pub struct Series<'a, R> {
    pub ring: &'a R,
    pub precision: usize,
}

impl<R: Ring> Series<'_, R> {
    /// The series with these first coefficients.
    pub fn element(&self, coefficients: &[R::Element]) -> Vec<R::Element> {
        (0..self.precision)
            .map(|k| coefficients.get(k).cloned().unwrap_or_else(|| self.ring.zero()))
            .collect()
    }

    pub fn at_one(&self, a: &[R::Element]) -> R::Element {
        sum(self.ring, a.iter().cloned())
    }

    /// The sum of `a[i] * b[k - i]`, for i from `first` to k.
    fn convolution(&self, a: &[R::Element], b: &[R::Element], k: usize, first: usize) -> R::Element {
        sum(self.ring, (first..=k).map(|i| self.ring.mul(&a[i], &b[k - i])))
    }

    /// 1 / a, given the inverse of its constant term.
    pub fn inverse_from(&self, a: &[R::Element], constant: R::Element) -> Vec<R::Element> {
        let factor = self.ring.neg(&constant);
        let mut inverse = vec![constant];
        for k in 1..self.precision {
            inverse.push(self.ring.mul(&factor, &self.convolution(a, &inverse, k, 1)));
        }
        inverse
    }
}

impl<R: Ring> Ring for Series<'_, R> {
    type Element = Vec<R::Element>;

    fn zero(&self) -> Self::Element {
        self.element(&[])
    }

    fn one(&self) -> Self::Element {
        self.element(&[self.ring.one()])
    }

    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        a.iter().zip(b).map(|(a, b)| self.ring.add(a, b)).collect()
    }

    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        a.iter().zip(b).map(|(a, b)| self.ring.sub(a, b)).collect()
    }

    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        poll();
        (0..self.precision).map(|k| self.convolution(a, b, k, 0)).collect()
    }
}

/// Recognises only the units whose constant term is its own inverse, as 1 and -1 are.
impl<R: Ring<Element: PartialEq>> Units for Series<'_, R> {
    fn is_zero(&self, a: &Self::Element) -> bool {
        *a == self.zero()
    }

    fn inverse(&self, a: &Self::Element) -> Option<Self::Element> {
        (self.ring.mul(&a[0], &a[0]) == self.ring.one()).then(|| self.inverse_from(a, a[0].clone()))
    }
}
