//! Over Z[x]/(f): modulo a prime at which f has all its roots, an element is its values there. So each prime takes
//! as many eliminations as f has roots, where lifting takes n times as many.

use num_bigint::BigInt;
use num_traits::Signed;

use super::elimination::OnWords;
use crate::control::{Task, note_route, parallel, reserve_for};
use crate::engine::estimate::NEVER;
use crate::engine::integers::bounds::{self, Lengths};
use crate::engine::polynomials::Size;
use crate::engine::{Algorithm, Job, factors, residues};
use crate::matrix::{Matrix, View};
use crate::number::remainders::{Recombiner, Splitter, recombining_time};
use crate::ring::sparse::Polynomial;
use crate::ring::tower::Relation;
use crate::ring::{Modulo, Number, Quotient, Ring, matrices};
use crate::word::product::product;
use crate::word::{Modulus, primes};

/// Primes whose matrices are eliminated together, to fill the lanes of a vector.
const GROUP: usize = 4;

/// Raising x to the power p modulo f.
fn test_time(degree: f64) -> f64 {
    const SQUARINGS: f64 = 35.0;
    SQUARINGS * (150.0 + degree * (30.0 + 4.0 * degree))
}

/// At best, one prime in `degree` splits. The search gives up if too few do.
pub fn time(relation: &Relation, job: Job, method: Algorithm, size: &Size) -> f64 {
    if relation.ring.coefficients().has_modulus()
        || !relation.polynomial().coefficients().all(Number::is_integer)
    {
        return NEVER;
    }
    let (degree, primes) = (relation.ring.degree() as f64, primes::count_for(size.minor_bits(size.n as f64)));
    let for_each_prime = degree * (2.0 * test_time(degree) + residues::image_time(job, method, size.n));
    primes * for_each_prime + recombining_time(primes, degree * job.answer_len(size.n) as f64)
}

/// The roots of the relation modulo its prime, if they are all there and all differ.
fn roots(ring: &Quotient<Modulo>) -> Option<Vec<u64>> {
    let (field, x) = (*ring.coefficients(), ring.reduce(vec![0, 1]));
    if matrices::power(ring, &x, field.modulus()) != x {
        return None;
    }
    Some(factors::distinct_roots(field, ring.relation()))
}

/// Before it is reduced, the answer has at most `len` coefficients, each within Hadamard's bound.
fn answer_bits(relation: &Relation, job: Job, a: &Matrix<Polynomial>) -> f64 {
    let norms = a.map(|entry| entry.coefficients().map(|value| value.numerator().abs()).sum());
    let len = a.rows() * (relation.ring.degree() - 1) + 1;
    let (mut power, mut power_bits) = (relation.ring.one(), 0);
    for _ in 0..len {
        power_bits = power.iter().map(Number::bits).fold(power_bits, u64::max);
        power.insert(0, Number::ZERO);
        power = relation.ring.reduce(power);
    }
    bounds::total([Lengths::of(&norms).answer_bits(job), power_bits as f64, (len as f64).log2()].into_iter())
}

/// The rows of powers of the roots, and their inverse.
fn vandermonde(prime: &Modulus, roots: &[u64]) -> Option<[Matrix<u64>; 2]> {
    let (field, degree) = (Modulo(*prime), roots.len());
    let powers = Matrix::from_fn(degree, degree, |i, k| prime.pow(roots[i], k as u64));
    let inverse = residues::solve(&field, &powers, &matrices::identity(&field, degree))?;
    Some([powers, inverse])
}

