//! The ground floor of the tower: Z, Q or Z/m, chosen at run time.

use num_bigint::BigInt;
use num_rational::BigRational;

use super::{BigModulo, Integers, Modulo, Number, Rationals, Ring, Units};
use crate::matrix::Matrix;
use crate::number;
use crate::word::primes;

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Base {
    #[default]
    Integers,
    Rationals,
    Words(Modulo),
    /// Only for a modulus that is no word.
    Residues(BigModulo),
}

/// A ring of numbers with a type of its own.
pub trait Numbers: Units {
    fn base(&self) -> Base;
    /// The number that an element is. A caller of the library may have passed 27 for 1 modulo 26.
    fn number(&self, a: &Self::Element) -> Number;
    /// The element that a number of this ring is.
    fn element(&self, a: &Number) -> Self::Element;
}

/// Evaluates `$body` with `$ring` bound to the [`Numbers`] of a base.
macro_rules! with_numbers {
    ($base:expr, |$ring:ident| $body:expr) => {
        match $base {
            $crate::ring::Base::Integers => {
                let $ring = &$crate::ring::Integers;
                $body
            }
            $crate::ring::Base::Rationals => {
                let $ring = &$crate::ring::Rationals;
                $body
            }
            $crate::ring::Base::Words($ring) => $body,
            $crate::ring::Base::Residues($ring) => $body,
        }
    };
}
pub(crate) use with_numbers;

impl Base {
    /// Z/m, unless m is below 2.
    pub fn modulo(m: &BigInt) -> Option<Self> {
        BigModulo::new(m.clone()).map(|ring| ring.base())
    }

    pub fn modulus(&self) -> Option<BigInt> {
        match self {
            Self::Integers | Self::Rationals => None,
            Self::Words(ring) => Some(ring.modulus().into()),
            Self::Residues(ring) => Some(ring.modulus().clone()),
        }
    }

    pub fn has_modulus(&self) -> bool {
        matches!(self, Self::Words(_) | Self::Residues(_))
    }

    /// Whether a quick test proves the modulus composite. No answer may rest on its passing.
    pub fn is_seen_composite(&self) -> bool {
        self.modulus().is_some_and(|m| number::primality::is_seen_composite(&m))
    }

    /// Whether it is known, without a long proof, to have no zero divisors.
    pub fn is_seen_domain(&self) -> bool {
        match self {
            Self::Integers | Self::Rationals => true,
            Self::Words(ring) => primes::is_prime(ring.modulus()),
            Self::Residues(_) => false,
        }
    }

    /// Q for Z, and any other ring for itself.
    pub fn dividing(&self) -> Self {
        if *self == Self::Integers { Self::Rationals } else { self.clone() }
    }

    #[inline(never)]
    pub fn integer(&self, a: BigInt) -> Number {
        match self {
            Self::Integers | Self::Rationals => a.into(),
            Self::Words(ring) => ring.reduce(&a).into(),
            Self::Residues(ring) => ring.reduce(&a).into(),
        }
    }

    /// The residue of any number, unless its denominator is no unit. Without a modulus, the number itself.
    pub fn image(&self, a: &Number) -> Option<Number> {
        if !self.has_modulus() {
            return Some(a.clone());
        }
        let top = self.integer(a.numerator().into_owned());
        if a.is_integer() {
            Some(top)
        } else {
            self.quotient(&top, &self.integer(a.denominator().into_owned()))
        }
    }

    pub fn is_nilpotent(&self, a: &Number) -> bool {
        match self.modulus() {
            Some(m) => number::pow_mod(&a.numerator(), &m.bits().into(), &m).bits() == 0,
            None => a.is_zero(),
        }
    }

    /// One operation, on the narrowest type that holds its operands.
    #[inline]
    fn operate(
        &self,
        (a, b): (&Number, &Number),
        words: impl FnOnce(&Modulo, &u64, &u64) -> u64,
        small: impl Fn(i128, i128) -> Option<i128>,
        integers: fn(&Integers, &BigInt, &BigInt) -> BigInt,
        fractions: fn(&Rationals, &BigRational, &BigRational) -> BigRational,
    ) -> Number {
        match (self, a, b) {
            (Self::Words(ring), ..) => words(ring, &a.word(), &b.word()).into(),
            (Self::Integers | Self::Rationals, Number::Small(a), Number::Small(b))
                if let Some(c) = small(*a, *b) =>
            {
                Number::Small(c)
            }
            _ => self.operate_on_heap(a, b, integers, fractions),
        }
    }

