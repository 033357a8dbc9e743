//! Solving modulo m on unit pivots, by the faster of two eliminations.

use super::times::Times;
use crate::control::note_route;
use crate::engine::fields::{crout, elimination};
use crate::matrix::Matrix;
use crate::ring::Residues;

/// Whether Crout's dot products beat products of blocks, with so many right sides.
pub fn prefers_dots<R: Residues>(ring: &R, n: usize, sides: usize) -> bool {
    !Times::of(ring).prefers_blocks(n, sides)
}

/// det A and the X with A X = B, given A and B side by side, if A has unit pivots throughout.
pub fn by_dots<R: Residues>(
    ring: &R,
    augmented: &Matrix<R::Element>,
) -> Option<(R::Element, Matrix<R::Element>)> {
    let found = crout::solve(ring, augmented)?;
    note_route("Crout's elimination");
    Some(found)
}

/// The same X.
pub fn solve<R: Residues>(ring: &R, augmented: Matrix<R::Element>) -> Option<Matrix<R::Element>> {
    if prefers_dots(ring, augmented.rows(), augmented.cols() - augmented.rows()) {
        return by_dots(ring, &augmented).map(|(_, x)| x);
    }
    note_route("block elimination");
    elimination::solve(ring, augmented)
}
