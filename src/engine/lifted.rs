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
    // An elimination takes too little time to repay the search for blocks.
    if method == Algorithm::Auto && job == Job::Charpoly {
        blocks::run(ring, job, a, solve)
    } else {
        solve(a)
    }
}
