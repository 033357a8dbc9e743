//! Dixon's p-adic lifting: one inverse modulo a prime, and then a digit of the solution for each pair of
//! products by a vector.

use num_bigint::BigInt;

use super::bounds::{self, Lengths};
use super::limbs::{self, LIMB_BITS, Limbs, limb_count};
use super::size::{Size, most_bits};
use super::{multimodular, orthogonal};
use crate::control::{Task, note_route, poll, reserve_for};
use crate::engine::estimate::SHORT_PRODUCT;
use crate::engine::fields::elimination;
use crate::engine::{Algorithm, Job};
use crate::matrix::Matrix;
use crate::number::remainders::{Recombiner, Splitter, primes_for};
use crate::number::{self, modulo, mul};
use crate::ring::Modulo;
use crate::word::product::Prepared;
use crate::word::{Modulus, Random, primes};

/// The bits of each entry of a random right side.
const RANDOM_BITS: u64 = 8;
/// A step waits for memory, and with a prime of 16 bits, each entry of a matrix takes two bytes. This is not the
/// largest, which many a user's matrix is built around.
const PRIME: i64 = 65479;
const PRIME_BITS: f64 = 15.99;

/// Solves X A = B, to any power of a prime.
pub struct Lifting {
    p: Modulus,
    inverse: Prepared,
    a: Limbs,
}

impl Lifting {
    /// The time to set up, and to lift `rows` rows to `bits` bits.
    pub fn time(size: &Size, b_bits: u64, rows: usize, bits: f64) -> f64 {
        /// A multiply-add of the first row by a matrix, which waits for memory.
        const FIRST_ROW_TIME: f64 = 0.14;
        /// For each limb of the residual, and for each step.
        const RESIDUAL_TIME: f64 = 7.0;
        const STEP_TIME: f64 = 900.0;
        /// Splitting off and packing a limb.
        const PACKING_TIME: f64 = 8.0;
        let (n, rows, matrices) = (size.n as f64, rows as f64, 1.0 + limb_count(size.most_bits) as f64);
        let residual = rows * n * limb_count(size.most_bits.max(b_bits)) as f64 * RESIDUAL_TIME;
        let step = STEP_TIME + matrices * n * n * (FIRST_ROW_TIME + (rows - 1.0) * SHORT_PRODUCT) + residual;
        multimodular::images_time(Job::Adjugate, size, 1.5)
            + matrices * n * n * PACKING_TIME
            + bits / PRIME_BITS * step
    }

    /// `None` if A is singular modulo the prime.
    pub fn new(a: &Matrix<BigInt>) -> Option<Self> {
        let field = Modulo(Modulus::new(PRIME as u64));
        let inverse = elimination::whole(&field, field.reduce_all(a)).inverse(&field)?;
        Some(Self { p: field.0, inverse: Prepared::new(&field.0, inverse.view()), a: Limbs::new(a, true) })
    }

    /// The signed digits of X, each row by row, until the power of p passes 2^`bits`.
    pub fn digits(&self, b: &Matrix<BigInt>, bits: f64) -> Vec<Vec<u64>> {
        note_route("p-adic lifting");
        let (n, steps) = (b.cols(), digit_count(bits));
        reserve_for::<u64>(steps, b.entries().len());
        let task = Task::begin("p-adic lifting", steps);
        // The residual (B - X A) / p^k stays short. Its limbs are never carried, as each division shrinks them.
        let mut residual = limbs::split(b, self.a.count().max(limb_count(most_bits(b))));
        let (mut digits, mut remainders) = (Vec::new(), vec![0; n]);
        for _ in 0..steps {
            let reduced = Matrix::from_row_writer(b.rows(), n, |i, out| {
                out.extend(limbs::residues(&self.p, residual.row(i), n))
            });
            let mut x = self.inverse.product(reduced.view());
            limbs::balance(&self.p, x.entries_mut());
            let explained = self.a.times(x.view());
            for i in 0..b.rows() {
                let row = residual.row_mut(i);
                row.iter_mut()
                    .zip(explained.row(i))
                    .for_each(|(limb, &part)| *limb = limb.wrapping_sub(part));
                // The division is exact, so the remainders end as zeros.
                for limbs in row.chunks_exact_mut(n).rev() {
                    for (limb, remainder) in limbs.iter_mut().zip(&mut remainders) {
                        let value = *limb as i64 + (*remainder << LIMB_BITS);
                        (*limb, *remainder) = ((value / PRIME) as u64, value % PRIME);
                    }
                }
            }
            digits.push(x.into_entries());
            task.advance(1);
        }
        digits
    }
}

pub fn digit_count(bits: f64) -> usize {
    (bits / PRIME_BITS) as usize + 1
}

/// The numbers with these digits, and the power of p that they are known modulo.
pub fn numbers(digits: &[Vec<u64>]) -> (Vec<BigInt>, BigInt) {
    let p = BigInt::from(PRIME);
    let squares = std::iter::successors(Some(p.clone()), |power| Some(mul(power, power)));
    let squares: Vec<_> = squares.take(digits.len().ilog2() as usize + 1).collect();
    let numbers = (0..digits[0].len()).inspect(|_| poll()).map(|i| from_digits(digits, i, &squares));
    (numbers.collect(), number::pow(&p, &digits.len().into()))
}

/// Factors of [`RANDOM_BITS`] bits.
pub fn random_factors(count: usize, seed: u64) -> Vec<u64> {
    let mut random = Random::new(seed);
    (0..count).map(|_| random.below(1 << RANDOM_BITS)).collect()
}

