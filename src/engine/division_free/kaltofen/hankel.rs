//! The Hankel matrix H of the sequence h: the polynomials f and g, and from them the anti-diagonal sums of
//! its inverse, which is never formed.
//!
//! A polynomial in x with series for coefficients is a row, lowest power first. For the block algorithm, that is a row
//! of m by m blocks.

use std::collections::HashMap;
use std::ops::Range;

use super::Poly;
use super::products::{self, ByPieces};
use crate::matrix::{Matrix, MatrixPolynomial, Pairing, ProductPlan};
use crate::ring::{Multiplier, Ring, matrices};

/// Solves y H = b by lifting in z. The paper runs Euclid's algorithm on series; this finds the same y with
/// a few large products, and inverts no series.
struct Lifting<'a, R: Ring> {
    ring: &'a R,
    /// The entries of H: h_0 to h_(2n-2).
    h: Poly<R>,
    at_zero: ByPieces<'a, R>,
    /// By the window that they give, of which each level has at most two.
    by_H: HashMap<Range<usize>, Multiplier<'a, R::Element>>,
}

impl<R: Ring> Lifting<'_, R> {
    /// Row k of `b` holds its coefficient of z^k, and so does that of the result.
    fn solve(
        ring: &R,
        h: &Poly<R>,
        solver: &Matrix<R::Element>,
        mut b: Matrix<R::Element>,
    ) -> Matrix<R::Element> {
        let at_zero = ByPieces::new(ring, &MatrixPolynomial::constant(solver.clone()));
        let powers = 0..b.rows();
        Lifting { ring, h: h.block(0..h.rows(), 0..h.cols() - h.rows()), at_zero, by_H: HashMap::new() }
            .lift(&mut b, powers);
        b
    }

    /// Turns the rows of b in `powers` into those of y, once all lower powers of y have been taken off them.
    fn lift(&mut self, b: &mut Matrix<R::Element>, powers: Range<usize>) {
        let (m, N) = (self.h.rows(), b.cols() / self.h.rows());
        let rows =
            |b: &Matrix<R::Element>, powers| MatrixPolynomial::from_table(m, N, b.block(powers, 0..m * N));
        if powers.len() == 1 {
            let y = self.at_zero.times(&rows(b, powers.clone()), 1);
            return b.row_mut(powers.start).clone_from_slice(y.table().row(0));
        }
        let middle = powers.start + powers.len() / 2;
        self.lift(b, powers.start..middle);

        // Powers that lie further apart than the degree of H do not meet.
        let [before, after] =
            [middle - powers.start, powers.end - middle].map(|len| len.min(self.h.len() - 1));
        let plan = ProductPlan { pairing: Pairing::Hankel, left_len: before, window: before..before + after };
        let multiplier = || self.ring.multiplier(&self.h.slice(0..before + after), plan);
        let by_H = self.by_H.entry(before..before + after).or_insert_with(multiplier);
        let explained = by_H(&rows(b, middle - before..middle));
        for (entry, part) in b.entries_mut()[middle * m * N..].iter_mut().zip(explained.table().entries()) {
            *entry = self.ring.sub(entry, part);
        }
        self.lift(b, middle..powers.end);
    }
}

/// Step v: the monic f with H (f_0, ..., f_(d-1)) = -(h_d, ..., h_(2d-1)), modulo z^(N+1).
pub fn minimum_polynomial<R: Ring>(ring: &R, h: &Poly<R>, solver: &Matrix<R::Element>) -> Poly<R> {
    // Lifting has the unknowns on the left, so it is given the transposed system.
    let (m, N, h) = (h.rows(), solver.rows(), each_transposed::<R>(h));
    let right = MatrixPolynomial::from_fn(N + 1, (m, N), |k, i, j| {
        h.get(k, i, N + j).map_or_else(|| ring.zero(), |entry| ring.neg(entry))
    });
    let lower = Lifting::solve(ring, &h, solver, right.table().clone());
    each_transposed::<R>(&MatrixPolynomial::from_fn(N + 1, (m, N + m), |k, i, j| match j.checked_sub(N) {
        None => lower[(k, i * N + j)].clone(),
        Some(j) if (k, i) == (0, j) => ring.one(),
        Some(_) => ring.zero(),
    }))
}

/// A row of blocks, with each block transposed.
fn each_transposed<R: Ring>(a: &Poly<R>) -> Poly<R> {
    let m = a.rows();
    MatrixPolynomial::from_fn(a.len(), a.shape(), |k, i, j| {
        a.coefficient(k).row(j % m)[j - j % m + i].clone()
    })
}

/// Row `which` of H^-1, in blocks. In the paper H is symmetric, so that it is that column too.
pub fn inverse_row<R: Ring>(ring: &R, h: &Poly<R>, solver: &Matrix<R::Element>, which: usize) -> Poly<R> {
    let (m, N) = (h.rows(), solver.rows());
    let mut unit = matrices::zeros(ring, N + 1, m * N);
    (0..m).for_each(|i| unit[(0, i * N + which * m + i)] = ring.one());
    MatrixPolynomial::from_table(m, N, Lifting::solve(ring, h, solver, unit))
}

