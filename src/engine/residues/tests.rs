//! The router, at orders beyond the reach of cofactors.

use num_bigint::BigInt;

use super::*;
use crate::control::Control;
use crate::ring::testing::signed_integer;
use crate::ring::{BigModulo, Ring, matrices};
use crate::word::{Isa, Random, lanes, primes};

#[test]
fn a_large_modulus_agrees_with_its_word_factor_around_the_cutoff() {
    let (mut random, word) = (Random::new(26), Modulo::new(u64::MAX - 58).unwrap());
    let ring = BigModulo::new(BigInt::from(word.modulus()) * 65521).unwrap();
    let cutoff = (1..).find(|&n| !pivoting::prefers_dots(&ring, n, 0)).unwrap();
    for (n, job) in [cutoff - 1, cutoff].into_iter().flat_map(|n| Job::ALL.map(|job| (n, job))) {
        let a = Matrix::from_fn(n, n, |_, _| ring.reduce(&signed_integer(&mut random, 80)));
        let expected = auto(&word, job, &a.map(|entry| word.reduce(entry)));
        assert!(auto(&ring, job, &a).iter().map(|entry| word.reduce(entry)).eq(expected));
    }
}

#[test]
fn large_matrices_obey_the_identities() {
    let mut random = Random::new(21);
    for (m, n) in [
        (65521, 239),
        (65521, 240),
        (3, 241),
        (2, 250),
        (26, 90),
        (1 << 32, 150),
        (u64::MAX - 58, 130),
        (65521, 750),
    ] {
        let (ring, a) = (Modulo::new(m).unwrap(), Matrix::from_fn(n, n, |_, _| random.below(m)));
        let on_two_threads = |job, a| Control::new().with_threads(2).run(|| auto(&ring, job, a)).unwrap();
        let (adjugate, det) = Job::split_adjugate(on_two_threads(Job::Adjugate, &a));
        assert_eq!(on_two_threads(Job::Det, &a), [det]);
        assert!(
            ring.matrix_product(&a, &adjugate) == matrices::scale(&ring, &det, &matrices::identity(&ring, n))
        );

        let shifted = matrices::sub(&ring, &matrices::identity(&ring, n), &a);
        let charpoly = on_two_threads(Job::Charpoly, &a);
        assert_eq!(on_two_threads(Job::Det, &shifted), [matrices::sum(&ring, charpoly.iter().copied())]);
        assert_eq!(matrices::signed(&ring, n, charpoly[0]), det);
    }
}

#[test]
fn lanes_agree_with_block_elimination_up_to_their_limits() {
    let mut random = Random::new(22);
    let fits = |n, p| lanes::fits(n, &Modulus::new(p));
    let largest = (0..1 << 25).rev().find(|&p| fits(1, p) && primes::is_prime(p)).unwrap();
    for (job, isa) in [Job::Det, Job::Adjugate]
        .into_iter()
        .flat_map(|job| Isa::available().into_iter().map(move |isa| (job, isa)))
    {
        let most = (1..).take_while(|&n| fits(n, 2)).last().unwrap();
        for n in [1, 2, 5, 8, 9, 17, most, most + 1] {
            // Factors with every entry at the edge make every sum as large as it can be.
            let draw = |(index, p): (usize, u64)| {
                let ring = Modulo(Modulus::new(p).with_isa(isa));
                let lower = Matrix::from_fn(n, n, |i, j| if i == j { 1 } else { u64::from(i > j) * (p / 2) });
                let sparse = Matrix::from_fn(n, n, |_, _| random.below(p) * random.below(2));
                (
                    ring.0,
                    if index % 3 == 0 { ring.matrix_product(&lower, &lower.transpose()) } else { sparse },
                )
            };
            let problems: Vec<_> =
                [2, 2, 3, 3, 5, 7, largest, largest, 65521, primes::descending().next().unwrap().value(), 2]
                    .into_iter()
                    .enumerate()
                    .map(draw)
                    .collect();
            let batch: Vec<_> = problems.iter().map(|(p, a)| (*p, a.entries())).collect();
            let expected = problems.iter().map(|(p, a)| composite::run(&Modulo(*p), job, a.clone()));
            assert!(images(job, Algorithm::Auto, n, &batch).into_iter().eq(expected), "{job:?} at order {n}");
        }
    }
}

/// Modulo 5, many of the sums are singular.
#[test]
fn sums_in_lanes_agree_with_block_elimination() {
    let mut random = Random::new(60);
    for (isa, p) in Isa::available().into_iter().flat_map(|isa| [5, (1 << 24) - 3].map(|p| (isa, p))) {
        let ring = Modulo(Modulus::new(p).with_isa(isa));
        for (n, len) in [(1, 1), (3, lanes::MOST_SUMMANDS), (10, 5)] {
            let table = Matrix::from_fn(len, n * n, |_, _| random.below(p));
            let weights = Matrix::from_fn(11, len, |_, _| random.below(p));
            let sums = ring.matrix_product(&weights, &table);
            for job in [Job::Det, Job::Adjugate] {
                let expected =
                    (0..11).map(|i| composite::run(&ring, job, Matrix::new(n, n, sums.row(i).to_vec())));
                let found = images_of_sums(job, Algorithm::Auto, n, ring.0, &|| weights.clone(), &table);
                assert_eq!(found, Some(expected.collect()));
            }
        }
    }
}
