//! The characteristic polynomial modulo m, by a change of basis. Any invertible basis gives the right answer,
//! so the random start decides only how soon.
//!
//! A *chain* is a vector and its images under A, up to the first that depends on those before it and on earlier chains.
//! In a basis of chains, A is block triangular, and each block is the companion matrix of that dependence. Most matrices
//! need one chain. Those with repeated eigenvalues need more, which are taken many at a time.

use std::borrow::Cow;

use super::pivoting;
use crate::control::{Task, note_route, reserve_for};
use crate::engine::fields::echelon::{is_stepped, others};
use crate::engine::fields::{elimination, recurrence};
use crate::matrix::{Matrix, MatrixPolynomial, Pairing, ProductPlan};
use crate::ring::{Residues, Ring, matrices};
use crate::word::Random;

/// The first chain is tried at this length, and then at `GROWTH` times that, while it stays within a share of the order.
const FIRST_LEN: usize = 12;
const SHORT_SHARE: usize = 12;
/// Each round may also take this many times the chains of the one before.
const GROWTH: usize = 4;
/// How often other vectors are tried, where a composite modulus shows a zero divisor.
const RETRIES: usize = 3;
/// From this order the matrix outgrows the second-level cache, and a block of vectors repays a second solve.
const BLOCK_ORDER: usize = 240;
/// Vectors in a block: a strip of the product's kernel, twice.
const BLOCK: usize = 16;

fn right_multiplier<'a, R: Ring>(
    ring: &'a R,
    b: &Matrix<R::Element>,
) -> impl Fn(Matrix<R::Element>) -> Matrix<R::Element> + use<'a, R> {
    let plan = ProductPlan { pairing: Pairing::Matrices, left_len: 1, window: 0..1 };
    let multiplier = ring.multiplier(&MatrixPolynomial::constant(b.clone()), plan);
    move |a| multiplier(&MatrixPolynomial::constant(a)).coefficient(0).to_matrix()
}

/// Lowest power first; `None` if zero divisors keep getting in the way. `has_one_chain` is false if the matrix is known
/// to need more.
pub fn charpoly<R: Residues>(
    ring: &R,
    a: &Matrix<R::Element>,
    has_one_chain: bool,
) -> Option<Vec<R::Element>> {
    note_route("Krylov basis");
    let n = a.rows();
    if has_one_chain && n > 0 && pivoting::prefers_dots(ring, n, 0) {
        // This multiplies by the transpose, which has the same polynomial.
        let by_dots = |x: Matrix<R::Element>| Matrix::from_fn(1, n, |_, i| ring.dot(a.row(i), x.row(0)));
        return shifted_form(ring, n, 1, by_dots).map(|last_row| monic(ring, last_row.entries()));
    }

    let (mut f, mut a, mut random) = (vec![ring.one()], Cow::Borrowed(a), Random::new(0));
    let (mut count, mut len, mut retries) = (1, FIRST_LEN, 0);
    while let n @ 1.. = a.rows() {
        if let Some(power) = of_scalar(ring, &a) {
            return Some(ring.convolution(&f, &power));
        }
        let by_a = right_multiplier(ring, &a);
        let chains = loop {
            if f.len() == 1 && len * SHORT_SHARE > n {
                if has_one_chain
                    && retries == 0
                    && n >= BLOCK_ORDER
                    && let Some(f) = by_blocks(ring, n, &by_a)
                {
                    return Some(f);
                }
                len = n;
            }
            len = len.min(n);
            let mut draw = |rows| Matrix::from_fn(rows, n, |_, _| ring.residue(&random.word().into()));
            let (starts, probe) = (draw(count.min(n / len)), draw(1));
            match Chains::new(ring, starts.rows(), iterates(ring, starts, probe.entries(), len, &by_a)) {
                Ok(chains) => break chains,
                Err(Failure::TooShort) => len *= GROWTH,
                Err(Failure::ZeroDivisor) if retries < RETRIES => retries += 1,
                Err(Failure::ZeroDivisor) => return None,
            }
        };
        for factor in &chains.factors {
            f = ring.convolution(&f, factor);
        }
        // Later chains are hardly ever longer.
        (count, len) = (GROWTH * chains.factors.len(), (chains.factors.last()?.len() - 1).max(1));
        a = Cow::Owned(chains.quotient(ring, &a)?);
    }
    Some(f)
}

/// The polynomial that says x^n is this combination of the lower powers.
fn monic<R: Ring>(ring: &R, combination: &[R::Element]) -> Vec<R::Element> {
    combination.iter().map(|entry| ring.neg(entry)).chain([ring.one()]).collect()
}