    #[inline(never)]
    fn operate_on_heap(
        &self,
        a: &Number,
        b: &Number,
        integers: fn(&Integers, &BigInt, &BigInt) -> BigInt,
        fractions: fn(&Rationals, &BigRational, &BigRational) -> BigRational,
    ) -> Number {
        if a.is_integer() && b.is_integer() {
            return self.integer(integers(&Integers, &a.numerator(), &b.numerator()));
        }
        fractions(&Rationals, &a.to_rational(), &b.to_rational()).into()
    }

    /// Z in place of Q, if these numbers allow it, and Q in place of Z if they do not.
    pub fn narrowed<'a>(&self, numbers: impl IntoIterator<Item = &'a Number>) -> Self {
        self.with_fractions(!self.has_modulus() && !numbers.into_iter().all(Number::is_integer))
    }

    /// Q or Z, unless there is a modulus.
    pub fn with_fractions(&self, has_fractions: bool) -> Self {
        match self {
            Self::Words(_) | Self::Residues(_) => self.clone(),
            _ if has_fractions => Self::Rationals,
            _ => Self::Integers,
        }
    }
}

impl Ring for Base {
    type Element = Number;

    fn zero(&self) -> Number {
        Number::ZERO
    }

    fn one(&self) -> Number {
        Number::ONE
    }

    #[inline]
    fn add(&self, a: &Number, b: &Number) -> Number {
        self.operate((a, b), Ring::add, i128::checked_add, Ring::add, Ring::add)
    }

    #[inline]
    fn sub(&self, a: &Number, b: &Number) -> Number {
        self.operate((a, b), Ring::sub, i128::checked_sub, Ring::sub, Ring::sub)
    }

    #[inline]
    fn mul(&self, a: &Number, b: &Number) -> Number {
        self.operate((a, b), Ring::mul, i128::checked_mul, Ring::mul, Ring::mul)
    }

    fn matrix_product(&self, a: &Matrix<Number>, b: &Matrix<Number>) -> Matrix<Number> {
        with_numbers!(&self.narrowed(a.entries().iter().chain(b.entries())), |ring| {
            let [a, b] = [a, b].map(|factor| factor.map(|entry| ring.element(entry)));
            ring.matrix_product(&a, &b).map(|entry| ring.number(entry))
        })
    }

    fn convolution(&self, a: &[Number], b: &[Number]) -> Vec<Number> {
        with_numbers!(&self.narrowed(a.iter().chain(b)), |ring| {
            let [a, b] = [a, b].map(|list| list.iter().map(|entry| ring.element(entry)).collect::<Vec<_>>());
            ring.convolution(&a, &b).iter().map(|entry| ring.number(entry)).collect()
        })
    }
}

impl Units for Base {
    #[inline]
    fn is_zero(&self, a: &Number) -> bool {
        a.is_zero()
    }

    fn inverse(&self, a: &Number) -> Option<Number> {
        with_numbers!(self, |ring| ring.inverse(&ring.element(a)).map(|inverse| ring.number(&inverse)))
    }

    fn quotient(&self, a: &Number, b: &Number) -> Option<Number> {
        match (self, a, b) {
            (_, _, Number::Small(1)) => Some(a.clone()),
            (Self::Integers | Self::Rationals, Number::Small(a), Number::Small(b))
                if a.checked_rem(*b) == Some(0) =>
            {
                Some(Number::Small(a / b))
            }
            _ => with_numbers!(self, |ring| ring
                .quotient(&ring.element(a), &ring.element(b))
                .map(|c| ring.number(&c))),
        }
    }
}

impl Numbers for Integers {
    fn base(&self) -> Base {
        Base::Integers
    }

    fn number(&self, a: &BigInt) -> Number {
        a.clone().into()
    }

    fn element(&self, a: &Number) -> BigInt {
        a.numerator().into_owned()
    }
}

impl Numbers for Rationals {
    fn base(&self) -> Base {
        Base::Rationals
    }

    fn number(&self, a: &BigRational) -> Number {
        a.clone().into()
    }

    fn element(&self, a: &Number) -> BigRational {
        a.to_rational()
    }
}

impl Numbers for Modulo {
    fn base(&self) -> Base {
        Base::Words(*self)
    }

    fn number(&self, a: &u64) -> Number {
        self.0.reduce(*a).into()
    }

    fn element(&self, a: &Number) -> u64 {
        a.word()
    }
}

impl Numbers for BigModulo {
    fn base(&self) -> Base {
        self.to_word().map_or_else(|| Base::Residues(self.clone()), Base::Words)
    }

    fn number(&self, a: &BigInt) -> Number {
        self.reduce(a).into()
    }

    fn element(&self, a: &Number) -> BigInt {
        a.numerator().into_owned()
    }
}
