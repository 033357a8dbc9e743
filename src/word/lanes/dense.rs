//! Determinants and adjugates of small dense matrices.

use std::ops::Range;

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
        let mut cells = vec![V::splat(0.0); n * line + AT_ONCE];
        let mut column = Vec::with_capacity(n);
        for group in batch.chunks(V::LANES) {
            poll();
            let members: [_; 8] = std::array::from_fn(|lane| group[lane.min(group.len() - 1)]);
            let mut tableau = Tableau {
                cells: &mut cells,
                line,
                fields: Fields::new(members.map(|member| member.0.value())),
            };
            tableau.load(n, members.map(|member| member.1));
            let det = tableau.factor(n, &mut column);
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

/// Independent sums, to hide the latency of a multiply-add.
const AT_ONCE: usize = 4;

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
    fn factor(&mut self, n: usize, column: &mut Vec<V>) -> V {
        let (line, mut det) = (self.line, V::splat(1.0));
        for k in 0..n {
            column.clear();
            column.extend((0..k).map(|i| self.cells[i * line + k]));
            self.update_column(k, n, column);
            self.mend_pivots(k, n);
            det = self.fields.mul(det, self.cells[k * line + k]);
            let scale = self.fields.negated_inverse(self.cells[k * line + k]);
            self.update_row(k, k + 1..line, 0..k, Some(scale));
        }
        det
    }

    /// Back substitution leaves minus the inverse on the right.
    #[inline(always)]
    fn adjugate(&mut self, n: usize, det: V, answers: &mut [Vec<u64>]) {
        let line = self.line;
        for k in (0..n).rev() {
            self.update_row(k, n..line, k + 1..n, None);
        }
        for answer in &mut *answers {
            answer.reserve_exact(n * n + 1);
        }
        for row in self.cells.chunks_exact(line.max(1)).take(n) {
            for cell in &row[n..] {
                let entries = lanes_of(self.fields.divisor.residues(cell.mul(det).mul(V::splat(-1.0))));
                for (answer, entry) in answers.iter_mut().zip(entries) {
                    answer.push(entry);
                }
            }
        }
    }

    /// Adds to each entry of column k, from the diagonal down, its row times the entries `above` the diagonal.
    #[inline(always)]
    fn update_column(&mut self, k: usize, n: usize, above: &[V]) {
        for first in (k..n).step_by(AT_ONCE) {
            // Past the end, the last row is just computed again.
            let starts: [usize; AT_ONCE] = std::array::from_fn(|x| (first + x).min(n - 1) * self.line);
            let (mut sums, mut rows) = ([V::splat(0.0); AT_ONCE], [above; AT_ONCE]);
            for x in 0..AT_ONCE {
                (sums[x], rows[x]) = (self.cells[starts[x] + k], &self.cells[starts[x]..][..above.len()]);
            }
            for (t, &factor) in above.iter().enumerate() {
                for x in 0..AT_ONCE {
                    sums[x] = rows[x][t].mul_add(factor, sums[x]);
                }
            }
            for x in 0..AT_ONCE {
                self.cells[starts[x] + k] = self.fields.divisor.balance(sums[x]);
            }
        }
    }

    /// Adds to some entries of row k the `others` rows, each times the entry of row k in the column of its number.
    #[inline(always)]
    fn update_row(&mut self, k: usize, cols: Range<usize>, others: Range<usize>, scale: Option<V>) {
        let (line, own) = (self.line, k * self.line);
        for first in cols.clone().step_by(AT_ONCE) {
            // Past the end, some cells are read and their sums dropped.
            let mut sums: [V; AT_ONCE] =
                *self.cells[own + first..].first_chunk().expect("spare cells at the end");
            let mut at = others.start * line + first;
            for &factor in &self.cells[own..][others.clone()] {
                let terms = &self.cells[at..at + AT_ONCE];
                for x in 0..AT_ONCE {
                    sums[x] = terms[x].mul_add(factor, sums[x]);
                }
                at += line;
            }
            for (x, sum) in sums.into_iter().enumerate() {
                let sum = self.fields.divisor.balance(sum);
                if first + x < cols.end {
                    self.cells[own + first + x] =
                        if let Some(scale) = scale { self.fields.mul(sum, scale) } else { sum };
                }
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
