//! Exact linear algebra.

mod control;
mod engine;
mod matrix;
mod number;
mod ring;
mod word;

pub use control::{Control, Halt, Progress};
pub use engine::kaltofen::{Coefficients, Cost, Identity, Inspection, Step};
pub use engine::{Engine, Error, Method, adjugate, det};
pub use matrix::Matrix;
pub use num_bigint::BigInt;
pub use num_rational::BigRational;
pub use ring::counting::Operations;
pub use ring::{BigModulo, Integers, Modulo, Rationals, Ring};
