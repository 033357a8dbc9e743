//! The five ways in which a matrix is stored, behind one trait.

use std::borrow::Cow;

use num_bigint::BigInt;
use num_rational::BigRational;

use super::Scalar;
use super::domain::{Domain, Elements};
use crate::engine::Routed;
use crate::matrix::Matrix;
use crate::ring::polynomial::{Polynomial, Polynomials};
use crate::ring::{BigModulo, Integers, Modulo, Rationals};
use crate::syntax::Result;

#[derive(Clone, Debug)]
pub enum AnyMatrix {
    Integers(Integers, Matrix<BigInt>),
    Fractions(Rationals, Matrix<BigRational>),
    Words(Modulo, Matrix<u64>),
    Residues(BigModulo, Matrix<BigInt>),
    Polynomials(Polynomials, Matrix<Polynomial>),
}

/// Evaluates `$body` with `$ring` bound to the [`Storage`] for a domain.
macro_rules! with_storage {
    ($domain:expr, |$ring:ident| $body:expr) => {{
        use $crate::value::domain::Elements;
        let domain: &$crate::value::domain::Domain = &$domain;
        match (domain.elements, domain.ring.modulus(), domain.ring.modulus().and_then(|ring| ring.to_word()))
        {
            (Elements::Polynomials, ..) => {
                let $ring = &domain.ring;
                $body
            }
            (_, _, Some(word)) => {
                let $ring = &word;
                $body
            }
            (_, Some(big), _) => {
                let $ring = big;
                $body
            }
            (Elements::Fractions, ..) => {
                let $ring = &$crate::ring::Rationals;
                $body
            }
            (Elements::Integers, ..) => {
                let $ring = &$crate::ring::Integers;
                $body
            }
        }
    }};
}

/// Evaluates `$body` with the ring and the entries of an [`AnyMatrix`].
macro_rules! with_entries {
    ($matrix:expr, |$ring:pat_param, $entries:ident| $body:expr) => {
        match $matrix {
            $crate::value::AnyMatrix::Integers($ring, $entries) => $body,
            $crate::value::AnyMatrix::Fractions($ring, $entries) => $body,
            $crate::value::AnyMatrix::Words($ring, $entries) => $body,
            $crate::value::AnyMatrix::Residues($ring, $entries) => $body,
            $crate::value::AnyMatrix::Polynomials($ring, $entries) => $body,
        }
    };
}
pub(crate) use {with_entries, with_storage};

pub trait Storage: Routed<Element: PartialEq + Send + Sync> + Clone + Send + Sync + 'static {
    fn domain(&self) -> Domain;

    fn polynomial(&self, a: &Self::Element) -> Polynomial;

    /// The image of a scalar whose domain moves to this one.
    fn element(&self, a: &Scalar) -> Result<Self::Element>;

    /// The value of a matrix, in the simplest storage that holds it.
    fn wrap(&self, a: Matrix<Self::Element>) -> AnyMatrix;

    /// The entries, if they are stored in this very ring.
    fn own<'a>(&self, a: &'a AnyMatrix) -> Option<&'a Matrix<Self::Element>>;

    fn scalar(&self, a: &Self::Element) -> Scalar {
        Scalar::new(&self.domain().ring, self.polynomial(a))
    }

    /// The image of a matrix whose domain moves to this one.
    fn entries<'a>(&self, a: &'a AnyMatrix) -> Result<Cow<'a, Matrix<Self::Element>>> {
        match self.own(a) {
            Some(entries) => Ok(Cow::Borrowed(entries)),
            None => with_entries!(a, |from, a| a.try_map(|entry| self.element(&from.scalar(entry))))
                .map(Cow::Owned),
        }
    }
}

/// The residue of a constant, as an integer.
fn residue(ring: BigModulo, a: &Scalar) -> Result<BigInt> {
    Ok(a.in_ring(&Polynomials::over(Some(ring)))?.constant_term().into_raw().0)
}

impl Storage for Integers {
    fn domain(&self) -> Domain {
        Domain::default()
    }

    fn polynomial(&self, a: &BigInt) -> Polynomial {
        Polynomial::constant(a.clone())
    }

    fn element(&self, a: &Scalar) -> Result<BigInt> {
        super::Object::Scalar(a.clone()).integer().cloned()
    }