/// (x - c)^n, if the matrix is c times the identity.
fn of_scalar<R: Residues>(ring: &R, a: &Matrix<R::Element>) -> Option<Vec<R::Element>> {
    let (n, zero) = (a.rows(), ring.zero());
    let is_scalar = (0..n).all(|i| (0..n).all(|j| a[(i, j)] == *if i == j { &a[(0, 0)] } else { &zero }));
    if !is_scalar {
        return None;
    }
    matrices::power_by(&monic(ring, &a.row(0)[..1]), &n.into(), |f, g| ring.convolution(f, g))
}

/// One chain, by way of a basis in which only the last few rows of A are full.
fn by_blocks<R: Residues>(
    ring: &R,
    n: usize,
    by_a: &impl Fn(Matrix<R::Element>) -> Matrix<R::Element>,
) -> Option<Vec<R::Element>> {
    let by_last_rows = right_multiplier(ring, &shifted_form(ring, n, BLOCK, by_a)?);
    let last_row = shifted_form(ring, n, 1, |x| {
        let mut next = by_last_rows(x.block(0..1, n - BLOCK..n));
        matrices::add_to(ring, &mut next.row_mut(0)[BLOCK..], x.row(0));
        next
    })?;
    Some(monic(ring, last_row.entries()))
}

/// Chain after chain, as rows: each start and its first `len` images. A lone chain stops sooner if its products with
/// a random probe say that it has ended.
fn iterates<R: Residues>(
    ring: &R,
    starts: Matrix<R::Element>,
    probe: &[R::Element],
    len: usize,
    by_a: &impl Fn(Matrix<R::Element>) -> Matrix<R::Element>,
) -> Matrix<R::Element> {
    /// So many terms beyond twice its degree hardly ever fit a recurrence by chance, even modulo 2.
    const SPARE_TERMS: usize = 12;
    let ((count, n), span, task) = (starts.shape(), len + 1, Task::begin("Krylov basis", len));
    let (mut iterates, mut block) = (matrices::zeros(ring, count * span, n), starts);
    let (mut terms, mut next_look) = (Vec::new(), 4 * SPARE_TERMS);
    for k in 0..span {
        if k > 0 {
            block = by_a(block);
            task.advance(1);
        }
        (0..count).for_each(|chain| iterates.row_mut(chain * span + k).clone_from_slice(block.row(chain)));
        if count > 1 || 3 * next_look > 2 * len {
            continue;
        }
        terms.push(ring.dot(probe, block.row(0)));
        if k == next_look {
            if recurrence::of(ring, &terms).is_ok_and(|found| 2 * found.f.len() + SPARE_TERMS <= k) {
                return iterates.block(0..k + 1, 0..n);
            }
            next_look += next_look / 3;
        }
    }
    iterates
}

enum Failure {
    TooShort,
    ZeroDivisor,
}

struct Chains<E> {
    /// The dependence that ends each chain.
    factors: Vec<Vec<E>>,
    /// Chain after chain, as columns, with those that are a basis of their span, and rows on which these are independent.
    iterates: Matrix<E>,
    basis: Vec<usize>,
    rows: Vec<usize>,
}

impl<E: Clone> Chains<E> {
    /// From the [`iterates`] of so many starts.
    fn new<R: Residues<Element = E>>(ring: &R, count: usize, iterates: Matrix<E>) -> Result<Self, Failure> {
        let iterates = iterates.transpose();
        let span = iterates.cols() / count;
        let reduced = elimination::forward(ring, iterates.clone());
        let basis = reduced.pivot_columns();
        let is_end = |col: &usize| basis.binary_search(col).is_err();
        let ends: Option<Vec<_>> =
            (0..count).map(|chain| (chain * span..(chain + 1) * span).find(is_end)).collect();
        let ends = ends.ok_or(Failure::TooShort)?;
        let combinations = reduced.in_pivot_columns(ring, &ends);
        if !reduced.is_complete(ring) || !is_stepped(ring, &basis, &ends, &combinations) {
            return Err(Failure::ZeroDivisor);
        }

        let (combinations, mut first) = (combinations.transpose(), 0);
        let factor = |(chain, end): (usize, &usize)| {
            first += end % span;
            monic(ring, &combinations.row(chain)[first - end % span..first])
        };
        let (factors, mut rows) =
            (ends.iter().enumerate().map(factor).collect(), reduced.pivot_rows().to_vec());
        rows.sort_unstable();
        Ok(Self { factors, iterates, basis, rows })
    }

