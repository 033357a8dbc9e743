//! Algorithm Adjoint: steps i* to v*, which are those of Det in reverse, differentiated.

use super::det::{Forward, Krylov};
use super::lazy::{self, Evaluation, collapsed_product};
use super::products::{self, ByPieces, at_one};
use super::start::Problem;
use super::{Observer, Poly, Schedule, Step, block, hankel};
use crate::matrix::{Matrix, MatrixPolynomial};
use crate::ring::{Ring, matrices};

/// What Adjoint computes. Under lazy evaluation `dB` is collapsed, and the parts are constants.
pub struct Backward<E> {
    pub dh: MatrixPolynomial<E>,
    pub dB: MatrixPolynomial<E>,
    /// The sum of step iv*, or under lazy evaluation, its share from the high coefficients of dB.
    pub power_part: MatrixPolynomial<E>,
    /// Under lazy evaluation, the share from the low coefficients.
    pub low_part: Option<Matrix<E>>,
    /// What step v* adds.
    pub baby_part: MatrixPolynomial<E>,
}

pub fn run<R: Ring>(
    ring: &R,
    forward: &Forward<R::Element>,
    evaluation: Evaluation,
    observer: Observer<'_>,
) -> Backward<R::Element> {
    observer(Step::IStar);
    let dh = match forward.krylov.problem.schedule.m {
        1 => hankel::dh(ring, &forward.f, &forward.g.get(ring, &forward.krylov.h)),
        _ => block::dh(ring, &forward.f, &block::w(ring, forward)),
    };
    from_dh(ring, &forward.krylov, dh, evaluation, observer)
}

/// dH, whose entry or block (i, j) is dh_(i+jr).
pub fn folded<R: Ring>(ring: &R, dh: &Poly<R>, Schedule { m, r, s, .. }: Schedule) -> Poly<R> {
    MatrixPolynomial::from_fn(dh.len(), (r * m, s * m), |k, i, j| {
        let col = (i / m + j / m * r) * m + j % m;
        dh.coefficient(k).row(i % m).get(col).cloned().unwrap_or_else(|| ring.zero())
    })
}

/// Steps ii* to v*, which are linear in dh.
pub fn from_dh<R: Ring>(
    ring: &R,
    krylov: &Krylov<R::Element>,
    dh: Poly<R>,
    evaluation: Evaluation,
    observer: Observer<'_>,
) -> Backward<R::Element> {
    let Krylov { problem, V, chain, U, .. } = krylov;
    let &Problem { schedule: schedule @ Schedule { m, r, s, .. }, mut precision, ref Z, .. } = problem;
    let (N, mut short_dh) = (schedule.N(), dh.clone());
    if m > 1 {
        // All that follows raises degrees by at most 2d - 2, which for blocks is less than N.
        let kept = evaluation.kept(2 * schedule.d() - 2, precision);
        (short_dh, precision) = (lazy::collapse(ring, short_dh, precision, kept), kept + 1);
    }
    // From here on, dV and dB each meet powers of Z of total degree below r.
    let kept = evaluation.kept(r - 1, precision);

    observer(Step::IIStar);
    let dH = folded(ring, &short_dh, schedule);
    let dU = ByPieces::new(ring, V).times(&dH.transpose(), precision);
    let dV = collapsed_product(ring, &dH, U, precision, kept);

    observer(Step::IIIStar);
    let du = swept(ring, &dU, m, &krylov.B.transpose(), precision);
    let dB = collapsed_product(ring, &du.transpose(), &U.block(0..(s - 1) * m, 0..N), precision, kept);
    drop(du);

    observer(Step::IVStar);
    let (power_part, low_part) = match evaluation {
        Evaluation::Eager => {
            (lazy::power_derivative(ring, Z, chain, dB.clone(), precision, evaluation), None)
        }
        Evaluation::Lazy => {
            let high = match dB.slice(1..kept + 1) {
                dB_high if dB_high.len() == 0 => MatrixPolynomial::constant(matrices::zeros(ring, N, N)),
                dB_high => lazy::power_derivative(ring, Z, chain, dB_high, kept, evaluation),
            };
            (high, Some(lazy::power_derivative_at_one(ring, Z, chain, dB.coefficient(0).to_matrix())))
        }
    };

    observer(Step::VStar);
    let dv = swept(ring, &dV, m, Z, kept + 1);
    let v = V.block(0..(r - 1) * m, 0..N).transpose();
    let baby_part = collapsed_product(ring, &v, &dv, kept + 1, evaluation.kept(0, kept + 1));

    Backward { dh, dB, power_part, low_part, baby_part }
}

/// The loop of steps iii* and v*: from the last row down, row (i - 1) += (row i) M. Returns the rows from 1 on,
/// as row 0 is the derivative with respect to a constant. For blocks, they go m at a time.
pub fn swept<R: Ring>(ring: &R, rows: &Poly<R>, m: usize, M: &Poly<R>, precision: usize) -> Poly<R> {
    let by_M = ByPieces::new(ring, M);
    let mut swept: Vec<Poly<R>> = Vec::new();
    for i in (1..rows.rows() / m).rev() {
        let row = rows.block(i * m..(i + 1) * m, 0..rows.cols());
        swept.push(match swept.last() {
            Some(later) => products::add(ring, row, by_M.times(later, precision)),
            None => row,
        });
    }
    swept.reverse();
    products::stack(ring, &swept, rows.cols())
}

impl<E: Clone> Backward<E> {
    /// The adjugate of Z under eager evaluation; under lazy, that of A.
    pub fn total<R: Ring<Element = E>>(&self, ring: &R) -> MatrixPolynomial<E> {
        let parts = [Some(self.baby_part.clone()), self.low_part.clone().map(MatrixPolynomial::constant)];
        parts.into_iter().flatten().fold(self.power_part.clone(), |sum, part| products::add(ring, sum, part))
    }

    pub fn adj<R: Ring<Element = E>>(&self, ring: &R) -> Matrix<E> {
        at_one(ring, &self.total(ring))
    }
}
