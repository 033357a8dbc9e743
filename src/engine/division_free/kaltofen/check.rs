//! The paper's identities, tested on the fields of an [`Inspection`] with arithmetic that the engine does
//! not use.

use super::products::at_one;
use super::retrace::{Checker, constants};
use super::{Coefficients, Inspection};
use crate::control::Task;
use crate::engine::Job;
use crate::engine::division_free::berkowitz;
use crate::engine::fields::elimination;
use crate::matrix::Matrix;
use crate::ring::series::Series;
use crate::ring::{Ring, matrices};

/// The largest order at which H and H_A are inverted outright. The time grows as n^5 products.
const EXPLICIT_ORDER: usize = 12;

/// One of the paper's identities, and whether a run obeys it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Identity {
    /// The identity, as a formula.
    pub statement: &'static str,
    /// `None` if it was not tested: an explicit inverse is formed only up to order 12.
    pub holds: Option<bool>,
}

impl<E: Clone + PartialEq> Inspection<E> {
    /// Tests each identity on the fields as they now stand. Their shapes must be as the run left them.
    pub fn check<R: Ring<Element = E>>(&self, ring: &R) -> Vec<Identity> {
        let (schedule, precision) = (self.schedule(), self.precision());
        let checker = Checker { run: self, ring, series: Series { ring, precision }, schedule };
        let eager = self.eager(ring);
        let (small, has_inverse) = (schedule.n <= EXPLICIT_ORDER, !self.sigma_HA.is_empty());
        let (is_paper, last) = (schedule.m == 1, schedule.d() - 1);
        let lazy_sum = matrices::add(ring, &self.lazy_high, &self.lazy_low);
        // Whether each belongs to this kind of run, what it says, and its test.
        type Test<'a> = (bool, &'static str, &'a dyn Fn() -> Option<bool>);
        let tests: [Test<'_>; 18] = [
            (true, "h_k = phi Z^k psi", &|| Some(checker.sequence())),
            (true, "f annihilates h", &|| Some(checker.recurrence())),
            (true, "det Z = det H_A / det H", &|| Some(checker.quotient())),
            (is_paper, "sigma_H sums the anti-diagonals of H^-1", &|| {
                small.then(|| checker.sums(&self.H(), &self.sigma_H))
            }),
            (is_paper, "sigma_HA sums the anti-diagonals of H_A^-1", &|| {
                (small && has_inverse).then(|| checker.sums(&self.H_A(), &self.sigma_HA))
            }),
            (is_paper, "dh_k = (sigma_HA(k-1) - sigma_H(k)) det Z", &|| {
                has_inverse.then(|| checker.derivatives())
            }),
            (true, "lazy_high + lazy_low = eager step iv* at z = 1", &|| {
                Some(checker.split() && checker.low_sum() && lazy_sum == at_one(ring, &eager.power_part))
            }),
            (true, "Z adj_Z = det_Z I", &|| Some(checker.adjugate(&eager.total(ring).to_lists()))),
            (true, "adj and det are adj_Z and det_Z at z = 1", &|| {
                let whole = eager.adj(ring);
                let parts_add_up = whole == matrices::add(ring, &lazy_sum, &self.baby_part);
                Some(
                    parts_add_up
                        && self.adj == schedule.cropped(&whole)
                        && self.det == checker.series.at_one(&self.det_Z),
                )
            }),
            (true, "Z = C + z (A - C)", &|| Some(checker.line())),
            (precision > 1, "C, phi and psi are Kaltofen's start", &|| Some(checker.start())),
            (true, "v_i = Z^i psi, B = Z^r and u_j = phi B^j", &|| Some(checker.steps())),
            (is_paper, "g is the last column of H^-1", &|| Some(checker.is_inverse_row(&self.g, 0, last))),
            (is_paper, "g_star is the last column of H_A^-1", &|| {
                has_inverse.then(|| checker.is_inverse_row(&self.g_star, 1, last))
            }),
            (true, "w is the first row of H^-1", &|| Some(checker.is_inverse_row(&self.w, 0, 0))),
            (true, "dh = (-1)^(N+1) f adj(f_0) w", &|| Some(checker.derivatives_from_w())),
            (true, "dH folds dh, dU = V dH and dV = dH U", &|| Some(checker.folding())),
            (true, "dB sums du_j u_(j-1)", &|| Some(checker.giant_steps_reversed())),
        ];
        let task = Task::begin("testing the identities", tests.len());
        let mut identities = Vec::new();
        for (belongs, statement, test) in tests {
            if belongs {
                identities.push(Identity { statement, holds: test() });
            }
            task.advance(1);
        }
        identities
    }
}

impl<R: Ring<Element: PartialEq>> Checker<'_, R> {
    /// Eliminates with the units that it finds. What is left, which for a sound run over series is nothing,
    /// goes to Berkowitz.
    fn det(&self, a: Matrix<Coefficients<R::Element>>) -> Coefficients<R::Element> {
        let reduced = elimination::forward(&self.series, self.padded(&a));
        let rest = berkowitz::run(&self.series, Job::Det, &reduced.leftover());
        self.series.mul(&reduced.factor(&self.series), &rest[0])
    }

    fn quotient(&self) -> bool {
        self.series.mul(&self.series.element(&self.run.det_Z), &self.det(self.run.H()))
            == self.det(self.run.H_A())
    }

    /// The inverse is adj M / det M, so both sides are multiplied by det M.
    fn sums(&self, M: &Matrix<Coefficients<R::Element>>, sums: &[Coefficients<R::Element>]) -> bool {
        let (adjugate, det) = match elimination::whole(&self.series, M.clone()).inverse(&self.series) {
            Some(inverse) => (inverse, self.series.one()),
            None => Job::split_adjugate(berkowitz::run(&self.series, Job::Adjugate, M)),
        };
        let expected =
            matrices::antidiagonal_sums(&self.series, &adjugate).into_iter().chain([self.series.zero()]);
        sums.iter().map(|sum| self.series.mul(sum, &det)).eq(expected)
    }

    fn derivatives(&self) -> bool {
        let Inspection { sigma_H, sigma_HA, det_Z, dh, .. } = self.run;
        let (series, zero) = (&self.series, self.series.zero());
        let shifted = std::iter::once(&zero).chain(sigma_HA);
        shifted.zip(sigma_H).map(|(a, b)| series.mul(&series.sub(a, b), det_Z)).eq(dh.iter().cloned())
    }

    /// `dB_low` and `dB_high` are the two parts of `dB`.
    fn split(&self) -> bool {
        let precision = self.series.precision;
        let cut = precision - self.schedule.r.min(precision) + 1;
        let dB = self.padded(&self.run.dB);
        dB.map(|b| self.series.at_one(&b[..cut])) == self.run.dB_low
            && dB.map(|b| self.series.element(&b[cut..])) == self.padded(&self.run.dB_high)
    }

    fn adjugate(&self, adj_Z: &Matrix<Coefficients<R::Element>>) -> bool {
        let identity = self.padded(&constants(&matrices::identity(self.ring, self.schedule.N())));
        let expected = matrices::scale(&self.series, &self.series.element(&self.run.det_Z), &identity);
        self.same(&self.times(&self.run.Z, adj_Z), &expected)
    }
}