    /// What A does modulo the span of the chains, transposed.
    fn quotient<R: Residues<Element = E>>(&self, ring: &R, a: &Matrix<E>) -> Option<Matrix<E>> {
        let rest = others(&self.rows, a.rows());
        let mut quotient = a.select(&rest, &rest).transpose();
        if !rest.is_empty() && !self.basis.is_empty() {
            let images = a.select(&rest, &self.rows).map(|entry| ring.neg(entry)).transpose();
            let negated =
                pivoting::solve(ring, self.iterates.select(&self.rows, &self.basis).beside(&images))?;
            ring.add_product(
                quotient.view_mut(),
                self.iterates.select(&rest, &self.basis).view(),
                negated.view(),
            );
        }
        Some(quotient)
    }
}

/// In the basis of k random rows and their images under a linear map, again and again, the map shifts each
/// basis vector on by k places. Returns the last k rows of its matrix, unless those are no basis.
fn shifted_form<R: Residues>(
    ring: &R,
    n: usize,
    k: usize,
    map: impl Fn(Matrix<R::Element>) -> Matrix<R::Element>,
) -> Option<Matrix<R::Element>> {
    let (mut random, task) = (Random::new(k as u64), Task::begin("Krylov basis", n));
    let mut block = Matrix::from_fn(k, n, |_, _| ring.residue(&random.word().into()));
    reserve_for::<R::Element>(n + 2 * k, n);
    let mut rows = Vec::with_capacity((n + 2 * k) * n);
    rows.extend_from_slice(block.entries());
    while rows.len() < (n + k) * n {
        block = map(block);
        rows.extend_from_slice(block.entries());
        task.advance(k);
    }
    rows.truncate((n + k) * n);
    pivoting::solve(ring, Matrix::new(n + k, n, rows).transpose()).map(|x| x.transpose())
}

#[cfg(test)]
mod tests {
    use super::super::divisors;
    use super::*;
    use crate::ring::Modulo;

    #[test]
    fn agrees_with_hessenberg_on_each_side_of_its_blocks() {
        let (ring, mut random) = (Modulo::new(65521).unwrap(), Random::new(36));
        for n in [1, 8, 30, BLOCK_ORDER - 1, BLOCK_ORDER] {
            let a = Matrix::from_fn(n, n, |_, _| random.below(65521));
            assert_eq!(charpoly(&ring, &a, true), Some(divisors::charpoly(&ring, a)));
        }
    }

    #[test]
    fn a_chain_stops_soon_after_its_end() {
        let (n, rank, mut random) = (150, 15, Random::new(64));
        for m in [2, 65521] {
            let ring = Modulo::new(m).unwrap();
            let mut draw = |rows, cols| Matrix::from_fn(rows, cols, |_, _| random.below(m));
            let (low_rank, full) = (ring.matrix_product(&draw(n, rank), &draw(rank, n)), draw(n, n));
            for (a, stops) in [(low_rank, true), (full, false)] {
                let chain =
                    iterates(&ring, draw(1, n), draw(1, n).entries(), n, &right_multiplier(&ring, &a));
                assert_eq!(chain.rows() < n / 2, stops);
                assert_eq!(charpoly(&ring, &a, true), Some(divisors::charpoly(&ring, a)));
            }
        }
    }

    #[test]
    fn repeated_eigenvalues_take_more_chains() {
        let mut random = Random::new(55);
        for (m, n) in [2, 3, 65521, 12].into_iter().flat_map(|m| [5, 24, 60, 150].map(|n| (m, n))) {
            let ring = Modulo::new(m).unwrap();
            let mut draw = |rows, cols| Matrix::from_fn(rows, cols, |_, _| random.below(m));
            let (block, mixer) = (draw(n, n), draw(n, n));
            let repeated = |size: usize| {
                Matrix::from_fn(
                    n,
                    n,
                    |i, j| if i / size == j / size { block[(i % size, j % size)] } else { 0 },
                )
            };
            let low_rank = ring.matrix_product(&draw(n, n / 4), &draw(n / 4, n));
            let nilpotent = Matrix::from_fn(n, n, |i, j| mixer[(i, j)] * u64::from(i / 7 < j / 7));
            for a in [repeated(1), repeated(2), repeated(7), repeated(n / 2), low_rank, nilpotent, mixer] {
                match charpoly(&ring, &a, false) {
                    Some(f) => assert_eq!(f, divisors::charpoly(&ring, a)),
                    None => assert_eq!(m, 12),
                }
            }
        }
    }
}
