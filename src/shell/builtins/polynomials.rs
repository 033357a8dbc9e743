//! Polynomials in a chosen variable, which may be left out if there is only one.

use super::{Builtin, Call};
use crate::ring::sparse::Variable;
use crate::syntax::{Result, fail};
use crate::value::polynomials::{derivative, divide_numbers, divide_polynomials, resultant};
use crate::value::substitution::{main_variable, only_variable};
use crate::value::{Object, Scalar};

pub const ALL: &[Builtin] = &[
    Builtin {
        name: "diff",
        parameters: &["e", "variable?"],
        help: "The derivative of a polynomial, a series, a fraction, or each entry of a matrix.",
        examples: &[("diff(x^3*z + z, x)", "3*x^2*z"), ("diff(1/x)", "-1/x^2")],
        run: |call| {
            let e = call.get("e", Ok)?;
            let variable = main_variable(e, call.optional("variable", Ok)?)?;
            e.map_scalars(|a| derivative(a, variable))
        },
        ..Builtin::PLAIN
    },
    Builtin {
        name: "resultant",
        parameters: &["f", "g", "variable?"],
        help: "The determinant of Sylvester's matrix, which is zero if f and g have a common factor.",
        examples: &[("resultant(x^2 - 2, (z - x)^2 - 3, x)", "z^4 - 10*z^2 + 1")],
        run: |call| {
            let (f, g) = (call.get("f", Object::scalar)?, call.get("g", Object::scalar)?);
            Ok(resultant(f, g, shared_variable(call, f, g)?, call.interpreter.session.method.into())?.into())
        },
        ..Builtin::PLAIN
    },
    Builtin {
        name: "quo",
        parameters: &["a", "b", "variable?"],
        help: "The quotient that goes with `rem`.",
        examples: &[("quo(-7, 2)", "-4"), ("quo(x^3 + 1, x^2 + 2)", "x")],
        run: |call| divide(call, 0),
        ..Builtin::PLAIN
    },
    Builtin {
        name: "rem",
        parameters: &["a", "b", "variable?"],
        help: "The remainder of a by b: of numbers, from 0 to below |b|; of polynomials, of a lower degree than b. For a \
               matrix, that of each entry.",
        examples: &[("rem(-7, 2)", "1"), ("rem(x^3 + 1, x^2 + 2)", "-2*x + 1")],
        run: |call| divide(call, 1),
        ..Builtin::PLAIN
    },
];

fn shared_variable(call: &Call<'_, '_>, a: &Scalar, b: &Scalar) -> Result<Variable> {
    let ring = a.tower().clone().join(b.tower())?;
    match call.optional("variable", Ok)? {
        Some(named) => main_variable(named, Some(named)),
        None if ring.free_variables().is_empty() && !ring.is_series() => {
            Ok(Variable::fresh("x", &ring.variables()))
        }
        None => only_variable(&ring),
    }
}

fn divide(call: &Call<'_, '_>, part: usize) -> Result<Object> {
    let (dividends, b) = (call.get("a", Ok)?, call.get("b", Object::scalar)?);
    if b.is_zero() {
        fail!("division by zero");
    }
    let are_numbers = dividends.tower()?.is_numbers() && !call.has("variable");
    dividends.map_scalars(|a| {
        let parts = match (a.rational(), b.rational()) {
            (Some(a), Some(b)) if are_numbers => divide_numbers(&a, &b),
            _ => divide_polynomials(
                a,
                b,
                shared_variable(call, if b.tower().free_variables().len() == 1 { b } else { a }, b)?,
            )?,
        };
        Ok(parts[part].clone())
    })
}
