//! Evaluation at 1, q, q^2, ... and interpolation from there: as matrix products, or for long polynomials, as
//! products of polynomials, after Bostan and Schost, *Polynomial evaluation and interpolation on special sets of points*.

mod mirrored;

use std::ops::Range;

pub use mirrored::Mirrored;

use super::product::{Write, multiply, product, term_time};
use super::{Modulus, transform};
use crate::control::{parallel, poll, reserve_for};
use crate::matrix::Matrix;

/// Rows of the inverse Vandermonde matrix that are held at once, so that memory stays linear in the points.
const INTERPOLATION_ROWS: usize = 256;
/// The nanoseconds for an entry of Vandermonde's matrix, and of its inverse.
const POWER_TIME: f64 = 3.0;
const INVERSE_TIME: f64 = 5.0;

/// The first few powers of a unit, where their differences are all units.
pub struct Points {
    modulus: Modulus,
    ratio: u64,
    points: Vec<u64>,
    /// The product of z - x over the points x, lowest power first.
    vanishing: Vec<u64>,
    /// Lagrange's weights: for each point, one over the product of its differences from the others.
    weights: Vec<u64>,
}

/// The first `len` powers of `base`.
fn powers_of(m: &Modulus, base: u64, len: usize) -> Vec<u64> {
    reserve_for::<u64>(1, len);
    std::iter::successors(Some(1), |&power| Some(m.mul(power, base))).take(len).collect()
}

/// base^(k (k - 1) / 2), for each k below `len`.
fn chirp(m: &Modulus, base: u64, len: usize) -> Vec<u64> {
    let mut product = 1;
    powers_of(m, base, len)
        .into_iter()
        .map(|power| {
            let next = m.mul(product, power);
            std::mem::replace(&mut product, next)
        })
        .collect()
}

fn convolution_time(m: &Modulus, a_len: usize, b_len: usize) -> f64 {
    transform::time(a_len, b_len, m.bits())
}

/// What the time of an evaluation depends on.
#[derive(Clone, Copy)]
pub struct Shape {
    pub polynomials: usize,
    /// The powers that occur, and one more than the highest.
    pub powers: usize,
    pub len: usize,
}

impl Shape {
    pub fn of(table: &Matrix<u64>, exponents: &[usize]) -> Self {
        Self {
            polynomials: table.cols(),
            powers: exponents.len(),
            len: exponents.last().map_or(1, |last| last + 1),
        }
    }
}

/// The times to evaluate at `count` points: by a matrix, and by products.
fn evaluation_times(m: &Modulus, Shape { polynomials, powers, len }: Shape, count: usize) -> [f64; 2] {
    let by_matrix = powers as f64 * count as f64 * (POWER_TIME + polynomials as f64 * term_time(m));
    let products = count.div_ceil(2 * len) as f64 * polynomials as f64;
    [by_matrix, products * convolution_time(m, len, len + count.min(2 * len))]
}

/// The same for interpolation.
fn interpolation_times(m: &Modulus, count: usize, cols: usize) -> [f64; 2] {
    let by_matrix = (count as f64).powi(2) * (INVERSE_TIME + cols as f64 * term_time(m));
    [by_matrix, cols as f64 * (convolution_time(m, count, 2 * count) + convolution_time(m, count, count))]
}

impl Points {
    /// `None` if the modulus has a prime factor of at most `count`. Any modulus has the one point 1.
    pub fn new(modulus: &Modulus, count: usize) -> Option<Self> {
        if count as u64 >= modulus.value() {
            return None;
        }
        modulus.inverse((1..=count as u64).fold(1, |factorial, k| modulus.mul(factorial, k)))?;
        // Some residue is a generator modulo each prime factor.
        (1..modulus.value()).find_map(|ratio| Self::with_ratio(*modulus, ratio, count))
    }

