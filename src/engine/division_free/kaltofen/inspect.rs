//! A run of Det and Adjoint, with everything that it computed.

use super::det::{self, Forward, Krylov};
use super::lazy::{self, Evaluation};
use super::products::{self, at_one};
use super::{Observer, Schedule, Step, adjoint, block, hankel, progress};
use crate::matrix::{Matrix, MatrixPolynomial};
use crate::ring::series::Series;
use crate::ring::{Ring, matrices};

/// A polynomial or truncated series in z, lowest power first. Coefficients past its end are zero.
pub type Coefficients<E> = Vec<E>;

/// The intermediates of a run, under the paper's names and with its subscripts. Made by
/// [`Engine::inspect`](crate::Engine::inspect).
///
/// In blocks of m, A is padded with the identity to an order N = m d, which `A` and `adj` alone leave out. Each v_i then
/// has m columns and each u_j m rows. `h`, `f`, `w` and `dh` list m by m blocks, each row by row, with d in place of n.
/// `g`, `g_star` and the sums are empty.
///
/// ```
/// use adjsh::{BigInt, Engine, Integers, Matrix};
///
/// let a = Matrix::from([[2, 3, 1], [1, 5, 3], [3, 2, 4]]).map(|&x| BigInt::from(x));
/// let run = Engine::new().inspect(&Integers, &a)?;
/// assert_eq!(run.h[5], [10, 202, 1639, 6859].map(BigInt::from));
/// assert_eq!(run.det, BigInt::from(30));
/// assert!(run.check(&Integers).iter().all(|identity| identity.holds == Some(true)));
/// # Ok::<(), adjsh::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Inspection<E> {
    /// The order of A.
    pub n: usize,
    /// The size of the blocks, which is 1 in the paper.
    pub m: usize,
    /// The number of baby steps.
    pub r: usize,
    /// The number of giant steps.
    pub s: usize,
    /// The input.
    pub A: Matrix<E>,
    /// The starting matrix.
    pub C: Matrix<E>,
    /// The left projection, a row.
    pub phi: Matrix<E>,
    /// The right projection, a column.
    pub psi: Matrix<E>,
    /// C + z (A - C).
    pub Z: Matrix<Coefficients<E>>,
    /// Step i: column i is v_i = Z^i psi.
    pub v: Matrix<Coefficients<E>>,
    /// Step ii: Z^r.
    pub B: Matrix<Coefficients<E>>,
    /// Step iii: row j is u_j = phi B^j.
    pub u: Matrix<Coefficients<E>>,
    /// Step iv: h_k = phi Z^k psi, for k below 2n.
    pub h: Vec<Coefficients<E>>,
    /// Step v: f_0 to f_n, the minimum polynomial of h.
    pub f: Vec<Coefficients<E>>,
    /// (-1)^n f_0.
    pub det_Z: Coefficients<E>,
    /// `det_Z` at z = 1.
    pub det: E,
    /// Step i*: the last column of H^-1.
    pub g: Vec<Coefficients<E>>,
    /// The last column of H_A^-1.
    pub g_star: Vec<Coefficients<E>>,
    /// The anti-diagonal sums of H^-1, for k below 2n.
    pub sigma_H: Vec<Coefficients<E>>,
    /// The anti-diagonal sums of H_A^-1, for k below 2n.
    pub sigma_HA: Vec<Coefficients<E>>,
    /// The first row of H^-1.
    pub w: Vec<Coefficients<E>>,
    /// The derivatives of det Z with respect to each h_k.
    pub dh: Vec<Coefficients<E>>,
    /// Entry (i, j) is dh_(i+jr).
    pub dH: Matrix<Coefficients<E>>,
    /// Step ii*: V dH.
    pub dU: Matrix<Coefficients<E>>,
    /// Step ii*: dH U.
    pub dV: Matrix<Coefficients<E>>,
    /// Step iii*: the derivative with respect to B.
    pub dB: Matrix<Coefficients<E>>,
    /// Step iv*: the top r - 1 coefficients of `dB`, shifted down to degree 0.
    pub dB_high: Matrix<Coefficients<E>>,
    /// The sum of its other coefficients.
    pub dB_low: Matrix<E>,
    /// The sum of step iv* with `dB_high`, modulo z^(r-1), at z = 1.
    pub lazy_high: Matrix<E>,
    /// The sum of step iv* with `dB_low`, at z = 1.
    pub lazy_low: Matrix<E>,
    /// What step v* adds, at z = 1.
    pub baby_part: Matrix<E>,
    /// The adjugate of A: the sum of the last three.
    pub adj: Matrix<E>,
    forward: Forward<E>,
    dh_row: MatrixPolynomial<E>,
}

impl<E: Clone> Inspection<E> {
    pub(crate) fn new<R: Ring<Element = E>>(ring: &R, A: &Matrix<E>, schedule: Schedule) -> Self {
        let observer = progress(Step::VStar);
        let forward = det::division_free(ring, &schedule.padded(ring, A, ring.one()), schedule, &observer);
        // At z = 0, f_0 is 1 or -1, so it is its own inverse.
        let constant = forward.f.table()[(0, 0)].clone();
        Self::of(ring, forward, Some(constant).filter(|_| schedule.m == 1), &observer)
    }