/// The bits that a sum of so many numbers gains, each with a random factor.
pub fn mixing_bits(count: usize) -> f64 {
    RANDOM_BITS as f64 + (count as f64).log2()
}

/// The denominator of a random sum of the numbers with these digits, whose numerator has at most so many bits. The digits
/// must reach a bit further than that and the denominator together.
pub fn likely_denominator(digits: &[Vec<u64>], numerator_bits: f64) -> BigInt {
    let factors = random_factors(digits[0].len(), 2);
    let mixed =
        |x: &Vec<u64>| vec![x.iter().zip(&factors).map(|(&x, &c)| x as i64 * c as i64).sum::<i64>() as u64];
    let (sum, power) = numbers(&digits.iter().map(mixed).collect::<Vec<_>>());
    number::reconstruct_denominator(&modulo(&sum[0], &power), &power, numerator_bits as u64)
}

/// The number whose digit k is `digits[k][i]`, where `squares` are the radix, its square, and so on.
fn from_digits(digits: &[Vec<u64>], i: usize, squares: &[BigInt]) -> BigInt {
    /// So many digits of up to 60 bits make up less than two words.
    const SHORT_LEN: usize = 4;
    if digits.len() <= SHORT_LEN {
        return digits
            .iter()
            .rev()
            .fold(0, |high, digit| high * i128::from(PRIME) + i128::from(digit[i] as i64))
            .into();
    }
    let level = (digits.len() - 1).ilog2();
    let (low, high) = digits.split_at(1 << level);
    mul(&from_digits(high, i, squares), &squares[level as usize]) + from_digits(low, i, squares)
}

/// The time of the primes that the gap between a random determinant and Hadamard's bound would take.
fn gap_time(size: &Size) -> f64 {
    const GAP_BITS_PER_ROW: f64 = 0.72;
    multimodular::images_time(Job::Det, size, primes::count_for(GAP_BITS_PER_ROW * size.n as f64) - 1.0)
}

/// The time for one row to twice the bits of the determinant, and for its denominator.
pub fn denominator_time(size: &Size, b_bits: u64) -> f64 {
    /// Euclid's algorithm, for each pair of bits.
    const RECONSTRUCTION_TIME: f64 = 0.004;
    Lifting::time(size, b_bits, 1, 2.0 * size.det_bits + b_bits as f64)
        + RECONSTRUCTION_TIME * size.det_bits.powi(2)
}

pub fn det_time(size: &Size) -> f64 {
    let rest = gap_time(size).min(orthogonal::time(size)) + multimodular::images_time(Job::Det, size, 2.0);
    denominator_time(size, RANDOM_BITS) + rest
}

/// The denominator of a random solution divides the determinant, and is most of it, so that few primes give the
/// rest. Chance affects only how many. `None` if A seems singular.
pub fn det(a: &Matrix<BigInt>, size: &Size) -> Option<BigInt> {
    let (n, lifting) = (a.rows(), Lifting::new(a)?);
    // b adj(A) c is a sum of n^2 cofactors, each with two random factors.
    let cofactor_bits = Lengths::of(a).answer_bits(Job::Adjugate);
    let numerator_bits = bounds::total([cofactor_bits, 2.0 * mixing_bits(n)].into_iter()).ceil();
    let mut det_bits = cofactor_bits;
    if orthogonal::time(size) < gap_time(size)
        && let Some(tight) = orthogonal::det_bits(a, &lifting.a)
    {
        det_bits = det_bits.min(tight);
    }
    let b = Matrix::row_vector(random_factors(n, 1)).map(|&b| b.into());
    let divisor = likely_denominator(&lifting.digits(&b, numerator_bits + det_bits + 1.0), numerator_bits);

    let rest_bits = det_bits - (divisor.bits() - 1) as f64;
    let primes = primes_for(rest_bits, |&p| Modulo(p).reduce(&divisor) != 0)?;
    let mut images = multimodular::images(Job::Det, Algorithm::Auto, n, &Splitter::new(a.entries()), &primes);
    for (p, image) in primes.iter().zip(&mut images) {
        image[0] = p.mul(image[0], p.inverse(Modulo(*p).reduce(&divisor))?);
    }
    Some(mul(&Recombiner::new(&primes).integers(&images)[0], &divisor))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ring::testing::awkward_matrices;

    #[test]
    fn the_prime_is_one_and_has_its_bits() {
        assert!(primes::is_prime(PRIME as u64) && (PRIME as f64).log2() > PRIME_BITS);
    }

    #[test]
    fn the_determinant_is_that_of_all_the_primes() {
        let mut random = Random::new(23);
        for a in [(1, 8), (30, 8), (33, 70), (130, 15)]
            .into_iter()
            .flat_map(|(n, bits)| awkward_matrices(&mut random, n, bits))
        {
            let expected = multimodular::run(Job::Det, Algorithm::Auto, &a).unwrap().remove(0);
            assert_eq!(det(&a, &Size::of(&a)), Some(expected).filter(|det| det.bits() > 0));
        }
    }

    #[test]
    fn a_determinant_that_the_first_primes_divide_is_right() {
        let unlucky: BigInt = primes::descending().take(2).map(|p| BigInt::from(p.value())).product();
        let a = Matrix::from_fn(
            20,
            20,
            |i, j| if i + j == 0 { unlucky.clone() } else { u8::from(i <= j).into() },
        );
        assert_eq!(det(&a, &Size::of(&a)), Some(unlucky));
    }
}
