//! Determinant and adjugate modulo any m, in cubic time and without factoring it.
//!
//! Elimination takes the unit pivots. Modulo a prime it leaves nothing or zeros. Otherwise the leftover either
//! has a common factor with m, which comes out, or an entry that splits m into coprime parts.

use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::{Job, Method, Routed, crout, elimination};
use crate::control::note_route;
use crate::matrix::Matrix;
use crate::number::{div, gcd, inverse_mod, modulo, mul, pow_mod};
use crate::ring::{BigModulo, Modulo, Units, matrices};

/// Z/m, however it stores its elements.
pub trait Residues: Units {
    /// Up to this order, dot products beat block products.
    const SCALAR_ORDER: usize;

    fn characteristic(&self) -> BigInt;
    fn lift(&self, a: &Self::Element) -> BigInt;
    fn residue(&self, a: &BigInt) -> Self::Element;
}

impl Residues for Modulo {
    const SCALAR_ORDER: usize = 12;

    fn characteristic(&self) -> BigInt {
        self.modulus().into()
    }

    fn lift(&self, a: &u64) -> BigInt {
        (*a).into()
    }

    fn residue(&self, a: &BigInt) -> u64 {
        self.reduce(a)
    }
}

impl Residues for BigModulo {
    const SCALAR_ORDER: usize = 160;

    fn characteristic(&self) -> BigInt {
        self.modulus().clone()
    }

    fn lift(&self, a: &BigInt) -> BigInt {
        a.clone()
    }

    fn residue(&self, a: &BigInt) -> BigInt {
        self.reduce(a)
    }
}

/// det A and the X with A X = B, given A and B side by side, if A is small and has unit pivots throughout.
pub fn by_dots<R: Residues>(
    ring: &R,
    n: usize,
    augmented: impl FnOnce() -> Matrix<R::Element>,
) -> Option<(R::Element, Matrix<R::Element>)> {
    (n <= R::SCALAR_ORDER)
        .then(|| crout::solve(ring, &augmented()))
        .flatten()
        .inspect(|_| note_route("Crout's elimination"))
}

/// The X with A X = B, given A and B side by side, if A has unit pivots throughout.
pub fn solve<R: Residues>(ring: &R, augmented: Matrix<R::Element>) -> Option<Matrix<R::Element>> {
    if augmented.rows() <= R::SCALAR_ORDER {
        return by_dots(ring, augmented.rows(), || augmented).map(|(_, x)| x);
    }
    note_route("block elimination");
    elimination::solve(ring, augmented)
}

pub fn run<R: Residues>(ring: &R, job: Job, a: Matrix<R::Element>) -> Vec<R::Element> {
    let augmented =
        || if job == Job::Det { a.clone() } else { a.beside(&matrices::identity(ring, a.rows())) };
    if let Some((det, inverse)) = by_dots(ring, a.rows(), augmented) {
        return Job::adjugate(matrices::scale(ring, &det, &inverse), det);
    }
    note_route("block elimination");
    let reduced = if job == Job::Det { elimination::forward(ring, a) } else { elimination::whole(ring, a) };
    let (leftover, factor) = (reduced.leftover(), reduced.factor(ring));
    let answer = match (leftover.entries(), job) {
        ([], _) => vec![ring.one()],
        ([entry], Job::Det) => vec![entry.clone()],
        ([entry], _) => vec![ring.one(), entry.clone()],
        (entries, _) if entries.iter().all(|entry| ring.is_zero(entry)) => {
            vec![ring.zero(); job.answer_len(leftover.rows())]
        }
        _ => {
            let answer = without_pivots(&ring.characteristic(), job, &leftover.map(|entry| ring.lift(entry)));
            answer.iter().map(|entry| ring.residue(entry)).collect()
        }
    };
    if job == Job::Det {
        return vec![ring.mul(&factor, &answer[0])];
    }
    let (adjugate, det) = Job::split_adjugate(answer);
    Job::adjugate(reduced.adjugate(ring, &adjugate, &det, &factor), ring.mul(&factor, &det))
}

/// Integers that are congruent to the answer modulo m.
fn answer_modulo(m: &BigInt, job: Job, a: &Matrix<BigInt>) -> Vec<BigInt> {
    match BigModulo::new(m.clone()) {
        Some(ring) => ring.run(job, Method::Auto, &a.map(|entry| ring.reduce(entry))),
        None => vec![BigInt::zero(); job.answer_len(a.rows())],
    }
}

fn without_pivots(m: &BigInt, job: Job, a: &Matrix<BigInt>) -> Vec<BigInt> {
    let content = a
        .entries()
        .iter()
        .fold(m.clone(), |content, entry| if content.is_one() { content } else { gcd(&content, entry) });
    if !content.is_one() {
        // Each cofactor gains this factor, so it is needed only modulo what remains of m.
        let gain = pow_mod(&content, &(a.rows() - 1).into(), m);
        let mut answer = answer_modulo(&div(m, &gcd(m, &gain)), job, &a.map(|entry| div(entry, &content)));
        answer.iter_mut().for_each(|entry| *entry = mul(entry, &gain));
        if let Some(det) = answer.last_mut() {
            *det = mul(det, &content);
        }
        return answer;
    }
    // The part of m that is made of the primes in an entry.
    let mut parts = a
        .entries()
        .iter()
        .filter(|entry| !entry.is_zero())
        .map(|entry| gcd(m, &pow_mod(entry, &m.bits().into(), m)));
    let Some(first) = parts.find(|part| !part.is_one() && part != m) else {
        // Not every entry is nilpotent, so one is a unit that appeared after its column was passed over.
        return answer_modulo(m, job, a);
    };
    let second = div(m, &first);
    let inverse = inverse_mod(&first, &second).expect("the parts share no prime");
    let images = answer_modulo(&first, job, a).into_iter().zip(answer_modulo(&second, job, a));
    images.map(|(x, y)| mul(&modulo(&mul(&(y - &x), &inverse), &second), &first) + x).collect()
}
