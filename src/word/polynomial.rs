//! Products of matrix polynomials modulo a word: evaluate, multiply at each point, interpolate.
//!
//! A modulus with too few points, such as 26, gets the product over the integers from helper primes.

use std::borrow::Cow;

use super::points::Points;
use super::product::{Prepared, Write, multiply};
use super::{Modulus, primes};
use crate::control::parallel;
use crate::matrix::{Matrix, MatrixPolynomial, Pairing, ProductPlan, View, ViewMut};

/// A right factor, evaluated once for any number of products.
pub struct Multiplier {
    modulus: Modulus,
    plan: ProductPlan,
    right_shape: (usize, usize),
    /// One for the modulus itself, or one for each helper prime.
    images: Vec<Image>,
}

struct Image {
    points: Points,
    values: Values,
}

enum Values {
    /// Packed, since the paper's steps multiply a few rows at a time by the same matrix.
    Matrices(Vec<Prepared>),
    Sequences(Matrix<u64>),
}

impl Multiplier {
    pub fn new(modulus: &Modulus, right: &MatrixPolynomial<u64>, plan: ProductPlan) -> Self {
        let count = (plan.left_len + right.len()).saturating_sub(1).max(1);
        let point_sets = Points::new(modulus, count).map(|points| vec![points]).unwrap_or_else(|| {
            let terms = if plan.pairing == Pairing::Matrices { right.rows() } else { right.cols() };
            let largest =
                ((modulus.value() - 1) as f64).powi(2) * (terms * plan.left_len.min(right.len())) as f64;
            let helpers =
                primes::covering((largest + 1.0).log2(), primes::descending()).expect("a few primes");
            let points = |prime: &Modulus| Points::new(&prime.with_isa(modulus.isa()), count);
            helpers.iter().map(points).collect::<Option<_>>().expect("a helper prime has a million points")
        });
        let image = |points: Points| {
            let values = points.evaluate(&reduced(right.table(), modulus, points.modulus()), 0..count);
            let prepare =
                |i| Prepared::new(points.modulus(), View::dense(values.row(i), right.rows(), right.cols()));
            let values = match plan.pairing {
                Pairing::Matrices => Values::Matrices(parallel::map(memory_work(&values), count, prepare)),
                Pairing::Hankel => Values::Sequences(values),
            };
            Image { points, values }
        };
        let images = point_sets.into_iter().map(image).collect();
        Self { modulus: *modulus, plan, right_shape: right.shape(), images }
    }

    /// The plan's window of `left` times the right factor.
    pub fn times(&self, left: &MatrixPolynomial<u64>) -> MatrixPolynomial<u64> {
        assert!(left.len() <= self.plan.left_len);
        let (rows, cols) = self.plan.pairing.shape(left.shape(), self.right_shape);
        let table_modulo = |Image { points, values }: &Image| {
            let lefts =
                points.evaluate(&reduced(left.table(), &self.modulus, points.modulus()), 0..points.count());
            let mut products = Matrix::filled(points.count(), rows * cols, 0);
            let work = lefts.entries().len() as f64 * cols as f64;
            let outs = products.entries_mut().chunks_exact_mut((rows * cols).max(1));
            parallel::for_each(work, outs.enumerate(), |(i, out)| match values {
                Values::Matrices(rights) => {
                    let left = View::dense(lefts.row(i), rows, left.cols());
                    rights[i].multiply(ViewMut::dense(out, rows, cols), Write::Set, left);
                }
                Values::Sequences(rights) => {
                    hankel_product(points.modulus(), out, lefts.row(i), rights.row(i))
                }
            });
            drop(lefts);
            points.interpolate(&products, self.plan.window.clone())
        };
        MatrixPolynomial::from_table(
            rows,
            cols,
            self.recombine(self.images.iter().map(table_modulo).collect()),
        )
    }

    /// Garner's algorithm, from the helper primes to the modulus.
    fn recombine(&self, mut tables: Vec<Matrix<u64>>) -> Matrix<u64> {
        let m = self.modulus;
        let helpers: Vec<Modulus> = self.images.iter().map(|image| *image.points.modulus()).collect();
        if helpers == [m] {
            return tables.remove(0);
        }
        for (i, prime) in helpers.iter().enumerate() {
            let (digits, rest) = tables.split_at_mut(i);
            for (digit, earlier) in digits.iter().zip(&helpers) {
                let inverse = prime.inverse(prime.reduce(earlier.value())).expect("different primes");
                update(&mut rest[0], digit, |x, digit| prime.mul(prime.sub(x, prime.reduce(digit)), inverse));
            }
        }
        let mut sum = tables.pop().expect("at least one helper prime");
        let work = memory_work(&sum);
        parallel::for_each(work, sum.entries_mut().chunks_mut(CHUNK), |sum| {
            sum.iter_mut().for_each(|x| *x = m.reduce(*x))
        });
        for (digit, prime) in tables.iter().zip(&helpers).rev() {
            let radix = m.reduce(prime.value());
            update(&mut sum, digit, |x, digit| m.mul_add(x, radix, m.reduce(digit)));
        }
        sum
    }
}

/// Entries that a thread takes at a time in a pass over a table.
const CHUNK: usize = 1 << 14;

/// A pass over a table, in the time of vectorised multiply-adds.
fn memory_work(table: &Matrix<u64>) -> f64 {
    20.0 * table.entries().len() as f64
}

fn update(table: &mut Matrix<u64>, other: &Matrix<u64>, change: impl Fn(u64, u64) -> u64 + Sync) {
    let chunks = table.entries_mut().chunks_mut(CHUNK).zip(other.entries().chunks(CHUNK));
    parallel::for_each(memory_work(other), chunks, |(table, other)| {
        table.iter_mut().zip(other).for_each(|(x, &y)| *x = change(*x, y));
    });
}

fn reduced<'a>(table: &'a Matrix<u64>, from: &Modulus, to: &Modulus) -> Cow<'a, Matrix<u64>> {
    if from.value() <= to.value() { Cow::Borrowed(table) } else { Cow::Owned(table.map(|&x| to.reduce(x))) }
}

/// `out[i]` is the sum of `a[j] * h[i + j]`. Folded into rows, this is a product of two matrices that are
/// overlapping views of h and of a, so it runs at the kernel's speed.
fn hankel_product(modulus: &Modulus, out: &mut [u64], a: &[u64], h: &[u64]) {
    /// The width of the widest tile.
    const FOLD: usize = 24;
    if a.len().min(out.len()) < FOLD {
        out.iter_mut().enumerate().for_each(|(i, out)| *out = modulus.dot(a, &h[i..]));
        return;
    }
    let (rows, terms) = (out.len().div_ceil(FOLD), a.len() + FOLD - 1);
    let a = [&[0; FOLD - 1], a, &[0; FOLD - 1]].concat();
    let h = [h, &[0; FOLD]].concat();
    let mut folded = Matrix::filled(rows, FOLD, 0);
    let (left, right) = (View::strided(&h, rows, terms, FOLD), View::strided(&a, terms, FOLD, 1));
    multiply(modulus, folded.view_mut(), Write::Set, left, right);
    for (i, out) in out.iter_mut().enumerate() {
        *out = folded[(i / FOLD, FOLD - 1 - i % FOLD)];
    }
}
