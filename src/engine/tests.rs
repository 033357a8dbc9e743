//! Every route against cofactors, or at sizes beyond them, against Berkowitz's algorithm and identities.

use std::fmt::Debug;

use num_bigint::BigInt;
use num_rational::BigRational;

use super::*;
use crate::ring::polynomial::{Monomial, Polynomial, Polynomials, Variable};
use crate::ring::testing::{Dual, awkward_matrices, cofactors, dual_matrix, laplace, signed_integer};
use crate::ring::{BigModulo, Integers, Modulo, Rationals, matrices};
use crate::word::{Isa, Modulus, Random, lanes, primes};

const JOBS: [Job; 3] = [Job::Det, Job::Adjugate, Job::Charpoly];

fn all_methods_match_the_definition<R: Routed<Element: PartialEq + Debug>>(ring: &R, a: &Matrix<R::Element>) {
    let expected = Job::adjugate(cofactors(ring, a), laplace(ring, a));
    let charpoly = berkowitz::run(ring, Job::Charpoly, a);
    let shifted = matrices::sub(ring, &matrices::identity(ring, a.rows()), a);
    assert_eq!(matrices::sum(ring, charpoly.iter().cloned()), laplace(ring, &shifted));
    for method in Method::ALL {
        assert_eq!(ring.run(Job::Adjugate, method, a), expected, "{method} on {a:?}");
        assert_eq!(ring.run(Job::Det, method, a).last(), expected.last(), "{method} on {a:?}");
        assert_eq!(ring.run(Job::Charpoly, method, a), charpoly, "{method} on {a:?}");
    }
}

fn auto_matches_berkowitz<R: Routed<Element: PartialEq>>(ring: &R, a: &Matrix<R::Element>) {
    for job in JOBS {
        assert!(
            ring.run(job, Method::Auto, a) == berkowitz::run(ring, job, a),
            "{job:?} at order {}",
            a.rows()
        );
    }
}

#[test]
fn numbers_match_the_definition() {
    let mut random = Random::new(17);
    for n in 0..=6 {
        for a in awkward_matrices(&mut random, n, [3, 70][n % 2]) {
            all_methods_match_the_definition(&Integers, &a);
            let fractions = a.map(|entry| BigRational::new(entry.clone(), (1 + random.below(6)).into()));
            all_methods_match_the_definition(&Rationals, &fractions);
            for m in [2u128, 4, 26, 360, 65521, 1 << 32, (1 << 64) - 1, 1 << 64, 10u128.pow(30)] {
                let ring = BigModulo::new(m.into()).unwrap();
                all_methods_match_the_definition(&ring, &a.map(|entry| ring.reduce(entry)));
            }
        }
    }
}

fn polynomial_matrix(
    ring: &Polynomials,
    random: &mut Random,
    n: usize,
    degrees: [u64; 2],
) -> Matrix<Polynomial> {
    Matrix::from_fn(n, n, |_, _| {
        let term = |_| {
            let powers = [("x", degrees[0]), ("z", degrees[1])]
                .map(|(name, most)| (Variable::new(name), random.below(most + 1)));
            let value =
                BigRational::new(signed_integer(random, 30), [1, 1, 1, 7][random.below(4) as usize].into());
            (Monomial::new(powers), ring.coefficients.element(&value).unwrap())
        };
        ring.collect((0..2).map(term).collect())
    })
}

#[test]
fn polynomials_match_the_definition() {
    let mut random = Random::new(18);
    let mut rings = [0u128, 2, 26, 101 * 103, 65521, 1 << 70]
        .map(|m| Polynomials::over(BigModulo::new(m.into())))
        .to_vec();
    rings.push(Polynomials { precisions: [(Variable::new("z"), 2)].into(), ..Polynomials::default() });
    for ring in &rings {
        for (n, degrees) in [(0, [0, 1]), (1, [0, 3]), (2, [1 << 40, 9]), (4, [0, 2]), (4, [1, 1])] {
            all_methods_match_the_definition(ring, &polynomial_matrix(ring, &mut random, n, degrees));
        }
        auto_matches_berkowitz(ring, &polynomial_matrix(ring, &mut random, 4, [1 << 40, 1]));
    }
}

#[test]
fn a_ring_of_the_users_own_gets_every_method() {
    let mut random = Random::new(19);
    for (n, method) in [0, 1, 6, 7].into_iter().flat_map(|n| Method::ALL.map(|method| (n, method))) {
        let (a, engine) = (dual_matrix(&mut random, n), Engine::new().with_method(method));
        assert_eq!(engine.det(&Dual, &a), Ok(laplace(&Dual, &a)));
        assert_eq!(engine.adjugate(&Dual, &a), Ok(cofactors(&Dual, &a)));
    }
    assert_eq!(det(&Dual, &matrices::zeros(&Dual, 2, 3)), Err(Error::NotSquare { rows: 2, cols: 3 }));
    assert_eq!(
        det(&Modulo::new(26).unwrap(), &Matrix::from([[u64::MAX, 27], [1, 1]])),
        Ok((u64::MAX - 1) % 26)
    );
}

