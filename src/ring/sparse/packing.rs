//! Kronecker's substitution of several variables into one.

use super::{Monomial, Polynomial, Term, Variable};
use crate::control::reserve_for;

/// Numbers the monomials within given degrees from 0 up, in their order, so that numbers add as monomials
/// multiply.
pub struct Packing {
    /// Each variable in order, with its number of exponents.
    radices: Vec<(Variable, usize)>,
    len: usize,
}

impl Packing {
    /// `None` if there are more than `limit` monomials.
    pub fn new(degrees: impl IntoIterator<Item = (Variable, u64)>, limit: usize) -> Option<Self> {
        let (mut radices, mut len) = (Vec::new(), 1usize);
        for (variable, degree) in degrees {
            let radix = usize::try_from(degree).ok()?.checked_add(1)?;
            len = len.checked_mul(radix).filter(|&len| len <= limit)?;
            radices.push((variable, radix));
        }
        Some(Self { radices, len })
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn index(&self, monomial: &Monomial) -> usize {
        self.radices
            .iter()
            .fold(0, |index, &(variable, radix)| index * radix + monomial.exponent(variable) as usize)
    }

    fn monomial(&self, mut index: usize) -> Monomial {
        if let [(variable, _)] = self.radices[..] {
            return Monomial::power(variable, index as u64);
        }
        let mut stride = self.len;
        Monomial::new(self.radices.iter().map(|&(variable, radix)| {
            stride /= radix;
            let exponent = if stride == 1 { index } else { index / stride };
            index -= exponent * stride;
            (variable, exponent as u64)
        }))
    }

    /// The dense form of a polynomial within the degrees.
    pub fn pack<C: Clone + Default + PartialEq>(&self, a: &Polynomial<C>) -> Vec<C> {
        let len = a.0.first().map_or(0, |term| self.index(&term.0) + 1);
        reserve_for::<C>(len, 1);
        let mut coefficients = vec![C::default(); len];
        for (monomial, value) in &a.0 {
            coefficients[self.index(monomial)] = value.clone();
        }
        coefficients
    }

    /// The polynomial whose coefficient at each index below `len` is given.
    pub fn unpack<C: Default + PartialEq>(
        &self,
        len: usize,
        mut coefficient: impl FnMut(usize) -> C,
    ) -> Polynomial<C> {
        reserve_for::<Term<C>>(len, 1);
        let (mut terms, zero) = (Vec::with_capacity(len), C::default());
        for index in (0..len).rev() {
            let value = coefficient(index);
            if value != zero {
                terms.push((self.monomial(index), value));
            }
        }
        terms.shrink_to_fit();
        Polynomial(terms)
    }
}
