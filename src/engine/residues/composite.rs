//! Determinant and adjugate modulo any m, in cubic time and without factoring it.
//!
//! Elimination takes the unit pivots. Modulo a prime it leaves nothing or zeros. Otherwise the leftover either
//! has a common factor with m, which comes out, or an entry that splits m into coprime parts.

use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::pivoting;
use crate::control::note_route;
use crate::engine::Job;
use crate::engine::fields::elimination;
use crate::matrix::Matrix;
use crate::number::{div, gcd, inverse_mod, modulo, mul, pow_mod};
use crate::ring::{BigModulo, Residues, matrices};

pub fn run<R: Residues>(ring: &R, job: Job, a: Matrix<R::Element>) -> Vec<R::Element> {
    if pivoting::prefers_dots(ring, a.rows(), if job == Job::Det { 0 } else { a.rows() }) {
        let augmented = if job == Job::Det { &a } else { &a.beside(&matrices::identity(ring, a.rows())) };
        if let Some((det, inverse)) = pivoting::by_dots(ring, augmented) {
            return Job::adjugate(matrices::scale(ring, &det, &inverse), det);
        }
    }
    note_route("block elimination");
    let reduced =
        if job == Job::Det { elimination::for_det(ring, a) } else { Some(elimination::whole(ring, a)) };
    let Some(reduced) = reduced else { return vec![ring.zero()] };
    let leftover = reduced.leftover();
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
    reduced.answer(ring, job, answer)
}

/// Integers that are congruent to the answer modulo m.
fn answer_modulo(m: &BigInt, job: Job, a: &Matrix<BigInt>) -> Vec<BigInt> {
    fn over<R: Residues>(ring: &R, job: Job, a: &Matrix<BigInt>) -> Vec<BigInt> {
        run(ring, job, a.map(|entry| ring.residue(entry))).iter().map(|entry| ring.lift(entry)).collect()
    }
    let Some(ring) = BigModulo::new(m.clone()) else { return vec![BigInt::zero(); job.answer_len(a.rows())] };
    match ring.to_word() {
        Some(word) => over(&word, job, a),
        None => over(&ring, job, a),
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
    by_parts(m, &first, |part| answer_modulo(part, job, a))
}

/// Joins the answers modulo a divisor of m and modulo its cofactor, which share no prime.
pub fn by_parts(m: &BigInt, first: &BigInt, answer: impl Fn(&BigInt) -> Vec<BigInt>) -> Vec<BigInt> {
    let second = div(m, first);
    let inverse = inverse_mod(first, &second).expect("the parts share no prime");
    let images = answer(first).into_iter().zip(answer(&second));
    images.map(|(x, y)| mul(&modulo(&mul(&(y - &x), &inverse), &second), first) + x).collect()
}

/// The whole power in m of a small prime, if that leaves a cofactor. Modulo a large one, zero divisors are rare.
pub fn small_part(m: &BigInt) -> Option<BigInt> {
    const SMALL: u32 = 100;
    let prime = (2..SMALL).find(|&p| (m % p).is_zero())?;
    Some(gcd(m, &pow_mod(&prime.into(), &m.bits().into(), m))).filter(|part| part != m)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::division_free::berkowitz;
    use crate::ring::Modulo;
    use crate::ring::testing::awkward_matrices;
    use crate::word::{Isa, Modulus, Random};

    fn matches_berkowitz<R: Residues>(ring: &R, a: &Matrix<BigInt>) {
        let a = a.map(|entry| ring.residue(entry));
        let expected = berkowitz::run(ring, Job::Adjugate, &a);
        assert!(run(ring, Job::Det, a.clone()).last() == expected.last(), "at order {}", a.rows());
        assert!(run(ring, Job::Adjugate, a) == expected);
    }

    #[test]
    fn is_right_around_each_cutoff_on_each_instruction_set() {
        let mut random = Random::new(20);
        for n in [7, 8, 12, 13, 16, 17, 25, 49] {
            for isa in Isa::available() {
                for a in awkward_matrices(&mut random, n, 64) {
                    for m in [2, 26, 2 * 2 * 2 * 9 * 5 * 7 * 11, 65521, 1_000_000_007, 1 << 32, (1 << 61) - 1]
                    {
                        matches_berkowitz(&Modulo(Modulus::new(m).with_isa(isa)), &a);
                    }
                }
            }
        }
        let ring = BigModulo::new(BigInt::from(6).pow(50)).unwrap();
        awkward_matrices(&mut random, 21, 130).iter().for_each(|a| matches_berkowitz(&ring, a));
    }
}
