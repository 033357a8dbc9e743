//! Echelon forms, ranks and singularity over Z, each from one prime and a kernel that proves it.

use num_bigint::BigInt;

use crate::engine::fields::certificate::{Certified, Guess, Solver};
use crate::matrix::Matrix;
use crate::ring::{Integers, Modulo};
use crate::word::{Modulus, primes};

/// A minor has only so many prime factors, so a lucky prime comes.
fn guesses(a: &Matrix<BigInt>, most_free: usize) -> impl Iterator<Item = Guess> {
    let modulo = move |p: Modulus| Guess::new(&Modulo(p), &Modulo(p).reduce_all(a), most_free);
    primes::descending().chain((0..).map(primes::long)).filter_map(modulo)
}

pub fn echelon(a: &Matrix<BigInt>, solve: &Solver<'_, BigInt>) -> Certified<BigInt> {
    guesses(a, usize::MAX)
        .find_map(|guess| guess.prove(&Integers, a, solve))
        .expect("there are endless primes")
}

/// The rank, or with `most_free` below the nullity, a number below the columns if and only if the rank is.
fn proven_pivots(a: &Matrix<BigInt>, most_free: usize, solve: &Solver<'_, BigInt>) -> usize {
    let proven = |guess: Guess| match guess.pivots.len() {
        full if full == a.cols() => Some(full),
        rank => guess.prove(&Integers, a, solve).map(|_| rank),
    };
    guesses(a, most_free).find_map(proven).expect("there are endless primes")
}

pub fn rank(a: &Matrix<BigInt>, solve: &Solver<'_, BigInt>) -> usize {
    // The narrow side has the smaller kernel.
    let tall = if a.cols() <= a.rows() { a } else { &a.transpose() };
    proven_pivots(tall, usize::MAX, solve)
}

/// One vector of the kernel is proof enough.
pub fn is_singular(a: &Matrix<BigInt>, solve: &Solver<'_, BigInt>) -> bool {
    proven_pivots(a, 1, solve) < a.cols()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::Job;
    use crate::engine::division_free::berkowitz;
    use crate::ring::testing::{awkward_matrices, signed_integer};
    use crate::ring::{Ring, matrices};
    use crate::word::Random;

    fn solve(a: &Matrix<BigInt>, b: &Matrix<BigInt>) -> (Matrix<BigInt>, BigInt) {
        let (adjugate, det) = Job::split_adjugate(berkowitz::run(&Integers, Job::Adjugate, a));
        (Integers.matrix_product(&adjugate, b), det)
    }

    #[test]
    fn ranks_are_those_of_the_factors() {
        let mut random = Random::new(24);
        let mut draw = |rows, cols| Matrix::from_fn(rows, cols, |_, _| signed_integer(&mut random, 12));
        for (rows, inner, cols) in [(0, 0, 3), (5, 0, 4), (9, 3, 7), (20, 19, 30), (40, 17, 35), (4, 4, 4)] {
            let a = Integers.matrix_product(&draw(rows, inner), &draw(inner, cols));
            let form = echelon(&a, &solve);
            assert_eq!(
                (rank(&a, &solve), form.rows.len(), form.pivots),
                (inner, inner, (0..inner).collect())
            );
            let explained = Integers.matrix_product(&a.block(0..rows, 0..inner), &form.numerators);
            assert_eq!(
                explained,
                matrices::scale(&Integers, &form.denominator, &a.block(0..rows, inner..cols))
            );
        }
        for a in awkward_matrices(&mut random, 9, 20) {
            assert_eq!(is_singular(&a, &solve), berkowitz::run(&Integers, Job::Det, &a)[0].bits() == 0);
        }
    }

    #[test]
    fn unlucky_primes_change_nothing() {
        let unlucky: BigInt = primes::descending().take(3).map(|p| BigInt::from(p.value())).product();
        let a = Matrix::from([[&unlucky + 1, 1.into()], [1.into(), 1.into()]]);
        assert!(rank(&a, &solve) == 2 && !is_singular(&a, &solve));
        assert_eq!(echelon(&Matrix::from([[unlucky, 1.into()]]), &solve).pivots, [0]);
    }
}