/// The way to g, the last column of H^-1, which only Adjoint needs.
#[derive(Clone, Debug)]
pub enum LastColumn<E> {
    /// With the matrix that undoes H at z = 0.
    ByLifting(Matrix<E>),
    /// Over a field, it comes with f.
    Known(Vec<E>),
}

impl<E: Clone> LastColumn<E> {
    pub fn get<R: Ring<Element = E>>(&self, ring: &R, h: &Poly<R>) -> Poly<R> {
        match self {
            Self::Known(g) => MatrixPolynomial::constant(Matrix::row_vector(g.clone())),
            Self::ByLifting(solver) => inverse_row(ring, h, solver, solver.rows() - 1),
        }
    }
}

/// The coefficients of x^`first` and up, `count` in all, with zeros where there are none.
fn shifted<R: Ring>(ring: &R, a: &Poly<R>, first: isize, count: usize) -> Poly<R> {
    MatrixPolynomial::from_fn(a.len(), (a.rows(), count), |k, i, j| match j.checked_add_signed(first) {
        Some(j) if j < a.cols() => a.coefficient(k).row(i)[j].clone(),
        _ => ring.zero(),
    })
}

/// The product of two polynomials in x, at the precision of the second.
pub fn x_product<R: Ring>(ring: &R, a: &Poly<R>, b: &Poly<R>) -> Poly<R> {
    let (m, top) = (a.rows(), a.cols() - a.rows());
    let reversed = MatrixPolynomial::from_fn(a.len(), a.shape(), |k, i, j| {
        a.coefficient(k).row(i)[top + j % m - j / m * m].clone()
    });
    let padded = shifted(ring, b, -(top as isize), b.cols() + 2 * top);
    products::window(ring, Pairing::Hankel, &reversed, &padded, 0..b.len())
}

/// w, the first column of H^-1: w_i = f_(i+1) g_0 - g_(i+1) f_0. The paper's g* is -w / f_0.
pub fn first_column<R: Ring>(ring: &R, f: &Poly<R>, g: &Poly<R>) -> Poly<R> {
    let term =
        |a: &Poly<R>, b: &Poly<R>| x_product(ring, &shifted(ring, a, 0, 1), &shifted(ring, b, 1, g.cols()));
    products::sub(ring, term(g, f), &term(f, g))
}

/// Step i*: dh_k = (sigma_(k-1)(H_A^-1) - sigma_k(H^-1)) det Z.
///
/// With the sums as in [`antidiagonal_sums`] and x g* = g - g_0 f / f_0, the derivatives cancel and the
/// difference is coefficient k of f g*. So dh is (-1)^(n+1) f w: no division by f_0, which may be zero.
pub fn dh<R: Ring>(ring: &R, f: &Poly<R>, g: &Poly<R>) -> Poly<R> {
    let product = x_product(ring, &first_column(ring, f, g), f);
    product.map(|entry| matrices::signed(ring, g.cols() + 1, entry.clone()))
}

/// f'g - g'f, whose coefficient k is sigma_k(H^-1), up to the zero at k = 2n - 1. With g* for g, it gives the
/// sums for H_A.
pub fn antidiagonal_sums<R: Ring>(ring: &R, f: &Poly<R>, g: &Poly<R>) -> Poly<R> {
    let integers: Vec<_> =
        std::iter::successors(Some(ring.one()), |i| Some(ring.add(i, &ring.one()))).take(f.cols()).collect();
    let derivative = |a: &Poly<R>| {
        let lowered = shifted(ring, a, 1, a.cols());
        MatrixPolynomial::row_vector(Matrix::from_fn(a.len(), a.cols(), |k, i| {
            ring.mul(&integers[i], &lowered.table()[(k, i)])
        }))
    };
    products::sub(ring, x_product(ring, &derivative(f), g), &x_product(ring, &derivative(g), f))
}

/// g*, the last column of H_A^-1, given the series 1 / f_0.
pub fn g_star<R: Ring>(ring: &R, f: &Poly<R>, g: &Poly<R>, f_0_inverse: Vec<R::Element>) -> Poly<R> {
    let factor =
        MatrixPolynomial::row_vector(Matrix::column_vector(f_0_inverse)).map(|entry| ring.neg(entry));
    x_product(ring, &factor, &first_column(ring, f, g))
}

/// sigma_(k-1)(H_A^-1) - sigma_k(H^-1): step i* without its product by det A.
pub fn sigma_differences<R: Ring>(ring: &R, f: &Poly<R>, g: &Poly<R>, g_star: &Poly<R>) -> Poly<R> {
    let of_H_A = shifted(ring, &antidiagonal_sums(ring, f, g_star), -1, 2 * g.cols());
    products::sub(ring, of_H_A, &antidiagonal_sums(ring, f, g))
}
