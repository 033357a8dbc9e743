//! Which algorithm runs, for each ring and method.

use std::any::Any;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;

use super::composite::Residues;
use super::kaltofen::Schedule;
use super::kaltofen::autodiff::Program;
use super::{
    Job, Method, berkowitz, blocks, charpoly, composite, denominators, dixon, evaluation, kaltofen, minors,
    multimodular,
};
use crate::control::note_route;
use crate::matrix::Matrix;
use crate::ring::polynomial::{Polynomial, Polynomials};
use crate::ring::{BigModulo, Integers, Modulo, Rationals, Ring};
use crate::word::{Modulus, lanes};

/// Up to this order, expansion by minors takes fewer products than Berkowitz's algorithm.
const FEWER_PRODUCTS_ORDER: usize = 6;
/// Up to this order, any division-free method beats setting up primes or points.
const TINY_ORDER: usize = 3;
/// With entries of this many bits on average, reducing them modulo every prime takes longer than minors do.
const GIANT_BITS: u64 = 100_000;

/// With fewer matrices than this, most lanes of a vector would idle.
const FEWEST_IN_LANES: usize = 3;

/// A ring with routes of its own.
pub trait Routed: Ring {
    /// The answer for a square matrix.
    fn run(&self, job: Job, method: Method, a: &Matrix<Self::Element>) -> Vec<Self::Element>;
}

/// Stable Rust cannot specialise a generic function, so the crate's own rings are recognised by type.
pub fn any_ring<R: Ring + 'static>(
    ring: &R,
    job: Job,
    method: Method,
    a: &Matrix<R::Element>,
) -> Vec<R::Element> {
    fn attempt<Own: Routed + 'static>(
        ring: &dyn Any,
        job: Job,
        method: Method,
        a: &dyn Any,
    ) -> Option<Box<dyn Any>> {
        let ring = ring.downcast_ref::<Own>()?;
        // A caller may have passed 27 for 1 modulo 26.
        let a = a
            .downcast_ref::<Matrix<Own::Element>>()?
            .map(|entry| ring.dot(std::slice::from_ref(entry), &[ring.one()]));
        Some(Box::new(ring.run(job, method, &a)))
    }
    let attempts = [attempt::<Integers>, attempt::<Rationals>, attempt::<Modulo>, attempt::<BigModulo>];
    match attempts.iter().find_map(|attempt| attempt(ring, job, method, a)?.downcast().ok()) {
        Some(answer) => *answer,
        None => in_the_ring(ring, job, method, a),
    }
}

/// With nothing but the ring's own operations.
fn in_the_ring<R: Ring>(ring: &R, job: Job, method: Method, a: &Matrix<R::Element>) -> Vec<R::Element> {
    let n = a.rows();
    match (method, job) {
        _ if n == 0 => vec![ring.one()],
        (Method::Auto, Job::Det | Job::Adjugate) if n <= FEWER_PRODUCTS_ORDER => {
            note_route("expansion by minors");
            minors::run(ring, job, a, |_| false)
        }
        (Method::Auto | Method::Berkowitz, _) => {
            note_route("Berkowitz");
            berkowitz::run(ring, job, a)
        }
        (Method::Autodiff, Job::Adjugate) => {
            note_route("Kaltofen's Det, swept backwards");
            Program::record::<R::Element>(Schedule::tuned(n)).adjugate(ring, a)
        }
        (Method::Kaltofen | Method::Autodiff, _) => {
            note_route(if job == Job::Adjugate {
                "Kaltofen's Det and Villard's Adjoint"
            } else {
                "Kaltofen's Det"
            });
            kaltofen::run(ring, job, a)
        }
    }
}

fn by_lifting<R: Residues>(ring: &R, job: Job, method: Method, a: &Matrix<R::Element>) -> Vec<R::Element> {
    Integers
        .run(job, method, &a.map(|entry| ring.lift(entry)))
        .iter()
        .map(|entry| ring.residue(entry))
        .collect()
}

fn auto_residues<R: Residues>(ring: &R, job: Job, a: &Matrix<R::Element>) -> Vec<R::Element> {
    if job != Job::Charpoly {
        return composite::run(ring, job, a.clone());
    }
    blocks::run(
        ring,
        job,
        a,
        |entry| ring.is_zero(entry),
        |a| charpoly::run(ring, a).unwrap_or_else(|| by_lifting(ring, job, Method::Auto, a)),
    )
}

