//! Solving over Z by lifting, once the determinant is known.

use num_bigint::BigInt;

use super::bounds::{self, Lengths};
use super::dixon::Lifting;
use super::size::{Size, most_bits};
use crate::engine::Job;
use crate::matrix::Matrix;
use crate::number::{modulo, mul, mul_time};

pub fn time(size: &Size, b: &Matrix<BigInt>) -> f64 {
    /// Products of full length for each entry: to join its digits, to multiply by det A, and to reduce.
    const LONG_PRODUCTS: f64 = 5.0;
    /// A digit's share of the short products.
    const BIT_TIME: f64 = 3.0;
    let bits = size.det_bits + most_bits(b) as f64;
    let joining = b.entries().len() as f64 * (LONG_PRODUCTS * mul_time(bits, bits) + BIT_TIME * bits);
    Lifting::time(size, most_bits(b), b.cols(), bits) + joining
}

/// adj(A) B, which is det A times the p-adic solution, once the power of p passes its bound. `None` if the prime
/// divides det A.
pub fn adjugate_times(a: &Matrix<BigInt>, b: &Matrix<BigInt>, det: &BigInt) -> Option<Matrix<BigInt>> {
    let (lifting, b_bits) = (Lifting::new(&a.transpose())?, most_bits(b));
    let cofactor_bits = Lengths::of(a).answer_bits(Job::Adjugate);
    let bits = bounds::total([cofactor_bits, b_bits as f64, (a.rows() as f64).log2(), 1.0].into_iter());
    let (solution, power) = lifting.lift(&b.transpose(), bits, |digits| digits);
    let half = &power >> 1;
    let balanced = |x: &BigInt| modulo(&(mul(x, det) + &half), &power) - &half;
    Some(Matrix::new(b.cols(), b.rows(), solution).map(balanced).transpose())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::division_free::berkowitz;
    use crate::ring::testing::signed_integer;
    use crate::ring::{Integers, Ring};
    use crate::word::Random;

    #[test]
    fn agrees_with_berkowitz() {
        let mut random = Random::new(25);
        for (n, k, bits) in [(1, 1, 5), (9, 3, 8), (12, 1, 90)] {
            let [a, b] = [n, k].map(|cols| {
                Matrix::from_fn(n, cols, |_, _| signed_integer(&mut random, bits) | BigInt::from(1))
            });
            let (adjugate, det) = Job::split_adjugate(berkowitz::run(&Integers, Job::Adjugate, &a));
            assert_eq!(adjugate_times(&a, &b, &det), Some(Integers.matrix_product(&adjugate, &b)));
        }
    }
}