#[test]
fn elimination_is_right_around_each_cutoff_on_each_instruction_set() {
    let mut random = Random::new(20);
    for (n, isa) in [7, 8, 12, 13, 16, 17, 25, 49]
        .into_iter()
        .flat_map(|n| Isa::available().into_iter().map(move |isa| (n, isa)))
    {
        for a in awkward_matrices(&mut random, n, 64) {
            for m in [2, 26, 2 * 2 * 2 * 9 * 5 * 7 * 11, 65521, 1_000_000_007, 1 << 32, (1 << 61) - 1] {
                let ring = Modulo(Modulus::new(m).with_isa(isa));
                auto_matches_berkowitz(&ring, &a.map(|entry| ring.reduce(entry)));
            }
        }
    }
    let ring = BigModulo::new(BigInt::from(6).pow(50)).unwrap();
    for a in awkward_matrices(&mut random, 21, 130) {
        auto_matches_berkowitz(&ring, &a.map(|entry| ring.reduce(entry)));
    }
}

#[test]
fn a_large_modulus_agrees_with_its_word_factor_around_the_cutoff() {
    use composite::Residues;
    let (mut random, word) = (Random::new(26), Modulo::new(u64::MAX - 58).unwrap());
    let ring = BigModulo::new(BigInt::from(word.modulus()) * 65521).unwrap();
    for (n, job) in [0, 1].into_iter().flat_map(|more| JOBS.map(|job| (BigModulo::SCALAR_ORDER + more, job)))
    {
        let a = Matrix::from_fn(n, n, |_, _| ring.reduce(&signed_integer(&mut random, 80)));
        let expected = word.run(job, Method::Auto, &a.map(|entry| word.reduce(entry)));
        assert!(ring.run(job, Method::Auto, &a).iter().map(|entry| word.reduce(entry)).eq(expected));
    }
}

#[test]
fn large_residue_matrices_obey_the_identities() {
    let mut random = Random::new(21);
    for (m, n) in [(65521, 239), (65521, 240), (3, 241), (1 << 32, 150), (u64::MAX - 58, 130), (65521, 750)] {
        let (ring, a) = (Modulo::new(m).unwrap(), Matrix::from_fn(n, n, |_, _| random.below(m)));
        let engine = Engine::new().with_control(Control::new().with_threads(2));
        let (det, adjugate) = (engine.det(&ring, &a).unwrap(), engine.adjugate(&ring, &a).unwrap());
        assert!(
            ring.matrix_product(&a, &adjugate) == matrices::scale(&ring, &det, &matrices::identity(&ring, n))
        );
        let charpoly = engine.charpoly(&ring, &a).unwrap();
        let shifted = matrices::sub(&ring, &matrices::identity(&ring, n), &a);
        assert_eq!(engine.det(&ring, &shifted), Ok(matrices::sum(&ring, charpoly.iter().copied())));
        assert_eq!(matrices::signed(&ring, n, charpoly[0]), det);
    }
}

#[test]
fn lanes_agree_with_block_elimination_up_to_their_limits() {
    let mut random = Random::new(22);
    let fits = |n, with_adjugate, p| lanes::fits(n, with_adjugate, &Modulus::new(p));
    let largest = (0..1 << 25).rev().find(|&p| fits(1, false, p) && primes::is_prime(p)).unwrap();
    for (job, isa) in [Job::Det, Job::Adjugate]
        .into_iter()
        .flat_map(|job| Isa::available().into_iter().map(move |isa| (job, isa)))
    {
        let most = (1..).take_while(|&n| fits(n, job == Job::Adjugate, 2)).last().unwrap();
        for n in [1, 2, 5, 12, most, most + 1] {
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
            let expected = problems.iter().map(|(p, a)| Modulo(*p).run(job, Method::Auto, a));
            assert!(
                route::images(job, Method::Auto, n, &batch, true).into_iter().eq(expected),
                "{job:?} at order {n}"
            );
        }
    }
}

#[test]
fn integer_routes_agree_around_each_cutoff() {
    let mut random = Random::new(23);
    for a in awkward_matrices(&mut random, 11, 200) {
        auto_matches_berkowitz(&Integers, &a);
    }
    let mut spiked = awkward_matrices(&mut random, 7, 8).pop().unwrap();
    for place in [(2, 3), (2, 5), (6, 6)] {
        spiked[place] = signed_integer(&mut random, 9000);
        assert!(multimodular::around_huge_entry(Job::Det, &spiked).is_some());
        auto_matches_berkowitz(&Integers, &spiked);
    }
    for (n, bits) in [(dixon::LEAST_ORDER - 1, 8), (dixon::LEAST_ORDER, 8), (104, 25)] {
        for a in awkward_matrices(&mut random, n, bits) {
            assert_eq!(
                Some(Integers.run(Job::Det, Method::Auto, &a)),
                multimodular::run(Job::Det, Method::Auto, &a)
            );
        }
    }
}

