//! Bounds on the lengths of the rows and columns on the unit circle, from which Cauchy's estimate bounds the answer.

use num_traits::Signed;

use crate::control::poll;
use crate::engine::integers::bounds::{DIRECT_BITS, Lengths, size_within};
use crate::matrix::Matrix;
use crate::ring::sparse::{Packing, Polynomial, Term};

/// Longer entries are not correlated, whatever the order: the pairs of one would keep an interrupt waiting.
const MOST_LEN: usize = 4096;

/// For a matrix with integer coefficients, packed into one variable.
pub fn lengths(a: &Matrix<Polynomial>, packing: &Packing) -> Lengths {
    by_correlations(a, packing).unwrap_or_else(|| by_sizes(a))
}

fn by_sizes(a: &Matrix<Polynomial>) -> Lengths {
    Lengths::of(&a.map(|entry| entry.coefficients().map(|value| value.numerator().abs()).sum()))
}

/// On the circle, a row's squared length is the sum of c_k z^k, where c_k adds up the products of coefficients k apart. Those
/// mostly cancel, but for c_0. `None` for numbers past a double's range, or degrees at which the pairs would take too long.
fn by_correlations(a: &Matrix<Polynomial>, packing: &Packing) -> Option<Lengths> {
    let leading = a.entries().iter().filter_map(|entry| entry.terms().first());
    let (n, len) = (a.rows(), leading.map(|term| packing.index(&term.0) + 1).max()?);
    if len > MOST_LEN.min(n * n) {
        return None;
    }
    let placed = |(monomial, value): &Term| {
        let size = size_within(&value.numerator(), DIRECT_BITS)?;
        Some((packing.index(monomial), if value.is_negative() { -size } else { size }))
    };
    let (mut rows, mut cols) = (Matrix::filled(n, len, 0.0), Matrix::filled(n, len, 0.0));
    for (at, entry) in a.entries().iter().enumerate().filter(|(_, entry)| !entry.is_zero()) {
        poll();
        let terms: Vec<_> = entry.terms().iter().map(placed).collect::<Option<_>>()?;
        let (row, col) = (rows.row_mut(at / n), cols.row_mut(at % n));
        for (k, &(high, x)) in terms.iter().enumerate() {
            for &(low, y) in &terms[k..] {
                row[high - low] += x * y;
                col[high - low] += x * y;
            }
        }
    }
    // Each of 2 len sums has n len terms, whose sizes add up to at most c_0, and each term has a few roundings.
    let rounding = 1.0 + 32.0 * n as f64 * (len as f64).powi(2) * f64::EPSILON;
    let square = |sums: &[f64]| rounding * (2.0 * sums.iter().map(|sum| sum.abs()).sum::<f64>() - sums[0]);
    let squares = |sums: Matrix<f64>| (0..n).map(|i| square(sums.row(i))).collect();
    Some(Lengths::from_squares(squares(rows), squares(cols)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::Job;
    use crate::engine::division_free::berkowitz;
    use crate::number::log2;
    use crate::ring::Base;
    use crate::ring::sparse::Multivariate;
    use crate::ring::testing::polynomial_matrix;
    use crate::word::Random;

    #[test]
    fn correlations_bound_the_answer_no_worse_than_sizes() {
        let (ring, mut random) = (Multivariate::over(Base::Integers), Random::new(19));
        for (n, degrees) in [(1, [0, 0]), (2, [0, 3]), (5, [0, 6]), (5, [1, 1])].into_iter().cycle().take(24)
        {
            let a = polynomial_matrix(&ring, &mut random, (n, n), degrees);
            let packing = Packing::new(Polynomial::degrees(a.entries()), 1000).unwrap();
            for job in Job::ALL {
                let bits = lengths(&a, &packing).answer_bits(job);
                assert!(bits <= by_sizes(&a).answer_bits(job) + 1e-6);
                let answer = berkowitz::run(&ring, job, &a);
                assert!(
                    answer.iter().flat_map(Polynomial::coefficients).all(|c| log2(&c.numerator()) <= bits)
                );
            }
        }
    }
}
