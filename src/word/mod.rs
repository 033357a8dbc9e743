//! Tuned arithmetic modulo a word. All of the crate's `unsafe` is here, in `simd` and `product::ifma`.

pub mod lanes;
mod modulus;
pub mod points;
pub mod polynomial;
pub mod primes;
pub mod product;
mod random;
mod simd;

pub use modulus::Modulus;
pub use random::Random;
pub use simd::Isa;