    fn with_ratio(m: Modulus, ratio: u64, count: usize) -> Option<Self> {
        let (inverse_ratio, mut points) = (m.inverse(ratio)?, powers_of(&m, ratio, count + 1));
        // Entry k is the product of q^i - 1 for i from 1 to k.
        let mut factorials = vec![1; count + 1];
        for k in 1..=count {
            factorials[k] = m.mul(factorials[k - 1], m.sub(points[k], 1));
        }
        points.pop();
        let mut inverses = vec![m.inverse(factorials[count.saturating_sub(1)])?; count];
        for k in (1..count).rev() {
            inverses[k - 1] = m.mul(inverses[k], m.sub(points[k], 1));
        }

        let signed = |exponent: usize, a: u64| if exponent % 2 == 1 { m.neg(a) } else { a };
        // Gauss's binomial theorem.
        let mut vanishing = chirp(&m, ratio, count + 1);
        for (k, coefficient) in vanishing.iter_mut().enumerate().skip(1) {
            let binomial = if k == count {
                1
            } else {
                m.mul(factorials[count], m.mul(inverses[k], inverses[count - k]))
            };
            *coefficient = signed(k, m.mul(*coefficient, binomial));
        }
        vanishing.reverse();
        // The differences from point i hold q to the power i (i - 1) / 2 + i (count - 1 - i).
        let (inverse_points, mut scale) = (powers_of(&m, inverse_ratio, count), 1);
        let mut weights = Vec::with_capacity(count);
        for i in 0..count {
            let above = count - 1 - i;
            weights.push(signed(above, m.mul(scale, m.mul(inverses[i], inverses[above]))));
            scale = m.mul(scale, inverse_points[above.saturating_sub(1)]);
        }
        Some(Self { modulus: m, ratio, points, vanishing, weights })
    }

    pub fn count(&self) -> usize {
        self.weights.len()
    }

    pub fn modulus(&self) -> &Modulus {
        &self.modulus
    }

    /// Vandermonde's matrix: a row for each of `points`, with its first `len` powers.
    pub fn powers(&self, points: Range<usize>, len: usize) -> Matrix<u64> {
        let m = &self.modulus;
        Matrix::from_row_writer(points.len(), len, |i, out| {
            let (start, mut factor) = (out.len(), self.points[points.start + i]);
            out.push(1);
            while let known = out.len() - start
                && known < len
            {
                out.extend_from_within(start..start + known.min(len - known));
                super::rows::scale(m, &mut out[start + known..], factor);
                factor = m.mul(factor, factor);
            }
        })
    }

    /// How many points [`Self::evaluate`] should be given at a time, at least.
    pub fn batch_len(&self, shape: Shape) -> usize {
        let [by_matrix, by_products] = evaluation_times(&self.modulus, shape, self.count());
        if by_matrix <= by_products { 1 } else { 2 * shape.len }
    }

    /// Row k of `table` holds the coefficients of many polynomials at power `exponents[k]`. Those rise, and stay below the
    /// count of points. A row of the result holds their values at one point.
    pub fn evaluate(&self, table: &Matrix<u64>, exponents: &[usize], points: Range<usize>) -> Matrix<u64> {
        let (m, shape, first) = (&self.modulus, Shape::of(table, exponents), self.points[points.start]);
        let [by_matrix, by_products] = evaluation_times(m, shape, points.len());
        if by_products < by_matrix {
            let mut whole = Matrix::filled(shape.len, table.cols(), 0);
            exponents
                .iter()
                .enumerate()
                .for_each(|(k, &power)| whole.row_mut(power).copy_from_slice(table.row(k)));
            return self.by_products(
                &whole,
                &powers_of(m, first, shape.len),
                points.len(),
                by_products,
                &|values| values,
            );
        }
        product(m, self.monomials(exponents, points).view(), table.view())
    }

    /// A row for each of `points`, with these powers of it.
    pub fn monomials(&self, exponents: &[usize], points: Range<usize>) -> Matrix<u64> {
        let (m, first) = (&self.modulus, self.points[points.start]);
        let (mut row, mut power, mut exponent) = (Vec::with_capacity(exponents.len()), 1, 0);
        for &next in exponents {
            (power, exponent) = (m.mul(power, m.pow(first, (next - exponent) as u64)), next);
            row.push(power);
        }
        Matrix::from_row_writer(points.len(), exponents.len(), |_, out| {
            out.extend_from_slice(&row);
            row.iter_mut()
                .zip(exponents)
                .for_each(|(entry, &exponent)| *entry = m.mul(*entry, self.points[exponent]));
        })
    }

