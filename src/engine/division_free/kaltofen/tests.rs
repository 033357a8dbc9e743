use num_bigint::BigInt;

use super::field::{Failure, FieldRun, minimum_polynomial};
use super::*;
use crate::engine::division_free::berkowitz;
use crate::engine::fields::elimination;
use crate::number::binomial;
use crate::ring::counting::Counting;
use crate::ring::testing::{Dual, awkward_matrices, cofactors, dual_matrix, laplace};
use crate::ring::{Integers, Modulo, Units, matrices};
use crate::word::Random;

fn all_hold(identities: &[Identity]) -> bool {
    identities.iter().all(|identity| identity.holds != Some(false))
}

fn paper<R: Ring>(ring: &R, job: Job, A: &Matrix<R::Element>) -> Vec<R::Element> {
    run(ring, job, A, Schedule::tuned(A.rows(), 1, job))
}

#[test]
fn every_block_size_and_number_of_baby_steps_obeys_every_identity() {
    let mut random = Random::new(60);
    for (n, m) in (2..=8usize).flat_map(|n| (2..=n.min(4)).map(move |m| (n, m))) {
        let A = dual_matrix(&mut random, n).map(|&(a, b)| (a << (n % 2), b));
        for schedule in (1..=n.div_ceil(m) + 1).map(|r| Schedule::with_baby_steps(n, m, r)) {
            for job in Job::ALL {
                assert_eq!(run(&Dual, job, &A, schedule), berkowitz::run(&Dual, job, &A), "{schedule:?}");
            }
            for identity in Inspection::new(&Dual, &A, schedule).check(&Dual) {
                assert_eq!(identity.holds, Some(true), "{} with {schedule:?}", identity.statement);
            }
        }
    }
}

#[test]
fn blocks_agree_with_berkowitz_on_the_tuned_path() {
    let mut random = Random::new(61);
    for (modulus, n, m) in [(26, 37, 2), (65521, 70, 3), (2, 53, 5), (u64::MAX - 58, 50, 2), (7, 9, 9)] {
        let (ring, A) = (Modulo::new(modulus).unwrap(), Matrix::from_fn(n, n, |_, _| random.below(modulus)));
        for job in [Job::Adjugate, Job::Charpoly].into_iter().take(if m == n { 1 } else { 2 }) {
            assert!(
                run(&ring, job, &A, Schedule::tuned(n, m, job)) == berkowitz::run(&ring, job, &A),
                "modulo {modulus}"
            );
        }
    }
}

#[test]
fn needs_no_division() {
    let mut random = Random::new(11);
    for n in 1..=7 {
        let dense = dual_matrix(&mut random, n);
        let zero_divisors = dense.map(|&(a, b)| (a & !1, b));
        let repeated_row = Matrix::from_fn(n, n, |i, j| dense[(i.max(1).min(n - 1), j)]);
        for A in
            [dense, zero_divisors, repeated_row, matrices::zeros(&Dual, n, n), matrices::identity(&Dual, n)]
        {
            let expected = Job::adjugate(cofactors(&Dual, &A), laplace(&Dual, &A));
            assert_eq!(paper(&Dual, Job::Adjugate, &A), expected);
            assert_eq!(autodiff::Program::record::<u32>(Schedule::paper(n, 1)).adjugate(&Dual, &A), expected);
        }
    }
}

#[test]
fn agrees_with_berkowitz_where_products_are_cut_into_pieces() {
    let mut random = Random::new(12);
    let A = dual_matrix(&mut random, 21);
    assert_eq!(paper(&Dual, Job::Adjugate, &A), berkowitz::run(&Dual, Job::Adjugate, &A));
    for (m, n) in [(26, 33), (65521, 64), (1 << 32, 26), (u64::MAX - 58, 30)] {
        let (ring, A) = (Modulo::new(m).unwrap(), Matrix::from_fn(n, n, |_, _| random.below(m)));
        for job in [Job::Adjugate, Job::Charpoly] {
            assert_eq!(paper(&ring, job, &A), berkowitz::run(&ring, job, &A), "modulo {m}");
        }
    }
}

