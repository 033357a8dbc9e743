//! Z as a Euclidean ring.

use num_bigint::{BigInt, Sign};
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::euclidean::{Euclidean, Scaled, add_and_reduce};
use super::modular;
use crate::control::poll;
use crate::engine::fields::certificate::Certified;
use crate::engine::{self, Algorithm, Job};
use crate::matrix::Matrix;
use crate::number::{div, gcd, inverse_mod, modulo, mul};
use crate::ring::Integers;
use crate::word::Modulus;

/// An elimination modulo a big number is worth it, if its order times its bits is within this many times the same for
/// the duals that were just found. Both times go as the square of that.
const ELIMINATION_LEAD: u64 = 4;

impl Euclidean for Integers {
    fn integer(&self, a: u64) -> BigInt {
        a.into()
    }

    fn normaliser(&self, a: &BigInt) -> BigInt {
        BigInt::from(if a.is_negative() { -1 } else { 1 })
    }

    fn div_rem(&self, a: &BigInt, b: &BigInt) -> [BigInt; 2] {
        let quotient = div(a, b);
        let remainder = a - mul(&quotient, b);
        if remainder.is_negative() { [quotient - 1, remainder + b] } else { [quotient, remainder] }
    }

    fn remainder(&self, a: &BigInt, modulus: &BigInt) -> BigInt {
        if modulus.is_zero() || !a.is_negative() && a < modulus { a.clone() } else { modulo(a, modulus) }
    }

    fn gcd(&self, a: &BigInt, b: &BigInt) -> BigInt {
        gcd(a, b)
    }

    fn bezout(&self, a: &BigInt, b: &BigInt) -> [BigInt; 2] {
        let common = gcd(a, b);
        let multiple = inverse_mod(&div(b, &common), &div(a, &common)).expect("the common factor is gone");
        [common, multiple]
    }

    fn det(&self, a: &Matrix<BigInt>) -> BigInt {
        engine::integers::run(Job::Det, Algorithm::Auto, a).remove(0)
    }

    fn left_quotient(&self, a: &Matrix<BigInt>, b: Option<&Matrix<BigInt>>) -> Scaled<Self> {
        engine::integers::solve(Algorithm::Auto, a, b)
    }

    fn profile(&self, a: &Matrix<BigInt>) -> Certified<BigInt> {
        engine::integers::echelon(a)
    }

    /// The duals with a denominator m are the kernel modulo m.
    fn duals_at(&self, a: &Matrix<BigInt>, missing: &BigInt, found: &Scaled<Self>) -> Option<Scaled<Self>> {
        // Every denominator divides the product of the two, and nearly always the first alone.
        let (count, denominator) = (found.0.cols() as u64, &found.1);
        let sure = modular::part_at(&mul(denominator, missing), missing);
        let m = if sure.to_u64().is_some() { sure } else { gcd(&sure, denominator) };
        let is_cheap = m.to_u64().is_some()
            || a.rows() as u64 * m.bits() <= ELIMINATION_LEAD * count * denominator.bits();
        if m.is_one() || !is_cheap {
            return None;
        }
        Some((modular::solve(a, &a.block(0..a.rows(), 0..0), &m)?.kernel, m))
    }

    fn add_multiple_modulo(&self, row: &mut [BigInt], factor: &BigInt, other: &[BigInt], modulus: &BigInt) {
        let Some(word @ 2..) = modulus.to_u64() else {
            return add_and_reduce(self, row, factor, other, modulus);
        };
        poll();
        let low = |a: &BigInt| a.iter_u64_digits().next().unwrap_or(0);
        let (modulus, factor) = (Modulus::new(word), low(factor));
        for (entry, other) in row.iter_mut().zip(other).filter(|(_, other)| !other.is_zero()) {
            let sum = modulus.mul_add(factor, low(other), low(entry));
            // This keeps the entry's allocation.
            entry.assign_from_slice(Sign::Plus, &[sum as u32, (sum >> 32) as u32]);
        }
    }
}
