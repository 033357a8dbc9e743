//! Determinants and adjugates of small dense matrices.

use super::{Fields, Lanes, MAX_PRIME, lanes_of};
use crate::control::poll;
use crate::word::Modulus;
use crate::word::simd::{Vector, Vectorized};

/// Past this many entries the lanes outgrow the second-level cache, and block elimination wins.
const MAX_CELLS: usize = 112 * 112;

/// Whether [`solve`] takes matrices of order n modulo this prime.
pub fn fits(n: usize, with_adjugate: bool, prime: &Modulus) -> bool {
    prime.value() <= MAX_PRIME && n * n * (1 + usize::from(with_adjugate)) <= MAX_CELLS
}

/// For each matrix, given row by row with its prime: any adjugate row by row, and then the determinant.
/// `None` for the adjugate of a singular one.
pub fn solve(n: usize, with_adjugate: bool, batch: &[(Modulus, &[u64])]) -> Vec<Option<Vec<u64>>> {
    batch.first().map_or_else(Vec::new, |(prime, _)| prime.isa().run(Batch { n, with_adjugate, batch }))
}

struct Batch<'a> {
    n: usize,
    with_adjugate: bool,
    batch: &'a [(Modulus, &'a [u64])],
}

impl Vectorized for Batch<'_> {
    type Output = Vec<Option<Vec<u64>>>;

    #[inline(always)]
    fn run<V: Vector>(self) -> Self::Output {
        let Self { n, with_adjugate, batch } = self;
        let (line, mut answers) = (if with_adjugate { 2 * n } else { n }, Vec::with_capacity(batch.len()));
        let mut cells = vec![V::splat(0.0); n * line];
        for group in batch.chunks(V::LANES) {
            poll();
            let members: [_; 8] = std::array::from_fn(|lane| group[lane.min(group.len() - 1)]);
            let mut tableau = Tableau {
                cells: &mut cells,
                line,
                fields: Fields::new(members.map(|member| member.0.value())),
            };
            tableau.load(n, members.map(|member| member.1));
            let det = tableau.factor(n);
            let mut entries = vec![Vec::new(); group.len()];
            if with_adjugate {
                tableau.adjugate(n, det, &mut entries);
            }
            for (mut answer, det) in entries.into_iter().zip(lanes_of(tableau.fields.divisor.residues(det))) {
                answer.push(det);
                answers.push(Some(answer).filter(|_| det != 0 || !with_adjugate));
            }
        }
        answers
    }
}

/// Cells at equal steps.
#[derive(Clone, Copy)]
struct Walk {
    start: usize,
    step: usize,
}

/// A, and for an adjugate, the identity beside it. Crout's method turns A into L and -U, with ones on the
/// diagonal of U, and each entry is reduced just once.
struct Tableau<'a, V> {
    cells: &'a mut [V],
    line: usize,
    fields: Fields<V>,
}

impl<V: Vector> Tableau<'_, V> {
    #[inline(always)]
    fn load(&mut self, n: usize, matrices: [&[u64]; 8]) {
        for i in 0..n {
            let (rows, cells) = (
                matrices.map(|entries| &entries[i * n..][..n]),
                &mut self.cells[i * self.line..][..self.line],
            );
            for (j, cell) in cells.iter_mut().enumerate() {
                *cell = match j < n {
                    true => V::load_integers(&rows.map(|row| row[j])),
                    false => V::splat(if j == n + i { 1.0 } else { 0.0 }),
                };
            }
        }
    }

    /// Returns the determinants.
    #[inline(always)]
    fn factor(&mut self, n: usize) -> V {
        let (line, mut det) = (self.line, V::splat(1.0));
        let (across, down) = (|start| Walk { start, step: 1 }, |start| Walk { start, step: line });
        for k in 0..n {
            let corner = k * line + k;
            self.update(down(corner), n - k, k, down(k), across(k * line), None);
            self.mend_pivots(k, n);
            det = self.fields.mul(det, self.cells[corner]);
            let scale = self.fields.negated_inverse(self.cells[corner]);
            self.update(across(corner + 1), line - k - 1, k, across(k * line), down(k + 1), Some(scale));
        }
        det
    }

    /// Back substitution leaves minus the inverse on the right.
    #[inline(always)]
    fn adjugate(&mut self, n: usize, det: V, answers: &mut [Vec<u64>]) {
        let line = self.line;
        for k in (0..n).rev() {
            let below = Walk { start: (k + 1) * line + n, step: line };
            self.update(
                Walk { start: k * line + n, step: 1 },
                n,
                n - 1 - k,
                Walk { start: k * line + k + 1, step: 1 },
                below,
                None,
            );
        }
        for answer in &mut *answers {
            answer.reserve_exact(n * n + 1);
        }
        for row in self.cells.chunks_exact(line.max(1)) {
            for cell in &row[n..] {
                let entries = lanes_of(self.fields.divisor.residues(cell.mul(det).mul(V::splat(-1.0))));
                for (answer, entry) in answers.iter_mut().zip(entries) {
                    answer.push(entry);
                }
            }
        }
    }

    /// Adds to each of `count` targets a dot product of `terms` cells, and reduces and scales it. One factor is
    /// `shared`. The other is `own` for the first target, and moves along as the targets do.
    #[inline(always)]
    fn update(
        &mut self,
        targets: Walk,
        count: usize,
        terms: usize,
        shared: Walk,
        own: Walk,
        scale: Option<V>,
    ) {
        /// Independent sums, to hide the latency of a multiply-add.
        const AT_ONCE: usize = 4;
        for first in (0..count).step_by(AT_ONCE) {
            // Past the end, the last target is just computed again.
            let offsets: [usize; AT_ONCE] =
                std::array::from_fn(|x| (first + x).min(count - 1) * targets.step);
            let mut sums = [V::splat(0.0); AT_ONCE];
            for x in 0..AT_ONCE {
                sums[x] = self.cells[targets.start + offsets[x]];
            }
            for t in 0..terms {
                let factor = self.cells[shared.start + t * shared.step];
                for x in 0..AT_ONCE {
                    sums[x] = self.cells[own.start + t * own.step + offsets[x]].mul_add(factor, sums[x]);
                }
            }
            for x in 0..AT_ONCE {
                let sum = self.fields.divisor.balance(sums[x]);
                self.cells[targets.start + offsets[x]] =
                    if let Some(scale) = scale { self.fields.mul(sum, scale) } else { sum };
            }
        }
    }

    /// In each lane whose pivot is zero, adds a lower row in which it is not, which changes neither the
    /// determinant nor the solution.
    #[inline(always)]
    fn mend_pivots(&mut self, k: usize, n: usize) {
        let line = self.line;
        for i in k + 1..n {
            let is_zero =
                lanes_of(self.cells[k * line + k]).map(|bits| u64::from(f64::from_bits(bits) == 0.0));
            if !is_zero[..V::LANES].contains(&1) {
                return;
            }
            let is_usable =
                lanes_of(self.cells[i * line + k]).map(|bits| u64::from(f64::from_bits(bits) != 0.0));
            let chosen: Lanes = std::array::from_fn(|lane| is_zero[lane] & is_usable[lane]);
            for j in (0..line).take_while(|_| chosen.contains(&1)) {
                let sum =
                    self.cells[i * line + j].mul_add(V::load_integers(&chosen), self.cells[k * line + j]);
                self.cells[k * line + j] = self.fields.divisor.balance(sum);
            }
        }
    }
}
