//! Tuned arithmetic modulo a word. Its `unsafe` is in `simd`, and in the three kernels of `product` that are for x86 alone.

pub mod bits;
mod helper_primes;
pub mod lanes;
mod modulus;
pub mod points;
pub mod polynomial;
pub mod primes;
pub mod product;
mod random;
pub mod recombining;
pub mod rows;
mod simd;
pub mod transform;

pub use modulus::Modulus;
pub use random::Random;
pub use simd::Isa;
