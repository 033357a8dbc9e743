//! The product of matrix polynomials over any ring: Karatsuba's method, on whole matrices.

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
            Pairing::Hankel => Matrix::from_fn(1, b.cols() + 1 - a.cols(), |_, i| {
                poll();
                self.ring.dot(a.row(0), &b.row(0)[i..i + a.cols()])
            }),
        }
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
        product = self.product(a0, b0, len);
        if a1.is_empty() || b1.is_empty() || len <= 2 * half {
            // The product of the high halves is not needed, so there is nothing to share.
            self.accumulate(&mut product, half, self.product(a0, b1, len - half));
            self.accumulate(&mut product, half, self.product(a1, b0, len - half));
            return product;
        }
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
