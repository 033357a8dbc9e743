//! The paper's algorithms over a field, on the shell's matrices.

use std::sync::Arc;

use super::report::Run;
use super::solving::{in_powers_of, not_invertible};
use super::storage::Storage;
use super::{AnyMatrix, Object, Report, Scalar, rings};
use crate::control::note_route;
use crate::engine::kaltofen::Schedule;
use crate::engine::kaltofen::field::{self, Failure, FieldRun};
use crate::matrix::Matrix;
use crate::ring::sparse::Variable;
use crate::ring::{Base, Tower};
use crate::syntax::{Result, fail};

/// Evaluates `$body` with `$field` bound to the field of fractions of a ring.
macro_rules! with_field {
    ($task:expr, $tower:expr, |$field:ident| $body:expr) => {{
        let tower: &Tower = &$tower;
        let general = rings::field($task, tower)?;
        match tower.base() {
            Base::Words($field) if tower.is_numbers() => $body,
            _ => {
                let $field = &general;
                $body
            }
        }
    }};
}

#[derive(Clone, Copy)]
pub enum Goal {
    Det,
    Adjugate,
    Inverse,
    Inspection,
}

/// A square matrix, and two vectors of its order.
pub struct Projected<'a> {
    pub a: &'a AnyMatrix,
    pub u: &'a AnyMatrix,
    pub v: &'a AnyMatrix,
}

const WITH_PROJECTIONS: &str = "the algorithm with `u` and `v`";

impl Projected<'_> {
    /// With r baby steps, or the paper's number.
    pub fn run(&self, goal: Goal, r: Option<usize>) -> Result<Object> {
        let [a, u, v] = [self.a, self.u, self.v].map(AnyMatrix::smallest_tower);
        with_field!(WITH_PROJECTIONS, a.join(&u)?.join(&v)?, |field| self.over(field, goal, r))
    }

    fn over<R: Storage>(&self, field: &R, goal: Goal, r: Option<usize>) -> Result<Object> {
        note_route("the paper's algorithm over a field");
        let schedule = Schedule::new(self.a.rows(), 1, r)?;
        let run = match FieldRun::new(
            field,
            &*field.entries(self.a)?,
            field.entries(self.u)?.entries(),
            field.entries(self.v)?.entries(),
            schedule,
        ) {
            Ok(run) => run,
            Err(Failure::NoField) => return Err(rings::zero_divisor(WITH_PROJECTIONS, &field.to_tower())),
            Err(Failure::SingularHankel) => {
                fail!("the Hankel matrix H of u A^k v is singular"; "try other `u` and `v`, or leave them out: the division-free algorithm works for every matrix")
            }
        };
        Ok(match goal {
            Goal::Det => field.scalar(&run.det(field)).into(),
            Goal::Adjugate => field.wrap(run.adjugate(field)).into(),
            Goal::Inverse => field
                .wrap(run.inverse(field).ok_or_else(|| not_invertible(&field.scalar(&run.det(field))))?)
                .into(),
            Goal::Inspection => {
                Report::Run(Arc::new(Run::over_field(field, run.inspect(field), schedule))).into()
            }
        })
    }
}

/// The monic minimum polynomial of the entries of a vector.
pub fn minimum_polynomial(sequence: &AnyMatrix) -> Result<Scalar> {
    let tower = sequence.smallest_tower();
    let coefficients = with_field!("`minpoly`", tower, |field| {
        let f = field::minimum_polynomial(field, field.entries(sequence)?.entries())
            .map_err(|_| rings::zero_divisor("`minpoly`", &tower))?;
        field.wrap(Matrix::row_vector(f))
    });
    Ok(in_powers_of(Variable::fresh("x", &tower.variables()), &coefficients))
}
