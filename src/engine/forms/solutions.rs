//! Systems over the ring itself. Over its fractions any values of the free unknowns will do. Those that leave the other
//! unknowns whole are the solutions of congruences, modulo the denominator of the echelon form.

use super::euclidean::{Euclidean, Over, product_over, rows_of};
use super::triangular;
use crate::engine::fields::certificate::Certified;
use crate::engine::fields::echelon::others;
use crate::engine::fields::sparse::Thinned;
use crate::matrix::Matrix;
use crate::ring::matrices::scattered;

pub struct Solutions<E> {
    /// An X with A X = B.
    pub particular: Matrix<E>,
    /// Columns that span the X with A X = 0.
    pub kernel: Matrix<E>,
}

/// For C = (F, G) with so many columns in F, the Y with F Y + G = 0 under a modulus. The kernel is triangular, and
/// includes the multiples of the modulus.
pub(super) fn of_congruences<R: Euclidean>(
    ring: &R,
    congruences: &Over<R>,
    free: usize,
    modulus: &R::Element,
) -> Option<Solutions<R::Element>> {
    let (all, sides) = (congruences.cols(), congruences.cols() - free);
    let rows: Vec<_> = (0..congruences.rows())
        .filter(|&i| congruences.row(i).iter().any(|entry| !ring.is_zero(entry)))
        .collect();
    let sides_first: Vec<_> = (free..all).chain(0..free).collect();
    let mut needed = congruences.select(&rows, &sides_first);
    if needed.rows() > all {
        needed = triangular::basis(ring, &needed, modulus);
    }
    let form = triangular::relations(ring, &needed.transpose(), all, modulus);
    // A pivot is the least multiple of its right side that can be reached.
    if (0..sides).any(|i| form[(i, i)] != ring.one()) {
        return None;
    }
    let [particular, kernel] = [0..sides, sides..all].map(|rows| form.block(rows, sides..all).transpose());
    Some(Solutions { particular, kernel })
}

impl<E: Clone + PartialEq> Solutions<E> {
    /// From the free unknowns Y to all of them, where those at the pivots are -(F Y + G) / d, for `dependence` = (F, G).
    pub(super) fn extended<R: Euclidean<Element = E>>(
        &self,
        ring: &R,
        pivots: &[usize],
        dependence: &Matrix<E>,
        denominator: &E,
    ) -> Self {
        let (free, negated) = (self.kernel.rows(), ring.neg(denominator));
        let places = others(pivots, pivots.len() + free);
        let [particular, kernel] = [(&self.particular, true), (&self.kernel, false)].map(|(y, has_sides)| {
            let weights = Matrix::from_fn(dependence.cols(), y.cols(), |i, j| match y.get(i, j) {
                Some(entry) => entry.clone(),
                None => ring.integer((has_sides && i == free + j).into()),
            });
            let at_pivots = product_over(ring, dependence, &weights, &negated);
            scattered(ring, pivots.len() + free, &[(pivots, &at_pivots), (&places, y)])
        });
        Self { particular, kernel }
    }
}

/// The kernel is a basis. `None` if there is no solution.
pub fn solve<R: Euclidean>(ring: &R, a: &Over<R>, b: &Over<R>) -> Option<Solutions<R::Element>> {
    let thinned = Thinned::new(ring, a);
    let (b, unknowns) = (thinned.forward(ring, b.clone()), thinned.rest.cols());
    let system = thinned.rest.beside(&rows_of(&b, &thinned.rows).map(|entry| ring.neg(entry)));
    let Certified { pivots, numerators, denominator, .. } = ring.profile(&system);
    if pivots.last().is_some_and(|&last| last >= unknowns) {
        return None;
    }
    let of_free = of_congruences(ring, &numerators, unknowns - pivots.len(), &ring.normal(&denominator))?;
    let of_rest = of_free.extended(ring, &pivots, &numerators, &denominator);
    Some(Solutions {
        particular: thinned.backward(ring, &of_rest.particular, Some(&rows_of(&b, &thinned.pivot_rows))),
        kernel: thinned.backward(ring, &of_rest.kernel, None),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::forms::smith;
    use crate::engine::forms::testing::{integer_matrices, polynomial_matrices};
    use crate::ring::{Integers, matrices};

    fn solves<R: Euclidean>(ring: &R, a: &Over<R>) {
        let b =
            ring.matrix_product(a, &Matrix::from_fn(a.cols(), 2, |i, j| ring.integer((i * i + j) as u64)));
        let Solutions { particular, kernel } = solve(ring, a, &b).unwrap();
        assert!(ring.matrix_product(a, &particular) == b);
        assert!(ring.matrix_product(a, &kernel) == matrices::zeros(ring, a.rows(), kernel.cols()));
        // A basis of the whole lattice has no invariant factor.
        assert!(
            smith(ring, &kernel, false).diagonal == vec![ring.one(); a.cols() - ring.profile(a).pivots.len()]
        );

        // Every right side can be reached only if A has none either.
        let is_onto = smith(ring, a, false).diagonal == vec![ring.one(); a.rows()];
        assert_eq!(solve(ring, a, &matrices::identity(ring, a.rows())).is_some(), is_onto);
    }

    #[test]
    fn solutions_solve_and_the_kernel_is_whole() {
        integer_matrices().iter().for_each(|a| solves(&Integers, a));
        polynomial_matrices().iter().for_each(|(ring, a)| solves(ring, a));
    }
}
