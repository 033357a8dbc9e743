//! The size of the blocks, and the numbers of baby and giant steps.

use crate::engine::{Error, Job};
use crate::matrix::Matrix;
use crate::ring::Ring;

/// For order n in blocks of m: r baby steps and s giant steps, with r s at least 2d. In the paper m is 1, so that d and N
/// are n.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Schedule {
    pub n: usize,
    pub m: usize,
    pub r: usize,
    pub s: usize,
}

impl Schedule {
    /// With the paper's r unless one is given. Blocks larger than the matrix are cut down to it.
    pub fn new(n: usize, m: usize, r: Option<usize>) -> Result<Self, Error> {
        if n == 0 {
            return Err(Error::Empty);
        }
        let most = n.div_ceil(m) + 1;
        match r {
            None => Ok(Self::paper(n, m)),
            Some(r) if (1..=most).contains(&r) => Ok(Self::with_baby_steps(n, m, r)),
            Some(_) => Err(Error::BabySteps { most }),
        }
    }

    /// For r from 1 to d + 1.
    pub fn with_baby_steps(n: usize, m: usize, r: usize) -> Self {
        Self { n, m: m.min(n), r, s: (2 * n.div_ceil(m)).div_ceil(r) }
    }

    /// s = ceil(sqrt d) and r = ceil(2d / s).
    pub fn paper(n: usize, m: usize) -> Self {
        let d = n.div_ceil(m);
        Self::with_baby_steps(n, m, (2 * d).div_ceil((d - 1).isqrt() + 1))
    }

    /// The cheapest r that is a power of two, so that step ii is squarings alone.
    pub fn tuned(n: usize, m: usize, job: Job) -> Self {
        let rivals = (0..=(n.div_ceil(m) + 1).ilog2()).map(|log| Self::with_baby_steps(n, m, 1 << log));
        cheapest(rivals, job)
    }

    /// The same with the cheapest block size from 2 up.
    pub fn in_blocks(n: usize, job: Job) -> Self {
        cheapest((2..=n.isqrt().max(2)).map(|m| Self::tuned(n, m, job)), job)
    }

    /// The order in blocks.
    pub fn d(&self) -> usize {
        self.n.div_ceil(self.m)
    }

    /// The order after padding to whole blocks.
    pub fn N(&self) -> usize {
        self.m * self.d()
    }

    /// A, with `filler` down the rest of the diagonal.
    pub fn padded<R: Ring>(
        &self,
        ring: &R,
        A: &Matrix<R::Element>,
        filler: R::Element,
    ) -> Matrix<R::Element> {
        Matrix::from_fn(self.N(), self.N(), |i, j| match A.get(i, j) {
            Some(entry) => entry.clone(),
            None if i == j => filler.clone(),
            None => ring.zero(),
        })
    }

    /// The top left corner, where A lies.
    pub fn cropped<E: Clone>(&self, whole: &Matrix<E>) -> Matrix<E> {
        whole.block(0..self.n, 0..self.n)
    }

    /// About how long it takes modulo a word, in products of two matrices of order N. There, polynomials are multiplied
    /// at as many points as the product has coefficients.
    fn cost(&self, job: Job) -> f64 {
        /// A power of Z is evaluated and interpolated too, in this many multiply-adds for each entry and point, and as many
        /// more for each baby step.
        const MOVING: [f64; 2] = [130.0, 2.0];
        /// The Hankel products of one level of lifting, and a product in the determinant of f_0, for each coefficient.
        const LEVEL: f64 = 2.0;
        const SERIES_PRODUCT: f64 = 1500.0;
        /// What the Adjoint adds to each of the four parts below, as a multiple of it. The derivatives of the giant steps
        /// are its largest tables, and wait for memory.
        const REVERSED: [f64; 4] = [2.5, 4.5, 1.0, 3.0];
        let [N, d, m, r, s] = [self.N(), self.d(), self.m, self.r, self.s].map(|count| count as f64);
        let powering = 2.0 * r * (1.0 + (MOVING[0] + MOVING[1] * r) / N);
        // Giant step j has j pieces of m rows each, until the precision cuts it short.
        let most_pieces = (N / r + 1.0).min(s);
        let giant_steps = 2.0 * r * m * (most_pieces * (s - most_pieces / 2.0)) / N;
        let lifting = LEVEL * m * ((2.0 * d).min(N).log2() + 3.0);
        let of_f_0 = SERIES_PRODUCT * (m.powi(4) - 1.0) / 4.0
            * if job == Job::Charpoly { d / N } else { 1.0 / (N * N) };
        let forward = powering + giant_steps + lifting + of_f_0;
        match job {
            Job::Adjugate => {
                let reversed = [powering, giant_steps, lifting, of_f_0].into_iter().zip(REVERSED);
                forward + reversed.map(|(cost, factor)| cost * factor).sum::<f64>()
            }
            _ => forward,
        }
    }
}

fn cheapest(rivals: impl Iterator<Item = Schedule>, job: Job) -> Schedule {
    rivals.min_by(|a, b| a.cost(job).total_cmp(&b.cost(job))).expect("there is a rival")
}
