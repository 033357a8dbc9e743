//! Over Z[z] and Z/m[z]: the answer at as many points as a proven degree bound asks, interpolated.
//! Several variables are first packed into one.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::bounds::Lengths;
use super::{Job, Method, multimodular, route};
use crate::control::{Task, note_route, parallel, reserve_for};
use crate::matrix::Matrix;
use crate::number::remainders::{Recombiner, Splitter, primes_for};
use crate::ring::polynomial::{Packing, Polynomial, Polynomials, Term, Variable};
use crate::word::points::Points;
use crate::word::primes;

/// Points evaluated by one product.
const BATCH: usize = 16;

/// For a matrix with integer coefficients. `None` where the answer is too sparse or of too high a degree for
/// this to pay.
pub fn run(ring: &Polynomials, job: Job, method: Method, a: &Matrix<Polynomial>) -> Option<Vec<Polynomial>> {
    let n = a.rows();
    let packing = Packing::new(degree_bounds(a)?, most_points(a))?;
    let (count, answers) = (packing.len(), job.answer_len(n));
    reserve_for::<(Term, BigInt)>(count, answers);
    let len = a
        .entries()
        .iter()
        .filter_map(|entry| entry.terms().first())
        .map(|term| packing.index(&term.0) + 1)
        .max()?;
    let mut table = Matrix::filled(len, n * n, BigInt::zero());
    for (at, entry) in a.entries().iter().enumerate() {
        entry
            .terms()
            .iter()
            .for_each(|(monomial, value)| table[(packing.index(monomial), at)] = value.numer().clone());
    }

    let own_points = ring
        .modulus()
        .and_then(|ring| ring.to_word())
        .and_then(|word| Some((word, Points::new(&word.0, count)?)));
    let mut coefficients = if let Some((word, points)) = own_points {
        let image = image(job, method, &points, &table.map(|value| word.reduce(value)));
        image.into_iter().map(BigInt::from).collect()
    } else {
        let sizes = a.map(|entry| entry.coefficients().map(|value| value.numer().abs()).sum());
        let primes = primes_for(Lengths::of(&sizes).answer_bits(job), |_| true)?;
        reserve_for::<[u8; 14]>(primes.len() * count, answers);
        let work = count as f64 * (job.work(n) + 100.0 * count as f64);
        let images =
            multimodular::for_each_group(&primes, &Splitter::new(table.entries()), work, |primes, tables| {
                let image_modulo = |(prime, table)| {
                    let points = Points::new(prime, count).expect("a prime has a million points");
                    image(job, method, &points, &Matrix::new(len, n * n, table))
                };
                primes.iter().zip(tables).map(image_modulo).collect()
            });
        Recombiner::new(&primes).integers(&images)
    };
    note_route("evaluation and interpolation");
    let polynomial = |item: usize| {
        let coefficient =
            |k: usize| ring.coefficients.integer(std::mem::take(&mut coefficients[k * answers + item]));
        ring.truncate(packing.unpack(count, coefficient))
    };
    Some((0..answers).map(polynomial).collect())
}

/// No minor's degree passes the sum of the rows' degrees, nor that of the columns'.
fn degree_bounds(a: &Matrix<Polynomial>) -> Option<BTreeMap<Variable, u64>> {
    let n = a.rows();
    let summed = |entry: &dyn Fn(usize, usize) -> (usize, usize)| {
        let mut sums = BTreeMap::new();
        for (variable, degree) in (0..n).flat_map(|i| Polynomial::degrees((0..n).map(|j| &a[entry(i, j)]))) {
            let sum = sums.entry(variable).or_insert(0);
            *sum = degree.checked_add(*sum)?;
        }
        Some(sums)
    };
    let (by_rows, by_cols) = (summed(&|i, j| (i, j))?, summed(&|i, j| (j, i))?);
    Some(by_rows.into_iter().map(|(variable, degree)| (variable, degree.min(by_cols[&variable]))).collect())
}

/// Interpolation is quadratic in the points, which only a matrix of some size repays; and there should be no
/// more points than terms that the determinant can have.
fn most_points(a: &Matrix<Polynomial>) -> usize {
    let terms = |i| a.row(i).iter().map(|entry| entry.terms().len()).sum::<usize>() as f64 + 1.0;
    let expanded: f64 = (0..a.rows()).map(terms).product();
    (100.0 * (a.rows() as f64).powf(1.5)).min(expanded + 100.0).min(primes::FLOOR as f64) as usize
}

/// The answer's coefficients modulo one modulus, power by power. Row k of `table` is the matrix that
/// multiplies z^k.
fn image(job: Job, method: Method, points: &Points, table: &Matrix<u64>) -> Vec<u64> {
    let (n, count, modulus) = (table.cols().isqrt(), points.count(), *points.modulus());
    let (is_prime, task) = (primes::is_prime(modulus.value()), Task::begin("at each point", count));
    let batches = parallel::map(count as f64 * job.work(n), count.div_ceil(BATCH), |batch| {
        let matrices = points.evaluate(table, batch * BATCH..count.min((batch + 1) * BATCH));
        let batch: Vec<_> = (0..matrices.rows()).map(|i| (modulus, matrices.row(i))).collect();
        let answers = route::images(job, method, n, &batch, is_prime);
        task.advance(batch.len());
        answers
    });
    let mut answers = batches.into_iter().flatten();
    let values = Matrix::from_row_writer(count, job.answer_len(n), |_, out| {
        out.extend(answers.next().unwrap_or_default())
    });
    points.interpolate(&values).into_entries()
}
