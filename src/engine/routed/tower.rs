//! The jobs for the floors of the tower above the numbers.

use super::{Over, Routed, Solution, adjugate_times};
use crate::engine::fields::certificate::Certified;
use crate::engine::fields::echelon::{self, Echelon};
use crate::engine::fields::minimum_polynomial;
use crate::engine::fractions::{self, in_lowest_terms};
use crate::engine::{Algorithm, Job, NotInvertible, ZeroDivisor, polynomials, quotients};
use crate::matrix::Matrix;
use crate::ring::tower::Element;
use crate::ring::{Ring, Tower, Units, matrices};

impl Routed for Tower {
    type Dividing = Self;

    fn dividing(&self) -> Self {
        Tower::dividing(self)
    }

    fn run(&self, job: Job, method: Algorithm, a: &Over<Self>) -> Vec<Element> {
        if a.entries().iter().any(|entry| entry.denominator().is_some()) {
            return fractions::run(self, job, method, a);
        }
        let a = a.map(|entry| entry.numerator().clone());
        let answer = match self.relation() {
            Some(relation) => quotients::run(self, relation, job, method, &a),
            None => polynomials::run(self.polynomials(), job, method, &a),
        };
        answer.into_iter().map(Element::from).collect()
    }

    /// Where there are no fractions, the determinant must be a unit or divide exactly.
    fn solve(&self, method: Algorithm, a: &Over<Self>, b: Option<&Over<Self>>) -> Solution<Self> {
        // Clearing the rows first spares bringing the adjugate to lowest terms.
        let (n, (cleared, multiples)) =
            (a.rows(), self.clear_rows(&b.map_or_else(|| a.clone(), |b| a.beside(b))));
        let cleared = cleared.map(|entry| Element::from(entry.clone()));
        let right = b.map(|_| cleared.block(0..n, n..cleared.cols()));
        let (mut numerators, det) = adjugate_times(self, method, &cleared.block(0..n, 0..n), right.as_ref());
        if b.is_none() && multiples.iter().any(|multiple| !multiple.is_constant()) {
            numerators =
                Matrix::from_fn(n, n, |i, j| self.mul(&numerators[(i, j)], &multiples[j].clone().into()));
        }

        let ring = self.dividing();
        if let Some(inverse) = ring.inverse(&det) {
            return Ok(matrices::scale(&ring, &inverse, &numerators));
        }
        if let Ok(exact) = numerators.try_map(|entry| ring.quotient(entry, &det).ok_or(()))
            && !det.is_zero()
        {
            return Ok(exact);
        }
        let Some((field, inverse)) =
            self.with_fractions().ok().and_then(|field| Some((field.clone(), field.inverse(&det)?)))
        else {
            return Err(NotInvertible(det));
        };
        let (entries, cols) = (numerators.entries(), numerators.cols());
        Ok(Matrix::new(
            n,
            cols,
            in_lowest_terms(entries.len(), det.terms(), &|at| field.mul(&entries[at], &inverse)),
        ))
    }

    fn rank(&self, a: &Over<Self>) -> Result<usize, ZeroDivisor> {
        let cleared = self.clear_rows(a).0;
        match self.relation() {
            Some(relation) => quotients::rank(self, relation, &cleared),
            None => polynomials::rank(self.polynomials(), &cleared),
        }
    }

    fn echelon(&self, a: &Over<Self>) -> Result<Echelon<Element>, ZeroDivisor> {
        let cleared = self.clear_rows(a).0;
        if let Some(form) = self.relation().and_then(|relation| quotients::echelon(relation, &cleared)) {
            return Ok(form?.map(|entry| entry.clone().into()));
        }
        if self.relation().is_none()
            && let Some(Certified { pivots, numerators, denominator, .. }) =
                polynomials::echelon(self.polynomials(), &cleared)
        {
            let (tops, (rows, cols)) = (numerators.entries(), numerators.shape());
            let rest = in_lowest_terms(tops.len(), denominator.terms().len(), &|at| {
                self.fraction(&tops[at], &denominator)
            });
            return Ok(Echelon { pivots, rest: Matrix::new(rows, cols, rest) });
        }
        echelon::of(self, a.clone())
    }

    fn minimum_polynomial(&self, a: &Over<Self>) -> Result<Vec<Element>, ZeroDivisor> {
        minimum_polynomial::run(self, a, &|iterates| self.echelon(&iterates))
    }
}
