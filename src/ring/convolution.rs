//! Products of lists of coefficients, for each ring of numbers.

use num_bigint::{BigInt, BigUint, Sign};
use num_traits::{One, Signed};

use super::{Integers, Modulo, Ring};
use crate::control::{poll, reserve, reserve_for};
use crate::number::{self, mul_time};
use crate::word::transform;

/// Nanoseconds for a term of a dot product of words, and to pack and unpack a coefficient.
const WORD_TERM_TIME: f64 = 1.0;
const PACKING_TIME: f64 = 100.0;

pub fn by_dots<R: Ring + ?Sized>(ring: &R, a: &[R::Element], b: &[R::Element]) -> Vec<R::Element> {
    reserve_for::<R::Element>(2, a.len() + b.len());
    let reversed: Vec<_> = b.iter().rev().cloned().collect();
    let coefficient = |k: usize| {
        poll();
        let (first, last) = (k.saturating_sub(b.len() - 1), k.min(a.len() - 1));
        ring.dot(&a[first..=last], &reversed[b.len() - 1 + first - k..][..=last - first])
    };
    (0..a.len() + b.len() - 1).map(coefficient).collect()
}

pub fn of_words(ring: &Modulo, a: &[u64], b: &[u64]) -> Vec<u64> {
    if a.len() as f64 * b.len() as f64 * WORD_TERM_TIME < transform::time(a.len(), b.len(), ring.0.bits()) {
        return by_dots(ring, a, b);
    }
    transform::product_modulo(&ring.0, a, b)
}

pub fn of_integers(a: &[BigInt], b: &[BigInt]) -> Vec<BigInt> {
    /// A dot product allocates nothing for short terms, which makes each this much cheaper than a product.
    const DOT_SAVING: f64 = 22.0;
    let most_bits = |a: &[BigInt]| a.iter().map(BigInt::bits).max().unwrap_or(0);
    let mean_bits = |a: &[BigInt]| a.iter().map(BigInt::bits).sum::<u64>() as f64 / a.len() as f64;
    let slot =
        (most_bits(a) + most_bits(b) + u64::from(a.len().min(b.len()).ilog2()) + 2).div_ceil(32) as usize;
    let [a_len, b_len, slot_bits] = [a.len(), b.len(), 32 * slot].map(|count| count as f64);

    let term_by_term = a_len * b_len * (mul_time(mean_bits(a), mean_bits(b)) - DOT_SAVING);
    let packed = (a_len + b_len) * PACKING_TIME + mul_time(a_len * slot_bits, b_len * slot_bits);
    if term_by_term < packed { by_dots(&Integers, a, b) } else { by_kronecker(a, b, slot) }
}

/// By one product of integers. Each coefficient takes `slot` 32-bit digits there, with a bit for its sign.
fn by_kronecker(a: &[BigInt], b: &[BigInt], slot: usize) -> Vec<BigInt> {
    let len = a.len() + b.len() - 1;
    reserve(len as f64 * (16.0 * slot as f64 + 32.0));
    let pack = |coefficients: &[BigInt]| {
        let mut parts = [vec![0u32; coefficients.len() * slot], vec![0u32; coefficients.len() * slot]];
        for (index, value) in coefficients.iter().enumerate() {
            let digits = &mut parts[usize::from(value.is_negative())][index * slot..];
            digits.iter_mut().zip(value.iter_u32_digits()).for_each(|(place, digit)| *place = digit);
        }
        let [positive, negative] = parts.map(|digits| BigInt::from(BigUint::new(digits)));
        positive - negative
    };
    let (sign, mut digits) = number::mul(&pack(a), &pack(b)).to_u32_digits();
    digits.resize(len * slot, 0);
    let (radix, mut borrowed) = (BigInt::one() << (32 * slot), false);
    let coefficient = |digits: &[u32]| {
        poll();
        let value = BigInt::from(BigUint::from_slice(digits)) + u8::from(borrowed);
        borrowed = value.bits() >= 32 * slot as u64;
        let value = if borrowed { value - &radix } else { value };
        if sign == Sign::Minus { -value } else { value }
    };
    digits.chunks(slot).map(coefficient).collect()
}
