//! An entry that is more than a number: a polynomial, a series or a residue.
//!
//! Its tree is walked here and not by the shell, so a file can reach arithmetic and nothing else.

use super::Reading;
use super::cells::not_a_number;
use crate::matrix::Matrix;
use crate::number::decimal;
use crate::ring::polynomial::Variable;
use crate::syntax::tree::{Expr, Form, Operator, Suffix};
use crate::syntax::{self, Result, Source, excerpt, fail};
use crate::value::domain::Domain;
use crate::value::scalar::reduced_domain;
use crate::value::{AnyMatrix, Object, Scalar, operators};

/// What other systems print for a value that is missing or lies in no ring here.
const NOT_VARIABLES: [&str; 16] = [
    "nan",
    "inf",
    "infinity",
    "oo",
    "zoo",
    "null",
    "none",
    "na",
    "true",
    "false",
    "pi",
    "missing",
    "undefined",
    "indeterminate",
    "nothing",
    "nil",
];

impl Reading<'_> {
    /// The matrix of what [`Self::entry`] has returned.
    pub fn matrix(&mut self, entries: Matrix<Scalar>) -> Result<AnyMatrix> {
        let a = AnyMatrix::from_scalars(entries)?;
        match self.modulus.take() {
            Some(modulus) => a.in_domain(&a.domain().join(&reduced_domain(Domain::default(), &modulus)?)?),
            None => Ok(a),
        }
    }

    /// `a mod m`, for the text of m.
    pub fn reduced(&self, a: AnyMatrix, m: &str) -> Result<AnyMatrix> {
        let modulus = Object::from(self.expression(m)?);
        a.in_domain(&reduced_domain(a.domain(), modulus.integer()?)?)
    }

    pub fn entry(&mut self, text: &str) -> Result<Scalar> {
        if let Some(number) = self.number(text, '.')? {
            return Ok(number);
        }
        if text.eq_ignore_ascii_case("n/a") {
            return Err(not_a_number(text));
        }
        // PARI/GP prints this for every entry. While the modulus stays the same, it is kept aside and applied to
        // the whole matrix, which is several times faster.
        let residue = text.strip_prefix("Mod(").and_then(|rest| rest.strip_suffix(')')?.split_once(','));
        if let Some((a, m)) =
            residue.and_then(|(a, m)| decimal::parse_signed(a.trim()).zip(decimal::parse(m.trim())))
            && self.modulus.get_or_insert_with(|| m.clone()) == &m
        {
            return Ok(Scalar::Integer(a));
        }
        self.expression(text)
    }

    fn expression(&self, text: &str) -> Result<Scalar> {
        let expr = syntax::parse_expression(&Source::new("", text.replace("**", "^")))
            .map_err(|_| not_a_number(text))?;
        evaluate(&expr)
            .and_then(|value| value.scalar().cloned())
            .map_err(|error| error.about(format_args!("in `{}`", excerpt(text))))
    }
}

fn evaluate(expr: &Expr) -> Result<Object> {
    use Operator::{Add, Divide, Mod, Multiply, Power, Subtract};
    let apply =
        |operator, a: &Object, b: &Expr| operators::infix(operator, a, &evaluate(b)?, Default::default());
    stacker::maybe_grow(64 << 10, 1 << 20, || match &expr.form {
        Form::Integer(integer) => Ok(integer.clone().into()),
        Form::Name(name)
            if NOT_VARIABLES.contains(&name.to_lowercase().as_str()) || matches!(&**name, "O" | "I") =>
        {
            Err(not_a_number(name))
        }
        Form::Name(name) => Ok(Scalar::variable(Variable::new(name)).into()),
        Form::Prefix(prefix, operand) => operators::prefix(*prefix, &evaluate(operand)?),
        Form::Chain(first, rest)
            if rest.iter().all(|link| matches!(link.0, Add | Subtract | Multiply | Divide | Power | Mod)) =>
        {
            rest.iter()
                .try_fold(evaluate(first)?, |value, (operator, operand)| apply(*operator, &value, operand))
        }
        Form::Suffixed(function, suffixes)
            if let (Form::Name(name), [(Suffix::Call(arguments), _)]) = (&function.form, &suffixes[..]) =>
        {
            match (&**name, &arguments[..]) {
                ("Mod", [a, m]) => apply(Mod, &evaluate(&a.value)?, &m.value),
                ("Rational", [top, bottom]) => apply(Divide, &evaluate(&top.value)?, &bottom.value),
                ("O", [power]) => Ok(evaluate(&power.value)?.scalar()?.order_term()?.into()),
                _ => fail!("`{name}` is a call, and a data file is never executed"; "`:load` runs a script"),
            }
        }
        _ => fail!("only arithmetic is allowed, as a data file is never executed"; "`:load` runs a script"),
    })
}