#[test]
fn the_start_is_kaltofens() {
    for n in 1..=12 {
        let run = Inspection::new(&Integers, &matrices::zeros(&Integers, n, n), Schedule::paper(n, 1));
        let choose = |a: usize, b: usize| binomial(&a.into(), &b.into());
        assert!((0..2 * n).all(|k| run.h[k][0] == choose(k, k / 2)));
        assert!((0..n).all(|i| -&run.C[(n - 1, i)]
            == matrices::signed(&Integers, (n - i).div_ceil(2), choose((n + i) / 2, i))));
    }
}

#[test]
fn every_number_of_baby_steps_obeys_every_identity() {
    let mut random = Random::new(13);
    for n in 1..=9 {
        let A = dual_matrix(&mut random, n);
        let (adjugate, _) = Job::split_adjugate(berkowitz::run(&Dual, Job::Adjugate, &A));
        for r in 1..=n + 1 {
            let run = Inspection::new(&Dual, &A, Schedule::with_baby_steps(n, 1, r));
            assert_eq!(run.adj, adjugate, "n = {n}, r = {r}");
            assert!(run.check(&Dual).iter().all(|identity| identity.holds == Some(true)), "n = {n}, r = {r}");
        }
    }
}

#[test]
fn a_corrupted_intermediate_fails_its_check() {
    type Run = Inspection<BigInt>;
    let A = awkward_matrices(&mut Random::new(14), 4, 4).pop().unwrap();
    type Place = fn(&mut Run) -> &mut BigInt;
    let corruptions: [(Place, usize); 26] = [
        (|run| &mut run.h[3][2], 0),
        (|run| &mut run.f[1][4], 1),
        (|run| &mut run.det_Z[1], 2),
        (|run| &mut run.sigma_H[2][1], 3),
        (|run| &mut run.sigma_HA[6][0], 4),
        (|run| &mut run.dh[7][3], 5),
        (|run| &mut run.lazy_low[(1, 2)], 6),
        (|run| &mut run.dB_high[(0, 0)][1], 6),
        (|run| &mut run.Z[(2, 1)][1], 7),
        (|run| &mut run.baby_part[(3, 3)], 8),
        (|run| &mut run.det, 8),
        (|run| &mut run.adj[(0, 1)], 8),
        (|run| &mut run.A[(0, 1)], 9),
        (|run| &mut run.C[(3, 1)], 9),
        (|run| &mut run.phi[(0, 1)], 10),
        (|run| &mut run.psi[(2, 0)], 11),
        (|run| &mut run.v[(1, 2)][1], 11),
        (|run| &mut run.B[(1, 2)][2], 11),
        (|run| &mut run.u[(1, 2)][0], 11),
        (|run| &mut run.g[1][4], 12),
        (|run| &mut run.g_star[3][0], 13),
        (|run| &mut run.w[3][2], 14),
        (|run| &mut run.dH[(1, 1)][2], 16),
        (|run| &mut run.dU[(1, 0)][2], 16),
        (|run| &mut run.dV[(1, 0)][4], 16),
        (|run| &mut run.dB[(1, 0)][4], 17),
    ];
    let sound = Inspection::new(&Integers, &A, Schedule::paper(4, 1));
    assert!(all_hold(&sound.check(&Integers)));
    for (place, identity) in corruptions {
        let mut run = sound.clone();
        *place(&mut run) += 1;
        assert_eq!(run.check(&Integers)[identity].holds, Some(false), "identity {identity}");
    }
}

#[test]
fn setting_z_to_one_too_early_is_wrong() {
    let A = awkward_matrices(&mut Random::new(15), 5, 6).pop().unwrap();
    let run = Inspection::new(&Integers, &A, Schedule::paper(5, 1));
    let [eager, naive] = run.eager_and_naive(&Integers);
    assert_eq!(eager, matrices::add(&Integers, &run.lazy_high, &run.lazy_low));
    assert_ne!(eager, naive);
}

