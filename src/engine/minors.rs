//! Expansion by minors, each computed once: n 2^(n-1) products of an entry and a minor.
//!
//! No intermediate is larger than the answer, which on symbolic matrices outweighs the exponential count.

use std::collections::{BTreeMap, BTreeSet};

use super::Job;
use crate::control::{Task, poll};
use crate::matrix::Matrix;
use crate::ring::{Ring, matrices};

/// Columns, as bits.
type Set = u64;

/// With more minors of one size than a dense matrix of order 14 has, Berkowitz's algorithm wins.
const MAX_MINORS: usize = 3500;

/// Whether the matrix is small or sparse enough.
pub fn is_affordable<E>(a: &Matrix<E>, is_zero: impl Fn(&E) -> bool) -> bool {
    let grow = |sets: BTreeSet<Set>, i: usize| {
        let columns = || (0..a.cols()).filter(|&j| !is_zero(&a[(i, j)])).map(|j| 1 << j);
        let grown = sets
            .iter()
            .flat_map(|&set| columns().filter(move |bit| set & bit == 0).map(move |bit| set | bit));
        Some(grown.collect::<BTreeSet<_>>()).filter(|sets| sets.len() <= MAX_MINORS)
    };
    a.rows() < Set::BITS as usize
        && (0..a.rows()).try_fold(BTreeSet::from([0]), grow).is_some()
        && (0..a.rows()).rev().try_fold(BTreeSet::from([0]), grow).is_some()
}

/// The determinant or adjugate of a matrix of order below 64.
pub fn run<R: Ring>(
    ring: &R,
    job: Job,
    a: &Matrix<R::Element>,
    is_zero: impl Fn(&R::Element) -> bool,
) -> Vec<R::Element> {
    let n = a.rows();
    let task = Task::begin("expansion by minors", if job == Job::Det { n } else { 3 * n });
    let add_signed = |sum: Option<&R::Element>, sign: u32, term: R::Element| match sum {
        Some(sum) if sign % 2 == 1 => ring.sub(sum, &term),
        Some(sum) => ring.add(sum, &term),
        None => matrices::signed(ring, sign as usize, term),
    };
    // The minors on one more row, which joins below the others or above them.
    let grow = |minors: &BTreeMap<Set, R::Element>, i: usize, below: bool| {
        let mut grown = BTreeMap::new();
        for (&set, minor) in minors.iter().filter(|(_, minor)| !is_zero(minor)) {
            poll();
            for j in (0..n).filter(|&j| set >> j & 1 == 0 && !is_zero(&a[(i, j)])) {
                let passed = if below { set >> j } else { set & ((1 << j) - 1) };
                let term = if set == 0 { a[(i, j)].clone() } else { ring.mul(&a[(i, j)], minor) };
                let sum = add_signed(grown.get(&(set | 1 << j)), passed.count_ones(), term);
                grown.insert(set | 1 << j, sum);
            }
        }
        task.advance(1);
        grown
    };

    let empty = || BTreeMap::from([(0, ring.one())]);
    let (mut top, mut tops) = (empty(), Vec::new());
    for i in 0..n {
        let grown = grow(&top, i, true);
        tops.extend(Some(std::mem::replace(&mut top, grown)).filter(|_| job == Job::Adjugate));
    }
    let det = top.into_values().next().unwrap_or_else(|| ring.zero());
    if job == Job::Det {
        return vec![det];
    }

    // By Laplace, the cofactor of (i, j) pairs the minors above row i with those below, on the other columns.
    let (mut adjugate, mut bottom) = (Matrix::filled(n, n, None), empty());
    for (i, top) in tops.iter().enumerate().rev() {
        for (&above, upper) in top {
            poll();
            let crossings: u32 =
                (0..n).filter(|j| above >> j & 1 == 0).map(|j| (above >> j).count_ones()).sum();
            for j in (0..n).filter(|j| above >> j & 1 == 0) {
                let below = ((1 << n) - 1) & !above & !(1 << j);
                let Some(lower) = bottom.get(&below) else { continue };
                let sign = crossings + (below & ((1 << j) - 1)).count_ones();
                adjugate[(j, i)] = Some(add_signed(adjugate[(j, i)].as_ref(), sign, ring.mul(upper, lower)));
            }
        }
        task.advance(1);
        if i > 0 {
            bottom = grow(&bottom, i, false);
        }
    }
    let entries = adjugate.into_entries().into_iter().map(|entry| entry.unwrap_or_else(|| ring.zero()));
    entries.chain([det]).collect()
}
