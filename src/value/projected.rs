//! The paper's algorithms over a field, on the shell's matrices.

use std::sync::Arc;

use super::domain::{Domain, Elements};
use super::report::Run;
use super::solving::{needs_prime, not_invertible, require_prime};
use super::storage::Storage;
use super::{AnyMatrix, Object, Report, Scalar};
use crate::control::note_route;
use crate::engine::kaltofen::field::{self, Failure, FieldRun};
use crate::engine::schedule;
use crate::ring::polynomial::Variable;
use crate::ring::{Rationals, Units};
use crate::syntax::{Result, fail};

/// Evaluates `$body` with `$field` bound to the field of a domain: Q for the integers.
macro_rules! with_field {
    ($task:expr, $domain:expr, |$field:ident| $body:expr) => {{
        let domain: &Domain = &$domain;
        if domain.elements == Elements::Polynomials {
            fail!("{} needs a field, and polynomials and series form none", $task; "use integers, fractions, or residues modulo a prime");
        }
        require_prime($task, domain)?;
        match (domain.ring.modulus(), domain.ring.modulus().and_then(|ring| ring.to_word())) {
            (_, Some(word)) => { let $field = &word; $body }
            (Some($field), _) => $body,
            (None, _) => { let $field = &Rationals; $body }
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
        let [a, u, v] = [self.a, self.u, self.v].map(|matrix| matrix.simplified().domain());
        let domain = a.join(&u)?.join(&v)?;
        with_field!(WITH_PROJECTIONS, domain, |field| self.over(field, goal, r))
    }

    fn over<R: Storage + Units>(&self, field: &R, goal: Goal, r: Option<usize>) -> Result<Object> {
        note_route("the paper's algorithm over a field");
        let schedule = schedule(self.a.rows(), r)?;
        let run = match FieldRun::new(
            field,
            &*field.entries(self.a)?,
            field.entries(self.u)?.entries(),
            field.entries(self.v)?.entries(),
            schedule,
        ) {
            Ok(run) => run,
            Err(Failure::NoField) => return Err(needs_prime(WITH_PROJECTIONS, &field.domain())),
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

/// The monic minimum polynomial, in x, of the entries of a vector.
pub fn minimum_polynomial(sequence: &AnyMatrix) -> Result<Scalar> {
    let domain = sequence.simplified().domain();
    let coefficients: Vec<_> = with_field!("`minpoly`", domain, |field| {
        let recurrence = field::minimum_polynomial(field, field.entries(sequence)?.entries())
            .map_err(|_| needs_prime("`minpoly`", &domain))?;
        recurrence.f.iter().map(|coefficient| field.polynomial(coefficient)).collect()
    });
    Ok(Scalar::new(&domain.ring, domain.ring.in_powers_of(Variable::new("x"), coefficients)))
}
