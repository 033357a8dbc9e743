//! The product of matrix polynomials over any ring: Karatsuba's method, on whole matrices, and for very long ones,
//! Cantor and Kaltofen's.

use super::cantor_kaltofen::{self, Weights};
use super::matrices::{add, add_to, sub};
use super::{Multiplier, Ring};
use crate::control::poll;
use crate::matrix::{Matrix, MatrixPolynomial, Pairing, ProductPlan};

/// Karatsuba's method trades a product of coefficients for four sums. Unless a product has at least this
/// many terms in each entry, that only pays on polynomials of at least this length.
const WORTH_SPLITTING: usize = 6;

pub fn multiplier<'a, R: Ring + ?Sized>(
    ring: &'a R,
    right: &MatrixPolynomial<R::Element>,
    plan: ProductPlan,
) -> Multiplier<'a, R::Element> {
    let ProductPlan { pairing, window, .. } = plan;
    let coefficients = move |a: &MatrixPolynomial<R::Element>| -> Vec<_> {
        (0..a.len().min(window.end)).map(|k| a.coefficient(k).to_matrix()).collect()
    };
    let (right_shape, right) = (right.shape(), coefficients(right));
    Box::new(move |left| {
        let product = Karatsuba { ring, pairing }.product(&coefficients(left), &right, window.end);
        let shape = pairing.shape(left.shape(), right_shape);
        MatrixPolynomial::from_fn(window.len(), shape, |k, i, j| {
            product
                .get(window.start + k)
                .map_or_else(|| ring.zero(), |coefficient| coefficient[(i, j)].clone())
        })
    })
}

struct Karatsuba<'a, R: ?Sized> {
    ring: &'a R,
    pairing: Pairing,
}

type Coefficients<R> = Vec<Matrix<<R as Ring>::Element>>;

