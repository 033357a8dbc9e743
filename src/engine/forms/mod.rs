//! Hermite and Smith forms, and systems over rings that are no fields.
//!
//! Z and the polynomials in one variable over a field share each algorithm, through [`Euclidean`]. Z/m is served on
//! its representatives in Z.

mod duals;
mod euclidean;
mod hermite;
mod integers;
pub mod modular;
mod polynomials;
mod smith;
mod solutions;
#[cfg(test)]
mod testing;
mod triangular;

pub use euclidean::Euclidean;
pub use hermite::hermite;
pub use smith::{Smith, smith};
pub use solutions::{Solutions, solve};
