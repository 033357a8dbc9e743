//! The ring Z.

use num_bigint::BigInt;
use num_traits::{One, ToPrimitive, Zero};

use super::embedding::Embedding;
use super::{Ring, Units, convolution, matrices};
use crate::control::{parallel, reserve_for};
use crate::matrix::{Matrix, View};
use crate::number;
use crate::number::remainders::{Recombiner, Splitter, primes_for};
use crate::word::product::{EXACT_BITS, exact, product};

/// From this many rows, terms and columns, a product modulo primes repays converting the entries; and from
/// this many products, its set-up.
const MODULAR_DIMENSION: usize = 12;
const MODULAR_PRODUCTS: usize = 4000;
/// Every entry pays for the primes of the largest, so that one may be only this many times the mean.
const MAX_IMBALANCE: u64 = 8;

/// The integers, of any size.
///
/// ```
/// use adjsh::{BigInt, Integers, Matrix};
///
/// let a = Matrix::from([[1, 2], [3, 4]]).map(|&x| BigInt::from(x));
/// assert_eq!(adjsh::det(&Integers, &a)?, BigInt::from(-2));
/// # Ok::<(), adjsh::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Integers;

impl Ring for Integers {
    type Element = BigInt;

    fn zero(&self) -> BigInt {
        BigInt::zero()
    }

    fn one(&self) -> BigInt {
        BigInt::one()
    }

    #[inline(never)]
    fn add(&self, a: &BigInt, b: &BigInt) -> BigInt {
        a + b
    }

    #[inline(never)]
    fn sub(&self, a: &BigInt, b: &BigInt) -> BigInt {
        a - b
    }

    fn mul(&self, a: &BigInt, b: &BigInt) -> BigInt {
        number::mul(a, b)
    }

    #[inline(never)]
    fn dot(&self, a: &[BigInt], b: &[BigInt]) -> BigInt {
        number::dot(a, b)
    }

    #[inline(never)]
    fn matrix_product(&self, a: &Matrix<BigInt>, b: &Matrix<BigInt>) -> Matrix<BigInt> {
        modular_product(a, b).unwrap_or_else(|| matrices::product_by_dots(self, a, b))
    }

    fn convolution(&self, a: &[BigInt], b: &[BigInt]) -> Vec<BigInt> {
        convolution::of_integers(a, b)
    }

    fn embedding(&self) -> Option<&dyn Embedding<BigInt>> {
        Some(self)
    }
}

impl Units for Integers {
    fn is_zero(&self, a: &BigInt) -> bool {
        a.is_zero()
    }

    fn inverse(&self, a: &BigInt) -> Option<BigInt> {
        a.magnitude().is_one().then(|| a.clone())
    }

    fn quotient(&self, a: &BigInt, b: &BigInt) -> Option<BigInt> {
        number::exact_quotient(a, b)
    }
}

fn modular_product(a: &Matrix<BigInt>, b: &Matrix<BigInt>) -> Option<Matrix<BigInt>> {
    let (rows, terms, cols) = (a.rows(), a.cols(), b.cols());
    if rows.min(terms).min(cols) < MODULAR_DIMENSION
        || rows * terms * cols < MODULAR_PRODUCTS
        || terms != b.rows()
    {
        return None;
    }
    let even_bits = |a: &Matrix<BigInt>| {
        let bits = a.entries().iter().map(BigInt::bits);
        let mean = bits.clone().sum::<u64>() / bits.len() as u64;
        bits.max().filter(|&most| most <= MAX_IMBALANCE * (mean + 64))
    };
    let bits = even_bits(a)? + even_bits(b)?;
    if bits <= EXACT_BITS && terms < 1 << 20 {
        let [a, b] = [a, b].map(|factor| factor.map(|entry| entry.to_i64().unwrap_or(0) as u64));
        return Some(exact(a.view(), b.view()).map(|&sum| (sum as i64).into()));
    }
    let primes = primes_for(bits as f64 + (terms as f64).log2(), |_| true)?;
    reserve_for::<u64>(primes.len(), rows * cols);
    let left = Splitter::new(a.entries());
    let right = if std::ptr::eq(a, b) { &left } else { &Splitter::new(b.entries()) };
    let groups: Vec<_> = primes.chunks(Splitter::GROUP).collect();
    let work = primes.len() as f64 * rows as f64 * terms as f64 * cols as f64;
    let images = parallel::map(work, groups.len(), |g| {
        let factors = left.modulo(groups[g]).into_iter().zip(right.modulo(groups[g]));
        let products = groups[g].iter().zip(factors);
        products
            .map(|(p, (a, b))| {
                product(p, View::dense(&a, rows, terms), View::dense(&b, terms, cols)).into_entries()
            })
            .collect::<Vec<_>>()
    });
    let images: Vec<_> = images.into_iter().flatten().collect();
    Some(Matrix::new(rows, cols, Recombiner::new(&primes).integers(&images)))
}