/// A small field makes singular leading minors, singular A and singular H all common.
#[test]
fn the_field_algorithms_fail_only_on_a_singular_hankel_matrix() {
    let (ring, mut random, mut solved) = (Modulo::new(3).unwrap(), Random::new(16), 0);
    for n in (1..=6).cycle().take(400) {
        let [A, u, v] =
            [(n, n), (1, n), (n, 1)].map(|(rows, cols)| Matrix::from_fn(rows, cols, |_, _| random.below(3)));
        let powers = std::iter::successors(Some(v.clone()), |v| Some(ring.matrix_product(&A, v)));
        let h: Vec<_> = powers.take(2 * n).map(|v| ring.dot(u.entries(), v.entries())).collect();
        let run = FieldRun::new(&ring, &A, u.entries(), v.entries(), Schedule::paper(n, 1));
        if laplace(&ring, &Matrix::from_fn(n, n, |i, j| h[i + j])) == 0 {
            assert_eq!(run.err(), Some(Failure::SingularHankel));
            continue;
        }
        let (run, det, adjugate) = (run.unwrap(), laplace(&ring, &A), cofactors(&ring, &A));
        assert_eq!(
            run.inverse(&ring),
            ring.inverse(&det).map(|inverse| matrices::scale(&ring, &inverse, &adjugate))
        );
        assert_eq!((run.det(&ring), run.adjugate(&ring)), (det, adjugate));
        assert!(all_hold(&run.inspect(&ring).check(&ring)));
        solved += 1;
    }
    assert!(solved > 100);
}

#[test]
fn minimum_polynomials_are_least() {
    let ring = Modulo::new(101).unwrap();
    let f = |h: &[u64]| minimum_polynomial(&ring, h).unwrap();
    assert_eq!(f(&[0, 1, 1, 2, 3, 5]), [100, 100, 1]);
    assert_eq!(f(&[0, 0, 0]), [1]);
    assert_eq!(f(&[5, 0, 0, 0]), [0, 1]);
    assert_eq!(f(&[0, 0, 1, 0, 0, 1, 0, 0]), [100, 0, 0, 1]);
}

#[test]
fn counted_costs_are_as_the_paper_promises() {
    for n in [1, 2, 5, 12, 20] {
        let cost = Cost::count(Schedule::paper(n, 1));
        let [det, lazy, eager, autodiff] = [cost.det(), cost.lazy(), cost.eager(), cost.autodiff];
        assert!(autodiff.total() < 5 * det.total() && det.total() < lazy.total(), "n = {n}");
        assert!(n < 5 || lazy.total() < eager.total(), "n = {n}");
        assert_eq!([det, lazy, eager, autodiff].map(|count| count.divisions), [0; 4]);
        assert!(
            n < 12 || det.total() >= (autodiff::LEAST_OPERATIONS * n * n * n * n.isqrt()) as u64,
            "the estimate in `Program::record`, n = {n}"
        );
    }
}

#[test]
fn the_counts_are_those_of_a_run_on_real_entries() {
    let (ring, cost) = (Counting::new(Dual), Cost::count(Schedule::tuned(11, 1, Job::Det)));
    let A = dual_matrix(&mut Random::new(27), 11);
    paper(&ring, Job::Det, &A);
    assert_eq!(ring.take(), cost.det());
    berkowitz::run(&ring, Job::Adjugate, &A);
    assert_eq!(ring.take(), cost.berkowitz);
}

#[test]
fn the_counter_sees_divisions_where_there_are_some() {
    let ring = Counting::new(Modulo::new(101).unwrap());
    elimination::forward(&ring, Matrix::from([[1, 2], [3, 4]]));
    assert_eq!(ring.take().divisions, 2);
    ring.dot(&[1, 2, 3], &[4, 5, 6]);
    let count = ring.take();
    assert_eq!((count.multiplications, count.additions), (3, 2));
}
