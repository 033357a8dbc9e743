//! The starting point C, phi and psi, which the paper takes from Kaltofen's *On computing determinants of
//! matrices without divisions*.
//!
//! The sequence phi C^k psi is binom(k, floor(k/2)) = 1, 1, 2, 3, 6, 10, ..., all of whose leading Hankel
//! determinants are 1. That is why nothing is ever divided by anything but 1 or -1. For blocks, each entry c becomes c
//! times the identity.

use super::Schedule;
use crate::matrix::{Matrix, MatrixPolynomial};
use crate::ring::{Ring, matrices};

/// The inputs of Det.
#[derive(Clone, Debug)]
pub struct Problem<E> {
    pub schedule: Schedule,
    /// Series are taken modulo z to this power: N + 1, or 1 over a field, where there is no z.
    pub precision: usize,
    pub Z: MatrixPolynomial<E>,
    pub phi: Matrix<E>,
    pub psi: Matrix<E>,
}

/// Row k is the minimum polynomial of the first 2k terms of the sequence, for k up to n.
pub struct Start<E>(Matrix<E>);

impl<E: Clone> Start<E> {
    /// p_0 = 1, p_1 = x - 1, and p_(k+1) = x p_k - p_(k-1).
    pub fn new<R: Ring<Element = E>>(ring: &R, n: usize) -> Self {
        let mut p = matrices::identity(ring, n + 1);
        for k in 1..=n {
            for i in 0..k {
                let shifted = if i == 0 { ring.zero() } else { p[(k - 1, i - 1)].clone() };
                p[(k, i)] = ring.sub(&shifted, &p[(k.saturating_sub(2), i)]);
            }
        }
        Self(p)
    }

    /// Z = C + z (A - C), where C is the companion matrix of p_d, for a padded A.
    pub fn problem<R: Ring<Element = E>>(&self, ring: &R, A: &Matrix<E>, schedule: Schedule) -> Problem<E> {
        let (d, m, N) = (schedule.d(), schedule.m, schedule.N());
        let C = in_blocks(ring, &matrices::companion(ring, &self.0.row(d)[..d]), m);
        let slope = matrices::sub(ring, A, &C);
        let Z = Matrix::new(2, N * N, [C.into_entries(), slope.into_entries()].concat());
        let phi = Matrix::from_fn(1, d, |_, j| if j == 0 { ring.one() } else { ring.zero() });
        // p_k annihilates the first k + 1 terms, which gives term k.
        let mut psi = vec![ring.one()];
        for k in 1..d {
            psi.push(ring.neg(&ring.dot(&self.0.row(k)[..k], &psi)));
        }
        let [phi, psi] = [phi, Matrix::row_vector(psi)].map(|row| in_blocks(ring, &row, m));
        Problem { schedule, precision: N + 1, Z: MatrixPolynomial::from_table(N, N, Z), phi, psi }
    }

    /// The constant matrix that undoes H at z = 0. The p_k are orthonormal for the sequence, so with them as
    /// the rows of P, it is P^T P, and nothing needs inverting.
    pub fn hankel_solver<R: Ring<Element = E>>(&self, ring: &R, m: usize) -> Matrix<E> {
        let d = self.0.rows() - 1;
        let P = self.0.block(0..d, 0..d);
        in_blocks(ring, &ring.matrix_product(&P.transpose(), &P), m)
    }
}

fn in_blocks<R: Ring>(ring: &R, a: &Matrix<R::Element>, m: usize) -> Matrix<R::Element> {
    Matrix::from_fn(m * a.rows(), m * a.cols(), |i, j| {
        if i % m == j % m { a[(i / m, j / m)].clone() } else { ring.zero() }
    })
}
