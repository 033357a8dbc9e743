//! What the normal forms need of a ring, and the row operations that follow from it.

use crate::control::poll;
use crate::engine::fields::certificate::Certified;
use crate::matrix::Matrix;
use crate::ring::{Ring, Units, matrices};

/// Row operations beat a tuned product where a factor has at most one entry in this many.
const SPARSE_SHARE: usize = 8;

pub type Over<R> = Matrix<<R as Ring>::Element>;

/// Numerators, and their common denominator.
pub type Scaled<R> = (Over<R>, <R as Ring>::Element);

/// A ring with remainders. An element is *normal* if it is positive, or monic.
pub trait Euclidean: Units<Element: PartialEq> + Sized {
    fn integer(&self, a: u64) -> Self::Element;

    /// The unit that makes `a` normal, or 1 for zero.
    fn normaliser(&self, a: &Self::Element) -> Self::Element;

    /// The quotient and the least remainder, for a normal b.
    fn div_rem(&self, a: &Self::Element, b: &Self::Element) -> [Self::Element; 2];

    /// It is normal, unless both are zero.
    fn gcd(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;

    /// For a normal `a`, the gcd and the multiple of b that it is modulo `a`.
    fn bezout(&self, a: &Self::Element, b: &Self::Element) -> [Self::Element; 2];

    fn det(&self, a: &Over<Self>) -> Self::Element;

    /// A^-1 B, for an A that is not singular. Without B, A^-1.
    fn left_quotient(&self, a: &Over<Self>, b: Option<&Over<Self>>) -> Scaled<Self>;

    /// The reduced echelon form over the fractions.
    fn profile(&self, a: &Over<Self>) -> Certified<Self::Element>;

    /// Duals of A at the primes of `missing`, if elimination finds them sooner than more columns like `found` would.
    fn duals_at(
        &self,
        _a: &Over<Self>,
        _missing: &Self::Element,
        _found: &Scaled<Self>,
    ) -> Option<Scaled<Self>> {
        None
    }

    /// row += factor * other, where all three are remainders of the modulus. A modulus of zero reduces nothing.
    fn add_multiple_modulo(
        &self,
        row: &mut [Self::Element],
        factor: &Self::Element,
        other: &[Self::Element],
        modulus: &Self::Element,
    ) {
        add_and_reduce(self, row, factor, other, modulus);
    }

    /// A modulus of zero reduces nothing.
    fn remainder(&self, a: &Self::Element, modulus: &Self::Element) -> Self::Element {
        if self.is_zero(modulus) || self.is_zero(a) {
            return a.clone();
        }
        let [_, remainder] = self.div_rem(a, modulus);
        remainder
    }

    fn normal(&self, a: &Self::Element) -> Self::Element {
        self.mul(a, &self.normaliser(a))
    }

    /// a / b, where b is known to divide.
    fn exactly(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.quotient(a, b).expect("the division is exact")
    }
}

pub fn add_and_reduce<R: Euclidean>(
    ring: &R,
    row: &mut [R::Element],
    factor: &R::Element,
    other: &[R::Element],
    modulus: &R::Element,
) {
    for (entry, other) in row.iter_mut().zip(other).filter(|(_, other)| !ring.is_zero(other)) {
        poll();
        *entry = ring.remainder(&ring.add(entry, &ring.mul(factor, other)), modulus);
    }
}

/// A 2 by 2 matrix of determinant 1, to act on two rows.
pub struct Mixer<E>(pub [[E; 2]; 2]);

impl<E: Clone + PartialEq> Mixer<E> {
    /// The gcd of a normal `a` and b, and the matrix that takes (a, b) to (gcd, 0).
    pub fn clearing<R: Euclidean<Element = E>>(ring: &R, a: &E, b: &E) -> (E, Self) {
        let [quotient, remainder] = ring.div_rem(b, a);
        if ring.is_zero(&remainder) {
            return (a.clone(), Self([[ring.one(), ring.zero()], [ring.neg(&quotient), ring.one()]]));
        }
        let [gcd, of_b] = ring.bezout(a, b);
        let of_a = ring.exactly(&ring.sub(&gcd, &ring.mul(&of_b, b)), a);
        let second = [ring.neg(&ring.exactly(b, &gcd)), ring.exactly(a, &gcd)];
        (gcd, Self([[of_a, of_b], second]))
    }

    pub fn apply<R: Euclidean<Element = E>>(&self, ring: &R, [first, second]: [&mut [E]; 2], modulus: &E) {
        let [top, bottom] = &self.0;
        if *top == [ring.one(), ring.zero()] && bottom[1] == ring.one() {
            return ring.add_multiple_modulo(second, &ring.remainder(&bottom[0], modulus), first, modulus);
        }
        let [mut upper, mut lower] = [top, bottom].map(|factors| {
            let mut sum = vec![ring.zero(); first.len()];
            for (factor, row) in factors.iter().zip([&*first, &*second]) {
                let factor = ring.remainder(factor, modulus);
                if !ring.is_zero(&factor) {
                    ring.add_multiple_modulo(&mut sum, &factor, row, modulus);
                }
            }
            sum
        });
        first.swap_with_slice(&mut upper);
        second.swap_with_slice(&mut lower);
    }
}

/// The product, for factors that are often little more than an identity.
pub fn product<R: Units>(ring: &R, a: &Over<R>, b: &Over<R>) -> Over<R> {
    let is_sparse = |a: &Over<R>| {
        a.entries().iter().filter(|entry| !ring.is_zero(entry)).count() * SPARSE_SHARE <= a.entries().len()
    };
    if !is_sparse(a) && !is_sparse(b) {
        return ring.matrix_product(a, b);
    }
    let mut product = matrices::zeros(ring, a.rows(), b.cols());
    for i in 0..a.rows() {
        for (k, factor) in a.row(i).iter().enumerate().filter(|(_, factor)| !ring.is_zero(factor)) {
            ring.add_multiple(product.row_mut(i), factor, b.row(k));
        }
    }
    product
}

/// A B / d, where d is known to divide.
pub fn product_over<R: Euclidean>(ring: &R, a: &Over<R>, b: &Over<R>, d: &R::Element) -> Over<R> {
    product(ring, a, b).map(|entry| ring.exactly(entry, d))
}

pub fn rows_of<E: Clone>(a: &Matrix<E>, rows: &[usize]) -> Matrix<E> {
    Matrix::from_row_writer(rows.len(), a.cols(), |i, out| out.extend_from_slice(a.row(rows[i])))
}

pub fn stacked<E: Clone>(top: &Matrix<E>, bottom: &Matrix<E>) -> Matrix<E> {
    Matrix::from_row_writer(top.rows() + bottom.rows(), top.cols(), |i, out| {
        out.extend_from_slice(if i < top.rows() { top.row(i) } else { bottom.row(i - top.rows()) });
    })
}

pub fn is_diagonal<R: Units>(ring: &R, a: &Over<R>) -> bool {
    (0..a.rows()).all(|i| a.row(i).iter().enumerate().all(|(j, entry)| i == j || ring.is_zero(entry)))
}
