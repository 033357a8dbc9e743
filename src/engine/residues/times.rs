//! How long each route takes modulo m.

use crate::engine::estimate::VECTOR_PRODUCT;
use crate::engine::{Algorithm, Job, division_free};
use crate::ring::Residues;
use crate::word::product::term_time;

/// The nanoseconds of the steps that the routes are made of.
pub struct Times {
    /// A term of a dot product, which is not reduced.
    term: f64,
    /// Reducing and storing a sum.
    reduction: f64,
    /// A term of a product of blocks.
    block_term: f64,
    /// Converting an entry for such products, over a whole elimination.
    conversion: f64,
    /// Inverting a pivot.
    inversion: f64,
}

/// Allocating the panels of a block elimination.
const BLOCK_SETUP: f64 = 3500.0;

impl Times {
    pub const WORD: Self =
        Self { term: 1.0, reduction: 20.0, block_term: 0.2, conversion: 22.0, inversion: 60.0 };

    pub fn of<R: Residues>(ring: &R) -> Self {
        match ring.word() {
            Some(modulus) if modulus.bits() > u32::BITS => {
                return Self { term: 1.3, block_term: term_time(&modulus), ..Self::WORD };
            }
            Some(_) => return Self::WORD,
            None => {}
        }
        // Past a word, a product of blocks runs modulo five or six primes for each word.
        let words = ring.words() as f64;
        Self {
            term: 10.0 + 2.0 * words * words,
            reduction: 100.0 + 30.0 * words + 4.0 * words * words,
            block_term: 1.1 * words,
            conversion: 200.0 + 400.0 * words + 4.0 * words * words,
            inversion: 1000.0 * words + 20.0 * words * words,
        }
    }

    pub fn crout(&self, n: usize) -> f64 {
        let n = n as f64;
        n * n * (n / 3.0 * self.term + self.reduction) + n * self.inversion
    }

    pub fn blocks(&self, n: usize) -> f64 {
        let n = n as f64;
        BLOCK_SETUP + n * n * (n / 3.0 * self.block_term + self.conversion) + n * self.inversion
    }

    /// Whether products of blocks beat Crout's dot products, with so many right sides.
    pub fn prefers_blocks(&self, n: usize, sides: usize) -> bool {
        let (order, entries) = (n as f64, n as f64 * sides as f64);
        let by_blocks = self.blocks(n) + entries * (order * self.block_term + self.conversion);
        by_blocks <= self.crout(n) + entries * (order * self.term + 2.0 * self.reduction)
    }

    /// An elimination, and for the adjugate, the solution for n right sides.
    pub fn elimination(&self, job: Job, n: usize) -> f64 {
        self.crout(n).min(self.blocks(n)) * if job == Job::Det { 1.0 } else { 3.0 }
    }

    pub fn krylov(&self, n: usize) -> f64 {
        let order = n as f64;
        order * order * (order * self.term + 1.5 * self.reduction) + self.elimination(Job::Det, n)
    }

    /// Half of its products are reduced one by one.
    pub fn hessenberg(&self, n: usize) -> f64 {
        let n = n as f64;
        n.powi(3) * (self.term + self.reduction / 3.0) + n * self.inversion
    }

    pub fn division_free(&self, job: Job, n: usize) -> f64 {
        division_free::products(job, Algorithm::Auto, n) * (self.term + self.reduction)
    }
}

/// The time for one of many matrices modulo word primes.
pub fn image_time(job: Job, method: Algorithm, n: usize) -> f64 {
    /// The vectors and plans that the paper's algorithm sets up for each of its n steps.
    const KALTOFEN_STEP: f64 = 10_000.0;
    /// A product by one row, apart from its multiply-adds.
    const KRYLOV_STEP: f64 = 1800.0;
    /// In vector lanes: a multiply-add, loading an entry, and a pivot.
    const LANE_TIMES: [f64; 3] = [0.25, 3.0, 60.0];
    let order = n as f64;
    let in_lanes = order * (order * (order / 3.0 * LANE_TIMES[0] + LANE_TIMES[1]) + LANE_TIMES[2]);
    match (method, job) {
        (Algorithm::Auto, Job::Det) => in_lanes.min(Times::WORD.blocks(n)),
        (Algorithm::Auto, Job::Adjugate) => 3.0 * in_lanes.min(Times::WORD.blocks(n)),
        (Algorithm::Auto, Job::Charpoly) => {
            Times::WORD.krylov(n).min(KRYLOV_STEP * order + 2.0 * job.work(n) * VECTOR_PRODUCT)
        }
        _ => KALTOFEN_STEP * order + division_free::products(job, method, n) * VECTOR_PRODUCT,
    }
}
