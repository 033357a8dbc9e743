//! Points that come in pairs x and -x, which halves the work of interpolating by a matrix.
//!
//! If f(z) = e(z^2) + z o(z^2), then the sum and the difference of f(x) and f(-x) give e and o at x^2.

use std::borrow::Cow;

use super::{Points, Shape, evaluation_times, interpolation_times};
use crate::matrix::Matrix;
use crate::word::{Modulus, rows};

/// With fewer points, one that is wasted or a second set of weights would cost more than is saved.
const LEAST_PAIRED: usize = 32;

/// Enough points for polynomials of some length: the first few of [`Points`], with one sign or both.
pub struct Mirrored {
    points: Points,
    /// With both signs, the squares of the points that are used, with their weights halved.
    squares: Option<Points>,
}

fn signs_for(len: usize) -> usize {
    if len < LEAST_PAIRED { 1 } else { 2 }
}

impl Mirrored {
    /// About how many nanoseconds it takes to evaluate some polynomials, and to interpolate `answers` of this length.
    pub fn time(m: &Modulus, len: usize, shape: Shape, answers: usize) -> f64 {
        let (signs, each) = (signs_for(len), len.div_ceil(signs_for(len)));
        let least = |times: [f64; 2]| times[0].min(times[1]);
        signs as f64 * least(evaluation_times(m, shape, each))
            + least(interpolation_times(m, each, signs * answers))
    }

    /// It fails as [`Points::new`] does.
    pub fn new(m: &Modulus, len: usize) -> Option<Self> {
        let points = Points::new(m, len)?;
        if signs_for(len) == 1 {
            return Some(Self { points, squares: None });
        }
        let mut squares = Points::with_ratio(*m, m.mul(points.ratio, points.ratio), len.div_ceil(2))?;
        rows::scale(m, &mut squares.weights, m.inverse(2)?);
        Some(Self { points, squares: Some(squares) })
    }

    pub fn points(&self) -> &Points {
        &self.points
    }

    /// How many of the points are used, with each sign.
    pub fn used(&self) -> usize {
        self.squares.as_ref().unwrap_or(&self.points).count()
    }

    /// For each sign, the table to give to [`Points::evaluate`].
    pub fn tables<'a>(&self, table: &'a Matrix<u64>, exponents: &[usize]) -> Vec<Cow<'a, Matrix<u64>>> {
        let (m, mut tables) = (self.points.modulus(), vec![Cow::Borrowed(table)]);
        if self.squares.is_some() {
            tables.push(Cow::Owned(Matrix::from_row_writer(table.rows(), table.cols(), |k, out| {
                out.extend(
                    table
                        .row(k)
                        .iter()
                        .map(|&entry| if exponents[k] % 2 == 1 { m.neg(entry) } else { entry }),
                )
            })));
        }
        tables
    }

    /// The coefficients of some polynomials, a row for each power, from their values at each point, one sign after the other.
    pub fn interpolate(&self, values: Vec<Vec<u64>>) -> Matrix<u64> {
        let (m, len, cols) = (*self.points.modulus(), self.points.count(), values[0].len());
        let Some(squares) = &self.squares else {
            let table = Matrix::from_row_writer(len, cols, |i, out| out.extend_from_slice(&values[i]));
            drop(values);
            return self.points.interpolate(&table);
        };
        let (used, step, mut inverse) = (squares.count(), m.inverse(self.points.ratio).expect("a unit"), 1);
        let parts = Matrix::from_row_writer(used, 2 * cols, |i, out| {
            out.extend_from_slice(&values[i]);
            out.extend_from_slice(&values[i]);
            let (even, odd) = out[2 * i * cols..].split_at_mut(cols);
            rows::add_multiple(&m, even, 1, &values[used + i]);
            rows::add_multiple(&m, odd, m.neg(1), &values[used + i]);
            rows::scale(&m, odd, inverse);
            inverse = m.mul(inverse, step);
        });
        drop(values);
        // Each row holds an even power and then the next odd one.
        let mut coefficients = squares.interpolate(&parts).into_entries();
        coefficients.truncate(len * cols);
        Matrix::new(len, cols, coefficients)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::word::Random;

    #[test]
    fn interpolation_undoes_evaluation() {
        let mut random = Random::new(3);
        for (m, len) in [
            (2, 1),
            (37, 31),
            (37, 32),
            (37, 35),
            (37, 36),
            (41 * 43, 40),
            (u64::MAX - 58, 33),
            (65521, 1501),
        ] {
            let mirrored = Mirrored::new(&Modulus::new(m), len).unwrap();
            let (table, exponents) =
                (Matrix::from_fn(len, 3, |_, _| random.below(m)), Vec::from_iter(0..len));
            let mut values = Vec::new();
            for signed in mirrored.tables(&table, &exponents) {
                let rows = mirrored.points().evaluate(&signed, &exponents, 0..mirrored.used());
                values.extend((0..rows.rows()).map(|i| rows.row(i).to_vec()));
            }
            assert_eq!(mirrored.interpolate(values), table, "{len} modulo {m}");
        }
    }
}
