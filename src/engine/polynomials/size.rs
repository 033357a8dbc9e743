//! What the estimates need to know of a matrix of polynomials, and the times of the routes that stay in the ring.

use std::collections::BTreeMap;

use crate::engine::division_free::{self, minors};
use crate::engine::estimate::NEVER;
use crate::engine::fields::lists::sparse_places;
use crate::engine::{Algorithm, Job};
use crate::matrix::Matrix;
use crate::number::mul_time;
use crate::ring::sparse::{Multivariate, Polynomial, Variable};

/// The nanoseconds for a pair of terms in a product, with short coefficients.
pub const PAIR_TIME: f64 = 25.0;

pub struct Size {
    pub n: usize,
    /// For each variable, a bound on the degree of every minor; `None` if one passes a word.
    pub degrees: Option<BTreeMap<Variable, u64>>,
    /// The same for the entries themselves.
    pub entry_degrees: BTreeMap<Variable, u64>,
    /// The most terms that a polynomial can have in each variable.
    lengths: Vec<f64>,
    /// The mean of the terms in an entry that is not zero, and of such entries in a row.
    pub terms: f64,
    pub nonzeros: f64,
    /// Where those entries lie, if they are few.
    pub sparse_places: Option<Vec<usize>>,
    /// The bits of the longest coefficient.
    pub bits: f64,
    is_modular: bool,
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

impl Size {
    pub fn of(ring: &Multivariate, a: &Matrix<Polynomial>) -> Self {
        let degrees = degree_bounds(a);
        let length = |variable| ring.precisions.get(variable).map_or(f64::MAX, |&precision| precision as f64);
        let nonzeros = a.entries().iter().filter(|entry| !entry.is_zero()).count().max(1) as f64;
        Self {
            n: a.rows(),
            lengths: degrees.iter().flat_map(BTreeMap::keys).map(length).collect(),
            degrees,
            entry_degrees: Polynomial::degrees(a.entries()),
            terms: a.entries().iter().map(|entry| entry.terms().len()).sum::<usize>().max(1) as f64
                / nonzeros,
            nonzeros: nonzeros / a.rows().max(1) as f64,
            sparse_places: sparse_places(ring, a),
            bits: a.entries().iter().map(Polynomial::bits).max().unwrap_or(0) as f64,
            is_modular: ring.coefficients.has_modulus(),
        }
    }

    /// The monomials within the degrees of a product of k entries.
    fn monomials(&self, k: f64) -> f64 {
        let Some(degrees) = &self.degrees else { return f64::MAX };
        let within = |(&degree, length): (&u64, &f64)| (degree as f64 * k / self.n as f64 + 1.0).min(*length);
        degrees.values().zip(&self.lengths).map(within).product()
    }

    /// The bits of a coefficient of a minor of order k, over Z.
    pub fn minor_bits(&self, k: f64) -> f64 {
        k * (self.bits + self.terms.log2() + self.nonzeros.max(1.0).log2() / 2.0)
    }

    /// The time to multiply an entry by a sum of products of k entries, with so many terms, and to add the result.
    fn product_time(&self, k: f64, terms: f64) -> f64 {
        /// Whatever the size, and for each term of the result.
        const FIXED_TIME: f64 = 300.0;
        const TERM_TIME: f64 = 60.0;
        let bits = if self.is_modular { self.bits } else { self.minor_bits(k) };
        let pair_time = if bits < 64.0 { PAIR_TIME } else { PAIR_TIME + mul_time(self.bits, bits) };
        let [own, other] = [1.0, k].map(|k| self.monomials(k).min(1e15) * (bits + self.bits + 16.0));
        let multiplying = (self.terms * terms * pair_time).min(mul_time(own, other));
        FIXED_TIME + multiplying + (self.terms * terms).min(self.monomials(k + 1.0)) * TERM_TIME
    }

    /// Counting the minors takes time too, so it stops once they are sure to take longer than a `rival` route.
    pub fn minors_time(&self, job: Job, a: &Matrix<Polynomial>, rival: f64) -> f64 {
        let most = rival / (minors::passes(job) * self.product_time(1.0, self.terms));
        let Some(products) = minors::products_by_size(self.n, &|i, j| a[(i, j)].is_zero(), most) else {
            return NEVER;
        };
        let (mut time, mut terms) = (0.0, 1.0f64);
        for (k, count) in products.into_iter().enumerate() {
            time += count * self.product_time(k as f64, terms);
            terms =
                (terms * self.terms * self.nonzeros.min(k as f64 + 1.0)).min(self.monomials(k as f64 + 1.0));
        }
        minors::passes(job) * (time + 1.0)
    }

    /// Fraction-free elimination of a matrix that fills in. Each entry takes two products of minors and a quotient.
    pub fn bareiss_time(&self) -> f64 {
        /// In the time of one product, and for each of their terms.
        const PRODUCTS: f64 = 5.0;
        const TERM_TIME: f64 = 120.0;
        let (mut time, mut terms) = (0.0, self.terms);
        for k in (1..self.n).map(|k| k as f64) {
            let bits = if self.is_modular { self.bits } else { self.minor_bits(k) };
            let packed = self.monomials(2.0 * k).min(1e15) * (bits + 8.0);
            let mut product = terms * terms * (PAIR_TIME + mul_time(bits, bits) / 2.0);
            // A quotient in several variables goes term by term, and over Z so does one in a single variable.
            if self.lengths.len() == 1 && self.is_modular {
                product = product.min(mul_time(packed, packed));
            }
            time += (self.n as f64 - k).powi(2) * PRODUCTS * (product + (terms + 2.0) * TERM_TIME);
            terms = (terms * self.terms * self.nonzeros.min(k + 1.0)).min(self.monomials(k + 1.0));
        }
        time.min(f64::MAX)
    }

    /// Berkowitz's algorithm and the paper's multiply by powers of the matrix, in which nothing cancels.
    pub fn division_free_time(&self, job: Job, method: Algorithm) -> f64 {
        /// The typical power, as a share of the order.
        const TYPICAL_POWER: f64 = 0.6;
        let k = TYPICAL_POWER * self.n as f64;
        let terms =
            (self.terms * self.nonzeros).max(1.0).powf(k).min(self.monomials(k) * self.monomials(1.0));
        (division_free::products(job, method, self.n) * self.product_time(k, terms)).min(f64::MAX)
    }
}
