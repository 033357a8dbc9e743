//! Replacing variables, and taking a polynomial apart by one.

use std::collections::BTreeMap;

use super::domain::Domain;
use super::{AnyMatrix, Object, Scalar};
use crate::engine;
use crate::ring::polynomial::{Polynomials, Variable};
use crate::syntax::{Result, fail};

/// Replaces all the variables at once. A constant for a series variable evaluates the terms that are known,
/// as the paper does at z = 1; another variable renames it.
pub fn substitute(a: &Scalar, values: &BTreeMap<Variable, Scalar>) -> Result<Scalar> {
    let mut domain = a.domain();
    domain.ring.precisions.retain(|variable, _| !values.contains_key(variable));
    for (variable, value) in values {
        let mut own = value.domain();
        match (a.ring().precisions.get(variable), value.as_power()) {
            (Some(&precision), Some((renamed, exponent))) => {
                own.ring
                    .precisions
                    .entry(renamed)
                    .and_modify(|known| *known = precision.min(*known))
                    .or_insert(precision.saturating_mul(exponent));
            }
            (Some(_), None) if !value.polynomial().is_constant() => {
                fail!("in a series, `{}` can be replaced only by a constant or a power of a variable", variable.name(); "`truncate` makes a polynomial of it")
            }
            _ => {}
        }
        domain = domain.join(&own)?;
    }
    let ring = &domain.ring;
    let values = values
        .iter()
        .map(|(&variable, value)| Ok((variable, value.in_ring(ring)?.into_owned())))
        .collect::<Result<_>>()?;
    let untruncated = Polynomials::over(ring.modulus().cloned());
    Ok(Scalar::new(ring, ring.substitute(&*a.in_ring(&untruncated)?, &values)))
}

/// A polynomial at a square matrix, by Horner's rule over the powers that occur.
pub fn at_matrix(p: &Scalar, variable: Variable, a: &AnyMatrix) -> Result<AnyMatrix> {
    engine::order(a.shape())?;
    let value = p.polynomial();
    let mut exponents: Vec<_> =
        value.terms().iter().map(|term| term.0.exponent(variable)).chain([0]).collect();
    exponents.sort_unstable_by(|a, b| b.cmp(a));
    exponents.dedup();
    let identity = a.pow(&0u8.into());
    let term = |exponent| identity.scale(&coefficient(p, variable, exponent)?);
    exponents.windows(2).try_fold(term(exponents[0])?, |sum, pair| {
        sum.mul(&a.pow(&(pair[0] - pair[1]).into()))?.add(&term(pair[1])?, false)
    })
}

pub fn coefficient(a: &Scalar, variable: Variable, exponent: u64) -> Result<Scalar> {
    let Domain { mut ring, .. } = a.domain();
    if let Some(precision) = ring.precisions.remove(&variable).filter(|&precision| precision <= exponent) {
        fail!("the series is known only below degree {precision}");
    }
    Ok(Scalar::new(&ring, a.polynomial().coefficient(variable, exponent)))
}

/// The variable that is named, or else the only one in a value. A constant has any.
pub fn main_variable(value: &Object, named: Option<&Object>) -> Result<Variable> {
    if let Some(named) = named {
        return match named.scalar().ok().and_then(Scalar::as_power) {
            Some((variable, 1)) => Ok(variable),
            _ => named.unexpected("an indeterminate"),
        };
    }
    let variables =
        value.matrix().map(AnyMatrix::variables).or_else(|_| value.scalar().map(Scalar::variables))?;
    match variables[..] {
        [] => Ok(Variable::new("x")),
        [only] => Ok(only),
        [first, second, ..] => {
            fail!("there are several variables, such as {} and {}", first.name(), second.name(); "give the one that you mean as a last argument")
        }
    }
}
