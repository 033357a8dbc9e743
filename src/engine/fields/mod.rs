//! Elimination on unit pivots. Over a field it always finishes; over another ring it says where it stopped.

pub mod bareiss;
pub mod certificate;
pub mod crout;
pub mod echelon;
pub mod elimination;
mod exchange;
pub mod hessenberg;
pub mod lists;
pub mod minimum_polynomial;
pub mod recurrence;
pub mod sparse;