    /// For each column, `finish` of the sums over k of `scales[k] * table[k] * q^(i k)`, for i below `count`. Those
    /// are one product, since i k = binomial(i + k, 2) - binomial(i, 2) - binomial(k, 2).
    fn by_products(
        &self,
        table: &Matrix<u64>,
        scales: &[u64],
        count: usize,
        time: f64,
        finish: &(dyn Fn(Vec<u64>) -> Vec<u64> + Sync),
    ) -> Matrix<u64> {
        let (m, len) = (&self.modulus, table.rows());
        let rising = chirp(m, self.ratio, len + count - 1);
        let falling = chirp(m, m.inverse(self.ratio).expect("the ratio is a unit"), len.max(count));
        let columns = parallel::map(time / term_time(m), table.cols(), |j| {
            let scaled: Vec<_> =
                (0..len).rev().map(|k| m.mul(m.mul(table[(k, j)], scales[k]), falling[k])).collect();
            let sums = transform::product_modulo(m, &scaled, &rising);
            finish(
                sums[len - 1..][..count]
                    .iter()
                    .zip(&falling)
                    .map(|(&sum, &scale)| m.mul(sum, scale))
                    .collect(),
            )
        });
        Matrix::from_fn(count, table.cols(), |i, j| columns[j][i])
    }

    /// Visits the rows of the inverse of Vandermonde's matrix, from the last down to `lowest`. Column i holds
    /// the coefficients of `weights[i] * vanishing / (z - q^i)`, which synthetic division gives from the top.
    fn visit_inverse(&self, lowest: usize, mut visit: impl FnMut(usize, &[u64])) {
        let (m, mut row) = (self.modulus, vec![0; self.count()]);
        for k in (lowest..self.count()).rev() {
            poll();
            row.iter_mut().zip(&self.points).for_each(|(entry, &point)| *entry = m.mul(*entry, point));
            super::rows::add_multiple(&m, &mut row, self.vanishing[k + 1], &self.weights);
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
        let [by_matrix, by_products] = interpolation_times(&self.modulus, count, values.cols());
        if by_products < by_matrix {
            // The sums are the series in 1 / z of the polynomial over the vanishing one.
            return self.by_products(values, &self.weights, count, by_products, &|mut series| {
                series.reverse();
                transform::product_modulo(&self.modulus, &series, &self.vanishing).split_off(count)
            });
        }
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
        let cases = [
            (2, 1),
            (3, 2),
            (7, 6),
            (11 * 13, 10),
            (65521, 20),
            (65521, 257),
            (u64::MAX - 58, 600),
            (2003, 2002),
        ];
        for ((m, count), cols) in cases.into_iter().flat_map(|case| [(case, 1), (case, 60)]) {
            let (modulus, cols) = (Modulus::new(m), if count > 300 { cols.min(2) } else { cols });
            let points = Points::new(&modulus, count).unwrap();
            let table = Matrix::from_fn(count, cols, |_, _| random.below(m));
            let exponents: Vec<_> = (0..count).collect();
            let values = points.evaluate(&table, &exponents, 0..count);
            let horner = |i: usize| {
                (0..count).rev().fold(0, |high, k| modulus.mul_add(high, points.points[i], table[(k, 0)]))
            };
            assert!((0..count).step_by(7).all(|i| values[(i, 0)] == horner(i)));
            assert_eq!(
                points.evaluate(&table, &exponents, count / 3..count),
                values.block(count / 3..count, 0..cols)
            );
            assert_eq!(points.interpolate(&values), table);
            let middle = count / 3..count - count / 5;
            assert_eq!(
                product(points.modulus(), points.inverse(middle.clone()).view(), values.view()),
                table.block(middle, 0..cols)
            );
        }
    }

    #[test]
    fn a_small_factor_leaves_too_few_points() {
        assert!(Points::new(&Modulus::new(26), 2).is_none());
        assert!(Points::new(&Modulus::new(7), 7).is_none());
    }
}