/// `None` if an entry has a fraction, or the search for primes would take much of a `rival` route's time.
pub fn run(
    relation: &Relation,
    job: Job,
    method: Algorithm,
    a: &Matrix<Polynomial>,
    rival: f64,
) -> Option<Vec<Polynomial>> {
    if !a.entries().iter().flat_map(Polynomial::coefficients).all(Number::is_integer) {
        return None;
    }
    let (n, degree, answers) = (a.rows(), relation.ring.degree(), job.answer_len(a.rows()));
    let (bits, most_tests) = (answer_bits(relation, job, a), rival / 2.0 / test_time(degree as f64));
    let (needed, mut tests, mut transforms) = (primes::count_for(bits) + 1.0, 0.0, Vec::new());
    for prime in primes::descending() {
        tests += 1.0;
        // The share that has split so far foretells how long the search will be.
        if tests / (transforms.len() + 2) as f64 * needed > most_tests {
            return None;
        }
        if let Some(roots) = roots(&OnWords::new(relation, Modulo(prime))?.ring) {
            transforms.push((prime, vandermonde(&prime, &roots)?));
            if transforms.len() as f64 >= needed
                && primes::covering(bits + 2.0, transforms.iter().map(|t| t.0)).is_some()
            {
                break;
            }
        }
    }
    let primes = primes::covering(bits + 2.0, transforms.iter().map(|transform| transform.0))?;
    note_route("primes that split the relation");

    let mut table = Matrix::filled(degree, n * n, BigInt::ZERO);
    for (at, entry) in a.entries().iter().enumerate() {
        for (monomial, value) in entry.terms() {
            table[(monomial.exponent(relation.variable) as usize, at)] = value.numerator().into_owned();
        }
    }
    reserve_for::<[u8; 14]>(primes.len() * degree, answers);
    let (entries, task) = (Splitter::new(table.entries()), Task::begin("modulo word primes", primes.len()));
    let groups: Vec<_> = transforms[..primes.len()].chunks(GROUP).collect();
    let images = parallel::map(job.work(n) * (primes.len() * degree) as f64, groups.len(), |g| {
        let at_roots = |(prime, [powers, _]): &(Modulus, [Matrix<u64>; 2])| {
            product(prime, powers.view(), View::dense(&entries.modulo(&[*prime])[0], degree, n * n))
        };
        let matrices: Vec<_> = groups[g].iter().map(at_roots).collect();
        let batch: Vec<_> = (0..matrices.len() * degree)
            .map(|k| (groups[g][k / degree].0, matrices[k / degree].row(k % degree)))
            .collect();
        let values = residues::images(job, method, n, &batch);
        task.advance(matrices.len());
        let coefficients =
            groups[g].iter().zip(values.chunks(degree)).map(|((prime, [_, inverse]), values)| {
                product(prime, inverse.view(), View::dense(&values.concat(), degree, answers)).into_entries()
            });
        coefficients.collect::<Vec<_>>()
    });
    let mut coefficients =
        Recombiner::new(&primes).integers(&images.into_iter().flatten().collect::<Vec<_>>());
    let mut element = |item: usize| {
        (0..degree).map(|k| std::mem::take(&mut coefficients[k * answers + item]).into()).collect()
    };
    Some((0..answers).map(|item| Polynomial::from_dense(relation.variable, element(item))).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::division_free;
    use crate::ring::testing::{element, upper_towers};
    use crate::word::Random;

    #[test]
    fn agrees_with_berkowitz() {
        let (mut random, mut answered) = (Random::new(44), 0);
        for tower in
            upper_towers().iter().filter(|tower| tower.variables().len() == 1 && tower.modulus().is_none())
        {
            let relation = tower.relation().unwrap();
            for (n, job) in [1, 5, 19].into_iter().flat_map(|n| Job::ALL.map(|job| (n, job))) {
                let a = Matrix::from_fn(n, n, |_, _| element(tower, &mut random).into_numerator());
                let expected =
                    |a: &Matrix<Polynomial>| division_free::in_the_tower(tower, job, Algorithm::Berkowitz, a);
                if let Some(answer) = run(relation, job, Algorithm::Auto, &a, NEVER) {
                    assert_eq!(answer, expected(&a));
                    answered += 1;
                }
            }
        }
        assert!(answered >= 9);
    }
}
