//! Tuned arithmetic modulo a word. All of the crate's `unsafe` is here, in `simd`, the two AVX-512
//! kernels of `product`, and `heap`.

#[cfg(feature = "cli")]
pub mod heap;
mod helper_primes;
pub mod lanes;
mod modulus;
pub mod points;
pub mod polynomial;
pub mod primes;
pub mod product;
mod random;
pub mod rows;
mod simd;

pub use modulus::Modulus;
pub use random::Random;
pub use simd::Isa;
