//! Big integers: what num-bigint lacks, and its long operations cut into pieces that can be interrupted.

mod arithmetic;
pub mod decimal;
mod euclid;
pub mod factors;
mod jacobi_sums;
pub mod primality;
pub mod remainders;

pub use arithmetic::{
    binomial, div, dot, exact_quotient, factorial, log2, modulo, mul, mul_time, pow, pow_mod, product,
    to_word,
};
pub use euclid::{gcd, inverse_mod, lcm, reconstruct_denominator};

/// A seeded integer of at most `bits` bits, from 0 up.
pub fn random_bits(random: &mut crate::word::Random, bits: u64) -> num_bigint::BigInt {
    let words = bits.div_ceil(32);
    let digits = (0..words).map(|_| (random.word() >> 32) as u32).collect();
    (num_bigint::BigUint::new(digits) >> (32 * words - bits)).into()
}