impl<R: Ring + ?Sized> Karatsuba<'_, R> {
    fn pair(&self, a: &Matrix<R::Element>, b: &Matrix<R::Element>) -> Matrix<R::Element> {
        match self.pairing {
            Pairing::Matrices => self.ring.matrix_product(a, b),
            Pairing::BothOrders => {
                add(self.ring, &self.ring.matrix_product(a, b), &self.ring.matrix_product(b, a))
            }
            Pairing::Hankel => {
                // Row j holds column j of each block in turn.
                let m = a.rows();
                let columns = Matrix::from_fn(m, b.cols(), |j, k| b[(k % m, k - k % m + j)].clone());
                Matrix::from_fn(m, b.cols() + m - a.cols(), |i, j| {
                    poll();
                    self.ring.dot(a.row(i), &columns.row(j % m)[j - j % m..][..a.cols()])
                })
            }
        }
    }

    fn weights(&self, a: &Matrix<R::Element>, b: &Matrix<R::Element>) -> Weights {
        let (rows, cols) = self.pairing.shape(a.shape(), b.shape());
        let terms = if self.pairing == Pairing::BothOrders { 2 * a.cols() } else { a.cols() };
        let (factors, result) = ((a.entries().len() + b.entries().len()) as f64, (rows * cols) as f64);
        Weights { product: result * (2.0 * terms as f64 - 1.0), factors, result }
    }

    /// sum += z^`shift` terms, where `shift` is at most the length of the sum.
    fn accumulate(&self, sum: &mut Coefficients<R>, shift: usize, terms: Coefficients<R>) {
        for (k, term) in (shift..).zip(terms) {
            match sum.get_mut(k) {
                Some(coefficient) => add_to(self.ring, coefficient.entries_mut(), term.entries()),
                None => sum.push(term),
            }
        }
    }

    /// a b modulo z^`len`.
    fn product(&self, a: &[Matrix<R::Element>], b: &[Matrix<R::Element>], len: usize) -> Coefficients<R> {
        let (a, b) = (&a[..a.len().min(len)], &b[..b.len().min(len)]);
        let (shorter, mut product) = (a.len().min(b.len()), Vec::new());
        if shorter < 2 || shorter.max(a[0].cols()) < WORTH_SPLITTING {
            for (k, a) in a.iter().enumerate() {
                self.accumulate(&mut product, k, b.iter().take(len - k).map(|b| self.pair(a, b)).collect());
            }
            return product;
        }
        let half = a.len().max(b.len()).div_ceil(2);
        let ((a0, a1), (b0, b1)) = (a.split_at(half.min(a.len())), b.split_at(half.min(b.len())));
        if a1.is_empty() || b1.is_empty() || len <= 2 * half {
            // The product of the high halves is not needed, so there is nothing to share.
            product = self.product(a0, b0, len);
            self.accumulate(&mut product, half, self.product(a0, b1, len - half));
            self.accumulate(&mut product, half, self.product(a1, b0, len - half));
            return product;
        }
        let levels = self.weights(&a[0], &b[0]).levels(a.len().max(b.len()));
        if levels > 0 {
            product =
                cantor_kaltofen::product(self.ring, a, b, levels, &|a, b| self.product(a, b, usize::MAX));
            product.truncate(len);
            return product;
        }
        product = self.product(a0, b0, len);
        let folded = |low: &[Matrix<R::Element>], high: &[Matrix<R::Element>]| -> Coefficients<R> {
            let pairs = low.iter().zip(high).map(|(low, high)| add(self.ring, low, high));
            pairs.chain(low[high.len()..].iter().cloned()).collect()
        };
        let high = self.product(a1, b1, len - half);
        let mut middle = self.product(&folded(a0, a1), &folded(b0, b1), len - half);
        for outer in [&product, &high] {
            middle.iter_mut().zip(outer).for_each(|(middle, outer)| *middle = sub(self.ring, middle, outer));
        }
        self.accumulate(&mut product, half, middle);
        self.accumulate(&mut product, 2 * half, high.into_iter().take(len - 2 * half).collect());
        product
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ring::Modulo;
    use crate::ring::counting::{Counting, ZeroRing};
    use crate::word::Random;

    #[test]
    fn transforms_agree_with_karatsuba_where_2_and_3_are_no_units() {
        let mut random = Random::new(62);
        for (m, a_len, b_len) in
            [(36, 1, 1), (6, 2, 7), (72, 16, 16), (6u64.pow(20), 41, 40), (2, 100, 9), (3, 70, 70)]
        {
            let ring = Modulo::new(m).unwrap();
            let mut draw = |len, rows, cols| -> Vec<_> {
                (0..len).map(|_| Matrix::from_fn(rows, cols, |_, _| random.below(m))).collect()
            };
            let (a, b) = (draw(a_len, 2, 3), draw(b_len, 3, 2));
            let plain = |a: &[Matrix<u64>], b: &[Matrix<u64>]| {
                Karatsuba { ring: &ring, pairing: Pairing::Matrices }.product(a, b, usize::MAX)
            };
            for levels in [1, 2] {
                assert_eq!(cantor_kaltofen::product(&ring, &a, &b, levels, &plain), plain(&a, &b));
            }
        }
    }

    #[test]
    fn the_choice_rests_on_true_counts() {
        let ring = Counting::new(ZeroRing);
        let karatsuba = Karatsuba { ring: &ring, pairing: Pairing::Matrices };
        let plain = |a: &[Matrix<()>], b: &[Matrix<()>]| karatsuba.product(a, b, usize::MAX);
        for (len, levels) in [(77, 0), (200, 0), (77, 1), (200, 1), (77, 2)] {
            let (a, b) = (vec![Matrix::filled(2, 6, ()); len], vec![Matrix::filled(6, 3, ()); len]);
            match levels {
                0 => plain(&a, &b),
                _ => cantor_kaltofen::product(&ring, &a, &b, levels, &plain),
            };
            let ratio = karatsuba.weights(&a[0], &b[0]).count(len, levels) / ring.take().total() as f64;
            assert!((0.97..1.03).contains(&ratio), "{ratio} at length {len} with {levels} levels");
        }

        let square = Matrix::filled(64, 64, ());
        let first = (1..).find(|&len| karatsuba.weights(&square, &square).levels(len) > 0);
        assert_eq!(first, Some(9494), "the length that the manual states");
    }
}
