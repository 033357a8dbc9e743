//! The field Q, on num-rational's type but with gcds that are fast and can be interrupted.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::embedding::Embedding;
use super::{Integers, Ring, Units};
use crate::control::{parallel, poll};
use crate::matrix::Matrix;
use crate::number::{div, gcd, lcm, modulo, mul};

/// The fractions.
///
/// ```
/// use adjsh::{BigRational, Matrix, Rationals};
///
/// let hilbert = Matrix::from_fn(3, 3, |i, j| BigRational::new(1.into(), (i + j + 1).into()));
/// assert_eq!(adjsh::det(&Rationals, &hilbert)?.to_string(), "1/2160");
/// # Ok::<(), adjsh::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rationals;

/// top / bottom, given their gcd.
fn cancel(top: BigInt, bottom: &BigInt, common: &BigInt) -> BigRational {
    let (top, bottom) =
        if common.is_one() { (top, bottom.clone()) } else { (div(&top, common), div(bottom, common)) };
    if bottom.is_negative() { BigRational::new_raw(-top, -bottom) } else { BigRational::new_raw(top, bottom) }
}

/// top / bottom in lowest terms, for a bottom other than zero.
pub fn fraction(top: BigInt, bottom: &BigInt) -> BigRational {
    let common = if bottom.is_one() { BigInt::one() } else { gcd(&top, bottom) };
    cancel(top, bottom, &common)
}

/// Each of `tops` over `bottom`, in lowest terms.
pub fn fractions(tops: &[BigInt], bottom: &BigInt) -> Vec<BigRational> {
    /// Numerators that share one long gcd. More would gather so many small primes that theirs grow long too.
    const BATCH: usize = 64;
    let batches: Vec<_> = tops.chunks(BATCH).collect();
    let work = tops.len() as f64 * (bottom.bits() as f64 + 300.0).powi(2) / 100.0;
    let reduced = parallel::map(work, batches.len(), |i| {
        // What a numerator shares with the bottom, their product shares too, and a product is far cheaper than a gcd.
        let nonzero = batches[i].iter().filter(|top| !top.is_zero());
        let shared =
            gcd(&nonzero.fold(BigInt::one(), |product, top| modulo(&mul(&product, top), bottom)), bottom);
        let reduce = |top: &BigInt| match top.is_zero() {
            true => BigRational::zero(),
            false => cancel(top.clone(), bottom, &gcd(top, &shared)),
        };
        batches[i].iter().map(reduce).collect::<Vec<_>>()
    });
    reduced.into_iter().flatten().collect()
}

pub fn common_denominator<'a>(fractions: impl IntoIterator<Item = &'a BigRational>) -> BigInt {
    fractions.into_iter().filter(|a| !a.is_integer()).fold(BigInt::one(), |common, a| lcm(&common, a.denom()))
}

/// a times a multiple of its denominator.
pub fn cleared(a: &BigRational, multiple: &BigInt) -> BigInt {
    if multiple.is_one() { a.numer().clone() } else { mul(a.numer(), &div(multiple, a.denom())) }
}

/// The least multiple of each row that is integral, and the multipliers.
pub fn clear_rows(a: &Matrix<BigRational>) -> (Matrix<BigInt>, Vec<BigInt>) {
    let multiples: Vec<_> = (0..a.rows()).inspect(|_| poll()).map(|i| common_denominator(a.row(i))).collect();
    (Matrix::from_fn(a.rows(), a.cols(), |i, j| cleared(&a[(i, j)], &multiples[i])), multiples)
}

impl Ring for Rationals {
    type Element = BigRational;

    fn zero(&self) -> BigRational {
        BigRational::zero()
    }

    fn one(&self) -> BigRational {
        BigRational::one()
    }

    #[inline(never)]
    fn add(&self, a: &BigRational, b: &BigRational) -> BigRational {
        if a.denom() == b.denom() {
            return fraction(a.numer() + b.numer(), a.denom());
        }
        // Only a factor that the denominators share can cancel.
        let shared = gcd(a.denom(), b.denom());
        let (a_rest, b_rest) = (div(a.denom(), &shared), div(b.denom(), &shared));
        let top = mul(a.numer(), &b_rest) + mul(b.numer(), &a_rest);
        let common = gcd(&top, &shared);
        cancel(top, &mul(&a_rest, b.denom()), &common)
    }

    #[inline(never)]
    fn sub(&self, a: &BigRational, b: &BigRational) -> BigRational {
        self.add(a, &-b)
    }

    #[inline(never)]
    fn mul(&self, a: &BigRational, b: &BigRational) -> BigRational {
        if a.is_integer() && b.is_integer() {
            return mul(a.numer(), b.numer()).into();
        }
        let (x, y) = (fraction(a.numer().clone(), b.denom()), fraction(b.numer().clone(), a.denom()));
        BigRational::new_raw(mul(x.numer(), y.numer()), mul(x.denom(), y.denom()))
    }

    fn matrix_product(&self, a: &Matrix<BigRational>, b: &Matrix<BigRational>) -> Matrix<BigRational> {
        let ((left, rows), (right, cols)) = (clear_rows(a), clear_rows(&b.transpose()));
        let product = Integers.matrix_product(&left, &right.transpose());
        Matrix::from_fn(a.rows(), b.cols(), |i, j| match &product[(i, j)] {
            top if top.is_zero() => BigRational::zero(),
            top => fraction(top.clone(), &mul(&rows[i], &cols[j])),
        })
    }

    fn convolution(&self, a: &[BigRational], b: &[BigRational]) -> Vec<BigRational> {
        let [(left, left_multiple), (right, right_multiple)] = [a, b].map(|list| {
            let multiple = common_denominator(list);
            (list.iter().map(|entry| cleared(entry, &multiple)).collect::<Vec<_>>(), multiple)
        });
        fractions(&Integers.convolution(&left, &right), &mul(&left_multiple, &right_multiple))
    }

    fn embedding(&self) -> Option<&dyn Embedding<BigRational>> {
        Some(self)
    }
}

impl Units for Rationals {
    fn is_zero(&self, a: &BigRational) -> bool {
        a.is_zero()
    }

    fn inverse(&self, a: &BigRational) -> Option<BigRational> {
        (!a.is_zero()).then(|| a.recip())
    }
}
