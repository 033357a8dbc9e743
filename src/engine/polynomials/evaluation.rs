//! Over Z[z] and Z/m[z]: the answer at as many points as a proven degree bound asks, interpolated.
//! Several variables are first packed into one.

use std::ops::Range;

use num_bigint::BigInt;

use super::bounds;
use super::size::Size;
use crate::control::{Task, note_route, parallel, reserve_for};
use crate::engine::estimate::NEVER;
use crate::engine::integers::multimodular;
use crate::engine::residues::{self, Plan};
use crate::engine::{Algorithm, Job, lifted};
use crate::matrix::Matrix;
use crate::number::remainders::{Recombiner, Splitter, primes_for, recombining_time};
use crate::ring::sparse::{Monomial, Multivariate, Packing, Polynomial, Term};
use crate::ring::{Base, Modulo, Number};
use crate::word::points::{Mirrored, Points, Shape};
use crate::word::{Modulus, Random, primes};

/// Points that are taken at a time.
const BATCH: usize = 32;
/// The multiply-adds that making a term is worth.
const TERM_WORK: f64 = 100.0;

/// Every prime has this many points.
fn packing(size: &Size) -> Option<Packing> {
    Packing::new(size.degrees.clone()?, primes::FLOOR as usize)
}

fn takes_a_plan(job: Job, method: Algorithm, n: usize) -> bool {
    job == Job::Det && method == Algorithm::Auto && Plan::may_pay(n)
}

pub fn time(ring: &Multivariate, job: Job, method: Algorithm, size: &Size) -> f64 {
    /// Whatever the size, and for each point.
    const SETUP_TIME: f64 = 4000.0;
    const POINT_TIME: f64 = 150.0;
    /// A pivot of a sparse matrix, which changes about the square of the entries in a row, each of them filled in more.
    const SPARSE_TIMES: [f64; 2] = [100.0, 2.0];
    let Some(packing) = packing(size) else { return NEVER };
    let (n, count, answers) = (size.n as f64, packing.len() as f64, job.answer_len(size.n) as f64);
    let (mut entries, mut solving) = (size.n * size.n, residues::image_time(job, method, size.n));
    if size.sparse_places.is_some() && takes_a_plan(job, method, size.n) {
        entries = (n * size.nonzeros) as usize;
        solving = solving.min(n * (SPARSE_TIMES[0] + size.nonzeros.powi(3) * SPARSE_TIMES[1]));
    }
    let len = packing.index(&Monomial::new(size.entry_degrees.clone())) + 1;
    let shape =
        Shape { polynomials: entries, powers: len.min((size.terms * size.nonzeros * n) as usize), len };
    let moving = Mirrored::time(&primes::largest(), packing.len(), shape, answers as usize);
    let image = SETUP_TIME + count * (POINT_TIME + solving) + moving;
    if matches!(&ring.coefficients, Base::Words(word) if word.modulus() as f64 > count && primes::is_prime(word.modulus()))
    {
        return image;
    }
    let primes = primes::count_for(size.minor_bits(n));
    primes * image + recombining_time(primes, count * answers)
}

/// For a matrix with integer coefficients. `None` if there are not enough primes.
pub fn run(
    ring: &Multivariate,
    job: Job,
    method: Algorithm,
    a: &Matrix<Polynomial>,
    size: &Size,
) -> Option<Vec<Polynomial>> {
    let (n, packing) = (a.rows(), packing(size)?);
    let (count, answers) = (packing.len(), job.answer_len(n));
    reserve_for::<(Term, BigInt)>(count, answers);
    let mut is_used = vec![false; count];
    a.entries().iter().flat_map(Polynomial::terms).for_each(|term| is_used[packing.index(&term.0)] = true);
    let exponents: Vec<_> = (0..count).filter(|&power| is_used[power]).collect();
    let len = Some(exponents.len()).filter(|&len| len > 0)?;
    let own_points = match &ring.coefficients {
        Base::Words(word) => Mirrored::new(&word.0, count),
        _ => None,
    };
    let field = Modulo(own_points.as_ref().map_or_else(primes::largest, |own| *own.points().modulus()));
    let is_prime = own_points.is_none() || primes::is_prime(field.modulus());
    let places = size.sparse_places.clone().filter(|_| is_prime && takes_a_plan(job, method, n));
    let entries: Vec<_> = match &places {
        Some(places) => places.iter().map(|&at| &a.entries()[at]).collect(),
        None => a.entries().iter().collect(),
    };
    let mut table = Matrix::filled(len, entries.len(), BigInt::ZERO);
    for (at, entry) in entries.into_iter().enumerate() {
        for (monomial, value) in entry.terms() {
            let index = packing.index(monomial);
            table[(exponents.partition_point(|&power| power < index), at)] = value.numerator().into_owned();
        }
    }

    let unpacked =
        |coefficient: &mut dyn FnMut(usize) -> Number| ring.truncate(packing.unpack(count, coefficient));
    let plan = places.map(|places| {
        let point = 1 + Random::new(1).below(field.modulus() - 1);
        let powers: Vec<_> = exponents.iter().map(|&power| field.0.pow(point, power as u64)).collect();
        let value =
            |at| (0..len).fold(0, |sum, k| field.0.mul_add(powers[k], field.reduce(&table[(k, at)]), sum));
        Plan::new(n, places, field.0, &(0..table.cols()).map(value).collect::<Vec<_>>())
    });
    let solver = Solver { job, method, n, is_prime, plan, exponents };
    if let Some(points) = own_points {
        let coefficients = solver.image(&points, &field.reduce_all(&table)).transpose();
        note_route("evaluation and interpolation");
        let answer = |item: usize| unpacked(&mut |k| coefficients[(item, k)].into());
        return Some(parallel::map((count * answers) as f64 * TERM_WORK, answers, answer));
    }
    let primes = primes_for(bounds::lengths(a, &packing).answer_bits(job), |_| true)?;
    reserve_for::<[u8; 10]>(primes.len() * count, answers);
    let work = count as f64 * (solver.work() + 100.0 * count as f64);
    let cols = table.cols();
    let images =
        multimodular::for_each_group(&primes, &Splitter::new(table.entries()), work, |primes, tables| {
            let image_modulo = |(prime, table)| {
                let points = Mirrored::new(prime, count).expect("a prime has a million points");
                let image = solver.image(&points, &Matrix::new(len, cols, table));
                image.map_transposed(|&residue| residue as u32).into_entries()
            };
            primes.iter().zip(tables).map(image_modulo).collect()
        });
    note_route("evaluation and interpolation");
    let recombiner = Recombiner::new(&primes);
    Some(parallel::map(recombiner.work(count * answers), answers, |item| {
        let mut coefficients = recombiner.some(&images, item * count..(item + 1) * count);
        unpacked(&mut |k| ring.coefficients.integer(std::mem::take(&mut coefficients[k])))
    }))
}