    /// Runs Adjoint after Det, and then fills in what the engine has no need to compute. Without an inverse of
    /// f_0 at z = 0, H_A is singular, and `g_star` and `sigma_HA` are left empty.
    pub(super) fn of<R: Ring<Element = E>>(
        ring: &R,
        forward: Forward<E>,
        f_0_inverse: Option<E>,
        observer: Observer<'_>,
    ) -> Self {
        let backward = adjoint::run(ring, &forward, Evaluation::Lazy, observer);
        let Forward { krylov: krylov @ Krylov { problem, V, B, U, h, .. }, f, g } = &forward;
        let (schedule @ Schedule { n, m, r, s }, precision) = (problem.schedule, problem.precision);
        let N = schedule.N();

        let list = |row: &MatrixPolynomial<E>| {
            let lists = row.to_lists();
            (0..row.cols() / m)
                .flat_map(|k| lists.block(0..m, k * m..(k + 1) * m).into_entries())
                .collect::<Vec<_>>()
        };
        let g = (m == 1).then(|| g.get(ring, h));
        let g_star = g.as_ref().zip(f_0_inverse).map(|(g, constant)| {
            hankel::g_star(ring, f, g, Series { ring, precision }.inverse_from(&list(f)[0], constant))
        });
        let sums = |column: &MatrixPolynomial<E>| list(&hankel::antidiagonal_sums(ring, f, column));
        let dH = adjoint::folded(ring, &backward.dh, schedule);
        let dU = products::product(ring, &dH.transpose(), V, precision);
        let du = adjoint::swept(ring, &dU, m, &krylov.B.transpose(), precision);
        Self {
            n,
            m,
            r,
            s,
            A: schedule.cropped(&at_one(ring, &problem.Z)),
            C: problem.Z.coefficient(0).to_matrix(),
            phi: problem.phi.clone(),
            psi: problem.psi.transpose(),
            Z: problem.Z.to_lists(),
            v: V.transpose().to_lists(),
            B: B.to_lists(),
            u: U.to_lists(),
            h: list(h),
            f: list(f),
            det_Z: forward.det_Z(ring),
            det: forward.det(ring),
            sigma_H: g.iter().flat_map(sums).collect(),
            sigma_HA: g_star.iter().flat_map(sums).collect(),
            g: g.iter().flat_map(list).collect(),
            g_star: g_star.iter().flat_map(list).collect(),
            w: list(&block::w(ring, &forward)),
            dh: list(&backward.dh),
            dH: dH.to_lists(),
            dU: dU.transpose().to_lists(),
            dV: products::product(ring, &dH, U, precision).to_lists(),
            dB: products::product(ring, &du.transpose(), &U.block(0..(s - 1) * m, 0..N), precision)
                .to_lists(),
            dB_high: backward.dB.slice(1..r).to_lists(),
            dB_low: backward.dB.coefficient(0).to_matrix(),
            lazy_high: at_one(ring, &backward.power_part),
            lazy_low: backward.low_part.clone().unwrap_or_else(|| matrices::zeros(ring, N, N)),
            baby_part: at_one(ring, &backward.baby_part),
            adj: schedule.cropped(&backward.adj(ring)),
            dh_row: backward.dh,
            forward,
        }
    }

    /// The Hankel matrix of h_0 to h_(2n-2).
    pub fn H(&self) -> Matrix<Coefficients<E>> {
        self.hankel(0)
    }

    /// The Hankel matrix of h_1 to h_(2n-1).
    pub fn H_A(&self) -> Matrix<Coefficients<E>> {
        self.hankel(1)
    }

    fn hankel(&self, first: usize) -> Matrix<Coefficients<E>> {
        let (m, N) = (self.m, self.C.rows());
        Matrix::from_fn(N, N, |i, j| self.h[((first + i / m + j / m) * m + i % m) * m + j % m].clone())
    }

    /// The whole adjugate of Z, by running Adjoint again with no early evaluation.
    pub fn adj_Z<R: Ring<Element = E>>(&self, ring: &R) -> Matrix<Coefficients<E>> {
        self.eager(ring).total(ring).to_lists()
    }

    pub(super) fn eager<R: Ring<Element = E>>(&self, ring: &R) -> adjoint::Backward<E> {
        adjoint::from_dh(
            ring,
            &self.forward.krylov,
            self.dh_row.clone(),
            Evaluation::Eager,
            &progress(Step::VStar),
        )
    }

    pub(crate) fn schedule(&self) -> Schedule {
        self.forward.krylov.problem.schedule
    }

    /// N + 1, or 1 for a run over a field.
    pub(crate) fn precision(&self) -> usize {
        self.forward.krylov.problem.precision
    }

    /// The sum of step iv* at z = 1: by the eager route, and wrongly, with z = 1 in all of dB from the start.
    pub(crate) fn eager_and_naive<R: Ring<Element = E>>(&self, ring: &R) -> [Matrix<E>; 2] {
        let (Krylov { problem, chain, .. }, eager) = (&self.forward.krylov, self.eager(ring));
        [
            at_one(ring, &eager.power_part),
            lazy::power_derivative_at_one(ring, &problem.Z, chain, at_one(ring, &eager.dB)),
        ]
    }
}
