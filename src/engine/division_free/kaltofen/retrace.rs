//! Each step of a run once more, from its definition and by schoolbook arithmetic, on the fields of an [`Inspection`].

use super::{Coefficients, Inspection, Schedule};
use crate::control::poll;
use crate::engine::Job;
use crate::engine::division_free::berkowitz;
use crate::matrix::Matrix;
use crate::ring::series::Series;
use crate::ring::{Ring, matrices};

pub type Lists<R> = Matrix<Coefficients<<R as Ring>::Element>>;

pub struct Checker<'a, R: Ring> {
    pub run: &'a Inspection<R::Element>,
    pub ring: &'a R,
    pub series: Series<'a, R>,
    pub schedule: Schedule,
}

pub fn constants<E: Clone>(a: &Matrix<E>) -> Matrix<Coefficients<E>> {
    a.map(|entry| vec![entry.clone()])
}

impl<R: Ring<Element: PartialEq>> Checker<'_, R> {
    pub fn padded(&self, a: &Lists<R>) -> Lists<R> {
        a.map(|entry| self.series.element(entry))
    }

    pub fn same(&self, a: &Lists<R>, b: &Lists<R>) -> bool {
        self.padded(a) == self.padded(b)
    }

    /// Short lists stay short, which spares most of the work.
    pub fn times(&self, a: &Lists<R>, b: &Lists<R>) -> Lists<R> {
        let (ring, precision) = (self.ring, self.series.precision);
        Matrix::from_fn(a.rows(), b.cols(), |i, j| {
            let mut sum = Vec::new();
            for (x, y) in a.row(i).iter().enumerate().map(|(k, x)| (x, &b[(k, j)])) {
                poll();
                sum.resize((x.len() + y.len()).saturating_sub(1).min(precision).max(sum.len()), ring.zero());
                for (power, x) in x.iter().enumerate().take(sum.len()) {
                    sum[power..].iter_mut().zip(y).for_each(|(sum, y)| *sum = ring.add(sum, &ring.mul(x, y)));
                }
            }
            sum
        })
    }

    fn plus(&self, a: &Lists<R>, b: &Lists<R>) -> Lists<R> {
        matrices::add(&self.series, &self.padded(a), &self.padded(b))
    }

    fn zeros(&self, rows: usize, cols: usize) -> Lists<R> {
        Matrix::filled(rows, cols, Vec::new())
    }

    /// Member k of a list of blocks.
    fn member(&self, family: &[Coefficients<R::Element>], k: usize) -> Lists<R> {
        let m = self.schedule.m;
        Matrix::from_fn(m, m, |i, j| family.get((k * m + i) * m + j).cloned().unwrap_or_default())
    }

    /// Member k of the rows of a matrix, and of its columns.
    fn rows(&self, a: &Lists<R>, k: usize) -> Lists<R> {
        a.block(k * self.schedule.m..(k + 1) * self.schedule.m, 0..a.cols())
    }

    fn cols(&self, a: &Lists<R>, k: usize) -> Lists<R> {
        a.block(0..a.rows(), k * self.schedule.m..(k + 1) * self.schedule.m)
    }

    /// Over a field there is no z, and Z is A.
    pub fn line(&self) -> bool {
        let Inspection { n, m, r, s, A, C, Z, .. } = self.run;
        let A = self.schedule.padded(self.ring, A, self.ring.one());
        let expected = C.zip_map(&A, |c, a| vec![c.clone(), self.ring.sub(a, c)]);
        [*n, *m, *r, *s] == [self.schedule.n, self.schedule.m, self.schedule.r, self.schedule.s]
            && self.same(Z, &expected)
            && (self.series.precision > 1 || *C == A)
    }

    /// C shifts, phi picks the first block, and h at z = 0 is the central binomials. That leaves no freedom.
    pub fn start(&self) -> bool {
        let (ring, m, N) = (self.ring, self.schedule.m, self.schedule.N());
        let identity = matrices::identity(ring, N);
        let (mut pascal, mut is_binomial) = (vec![ring.one()], true);
        for k in 0..2 * self.schedule.d() {
            let at_zero = self.padded(&self.member(&self.run.h, k)).map(|series| series[0].clone());
            is_binomial &= at_zero == matrices::scale(ring, &pascal[k / 2], &matrices::identity(ring, m));
            let inner = pascal.windows(2).map(|pair| ring.add(&pair[0], &pair[1]));
            pascal = [ring.one()].into_iter().chain(inner).chain([ring.one()]).collect();
        }
        is_binomial
            && self.run.phi == identity.block(0..m, 0..N)
            && self.run.C.block(0..N - m, 0..N) == identity.block(m..N, 0..N)
    }

    pub fn steps(&self) -> bool {
        let Inspection { Z, v, B, u, phi, psi, .. } = self.run;
        let Schedule { r, s, .. } = self.schedule;
        self.same(&self.cols(v, 0), &constants(psi))
            && (1..r).all(|i| self.same(&self.cols(v, i), &self.times(Z, &self.cols(v, i - 1))))
            && self.same(B, &(1..r).fold(Z.clone(), |power, _| self.times(&power, Z)))
            && self.same(&self.rows(u, 0), &constants(phi))
            && (1..s).all(|j| self.same(&self.rows(u, j), &self.times(&self.rows(u, j - 1), B)))
    }

    pub fn sequence(&self) -> bool {
        let (phi, mut v) = (constants(&self.run.phi), constants(&self.run.psi));
        (0..2 * self.schedule.d()).all(|k| {
            let holds = self.same(&self.member(&self.run.h, k), &self.times(&phi, &v));
            v = self.times(&self.run.Z, &v);
            holds
        })
    }

    /// The sum of `term(i)` for each i below `count`, each an m by m matrix.
    fn sum(&self, count: usize, term: &dyn Fn(usize) -> Lists<R>) -> Lists<R> {
        (0..count).fold(self.zeros(self.schedule.m, self.schedule.m), |sum, i| self.plus(&sum, &term(i)))
    }

    /// The identity if `is_one`, and else zero.
    fn unit(&self, is_one: bool) -> Lists<R> {
        let m = self.schedule.m;
        if is_one { constants(&matrices::identity(self.ring, m)) } else { self.zeros(m, m) }
    }

    pub fn recurrence(&self) -> bool {
        let (Inspection { f, h, .. }, d) = (self.run, self.schedule.d());
        let at = |k: usize| self.sum(d + 1, &|i| self.times(&self.member(h, k + i), &self.member(f, i)));
        self.same(&self.member(f, d), &self.unit(true))
            && (0..d).all(|k| self.same(&at(k), &self.unit(false)))
    }

    /// Whether these blocks are row `which` of the inverse of the Hankel matrix that starts with h_`first`.
    pub fn is_inverse_row(&self, row: &[Coefficients<R::Element>], first: usize, which: usize) -> bool {
        let d = self.schedule.d();
        let at = |k: usize| {
            self.sum(d, &|i| self.times(&self.member(row, i), &self.member(&self.run.h, first + k + i)))
        };
        (0..d).all(|k| self.same(&at(k), &self.unit(k == which)))
    }

    pub fn derivatives_from_w(&self) -> bool {
        let (Inspection { f, w, dh, .. }, d) = (self.run, self.schedule.d());
        let adjugate = Job::split_adjugate(berkowitz::run(
            &self.series,
            Job::Adjugate,
            &self.padded(&self.member(f, 0)),
        ))
        .0;
        let adjugate =
            adjugate.map(|entry| matrices::signed(&self.series, self.schedule.N() + 1, entry.clone()));
        let scaled: Vec<_> = (0..=d).map(|i| self.times(&self.member(f, i), &adjugate)).collect();
        let at = |k: usize| self.sum(d.min(k) + 1, &|i| self.times(&scaled[i], &self.member(w, k - i)));
        (0..2 * d).all(|k| self.same(&self.member(dh, k), &at(k)))
    }

    pub fn folding(&self) -> bool {
        let (Inspection { dh, dH, dU, dV, u, v, .. }, Schedule { r, s, .. }) = (self.run, self.schedule);
        (0..r * s).all(|k| self.same(&self.cols(&self.rows(dH, k % r), k / r), &self.member(dh, k)))
            && self.same(dU, &self.times(v, dH))
            && self.same(dV, &self.times(dH, u))
    }

    pub fn giant_steps_reversed(&self) -> bool {
        let (Inspection { B, u, dU, dB, .. }, N) = (self.run, self.schedule.N());
        let (mut du, mut sum) = (self.zeros(N, self.schedule.m), self.zeros(N, N));
        for j in (1..self.schedule.s).rev() {
            du = self.plus(&self.cols(dU, j), &self.times(B, &du));
            sum = self.plus(&sum, &self.times(&du, &self.rows(u, j - 1)));
        }
        self.same(dB, &sum)
    }

    /// The sum of A^(r-k) `dB_low` A^(k-1), by Horner's rule.
    pub fn low_sum(&self) -> bool {
        let (ring, A) = (self.ring, self.schedule.padded(self.ring, &self.run.A, self.ring.one()));
        let (mut sum, mut term) = (self.run.dB_low.clone(), self.run.dB_low.clone());
        for _ in 1..self.schedule.r {
            term = matrices::product_by_dots(ring, &term, &A);
            sum = matrices::add(ring, &matrices::product_by_dots(ring, &A, &sum), &term);
        }
        sum == self.run.lazy_low
    }
}
