//! Derivatives, resultants, and division with a remainder.

use num_rational::BigRational;
use num_traits::Signed;

use super::matrix::reserve_shape;
use super::storage::Storage;
use super::substitution::require_polynomial_in;
use super::{Scalar, rings, solving};
use crate::engine::Algorithm;
use crate::matrix::Matrix;
use crate::number;
use crate::ring::sparse::Variable;
use crate::ring::tower::Element;
use crate::ring::{Polynomials, Rationals, Ring, Tower, Units};
use crate::syntax::{Result, fail};

fn require_free(task: &str, ring: &Tower, variable: Variable) -> Result<()> {
    if ring.relation_variable() == Some(variable) {
        fail!("{task} needs a free variable, and `{}` obeys a relation", variable.name(); "`lift` drops the relation");
    }
    Ok(())
}

pub fn derivative(a: &Scalar, variable: Variable) -> Result<Scalar> {
    require_free("`diff`", a.tower(), variable)?;
    if a.tower().has_fractions() {
        let [top, bottom] = a.parts();
        let crossed =
            derivative(&top, variable)?.mul(&bottom)?.sub(&derivative(&bottom, variable)?.mul(&top)?)?;
        return crossed.div(&bottom.mul(&bottom)?);
    }
    let ring = match a.tower().precisions().get(&variable) {
        Some(1) => fail!("no term of the derivative is known, as the series stops at O({})", variable.name()),
        Some(precision) => a.tower().clone().with_precision(variable, precision - 1),
        None => a.tower().clone(),
    };
    Ok(Scalar::new(&ring, ring.polynomials().derivative(a.element().numerator(), variable)))
}

/// The common ring of two polynomials in a variable, and the coefficients of each, lowest power first.
fn coefficient_lists(
    task: &str,
    f: &Scalar,
    g: &Scalar,
    variable: Variable,
) -> Result<(Tower, [Vec<Element>; 2])> {
    let (ring, a, b) = f.paired(g)?;
    require_free(task, &ring, variable)?;
    if ring.precisions().contains_key(&variable) {
        fail!("{task} takes polynomials in {}, and not series", variable.name(); "`truncate` makes polynomials of them");
    }
    [f, g].into_iter().try_for_each(|a| require_polynomial_in(a, variable))?;
    let lists = [a, b].map(|a| ring.coefficients_in(variable, &a).unwrap_or_default());
    Ok((ring, lists))
}

/// The determinant of Sylvester's matrix.
pub fn resultant(f: &Scalar, g: &Scalar, variable: Variable, method: Algorithm) -> Result<Scalar> {
    let (ring, [f, g]) = coefficient_lists("`resultant`", f, g, variable)?;
    if f.is_empty() || g.is_empty() {
        return Ok(Scalar::new(&ring, ring.zero()));
    }
    let (f_rows, n) = (g.len() - 1, f.len() + g.len() - 2);
    reserve_shape(n, n);
    let entry = |i: usize, j: usize| {
        let (coefficients, shift) = if i < f_rows { (&f, i) } else { (&g, i - f_rows) };
        let power = (coefficients.len() - 1 + shift).checked_sub(j);
        power.and_then(|power| coefficients.get(power)).cloned().unwrap_or_default()
    };
    solving::det(&ring.wrap(Matrix::from_fn(n, n, entry)), method)
}

/// The integer quotient that leaves a remainder from 0 to below |b|, and that remainder.
pub fn divide_numbers(a: &BigRational, b: &BigRational) -> [Scalar; 2] {
    let (top, bottom) = (number::mul(a.numer(), b.denom()), number::mul(a.denom(), b.numer()));
    let size = number::div(&(&top - number::modulo(&top, &bottom)), &bottom.abs());
    let quotient = BigRational::from(if b.is_negative() { -size } else { size });
    let rest = Rationals.sub(a, &Rationals.mul(&quotient, b));
    [quotient, rest].map(Scalar::fraction)
}

/// The quotient and remainder in one variable, over the fractions of any others.
pub fn divide_polynomials(a: &Scalar, b: &Scalar, variable: Variable) -> Result<[Scalar; 2]> {
    let (ring, [a, b]) = coefficient_lists("a division with remainder", a, b, variable)?;
    let Some(leading) = b.last() else { fail!("division by zero") };
    let mut field = ring.dividing();
    if ring.has_fractions() || field.inverse(leading).is_none() {
        field = ring.with_fractions().unwrap_or(field);
    }
    match Polynomials(field.clone()).div_rem(&a, &b) {
        Some(parts) => Ok(parts.map(|part| Scalar::new(&field, field.in_powers_of(variable, part)))),
        None => Err(rings::not_a_unit(&Scalar::new(&ring, leading.clone()), "the leading coefficient")),
    }
}