impl Routed for Modulo {
    fn run(&self, job: Job, method: Method, a: &Matrix<u64>) -> Vec<u64> {
        if method == Method::Auto { auto_residues(self, job, a) } else { in_the_ring(self, job, method, a) }
    }
}

/// The answers for many matrices of order n, each with its own modulus.
pub fn images(
    job: Job,
    method: Method,
    n: usize,
    batch: &[(Modulus, &[u64])],
    all_prime: bool,
) -> Vec<Vec<u64>> {
    let alone = |&(m, entries): &(Modulus, &[u64])| {
        let (ring, a) = (Modulo(m), Matrix::new(n, n, entries.to_vec()));
        match (method, job) {
            (Method::Auto, Job::Charpoly) => {
                charpoly::run(&ring, &a).unwrap_or_else(|| by_lifting(&ring, job, method, &a))
            }
            (Method::Auto, _) => composite::run(&ring, job, a),
            _ => in_the_ring(&ring, job, method, &a),
        }
    };
    let with_adjugate = job == Job::Adjugate;
    let fits = |(prime, _): &(Modulus, &[u64])| all_prime && lanes::fits(n, with_adjugate, prime);
    if method != Method::Auto
        || job == Job::Charpoly
        || batch.len() < FEWEST_IN_LANES
        || !batch.iter().all(fits)
    {
        return batch.iter().map(alone).collect();
    }
    note_route("elimination in vector lanes");
    lanes::solve(n, with_adjugate, batch)
        .into_iter()
        .zip(batch)
        .map(|(answer, problem)| answer.unwrap_or_else(|| alone(problem)))
        .collect()
}

impl Routed for BigModulo {
    fn run(&self, job: Job, method: Method, a: &Matrix<BigInt>) -> Vec<BigInt> {
        match (self.to_word(), method) {
            (Some(word), _) => word
                .run(job, method, &a.map(|entry| word.reduce(entry)))
                .into_iter()
                .map(Into::into)
                .collect(),
            (None, Method::Auto) if a.rows() > TINY_ORDER => auto_residues(self, job, a),
            (None, Method::Auto | Method::Berkowitz) => in_the_ring(self, job, method, a),
            (None, _) => by_lifting(self, job, method, a),
        }
    }
}

impl Routed for Integers {
    fn run(&self, job: Job, method: Method, a: &Matrix<BigInt>) -> Vec<BigInt> {
        let modular = |a: &Matrix<BigInt>| {
            multimodular::run(job, method, a).unwrap_or_else(|| in_the_ring(self, job, method, a))
        };
        match method {
            Method::Berkowitz => in_the_ring(self, job, method, a),
            Method::Kaltofen | Method::Autodiff => modular(a),
            Method::Auto => blocks::run(self, job, a, BigInt::is_zero, |a| {
                let n = a.rows();
                let is_giant =
                    || a.entries().iter().map(BigInt::bits).sum::<u64>() > GIANT_BITS * (n * n) as u64;
                if n <= TINY_ORDER || n <= FEWER_PRODUCTS_ORDER && (job == Job::Charpoly || is_giant()) {
                    return in_the_ring(self, job, method, a);
                }
                let by_divisor = || (job == Job::Det).then(|| dixon::det(a)).flatten().map(|det| vec![det]);
                multimodular::around_huge_entry(job, a).or_else(by_divisor).unwrap_or_else(|| modular(a))
            }),
        }
    }
}

impl Routed for Rationals {
    fn run(&self, job: Job, method: Method, a: &Matrix<BigRational>) -> Vec<BigRational> {
        denominators::over_fractions(job, a, |integral| Integers.run(job, method, integral))
    }
}

impl Routed for Polynomials {
    fn run(&self, job: Job, method: Method, a: &Matrix<Polynomial>) -> Vec<Polynomial> {
        let evaluated = |a: &Matrix<Polynomial>| evaluation::run(self, job, method, a);
        let auto = |a: &Matrix<Polynomial>| {
            (a.rows() > TINY_ORDER).then(|| evaluated(a)).flatten().unwrap_or_else(|| {
                if job == Job::Charpoly || !minors::is_affordable(a, Polynomial::is_zero) {
                    return in_the_ring(self, job, method, a);
                }
                note_route("expansion by minors");
                minors::run(self, job, a, Polynomial::is_zero)
            })
        };
        denominators::over_polynomials(job, a, |a| match method {
            Method::Auto => blocks::run(self, job, a, Polynomial::is_zero, auto),
            Method::Berkowitz => in_the_ring(self, job, method, a),
            _ => evaluated(a).unwrap_or_else(|| in_the_ring(self, job, method, a)),
        })
    }
}
