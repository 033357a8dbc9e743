//! What the operators do to each kind of value.

use std::cmp::Ordering;
use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::Signed;

use super::notation::Notation;
use super::{AnyMatrix, Object, Report, Scalar, rings, solving};
use crate::engine::{self, Algorithm};
use crate::number::mul;
use crate::ring::tower::Kind;
use crate::syntax::tree::{Operator, Prefix};
use crate::syntax::{Result, fail};

pub fn prefix(prefix: Prefix, a: &Object) -> Result<Object> {
    let sign = Scalar::Integer(if prefix == Prefix::Minus { -1 } else { 1 }.into());
    match (prefix, &*a.expanded()) {
        (Prefix::Not, _) => Ok(Object::Boolean(!a.boolean()?)),
        (_, Object::Scalar(a)) => Ok(a.mul(&sign)?.into()),
        (_, Object::Matrix(a)) => Ok(a.scale(&sign)?.into()),
        _ => a.unexpected("a number, polynomial or matrix"),
    }
}

/// `method` inverts a matrix, where that is needed.
pub fn infix(operator: Operator, a: &Object, b: &Object, method: Algorithm) -> Result<Object> {
    let (a, b) = (&*a.expanded(), &*b.expanded());
    let truth = |truth| Ok(Object::Boolean(truth));
    match operator {
        Operator::Or => truth(a.boolean()? | b.boolean()?),
        Operator::And => truth(a.boolean()? & b.boolean()?),
        Operator::Equal => truth(equal(a, b)?),
        Operator::Unequal => truth(!equal(a, b)?),
        Operator::Less => truth(compare(a, b)?.is_lt()),
        Operator::AtMost => truth(compare(a, b)?.is_le()),
        Operator::Greater => truth(compare(a, b)?.is_gt()),
        Operator::AtLeast => truth(compare(a, b)?.is_ge()),
        Operator::Range => Ok(Object::Range(Arc::new([
            operand("an end of a range", a)?.clone(),
            operand("an end of a range", b)?.clone(),
        ]))),
        Operator::Mod => match b {
            Object::Scalar(modulus) => reduce(a, modulus),
            _ => fail!("a modulus must be an integer or a polynomial, but this is {}", b.described()),
        },
        Operator::Power
            if a.matrix().is_ok() && b.indeterminate().is_some_and(|t| matches!(t.name(), "t" | "T")) =>
        {
            fail!("an exponent must be an integer, but this is an indeterminate"; "the transpose is written `A'`")
        }
        Operator::Power => power(a, operand("an exponent", b)?, method),
        Operator::Add | Operator::Subtract | Operator::Multiply | Operator::Divide => {
            arithmetic(operator, a, b, method)
        }
    }
}

fn operand<'a>(role: &str, a: &'a Object) -> Result<&'a BigInt> {
    a.integer().or_else(|_| fail!("{role} must be an integer, but this is {}", a.described()))
}

fn arithmetic(operator: Operator, a: &Object, b: &Object, method: Algorithm) -> Result<Object> {
    use Object::{Matrix as M, Scalar as S, Text};
    use Operator::{Add, Divide, Multiply, Subtract};
    Ok(match (operator, a, b) {
        (Add, S(a), S(b)) => a.add(b)?.into(),
        (Subtract, S(a), S(b)) => a.sub(b)?.into(),
        (Multiply, S(a), S(b)) => a.mul(b)?.into(),
        (Divide, S(a), S(b)) => a.div(b)?.into(),
        (Add | Subtract, M(a), M(b)) => a.add(b, operator == Subtract)?.into(),
        (Multiply, M(a), M(b)) => a.mul(b)?.into(),
        (Multiply, M(a), S(b)) | (Multiply, S(b), M(a)) => a.scale(b)?.into(),
        (Divide, M(a), S(b)) => divide(a, b)?,
        (Divide, S(_) | M(_), M(b)) => {
            arithmetic(Multiply, a, &solving::solve(b, None, method)?.into(), method)?
        }
        (Add | Subtract, M(a), S(_)) | (Add | Subtract, S(_), M(a)) => {
            let (rows, cols) = a.shape();
            let diagonal = if rows == cols {
                format!("by `identity({rows})` for the diagonal, or ")
            } else {
                String::new()
            };
            fail!("a matrix and a scalar cannot be added or subtracted"; "multiply the scalar {diagonal}by `ones({rows}, {cols})` for every entry")
        }
        (Add, Text(a), Text(b)) => {
            crate::control::reserve(2.0 * (a.len() + b.len()) as f64);
            [&**a, b].concat().into()
        }
        _ => fail!("no arithmetic combines {} and {}", a.described(), b.described()),
    })
}

