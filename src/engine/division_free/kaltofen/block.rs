//! What the block algorithm adds to the paper's: the coefficients of f are m by m matrices, so determinants and an
//! adjugate of that order remain to be taken. Berkowitz's algorithm does so without dividing.

use super::det::Forward;
use super::hankel::{self, LastColumn};
use super::{Poly, products};
use crate::engine::Job;
use crate::engine::division_free::berkowitz;
use crate::matrix::{Matrix, MatrixPolynomial};
use crate::ring::{Ring, matrices};

/// Polynomials in x whose coefficients are series in z. Row i of an element holds the series of x^i.
struct OverSeries<'a, R> {
    ring: &'a R,
    precision: usize,
}

impl<R: Ring> Ring for OverSeries<'_, R> {
    type Element = Matrix<R::Element>;

    fn zero(&self) -> Self::Element {
        matrices::zeros(self.ring, 1, self.precision)
    }

    fn one(&self) -> Self::Element {
        let mut one = self.zero();
        one[(0, 0)] = self.ring.one();
        one
    }

    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        let (mut sum, shorter) = if a.rows() >= b.rows() { (a.clone(), b) } else { (b.clone(), a) };
        matrices::add_to(self.ring, sum.entries_mut(), shorter.entries());
        sum
    }

    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.add(a, &self.neg(b))
    }

    fn neg(&self, a: &Self::Element) -> Self::Element {
        a.map(|coefficient| self.ring.neg(coefficient))
    }

    /// By Kronecker's substitution of a high power of z for x.
    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        let (rows, gap) = (a.rows() + b.rows() - 1, 2 * self.precision - 1);
        let packed = |a: &Self::Element| {
            let coefficient = |k: usize| a.get(k / gap, k % gap).cloned().unwrap_or_else(|| self.ring.zero());
            MatrixPolynomial::from_fn((a.rows() - 1) * gap + self.precision, (1, 1), |k, _, _| coefficient(k))
        };
        let product = products::product(self.ring, &packed(a), &packed(b), (rows - 1) * gap + self.precision);
        Matrix::from_fn(rows, self.precision, |i, k| product.table()[(i * gap + k, 0)].clone())
    }
}

/// The answer to a job for the matrix f_0 + f_1 x + ..., with its first `terms` terms.
fn of_f<R: Ring>(ring: &R, job: Job, f: &Poly<R>, terms: usize) -> Vec<Matrix<R::Element>> {
    let m = f.rows();
    let entry = |i: usize, j: usize| {
        Matrix::from_fn(terms, f.len(), |power, k| f.coefficient(k).row(i)[power * m + j].clone())
    };
    if m == 1 && job == Job::Det {
        return vec![entry(0, 0)];
    }
    berkowitz::run(&OverSeries { ring, precision: f.len() }, job, &Matrix::from_fn(m, m, entry))
}

pub fn det_of_f_0<R: Ring>(ring: &R, f: &Poly<R>) -> Vec<R::Element> {
    of_f(ring, Job::Det, f, 1).remove(0).into_entries()
}

/// det(xI - Z) is the determinant of f. Returns its coefficients at z = 1.
pub fn charpoly<R: Ring>(ring: &R, f: &Poly<R>) -> Vec<R::Element> {
    let det = of_f(ring, Job::Det, f, f.cols() / f.rows()).remove(0);
    (0..det.rows()).map(|power| matrices::sum(ring, det.row(power).iter().cloned())).collect()
}

/// w, the first row of H^-1.
pub fn w<R: Ring>(ring: &R, Forward { krylov, f, g }: &Forward<R::Element>) -> Poly<R> {
    match g {
        LastColumn::ByLifting(solver) if f.rows() > 1 => hankel::inverse_row(ring, &krylov.h, solver, 0),
        _ => hankel::first_column(ring, f, &g.get(ring, &krylov.h)),
    }
}

/// Step i*: dh_k is (-1)^(N+1) times the sum of f_i adj(f_0) w_j over i + j = k.
pub fn dh<R: Ring>(ring: &R, f: &Poly<R>, w: &Poly<R>) -> Poly<R> {
    let (m, adjugate) = (f.rows(), of_f(ring, Job::Adjugate, f, 1));
    let adj_f_0 = MatrixPolynomial::from_fn(f.len(), (m, m), |k, i, j| {
        matrices::signed(ring, w.cols() + 1, adjugate[i * m + j][(0, k)].clone())
    });
    hankel::x_product(ring, f, &products::product(ring, &adj_f_0, w, f.len()))
}
