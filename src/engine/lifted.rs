//! Z/m by its own routes, and for the paper's algorithm past a word, over Z.

use super::division_free::blocks;
use super::{Algorithm, Job, integers, residues};
use crate::matrix::Matrix;
use crate::ring::Residues;

pub fn run<R: Residues>(ring: &R, job: Job, method: Algorithm, a: &Matrix<R::Element>) -> Vec<R::Element> {
    let solve = |a: &Matrix<R::Element>| {
        if let Some(answer) = residues::run(ring, job, method, a) {
            return answer;
        }
        let answer = integers::run(job, method, &a.map(|entry| ring.lift(entry)));
        answer.iter().map(|entry| ring.residue(entry)).collect()
    };
    // An elimination takes too little time to repay the search for blocks, unless a glance shows some.
    let n = a.rows();
    let looks_triangular =
        n > 2 && ((1..n).all(|i| ring.is_zero(&a[(i, 0)])) || (1..n).all(|j| ring.is_zero(&a[(0, j)])));
    if method == Algorithm::Auto && (job == Job::Charpoly || looks_triangular) {
        blocks::run(ring, job, a, solve)
    } else {
        solve(a)
    }
}
