//! Kronecker's substitutions: several variables into one, and a polynomial into an integer.

use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use num_traits::{One, Signed};

use super::{Monomial, Polynomial, Variable};
use crate::control::{poll, reserve, reserve_for};
use crate::number;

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
        let mut stride = self.len;
        Monomial::new(self.radices.iter().map(|&(variable, radix)| {
            stride /= radix;
            let exponent = if stride == 1 { index } else { index / stride };
            index -= exponent * stride;
            (variable, exponent as u64)
        }))
    }

    /// The polynomial whose coefficient at each index below `len` is given.
    pub fn unpack(&self, len: usize, mut coefficient: impl FnMut(usize) -> BigRational) -> Polynomial {
        reserve_for::<super::Term>(len, 1);
        let mut terms = Vec::with_capacity(len);
        for index in (0..len).rev() {
            let value = coefficient(index);
            if !num_traits::Zero::is_zero(&value) {
                terms.push((self.monomial(index), value));
            }
        }
        terms.shrink_to_fit();
        Polynomial(terms)
    }
}

/// The `len` coefficients of the product of two polynomials, given as (exponent, coefficient) pairs, by one
/// product of integers. Each takes `slot` 32-bit digits there, which must leave a bit for its sign.
pub fn product(a: &[(usize, BigInt)], b: &[(usize, BigInt)], len: usize, slot: usize) -> Vec<BigInt> {
    reserve(len as f64 * (16.0 * slot as f64 + 32.0));
    let pack = |terms: &[(usize, BigInt)]| {
        let mut parts = [vec![0u32; len * slot], vec![0u32; len * slot]];
        for (index, value) in terms {
            let digits = &mut parts[usize::from(value.is_negative())][index * slot..];
            digits.iter_mut().zip(value.iter_u32_digits()).for_each(|(place, digit)| *place = digit);
        }
        let [positive, negative] = parts.map(|digits| BigInt::from(BigUint::new(digits)));
        positive - negative
    };
    let (sign, mut digits) = number::mul(&pack(a), &pack(b)).to_u32_digits();
    digits.resize(len * slot, 0);
    let (radix, mut borrowed) = (BigInt::one() << (32 * slot), false);
    let coefficient = |digits: &[u32]| {
        poll();
        let value = BigInt::from(BigUint::from_slice(digits)) + u8::from(borrowed);
        borrowed = value.bits() >= 32 * slot as u64;
        let value = if borrowed { value - &radix } else { value };
        if sign == num_bigint::Sign::Minus { -value } else { value }
    };
    digits.chunks(slot).map(coefficient).collect()
}
