//! Dixon's p-adic lifting: one inverse modulo a prime, and then a digit of the solution for each pair of
//! products by a vector.

use num_bigint::BigInt;

use super::bounds::{self, Lengths};
use super::{Job, Method, elimination, multimodular};
use crate::control::{Task, note_route, poll, reserve_for};
use crate::matrix::{Matrix, View};
use crate::number::remainders::{Recombiner, Splitter, primes_for};
use crate::number::{self, mul};
use crate::ring::Modulo;
use crate::word::product::Prepared;
use crate::word::{Modulus, Random, primes};

/// Below this order, elimination modulo every prime is the faster, whatever the entries.
pub const LEAST_ORDER: usize = 100;

/// Solves X A = B, to any power of a prime.
pub struct Lifting {
    p: Modulus,
    inverse: Prepared,
    /// The residual (B - X A) / p^k stays small, so it is kept modulo a few other primes, with A modulo each.
    helpers: Vec<(Modulus, Prepared)>,
    recombiner: Recombiner,
}

fn largest_bits(a: &Matrix<BigInt>) -> u64 {
    a.entries().iter().map(BigInt::bits).max().unwrap_or(0)
}

/// The primes that hold a residual: it never passes the larger of |B| and 2 n |A|.
fn helper_primes(a: &Matrix<BigInt>, b_bits: u64) -> Option<Vec<Modulus>> {
    primes_for(((largest_bits(a) + 1) as f64 + (a.rows() as f64).log2()).max(b_bits as f64), |_| true)
}

impl Lifting {
    /// Whether lifting `rows` rows costs less than an elimination for each prime of the bound.
    pub fn pays(a: &Matrix<BigInt>, b_bits: u64, rows: usize) -> bool {
        /// Eliminating takes as long as n over this many products by a vector.
        const ORDER_PER_PRODUCT: usize = 20;
        a.rows() >= LEAST_ORDER
            && helper_primes(a, b_bits)
                .is_some_and(|helpers| ORDER_PER_PRODUCT * (1 + helpers.len()) * rows <= a.rows())
    }

    /// For right sides of at most `b_bits` bits. `None` if A is singular modulo the prime.
    pub fn new(a: &Matrix<BigInt>, entries: &Splitter, b_bits: u64) -> Option<Self> {
        let (n, helpers) = (a.rows(), helper_primes(a, b_bits)?);
        // Smaller than the helpers, so that a digit is a residue modulo each.
        let p = primes::descending().nth(helpers.len())?;
        let reduced = |m: Modulus| Matrix::new(n, n, entries.modulo(&[m]).remove(0));
        let inverse = elimination::whole(&Modulo(p), reduced(p)).inverse(&Modulo(p))?;
        Some(Self {
            p,
            inverse: Prepared::new(&p, inverse.view()),
            recombiner: Recombiner::new(&helpers),
            helpers: helpers.into_iter().map(|q| (q, Prepared::new(&q, reduced(q).view()))).collect(),
        })
    }

    /// Lifts until the power of p passes 2^`bits`. `observe` maps each matrix of digits, linearly, to the
    /// numbers that are wanted. Returns those of X, and the power.
    pub fn lift(
        &self,
        b: &Matrix<BigInt>,
        bits: f64,
        observe: impl Fn(Vec<u64>) -> Vec<u64>,
    ) -> (Vec<BigInt>, BigInt) {
        note_route("p-adic lifting");
        let steps = (bounds::total([bits].into_iter()) / (self.p.value() as f64).log2()) as usize + 1;
        let task = Task::begin("p-adic lifting", steps);
        let reduced = |m: Modulus, entries: &[BigInt]| {
            entries.iter().map(|entry| Modulo(m).reduce(entry)).collect::<Vec<_>>()
        };
        let mut residual = reduced(self.p, b.entries());
        let mut images: Vec<_> = self.helpers.iter().map(|(q, _)| reduced(*q, b.entries())).collect();
        let mut digits = Vec::new();
        for _ in 0..steps {
            let x = self.inverse.product(View::dense(&residual, b.rows(), b.cols()));
            for ((q, a), image) in self.helpers.iter().zip(&mut images) {
                let inverse = q.inverse(self.p.value()).expect("different primes");
                for (entry, &explained) in image.iter_mut().zip(a.product(x.view()).entries()) {
                    *entry = q.mul(q.sub(*entry, explained), inverse);
                }
            }
            residual = reduced(self.p, &self.recombiner.integers(&images));
            digits.push(observe(x.into_entries()));
            reserve_for::<u64>(steps - digits.len(), digits[0].len());
            task.advance(1);
        }

        let p = BigInt::from(self.p.value());
        let squares: Vec<_> = std::iter::successors(Some(p.clone()), |power| Some(mul(power, power)))
            .take(steps.ilog2() as usize + 1)
            .collect();
        let numbers = (0..digits[0].len()).inspect(|_| poll()).map(|i| from_digits(&digits, i, &squares));
        (numbers.collect(), number::pow(&p, &steps.into()))
    }
}

/// The number whose digit k is `digits[k][i]`, where `squares` are the radix, its square, and so on.
fn from_digits(digits: &[Vec<u64>], i: usize, squares: &[BigInt]) -> BigInt {
    let Some(level) = (digits.len() - 1).checked_ilog2() else { return digits[0][i].into() };
    let (low, high) = digits.split_at(1 << level);
    mul(&from_digits(high, i, squares), &squares[level as usize]) + from_digits(low, i, squares)
}

/// The denominator of a random solution divides the determinant, and is most of it, so that few primes give the
/// rest. Chance affects only how many. `None` if this does not pay, or A seems singular.
pub fn det(a: &Matrix<BigInt>) -> Option<BigInt> {
    const RANDOM_BITS: u64 = 8;
    if !Lifting::pays(a, RANDOM_BITS, 1) {
        return None;
    }
    let (n, entries, lengths) = (a.rows(), Splitter::new(a.entries()), Lengths::of(a));
    let lifting = Lifting::new(a, &entries, RANDOM_BITS)?;
    let mut random = Random::new(1);
    let [b, c] = [(); 2].map(|()| (0..n).map(|_| random.below(1 << RANDOM_BITS)).collect::<Vec<_>>());

    // b adj(A) c is a sum of n^2 cofactors, each with two random factors.
    let det_bits = lengths.answer_bits(Job::Det);
    let numerator_bits =
        bounds::total([det_bits, 2.0 * (RANDOM_BITS as f64 + (n as f64).log2())].into_iter()).ceil();
    let observe = |x: Vec<u64>| vec![x.iter().zip(&c).map(|(x, c)| x * c).sum()];
    let (value, power) =
        lifting.lift(&Matrix::row_vector(b).map(|&b| b.into()), numerator_bits + det_bits + 1.0, observe);
    let divisor = number::reconstruct_denominator(&value[0], &power, numerator_bits as u64);

    let rest_bits = det_bits - (divisor.bits() - 1) as f64;
    let primes = primes_for(rest_bits, |&p| Modulo(p).reduce(&divisor) != 0)?;
    let mut images = multimodular::images(Job::Det, Method::Auto, n, &entries, &primes);
    for (p, image) in primes.iter().zip(&mut images) {
        image[0] = p.mul(image[0], p.inverse(Modulo(*p).reduce(&divisor))?);
    }
    Some(mul(&Recombiner::new(&primes).integers(&images)[0], &divisor))
}