/// A Hadamard matrix attains the bound, so a bound that is short by a bit shows.
#[test]
fn hadamard_matrices_attain_the_bound() {
    for (log, scale) in (2..=6u32).flat_map(|log| (1..12).map(move |scale| (log, scale))) {
        let n = 1usize << log;
        let a = Matrix::from_fn(n, n, |i, j| {
            BigInt::from(if (i & j).count_ones() % 2 == 0 { scale } else { -scale })
        });
        assert_eq!(
            det(&Integers, &a),
            Ok(BigInt::from(n * scale as usize * scale as usize).pow(n as u32 / 2))
        );
    }
}

#[test]
fn unlucky_primes_change_nothing() {
    let unlucky: BigInt = primes::descending().take(3).map(|p| BigInt::from(p.value())).product();
    let a = Matrix::from_fn(120, 120, |i, j| {
        if i + j == 0 {
            &unlucky + 1
        } else {
            BigInt::from(i.min(j) + usize::from(i * j == 0 || j > 1 && i > 1))
        }
    });
    assert_eq!(Some(Integers.run(Job::Det, Method::Auto, &a)), multimodular::run(Job::Det, Method::Auto, &a));
    let singular_modulo_each = Matrix::from([[&unlucky + 1, 1.into()], [1.into(), 1.into()]]);
    assert_eq!(rank::of_integers(&singular_modulo_each), 2);
}

#[test]
fn ranks_are_those_of_the_factors() {
    let mut random = Random::new(24);
    for (rows, inner, cols) in
        [(0, 0, 3), (5, 0, 4), (9, 3, 7), (20, 19, 30), (70, 40, 65), (70, 69, 70), (4, 4, 4)]
    {
        let [left, right] = [(rows, inner), (inner, cols)]
            .map(|(r, c)| Matrix::from_fn(r, c, |_, _| signed_integer(&mut random, 12)));
        let (a, ring) = (Integers.matrix_product(&left, &right), Modulo::new(1_000_000_007).unwrap());
        assert_eq!(rank::of_integers(&a), inner);
        assert_eq!(rank::of_residues(&ring, a.map(|entry| ring.reduce(entry))), Some(inner));
    }
    let ring = Polynomials::default();
    let a = polynomial_matrix(&ring, &mut random, 4, [1, 1]);
    assert_eq!(rank::of_polynomials(&ring, &a), Some(4));
    assert_eq!(
        rank::of_polynomials(&ring, &ring.matrix_product(&a.block(0..4, 0..2), &a.block(0..2, 0..4))),
        Some(2)
    );
}

#[test]
fn solutions_solve() {
    let mut random = Random::new(25);
    for (n, k) in [(0, 2), (1, 1), (5, 3), (30, 0), (dixon::LEAST_ORDER, 2)] {
        let [a, b] = [n, k].map(|cols| {
            Matrix::from_fn(n, cols, |_, _| {
                BigRational::new(
                    signed_integer(&mut random, 7) | BigInt::from(1),
                    (1 + random.below(2)).into(),
                )
            })
        });
        let x = linear::over_fractions(Method::Auto, &a, Some(&b)).ok().unwrap();
        assert!(Rationals.matrix_product(&a, &x) == b);
        let inverse = linear::over_fractions(Method::Auto, &a, None).ok().unwrap();
        assert!(Rationals.matrix_product(&inverse, &a) == matrices::identity(&Rationals, n));

        let ring = Modulo::new(65521).unwrap();
        let [a, b] = [a, b].map(|matrix| matrix.map(|entry| ring.reduce(entry.numer())));
        assert!(
            ring.matrix_product(&a, &linear::over_residues(&ring, Method::Auto, &a, Some(&b)).ok().unwrap())
                == b
        );
    }
}

#[test]
fn a_small_inverse_is_found_early_and_is_right() {
    let hilbert = Matrix::from_fn(40, 40, |i, j| BigRational::new(1.into(), (i + j + 1).into()));
    let control = Control::new();
    let inverse = control.run(|| linear::over_fractions(Method::Auto, &hilbert, None).ok()).unwrap().unwrap();
    assert!(control.take_routes().contains(&"a certified early inverse"));
    assert!(Rationals.matrix_product(&hilbert, &inverse) == matrices::identity(&Rationals, 40));

    // Modulo the first primes this is the identity, which the proof must reject.
    let disguise: BigInt = primes::descending().take(8).map(|p| BigInt::from(p.value())).product();
    let a = Matrix::from_fn(9, 9, |i, j| &disguise * (i * j % 5) + usize::from(i == j));
    let (x, d) = certified::inverse(&a).unwrap();
    assert!(
        Integers.matrix_product(&a, &x) == matrices::scale(&Integers, &d, &matrices::identity(&Integers, 9))
    );
}
