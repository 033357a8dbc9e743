//! The characteristic polynomial modulo m, by a change of basis. Any invertible basis gives the right answer,
//! so the random start decides only which algorithm gives it.

use super::composite::{self, Residues};
use crate::control::{Task, note_route, reserve_for};
use crate::matrix::{Matrix, MatrixPolynomial, Pairing, ProductPlan};
use crate::ring::{Ring, Units, matrices};
use crate::word::Random;

/// Below this order, Hessenberg's scalar method is the faster.
const KRYLOV_ORDER: usize = 8;
/// From this order the matrix outgrows the second-level cache, and a block of vectors repays a second solve.
const BLOCK_ORDER: usize = 240;
/// Vectors in a block: a strip of the product's kernel, twice.
const BLOCK: usize = 16;

/// Lowest power first; `None` if a composite modulus leaves no unit pivot.
pub fn run<R: Residues>(ring: &R, a: &Matrix<R::Element>) -> Option<Vec<R::Element>> {
    (a.rows() >= KRYLOV_ORDER).then(|| krylov(ring, a)).flatten().or_else(|| hessenberg(ring, a.clone()))
}

fn right_multiplier<'a, R: Ring>(
    ring: &'a R,
    b: &Matrix<R::Element>,
) -> impl Fn(Matrix<R::Element>) -> Matrix<R::Element> + use<'a, R> {
    let plan = ProductPlan { pairing: Pairing::Matrices, left_len: 1, window: 0..1 };
    let multiplier = ring.multiplier(&MatrixPolynomial::constant(b.clone()), plan);
    move |a| multiplier(&MatrixPolynomial::constant(a)).coefficient(0).to_matrix()
}

fn krylov<R: Residues>(ring: &R, a: &Matrix<R::Element>) -> Option<Vec<R::Element>> {
    let n = a.rows();
    let last_row = if n <= R::SCALAR_ORDER {
        // This multiplies by the transpose, which has the same polynomial.
        shifted_form(ring, n, 1, |x| Matrix::from_fn(1, n, |_, i| ring.dot(a.row(i), x.row(0))))?
    } else if n < BLOCK_ORDER {
        shifted_form(ring, n, 1, right_multiplier(ring, a))?
    } else {
        let by_last_rows = right_multiplier(ring, &shifted_form(ring, n, BLOCK, right_multiplier(ring, a))?);
        shifted_form(ring, n, 1, |x| {
            let mut next = by_last_rows(x.block(0..1, n - BLOCK..n));
            matrices::add_to(ring, &mut next.row_mut(0)[BLOCK..], x.row(0));
            next
        })?
    };
    note_route("Krylov basis");
    Some(last_row.entries().iter().map(|entry| ring.neg(entry)).chain([ring.one()]).collect())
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
    composite::solve(ring, Matrix::new(n + k, n, rows).transpose()).map(|x| x.transpose())
}

/// Reduces to zeros below the subdiagonal by similarities, and then expands along the last column.
fn hessenberg<R: Units>(ring: &R, mut h: Matrix<R::Element>) -> Option<Vec<R::Element>> {
    let n = h.rows();
    let task = Task::begin("Hessenberg form", n);
    for next in 1..n {
        task.advance(1);
        let mut live = (next..n).filter(|&i| !ring.is_zero(&h[(i, next - 1)])).peekable();
        if live.peek().is_none() {
            continue;
        }
        let (pivot, inverse) = live.find_map(|i| Some((i, ring.inverse(&h[(i, next - 1)])?)))?;
        h.swap_rows(next, pivot);
        (0..n).for_each(|i| h.row_mut(i).swap(next, pivot));
        let factors: Vec<_> = (next + 1..n).map(|i| ring.mul(&h[(i, next - 1)], &inverse)).collect();
        for (i, factor) in (next + 1..).zip(&factors).filter(|(_, factor)| !ring.is_zero(factor)) {
            let [row, pivot_row] = h.row_pair_mut(i, next);
            ring.add_multiple(&mut row[next - 1..], &ring.neg(factor), &pivot_row[next - 1..]);
        }
        for i in 0..n {
            h[(i, next)] = ring.add(&h[(i, next)], &ring.dot(&h.row(i)[next + 1..], &factors));
        }
    }
    note_route("Hessenberg form");

    // Column k holds the polynomial of the leading k by k block.
    let mut f = matrices::identity(ring, n + 1);
    for k in 0..n {
        task.advance(0);
        let (mut weights, mut subdiagonal) = (vec![ring.zero(); k + 1], ring.one());
        for i in (0..=k).rev() {
            weights[i] = ring.mul(&h[(i, k)], &subdiagonal);
            if i > 0 {
                subdiagonal = ring.mul(&subdiagonal, &h[(i, i - 1)]);
            }
        }
        for power in 0..=k {
            let raised = if power == 0 { ring.zero() } else { f[(power - 1, k)].clone() };
            f[(power, k + 1)] = ring.sub(&raised, &ring.dot(&weights[power..], &f.row(power)[power..=k]));
        }
    }
    Some((0..=n).map(|power| f[(power, n)].clone()).collect())
}