fn divide(a: &AnyMatrix, b: &Scalar) -> Result<Object> {
    let one = Scalar::Integer(1.into()).moved_to(&a.tower())?;
    match one.div(b) {
        Ok(inverse) if !inverse.tower().has_fractions() => Ok(a.scale(&inverse)?.into()),
        _ => Ok(AnyMatrix::from_scalars(a.scalars().try_map(|entry| entry.div(b))?)?.into()),
    }
}

pub fn reduce(a: &Object, modulus: &Scalar) -> Result<Object> {
    match &*a.expanded() {
        Object::Scalar(a) => Ok(a.moved_to(&rings::reduced(a.tower().clone(), modulus)?)?.into()),
        Object::Matrix(a) => Ok(a.moved_to(&rings::reduced(a.tower(), modulus)?)?.into()),
        _ => a.unexpected("a number, polynomial or matrix"),
    }
}

fn power(a: &Object, exponent: &BigInt, method: Algorithm) -> Result<Object> {
    match a {
        Object::Scalar(a) => Ok(a.pow(exponent)?.into()),
        Object::Matrix(a) => {
            engine::order(a.shape())?;
            let base = if exponent.is_negative() { &solving::solve(a, None, method)? } else { &**a };
            Ok(base.pow(exponent.magnitude()).into())
        }
        _ => a.unexpected("a number, polynomial or matrix"),
    }
}

fn equal(a: &Object, b: &Object) -> Result<bool> {
    match (a, b) {
        (Object::Scalar(a), Object::Scalar(b)) => a.equals(b),
        (Object::Matrix(a), Object::Matrix(b)) => a.equals(b),
        (Object::Text(a), Object::Text(b)) => Ok(a == b),
        (Object::Report(a), Object::Report(b)) if let (Report::Form(a), Report::Form(b)) = (&**a, &**b) => {
            a.equals(b)
        }
        (Object::Range(a), Object::Range(b)) => Ok(a == b),
        (Object::Function(_), Object::Function(_)) => {
            Ok(Notation::plain().object(a) == Notation::plain().object(b))
        }
        (Object::Boolean(truth), other) | (other, Object::Boolean(truth)) if other.boolean().is_ok() => {
            Ok(*truth == other.boolean()?)
        }
        (Object::Matrix(m), Object::Scalar(_)) | (Object::Scalar(_), Object::Matrix(m)) => {
            fail!("a matrix cannot be compared with a scalar"; "compare with `zeros({}, {})` or a multiple of `identity`, or take an entry", m.rows(), m.cols())
        }
        _ => fail!("{} cannot be compared with {}", a.described(), b.described()),
    }
}

fn compare(a: &Object, b: &Object) -> Result<Ordering> {
    if let (Object::Scalar(Scalar::Integer(a)), Object::Scalar(Scalar::Integer(b))) = (a, b) {
        return Ok(a.cmp(b));
    }
    let rational = |a: &Object| -> Result<_> {
        match a.scalar().ok().and_then(Scalar::rational) {
            Some(a) => Ok(a),
            None if a.scalar().is_ok_and(|a| a.kind() == Kind::Residue) => {
                fail!("residues have no order"; "`lift` turns a residue into an integer")
            }
            None => fail!("only integers and fractions have an order, but this is {}", a.described()),
        }
    };
    let (a, b) = (rational(a)?, rational(b)?);
    Ok(mul(a.numer(), b.denom()).cmp(&mul(b.numer(), a.denom())))
}
