//! Every method and job, over every kind of ring, against the definitions.

use std::fmt::Debug;

use super::*;
use crate::engine::division_free::berkowitz;
use crate::ring::BigModulo;
use crate::ring::testing::{
    awkward_matrices, cofactors, element, laplace, polynomial_matrix, polynomial_rings, signed_integer,
    upper_towers,
};
use crate::word::Random;

fn all_methods_match_the_definition<R: Routed<Element: PartialEq + Debug>>(ring: &R, a: &Over<R>) {
    let expected = Job::adjugate(cofactors(ring, a), laplace(ring, a));
    let charpoly = berkowitz::run(ring, Job::Charpoly, a);
    let shifted = matrices::sub(ring, &matrices::identity(ring, a.rows()), a);
    assert_eq!(matrices::sum(ring, charpoly.iter().cloned()), laplace(ring, &shifted));
    for method in crate::engine::Method::ALL.map(Algorithm::from) {
        assert_eq!(ring.run(Job::Adjugate, method, a), expected, "{method} on {a:?}");
        assert_eq!(ring.run(Job::Det, method, a).last(), expected.last(), "{method} on {a:?}");
        assert_eq!(ring.run(Job::Charpoly, method, a), charpoly, "{method} on {a:?}");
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
            for ring in [2, 4, 26, 360, 65521, 1 << 32, u64::MAX].map(|m| Modulo::new(m).unwrap()) {
                all_methods_match_the_definition(&ring, &a.map(|entry| ring.reduce(entry)));
            }
            for ring in [1 << 64, 10u128.pow(30)].map(|m| BigModulo::new(m.into()).unwrap()) {
                all_methods_match_the_definition(&ring, &a.map(|entry| ring.reduce(entry)));
            }
        }
    }
}

#[test]
fn polynomials_match_the_definition() {
    let mut random = Random::new(18);
    for ring in polynomial_rings() {
        let tower = Tower::of_polynomials(ring.clone());
        for (n, degrees) in [(0, [0, 1]), (1, [0, 3]), (2, [1 << 40, 9]), (4, [0, 2]), (4, [1, 1])] {
            all_methods_match_the_definition(
                &tower,
                &polynomial_matrix(&ring, &mut random, (n, n), degrees).map(|entry| entry.clone().into()),
            );
        }
    }
}

#[test]
fn fractions_and_quotients_match_the_definition_and_solve() {
    let mut random = Random::new(45);
    for tower in upper_towers() {
        for n in 0..=3 {
            let [a, x] = [n, 2].map(|cols| Matrix::from_fn(n, cols, |_, _| element(&tower, &mut random)));
            all_methods_match_the_definition(&tower, &a);
            match tower.solve(Algorithm::Auto, &a, Some(&tower.matrix_product(&a, &x))) {
                Ok(found) => assert_eq!(found, x),
                Err(_) => assert!(tower.divide(&tower.one(), &laplace(&tower, &a)).is_none()),
            }
        }
    }
}

#[test]
fn characteristic_polynomials_without_unit_pivots_match_berkowitz() {
    let mut random = Random::new(20);
    for a in [7, 8, 13, 25].into_iter().flat_map(|n| awkward_matrices(&mut random, n, 64)) {
        for ring in [2, 26, 27720, 65521, 1 << 32].map(|m| Modulo::new(m).unwrap()) {
            let a = a.map(|entry| ring.reduce(entry));
            assert_eq!(
                ring.run(Job::Charpoly, Algorithm::Auto, &a),
                berkowitz::run(&ring, Job::Charpoly, &a)
            );
        }
    }
}

#[test]
fn solutions_solve() {
    let mut random = Random::new(25);
    for (n, k) in [(0, 2), (1, 1), (5, 3), (30, 0), (70, 2)] {
        let mut draw = || {
            BigRational::new(signed_integer(&mut random, 7) | BigInt::from(1), (1 + random.below(2)).into())
        };
        let [a, b] = [n, k].map(|cols| Matrix::from_fn(n, cols, |_, _| draw()));
        let x = Rationals.solve(Algorithm::Auto, &a, Some(&b)).unwrap();
        assert!(Rationals.matrix_product(&a, &x) == b);
        let inverse = Rationals.solve(Algorithm::Auto, &a, None).unwrap();
        assert!(Rationals.matrix_product(&inverse, &a) == matrices::identity(&Rationals, n));

        let ring = Modulo::new(65521).unwrap();
        let [a, b] = [a, b].map(|matrix| matrix.map(|entry| ring.reduce(entry.numer())));
        assert!(ring.matrix_product(&a, &ring.solve(Algorithm::Auto, &a, Some(&b)).unwrap()) == b);
    }
}