    fn wrap(&self, a: Matrix<BigInt>) -> AnyMatrix {
        AnyMatrix::Integers(*self, a)
    }

    fn own<'a>(&self, a: &'a AnyMatrix) -> Option<&'a Matrix<BigInt>> {
        if let AnyMatrix::Integers(_, entries) = a { Some(entries) } else { None }
    }

    fn scalar(&self, a: &BigInt) -> Scalar {
        Scalar::Integer(a.clone())
    }
}

impl Storage for Rationals {
    fn domain(&self) -> Domain {
        Domain::new(None, Elements::Fractions)
    }

    fn polynomial(&self, a: &BigRational) -> Polynomial {
        Polynomial::constant(a.clone())
    }

    fn element(&self, a: &Scalar) -> Result<BigRational> {
        Ok(a.polynomial().constant_term())
    }

    fn wrap(&self, a: Matrix<BigRational>) -> AnyMatrix {
        match a.entries().iter().all(BigRational::is_integer) {
            true => Integers.wrap(a.map(|entry| entry.numer().clone())),
            false => AnyMatrix::Fractions(*self, a),
        }
    }

    fn own<'a>(&self, a: &'a AnyMatrix) -> Option<&'a Matrix<BigRational>> {
        if let AnyMatrix::Fractions(_, entries) = a { Some(entries) } else { None }
    }
}

impl Storage for Modulo {
    fn domain(&self) -> Domain {
        BigModulo::from(*self).domain()
    }

    fn polynomial(&self, a: &u64) -> Polynomial {
        Polynomial::constant(BigInt::from(*a))
    }

    fn element(&self, a: &Scalar) -> Result<u64> {
        Ok(if let Scalar::Integer(a) = a {
            self.reduce(a)
        } else {
            self.reduce(&residue((*self).into(), a)?)
        })
    }

    fn wrap(&self, a: Matrix<u64>) -> AnyMatrix {
        AnyMatrix::Words(*self, a)
    }

    fn own<'a>(&self, a: &'a AnyMatrix) -> Option<&'a Matrix<u64>> {
        if let AnyMatrix::Words(ring, entries) = a
            && ring == self
        {
            Some(entries)
        } else {
            None
        }
    }
}

impl Storage for BigModulo {
    fn domain(&self) -> Domain {
        Domain::new(Some(self.clone()), Elements::Integers)
    }

    fn polynomial(&self, a: &BigInt) -> Polynomial {
        Polynomial::constant(a.clone())
    }

    fn element(&self, a: &Scalar) -> Result<BigInt> {
        residue(self.clone(), a)
    }

    fn wrap(&self, a: Matrix<BigInt>) -> AnyMatrix {
        match self.to_word() {
            Some(word) => word.wrap(a.map(|entry| word.reduce(entry))),
            None => AnyMatrix::Residues(self.clone(), a),
        }
    }

    fn own<'a>(&self, a: &'a AnyMatrix) -> Option<&'a Matrix<BigInt>> {
        if let AnyMatrix::Residues(ring, entries) = a
            && ring == self
        {
            Some(entries)
        } else {
            None
        }
    }
}

impl Storage for Polynomials {
    fn domain(&self) -> Domain {
        Domain { ring: self.clone(), elements: Elements::Polynomials }
    }

    fn polynomial(&self, a: &Polynomial) -> Polynomial {
        a.clone()
    }

    fn element(&self, a: &Scalar) -> Result<Polynomial> {
        a.in_ring(self).map(Cow::into_owned)
    }

    fn wrap(&self, a: Matrix<Polynomial>) -> AnyMatrix {
        // With no entry to carry an O(z^n), a matrix has no precision.
        if self.is_series() && !a.entries().is_empty() || !a.entries().iter().all(Polynomial::is_constant) {
            return AnyMatrix::Polynomials(self.clone(), a);
        }
        match self.modulus() {
            Some(ring) => ring.wrap(a.map(|entry| entry.constant_term().into_raw().0)),
            None => Rationals.wrap(a.map(Polynomial::constant_term)),
        }
    }

    fn own<'a>(&self, a: &'a AnyMatrix) -> Option<&'a Matrix<Polynomial>> {
        if let AnyMatrix::Polynomials(ring, entries) = a
            && ring == self
        {
            Some(entries)
        } else {
            None
        }
    }
}
