//! Expansion by minors, each computed once: n 2^(n-1) products of an entry and a minor.
//!
//! No intermediate is larger than the answer, which on symbolic matrices outweighs the exponential count.

use std::collections::BTreeMap;

use foldhash::HashSet;

use crate::control::{Task, note_route, poll};
use crate::engine::Job;
use crate::engine::estimate::NEVER;
use crate::matrix::Matrix;
use crate::ring::{Ring, matrices};

/// Columns, as bits.
type Set = u64;

/// The most minors of one size that are kept: as many as a dense matrix of order 14 has.
const MAX_MINORS: usize = 3500;

/// For each size of minor from 1 up, the products that form all those of a determinant. `None` if the matrix is
/// too large and too dense, or one size takes more than `most` products.
pub fn products_by_size(n: usize, is_zero: &dyn Fn(usize, usize) -> bool, most: f64) -> Option<Vec<f64>> {
    if n >= Set::BITS as usize {
        return None;
    }
    let rows: Vec<Set> = (0..n).map(|i| (0..n).filter(|&j| !is_zero(i, j)).map(|j| 1 << j).sum()).collect();
    if rows.iter().all(|row| row.count_ones() as usize == n) {
        return dense_products_by_size(n);
    }
    let count = |rows: &mut dyn Iterator<Item = &Set>| {
        let (mut sets, mut products) = (vec![0 as Set], Vec::new());
        for row in rows {
            let count = sets.iter().map(|set| f64::from((row & !set).count_ones())).sum();
            if count > most {
                return None;
            }
            products.push(count);
            let mut grown = HashSet::default();
            for set in sets {
                grown.extend((0..n).map(|j| 1 << j).filter(|bit| row & !set & bit != 0).map(|bit| set | bit));
                if grown.len() > MAX_MINORS {
                    return None;
                }
            }
            sets = grown.into_iter().collect();
        }
        Some(products)
    };
    // The adjugate expands from the last row too.
    count(&mut rows.iter().rev())?;
    count(&mut rows.iter())
}

fn dense_products_by_size(n: usize) -> Option<Vec<f64>> {
    let (mut minors, mut products) = (1, Vec::new());
    for size in 1..=n {
        minors = minors * (n + 1 - size) / size;
        if minors > MAX_MINORS {
            return None;
        }
        products.push((minors * size) as f64);
    }
    Some(products)
}

/// How many times the work of a determinant a job takes.
pub fn passes(job: Job) -> f64 {
    match job {
        Job::Det => 1.0,
        Job::Adjugate => 3.0,
        Job::Charpoly => NEVER,
    }
}

/// The determinant or adjugate of a matrix of order below 64.
pub fn run<R: Ring>(
    ring: &R,
    job: Job,
    a: &Matrix<R::Element>,
    is_zero: &dyn Fn(&R::Element) -> bool,
) -> Vec<R::Element> {
    note_route("expansion by minors");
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

    let mut empty = BTreeMap::new();
    empty.insert(0, ring.one());
    let (mut top, mut tops) = (empty.clone(), Vec::new());
    for i in 0..n {
        let grown = grow(&top, i, true);
        let smaller = std::mem::replace(&mut top, grown);
        if job == Job::Adjugate {
            tops.push(smaller);
        }
    }
    let det = top.into_values().next().unwrap_or_else(|| ring.zero());
    if job == Job::Det {
        return vec![det];
    }

    // By Laplace, the cofactor of (i, j) pairs the minors above row i with those below, on the other columns.
    let (mut adjugate, mut bottom) = (Matrix::filled(n, n, None), empty);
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ring::Integers;
    use crate::ring::testing::{awkward_matrices, cofactors, laplace};
    use crate::word::Random;

    #[test]
    fn agrees_with_cofactors() {
        let mut random = Random::new(35);
        for a in (1..=6).flat_map(|n| awkward_matrices(&mut random, n, 8)) {
            let expected = Job::adjugate(cofactors(&Integers, &a), laplace(&Integers, &a));
            assert_eq!(run(&Integers, Job::Det, &a, &|entry| entry.bits() == 0).last(), expected.last());
            assert_eq!(run(&Integers, Job::Adjugate, &a, &|entry| entry.bits() == 0), expected);
        }
    }
}
