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
const MOST_IDENTITIES: usize = 18;

/// One of the paper's identities, and whether a run obeys it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Identity {
    /// The identity, as a formula.
    pub statement: &'static str,
    /// `None` if it was not tested: an explicit inverse is formed only up to order 12.
    pub holds: Option<bool>,
    /// The statement in LaTeX.
    pub(crate) formula: &'static str,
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
        let (mut identities, task) = (Vec::new(), Task::begin("testing the identities", MOST_IDENTITIES));
        let mut test = |[statement, formula]: [&'static str; 2], holds: &dyn Fn() -> Option<bool>| {
            identities.push(Identity { statement, holds: holds(), formula });
            task.advance(1);
        };

        test(["h_k = phi Z^k psi", r"h_k = \varphi Z^k \psi"], &|| Some(checker.sequence()));
        test(["f annihilates h", r"\textstyle\sum_i h_{k+i} f_i = 0"], &|| Some(checker.recurrence()));
        test(["det Z = det H_A / det H", r"\det Z = \det H_A / \det H"], &|| Some(checker.quotient()));
        if is_paper {
            test(
                [
                    "sigma_H sums the anti-diagonals of H^-1",
                    r"\textstyle\sigma_k(H^{-1}) = \sum_{i+j=k} H^{-1}_{ij}",
                ],
                &|| small.then(|| checker.sums(&self.H(), &self.sigma_H)),
            );
            test(
                [
                    "sigma_HA sums the anti-diagonals of H_A^-1",
                    r"\textstyle\sigma_k(H_A^{-1}) = \sum_{i+j=k} (H_A^{-1})_{ij}",
                ],
                &|| (small && has_inverse).then(|| checker.sums(&self.H_A(), &self.sigma_HA)),
            );
            test(
                [
                    "dh_k = (sigma_HA(k-1) - sigma_H(k)) det Z",
                    r"\partial h_k = (\sigma_{k-1}(H_A^{-1}) - \sigma_k(H^{-1})) \det Z",
                ],
                &|| has_inverse.then(|| checker.derivatives()),
            );
        }
        test(
            [
                "lazy_high + lazy_low = eager step iv* at z = 1",
                r"\textstyle\textrm{high} + \textrm{low} = (\sum_k Z^{r-k}\,\partial B\,Z^{k-1})(1)",
            ],
            &|| Some(checker.split() && checker.low_sum() && lazy_sum == at_one(ring, &eager.power_part)),
        );
        test(["Z adj_Z = det_Z I", r"Z\,\mathrm{adj}\,Z = (\det Z)\,I"], &|| {
            Some(checker.adjugate(&eager.total(ring).to_lists()))
        });
        test(
            [
                "adj and det are adj_Z and det_Z at z = 1",
                r"\mathrm{adj}\,A = (\mathrm{adj}\,Z)(1),\ \det A = (\det Z)(1)",
            ],
            &|| Some(checker.at_one(&eager.adj(ring), &lazy_sum)),
        );

        test(["Z = C + z (A - C)", r"Z = C + z\,(A - C)"], &|| Some(checker.line()));
        if precision > 1 {
            test(
                [
                    "C, phi and psi are Kaltofen's start",
                    r"\varphi C^k \psi = {k \choose \lfloor k/2 \rfloor}",
                ],
                &|| Some(checker.start()),
            );
        }
        test(
            ["v_i = Z^i psi, B = Z^r and u_j = phi B^j", r"v_i = Z^i \psi,\ B = Z^r,\ u_j = \varphi B^j"],
            &|| Some(checker.steps()),
        );
        if is_paper {
            test(["g is the last column of H^-1", r"H g = e_n"], &|| {
                Some(checker.is_inverse_row(&self.g, 0, last))
            });
            test(["g_star is the last column of H_A^-1", r"H_A\,g^* = e_n"], &|| {
                has_inverse.then(|| checker.is_inverse_row(&self.g_star, 1, last))
            });
        }
        test(["w is the first row of H^-1", r"w H = (I, 0, \dots, 0)"], &|| {
            Some(checker.is_inverse_row(&self.w, 0, 0))
        });
        test(["dh = (-1)^(N+1) f adj(f_0) w", r"\partial h = (-1)^{N+1} f\,\mathrm{adj}(f_0)\,w"], &|| {
            Some(checker.derivatives_from_w())
        });
        test(
            [
                "dH folds dh, dU = V dH and dV = dH U",
                r"\partial H_{ij} = \partial h_{i+jr},\ \partial U = V\,\partial H,\ \partial V = \partial H\,U",
            ],
            &|| Some(checker.folding()),
        );
        test(["dB sums du_j u_(j-1)", r"\textstyle\partial B = \sum_j \partial u_j\,u_{j-1}"], &|| {
            Some(checker.giant_steps_reversed())
        });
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

    /// Given the adjugate of Z at z = 1, and the sum of step iv*.
    fn at_one(&self, whole: &Matrix<R::Element>, lazy_sum: &Matrix<R::Element>) -> bool {
        *whole == matrices::add(self.ring, lazy_sum, &self.run.baby_part)
            && self.run.adj == self.schedule.cropped(whole)
            && self.run.det == self.series.at_one(&self.run.det_Z)
    }

    fn adjugate(&self, adj_Z: &Matrix<Coefficients<R::Element>>) -> bool {
        let identity = self.padded(&constants(&matrices::identity(self.ring, self.schedule.N())));
        let expected = matrices::scale(&self.series, &self.series.element(&self.run.det_Z), &identity);
        self.same(&self.times(&self.run.Z, adj_Z), &expected)
    }
}