/// What is done at each point.
struct Solver {
    job: Job,
    method: Algorithm,
    n: usize,
    is_prime: bool,
    /// With a plan, a matrix is given by the entries in its places alone.
    plan: Option<Plan>,
    /// The powers of z that occur in the matrix.
    exponents: Vec<usize>,
}

impl Solver {
    fn work(&self) -> f64 {
        self.plan.as_ref().map_or(self.job.work(self.n), Plan::work)
    }

    /// At some of the points.
    fn answers(&self, points: &Points, table: &Matrix<u64>, places: Range<usize>) -> Vec<Vec<u64>> {
        let (modulus, weights) = (*points.modulus(), || points.monomials(&self.exponents, places.clone()));
        if self.plan.is_none()
            && self.is_prime
            && let Some(answers) =
                residues::images_of_sums(self.job, self.method, self.n, modulus, &weights, table)
        {
            return answers;
        }
        let matrices = points.evaluate(table, &self.exponents, places);
        let batch = &Vec::from_iter((0..matrices.rows()).map(|i| (modulus, matrices.row(i))));
        let alone = |&(modulus, entries): &(Modulus, &[u64])| {
            lifted::run(
                &Modulo(modulus),
                self.job,
                self.method,
                &Matrix::new(self.n, self.n, entries.to_vec()),
            )
        };
        match &self.plan {
            Some(plan) => plan.dets(batch),
            None if self.is_prime => residues::images(self.job, self.method, self.n, batch),
            None => batch.iter().map(alone).collect(),
        }
    }

    /// The answer's coefficients modulo one modulus, a row for each power. Row k of `table` is the matrix that
    /// multiplies the k-th of the powers.
    fn image(&self, mirrored: &Mirrored, table: &Matrix<u64>) -> Matrix<u64> {
        let (points, used, tables) =
            (mirrored.points(), mirrored.used(), mirrored.tables(table, &self.exponents));
        let len = points.batch_len(Shape::of(table, &self.exponents)).max(BATCH);
        let (count, each) = (tables.len() * used, used.div_ceil(len));
        let task = Task::begin("at each point", count);
        let work = count as f64 * (self.work() + table.entries().len() as f64);
        let batches = parallel::map(work, tables.len() * each, |batch| {
            let (table, first) = (&tables[batch / each], batch % each * len);
            let answers = self.answers(points, table, first..used.min(first + len));
            task.advance(answers.len());
            answers
        });
        mirrored.interpolate(batches.into_iter().flatten().collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::division_free::berkowitz;
    use crate::engine::fields::bareiss;
    use crate::ring::testing::{polynomial, polynomial_matrix, polynomial_rings};

    #[test]
    fn a_plan_agrees_with_fraction_free_elimination() {
        let (mut random, n) = (Random::new(59), 30);
        for base in [
            Base::Integers,
            Base::modulo(&65521.into()).unwrap(),
            Base::modulo(&1_000_000_007.into()).unwrap(),
        ] {
            let ring = Multivariate::over(base);
            let integral = Multivariate::over(Base::modulo(&11.into()).unwrap());
            let a = Matrix::from_fn(n, n, |i, j| {
                polynomial(&integral, &mut random, 2 * u64::from(i.abs_diff(j) < 2), [0, 2])
            });
            let expected = bareiss::det(&ring, &a, &|_| Some(1), NEVER).map(|det| vec![det]);
            assert_eq!(run(&ring, Job::Det, Algorithm::Auto, &a, &Size::of(&ring, &a)), expected);
        }
    }

    #[test]
    fn agrees_with_berkowitz() {
        let mut random = Random::new(18);
        for ring in polynomial_rings().iter().filter(|ring| ring.coefficients != Base::Rationals) {
            for (n, degrees) in [(1, [0, 3]), (4, [0, 2]), (4, [1, 1])] {
                let a = polynomial_matrix(ring, &mut random, (n, n), degrees);
                for (job, method) in
                    Job::ALL.into_iter().flat_map(|job| [(job, Algorithm::Auto), (job, Algorithm::Kaltofen)])
                {
                    if let Some(answer) = run(ring, job, method, &a, &Size::of(ring, &a)) {
                        assert_eq!(answer, berkowitz::run(ring, job, &a));
                    } else {
                        assert!(a.entries().iter().all(Polynomial::is_zero));
                    }
                }
            }
        }
    }
}
