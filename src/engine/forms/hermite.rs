//! The Hermite form, of any shape and rank.
//!
//! Let B be the columns of A that have pivots, S a square block of independent rows of B, and Q its other rows. The
//! form of B is the top left corner of that of M = (S, 0; Q, I), which is square with the determinant of S. The form of
//! M over M is a transform for A, so its entries are as small as minors.

use super::duals;
use super::euclidean::{Euclidean, Over, Scaled, product, product_over, rows_of, stacked};
use super::triangular;
use crate::control::note_route;
use crate::engine::fields::certificate::Certified;
use crate::engine::fields::echelon::others;
use crate::engine::fields::sparse::Thinned;
use crate::matrix::Matrix;
use crate::ring::matrices;
use crate::ring::matrices::scattered;

/// The lattice of a matrix's rows.
pub struct Lattice<R: Euclidean> {
    profile: Certified<R::Element>,
    dependent_rows: Vec<usize>,
    /// S and Q.
    square: Over<R>,
    dependent: Over<R>,
    det: R::Element,
    /// Those of S, unless it is triangular already.
    duals: Option<Scaled<R>>,
}

/// The determinant up to a unit, if the rows are those of a triangular matrix in some order.
fn det_of_steps<R: Euclidean>(ring: &R, a: &Over<R>) -> Option<R::Element> {
    let (mut taken, mut det) = (vec![false; a.cols()], ring.one());
    for i in 0..a.rows() {
        let first = a.row(i).iter().position(|entry| !ring.is_zero(entry))?;
        if std::mem::replace(&mut taken[first], true) {
            return None;
        }
        det = ring.mul(&det, &a[(i, first)]);
    }
    Some(det)
}

impl<R: Euclidean> Lattice<R> {
    pub fn new(ring: &R, a: &Over<R>) -> Self {
        let profile = ring.profile(a);
        let dependent_rows = others(&profile.rows, a.rows());
        let [square, dependent] =
            [&profile.rows, &dependent_rows].map(|rows| a.select(rows, &profile.pivots));
        if let Some(det) = det_of_steps(ring, &square) {
            return Self { profile, dependent_rows, square, dependent, det: ring.normal(&det), duals: None };
        }

        // The duals do not depend on the order of the columns, so any unit will do for a pivot.
        note_route("a lattice from its duals");
        let thinned = Thinned::new(ring, &square);
        let det = ring.normal(&ring.det(&thinned.rest));
        let (of_rest, denominator) = duals::generators(ring, &thinned.rest, &det);
        let numerators =
            thinned.backward(ring, &of_rest, None).map(|entry| ring.remainder(entry, &denominator));
        Self { profile, dependent_rows, square, dependent, det, duals: Some((numerators, denominator)) }
    }

    pub fn rank(&self) -> usize {
        self.square.rows()
    }

    /// The determinant, if the matrix is S and is seen to have no other invariant factor.
    pub fn sole_invariant(&self) -> Option<&R::Element> {
        let is_square = self.dependent_rows.is_empty() && self.profile.numerators.cols() == 0;
        self.duals.as_ref().map(|duals| &duals.1).filter(|&exponent| is_square && *exponent == self.det)
    }

    /// The first rows and columns of the form of M.
    fn corner(&self, ring: &R, order: usize) -> Over<R> {
        let rank = self.rank();
        if let Some((of_square, denominator)) = &self.duals {
            let below = product(ring, &self.dependent, of_square).map(|entry| ring.neg(entry));
            return triangular::relations(ring, &stacked(of_square, &below), order, denominator);
        }
        let b = stacked(&self.square, &self.dependent);
        let marks = Matrix::from_fn(b.rows(), order - rank, |i, j| ring.integer((i == rank + j).into()));
        // The rows of S go in first, since they need no elimination.
        let sequence: Vec<_> = (rank..b.rows()).chain(0..rank).collect();
        let basis = triangular::basis(ring, &rows_of(&b.beside(&marks), &sequence), &self.det);
        triangular::reduced(ring, basis, &self.det)
    }

    /// The form without its zero rows, and if it is wanted, the whole transform.
    pub fn form(&self, ring: &R, with_transform: bool) -> (Over<R>, Option<Over<R>>) {
        let Certified { rows, pivots, numerators, denominator } = &self.profile;
        let (rank, cols) = (self.rank(), self.rank() + numerators.cols());
        let order = if with_transform { rank + self.dependent_rows.len() } else { rank };
        let corner = self.corner(ring, order);

        let at_pivots = corner.block(0..rank, 0..rank);
        let elsewhere = product_over(ring, &at_pivots, numerators, denominator);
        let parts =
            [(&pivots[..], &at_pivots.transpose()), (&others(pivots, cols)[..], &elsewhere.transpose())];
        let form = scattered(ring, cols, &parts).transpose();
        if !with_transform {
            return (form, None);
        }

        let of_dependent = corner.block(0..order, rank..order);
        let explained = product(ring, &of_dependent, &self.dependent);
        let wanted = matrices::sub(ring, &corner.block(0..order, 0..rank), &explained);
        let (inverse, scale) = ring.left_quotient(&self.square, None);
        let of_square = product_over(ring, &wanted, &inverse, &scale);
        let parts =
            [(&rows[..], &of_square.transpose()), (&self.dependent_rows[..], &of_dependent.transpose())];
        (form, Some(scattered(ring, order, &parts).transpose()))
    }
}

/// H in the shape of A, and if it is wanted, an invertible U with U A = H.
pub fn hermite<R: Euclidean>(ring: &R, a: &Over<R>, with_transform: bool) -> (Over<R>, Option<Over<R>>) {
    let (form, transform) = Lattice::new(ring, a).form(ring, with_transform);
    (stacked(&form, &matrices::zeros(ring, a.rows() - form.rows(), a.cols())), transform)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::forms::testing::{integer_matrices, is_invertible, polynomial_matrices};
    use crate::ring::Integers;

    /// These properties leave only one H.
    fn is_the_form<R: Euclidean>(ring: &R, a: &Over<R>) {
        let (h, Some(u)) = hermite(ring, a, true) else { panic!("no transform") };
        assert!(ring.matrix_product(&u, a) == h && is_invertible(ring, &u) && hermite(ring, a, false).0 == h);
        let start = |i: usize| h.row(i).iter().position(|entry| !ring.is_zero(entry));
        for (i, j) in (0..h.rows()).filter_map(|i| Some((i, start(i)?))) {
            assert!(ring.normal(&h[(i, j)]) == h[(i, j)]);
            for above in 0..i {
                assert!(start(above).is_some_and(|earlier| earlier < j));
                assert!(ring.remainder(&h[(above, j)], &h[(i, j)]) == h[(above, j)]);
            }
        }
    }

    #[test]
    fn a_transform_leads_to_a_reduced_form() {
        integer_matrices().iter().for_each(|a| is_the_form(&Integers, a));
        polynomial_matrices().iter().for_each(|(ring, a)| is_the_form(ring, a));
    }
}
