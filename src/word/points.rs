//! Evaluation at 0, 1, 2, ... and interpolation from there, both as matrix products.

use std::ops::Range;

use super::Modulus;
use super::product::{Write, multiply, product};
use crate::control::poll;
use crate::matrix::Matrix;

/// Rows of the inverse Vandermonde matrix that are held at once, so that memory stays linear in the points.
const INTERPOLATION_ROWS: usize = 256;

/// The first few residues, where their differences are all units.
pub struct Points {
    modulus: Modulus,
    /// The product of z - i over the points, lowest power first.
    vanishing: Vec<u64>,
    /// Lagrange's weights: for each i, one over the product of i - j over the other points j.
    weights: Vec<u64>,
}

impl Points {
    /// `None` if the modulus has a prime factor below `count`.
    pub fn new(modulus: &Modulus, count: usize) -> Option<Self> {
        let m = *modulus;
        if count as u64 > m.value() {
            return None;
        }
        let factorial = (1..count as u64).fold(1, |product, i| m.mul(product, i));
        let mut inverse_factorials = vec![m.inverse(factorial)?; count];
        for i in (1..count).rev() {
            inverse_factorials[i - 1] = m.mul(inverse_factorials[i], i as u64);
        }
        let weights = (0..count).map(|i| {
            let above = count - 1 - i;
            let weight = m.mul(inverse_factorials[i], inverse_factorials[above]);
            if above % 2 == 1 { m.neg(weight) } else { weight }
        });

        // The product grows from the top of the vector down, so that multiplying by z moves nothing.
        let mut vanishing = vec![0; count + 1];
        vanishing[count] = 1;
        for i in 0..count {
            poll();
            let root = m.neg(i as u64);
            for k in count - 1 - i..count {
                vanishing[k] = m.mul_add(vanishing[k + 1], root, vanishing[k]);
            }
        }
        Some(Self { modulus: m, vanishing, weights: weights.collect() })
    }

    pub fn count(&self) -> usize {
        self.weights.len()
    }

    pub fn modulus(&self) -> &Modulus {
        &self.modulus
    }

    /// Vandermonde's matrix: a row for each of `points`, with its first `len` powers.
    pub fn powers(&self, points: Range<usize>, len: usize) -> Matrix<u64> {
        let mut powers = Matrix::filled(points.len(), len, 1);
        for k in 1..len {
            for (i, point) in points.clone().enumerate() {
                powers[(i, k)] = self.modulus.mul(powers[(i, k - 1)], point as u64);
            }
        }
        powers
    }

    /// Row k of `table` holds the coefficients of z^k of many polynomials. A row of the result holds their
    /// values at one point.
    pub fn evaluate(&self, table: &Matrix<u64>, points: Range<usize>) -> Matrix<u64> {
        product(&self.modulus, self.powers(points, table.rows()).view(), table.view())
    }

    /// Visits the rows of the inverse of Vandermonde's matrix, from the last down to `lowest`. Column i holds
    /// the coefficients of `weights[i] * vanishing / (z - i)`, which synthetic division gives from the top.
    fn visit_inverse(&self, lowest: usize, mut visit: impl FnMut(usize, &[u64])) {
        let (m, mut row) = (self.modulus, vec![0; self.count()]);
        for k in (lowest..self.count()).rev() {
            poll();
            for (i, (entry, &weight)) in row.iter_mut().zip(&self.weights).enumerate() {
                *entry = m.mul_add(*entry, i as u64, m.mul(weight, self.vanishing[k + 1]));
            }
            visit(k, &row);
        }
    }

    /// The matrix that takes the values at all points to the coefficients in `window`.
    pub fn inverse(&self, window: Range<usize>) -> Matrix<u64> {
        let mut rows = Matrix::filled(window.len(), self.count(), 0);
        self.visit_inverse(window.start, |k, row| {
            if k < window.end {
                rows.row_mut(k - window.start).copy_from_slice(row);
            }
        });
        rows
    }

    /// The reverse of [`Self::evaluate`] at all points.
    pub fn interpolate(&self, values: &Matrix<u64>) -> Matrix<u64> {
        let count = self.count();
        let mut table = Matrix::filled(count, values.cols(), 0);
        let mut rows = Matrix::filled(INTERPOLATION_ROWS.min(count), count, 0);
        self.visit_inverse(0, |k, row| {
            rows.row_mut(k % INTERPOLATION_ROWS).copy_from_slice(row);
            if k.is_multiple_of(INTERPOLATION_ROWS) {
                let held = INTERPOLATION_ROWS.min(count - k);
                let out = table.view_mut().block(k..k + held, 0..values.cols());
                multiply(&self.modulus, out, Write::Set, rows.view().block(0..held, 0..count), values.view());
            }
        });
        table
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::word::Random;

    #[test]
    fn interpolation_undoes_evaluation() {
        let mut random = Random::new(2);
        for (m, count) in
            [(2, 1), (2, 2), (7, 7), (11 * 13, 11), (65521, 256), (65521, 257), (u64::MAX - 58, 600)]
        {
            let points = Points::new(&Modulus::new(m), count).unwrap();
            let table = Matrix::from_fn(count, 3, |_, _| random.below(m));
            let values = points.evaluate(&table, 0..count);
            assert_eq!(values.row(0), table.row(0));
            assert_eq!(points.interpolate(&values), table);
            let middle = count / 3..count - count / 5;
            assert_eq!(
                product(points.modulus(), points.inverse(middle.clone()).view(), values.view()),
                table.block(middle, 0..3)
            );
        }
    }

    #[test]
    fn a_small_factor_leaves_too_few_points() {
        assert!(Points::new(&Modulus::new(26), 3).is_none());
        assert!(Points::new(&Modulus::new(7), 8).is_none());
    }
}
