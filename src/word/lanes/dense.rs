//! Determinants and adjugates of small dense matrices.

use super::{Fields, Lanes, MAX_PRIME, lanes_of};
use crate::control::poll;
use crate::word::Modulus;
use crate::word::simd::{Vector, Vectorized};

/// Past this order the lanes outgrow the second-level cache, and block elimination wins.
const MAX_ORDER: usize = 112;

/// Whether [`solve`] takes matrices of order n modulo this prime.
pub fn fits(n: usize, prime: &Modulus) -> bool {
    prime.value() <= MAX_PRIME && n <= MAX_ORDER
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
        let mut answers = Vec::with_capacity(batch.len());
        let mut cells = vec![V::splat(0.0); n * n + AT_ONCE];
        let mut panel = vec![[V::splat(0.0); AT_ONCE]; n];
        for group in batch.chunks(V::LANES) {
            poll();
            let members: [_; 8] = std::array::from_fn(|lane| group[lane.min(group.len() - 1)]);
            let fields = Fields::new(members.map(|member| member.0.value()));
            let mut tableau = Tableau { cells: &mut cells, n, fields, mends: Vec::new() };
            tableau.load(members.map(|member| member.1));
            let det = tableau.factor(panel.as_flattened_mut());

            let len = if with_adjugate { n * n } else { 0 };
            let mut entries = vec![vec![0; len + 1]; group.len()];
            for first in (0..n).step_by(AT_ONCE).take_while(|_| with_adjugate) {
                tableau.invert(first, &mut panel);
                tableau.write_adjugate(first, &panel, det, &mut entries);
            }
            for (mut answer, det) in entries.into_iter().zip(lanes_of(tableau.fields.divisor.residues(det))) {
                answer[len] = det;
                answers.push(Some(answer).filter(|_| det != 0 || !with_adjugate));
            }
        }
        answers
    }
}

/// Independent sums, to hide the latency of a multiply-add.
const AT_ONCE: usize = 8;
/// The same down a column, where each sum needs an address of its own.
const ROWS_AT_ONCE: usize = 6;

/// Crout's method turns A into L and -U, with ones on the diagonal of U, and each entry is reduced just once. The
/// diagonal ends as minus the inverses of the pivots.
struct Tableau<'a, V> {
    cells: &'a mut [V],
    n: usize,
    fields: Fields<V>,
    mends: Vec<Mend<V>>,
}

/// A lower row that was added to a pivot's row, in the lanes where `chosen` is 1.
struct Mend<V> {
    row: usize,
    lower: usize,
    chosen: V,
}

/// Adds to the sums each row of `terms` times its factor. The rows start `stride` apart.
#[inline(always)]
fn add_rows<V: Vector>(mut sums: [V; AT_ONCE], factors: &[V], terms: &[V], stride: usize) -> [V; AT_ONCE] {
    let mut at = 0;
    for &factor in factors {
        let row = &terms[at..at + AT_ONCE];
        for x in 0..AT_ONCE {
            sums[x] = row[x].mul_add(factor, sums[x]);
        }
        at += stride;
    }
    sums
}

impl<V: Vector> Tableau<'_, V> {
    #[inline(always)]
    fn load(&mut self, matrices: [&[u64]; 8]) {
        /// A vector that is loaded right after its words were stored one by one would wait for them.
        const STAGED: usize = 64;
        let mut stage = [Lanes::default(); STAGED];
        for (k, cells) in self.cells[..self.n * self.n].chunks_mut(STAGED).enumerate() {
            for (lane, entries) in matrices[..V::LANES].iter().enumerate() {
                for (lanes, &entry) in stage.iter_mut().zip(&entries[k * STAGED..]) {
                    lanes[lane] = entry;
                }
            }
            for (cell, lanes) in cells.iter_mut().zip(&stage) {
                *cell = V::load_integers(lanes);
            }
        }
    }

    /// Returns the determinants. `room` holds at least a column.
    #[inline(always)]
    fn factor(&mut self, room: &mut [V]) -> V {
        let (n, mut det) = (self.n, V::splat(1.0));
        for k in 0..n {
            for (i, entry) in room[..k].iter_mut().enumerate() {
                *entry = self.cells[i * n + k];
            }
            self.update_column(k, &room[..k]);
            self.mend_pivots(k);
            det = self.fields.mul(det, self.cells[k * n + k]);
            self.cells[k * n + k] = self.fields.negated_inverse(self.cells[k * n + k]);
            self.update_row(k);
        }
        det
    }

    /// Adds to each entry of column k, from the diagonal down, its row times the entries `above` the diagonal.
    #[inline(always)]
    fn update_column(&mut self, k: usize, above: &[V]) {
        let n = self.n;
        for first in (k..n).step_by(ROWS_AT_ONCE) {
            // Past the end, the last row is just computed again.
            let mut starts = [0; ROWS_AT_ONCE];
            let (mut sums, mut rows) = ([V::splat(0.0); ROWS_AT_ONCE], [above; ROWS_AT_ONCE]);
            for x in 0..ROWS_AT_ONCE {
                starts[x] = (first + x).min(n - 1) * n;
                (sums[x], rows[x]) = (self.cells[starts[x] + k], &self.cells[starts[x]..][..above.len()]);
            }
            for (t, &factor) in above.iter().enumerate() {
                for x in 0..ROWS_AT_ONCE {
                    sums[x] = rows[x][t].mul_add(factor, sums[x]);
                }
            }
            for x in 0..ROWS_AT_ONCE {
                self.cells[starts[x] + k] = self.fields.divisor.balance(sums[x]);
            }
        }
    }

    /// Adds to row k, after the diagonal, each earlier row times the entry in the column of its number, and scales it.
    #[inline(always)]
    fn update_row(&mut self, k: usize) {
        let (n, own) = (self.n, k * self.n);
        let scale = self.cells[own + k];
        for first in (k + 1..n).step_by(AT_ONCE) {
            // Past the end, some cells are read and their sums dropped.
            let start = *self.cells[own + first..].first_chunk().expect("spare cells at the end");
            let sums = add_rows(start, &self.cells[own..][..k], &self.cells[first..], n);
            for (x, &sum) in sums.iter().enumerate() {
                if first + x < n {
                    self.cells[own + first + x] = self.fields.mul(self.fields.divisor.balance(sum), scale);
                }
            }
        }
    }

    /// In each lane whose pivot is zero, adds a lower row in which it is not, which leaves the determinant as it is.
    #[inline(always)]
    fn mend_pivots(&mut self, k: usize) {
        let n = self.n;
        for i in k + 1..n {
            let (pivots, lower) = (lanes_of(self.cells[k * n + k]), lanes_of(self.cells[i * n + k]));
            let (mut chosen, mut is_mended) = (Lanes::default(), true);
            for lane in (0..V::LANES).filter(|&lane| f64::from_bits(pivots[lane]) == 0.0) {
                (chosen[lane], is_mended) = (u64::from(f64::from_bits(lower[lane]) != 0.0), false);
            }
            if is_mended {
                return;
            }
            if !chosen.contains(&1) {
                continue;
            }
            let chosen = V::load_integers(&chosen);
            for j in 0..n {
                let sum = self.cells[i * n + j].mul_add(chosen, self.cells[k * n + j]);
                self.cells[k * n + j] = self.fields.divisor.balance(sum);
            }
            self.mends.push(Mend { row: k, lower: i, chosen });
        }
    }

    /// Fills the panel with minus the inverse, from column `first` on. It is narrow enough for the first-level cache.
    #[inline(always)]
    fn invert(&self, first: usize, panel: &mut [[V; AT_ONCE]]) {
        let (n, divisor) = (self.n, &self.fields.divisor);
        panel.fill([V::splat(0.0); AT_ONCE]);
        for (x, row) in panel[first..].iter_mut().take(AT_ONCE).enumerate() {
            row[x] = V::splat(1.0);
        }
        let mut top = first;
        for mend in &self.mends {
            let lower = panel[mend.lower];
            for (entry, lower) in panel[mend.row].iter_mut().zip(lower) {
                *entry = lower.mul_add(mend.chosen, *entry);
            }
            top = top.min(mend.row);
        }

        // The rows above `top` are zero, and stay so on the way down.
        for k in top..n {
            let factors = &self.cells[k * n..][..n];
            let sums = add_rows(panel[k], &factors[top..k], panel[top..].as_flattened(), AT_ONCE);
            for (entry, sum) in panel[k].iter_mut().zip(&sums) {
                *entry = self.fields.mul(divisor.balance(*sum), factors[k]);
            }
        }
        for k in (0..n).rev() {
            let factors = &self.cells[k * n..][k + 1..n];
            let sums = add_rows(panel[k], factors, panel[k + 1..].as_flattened(), AT_ONCE);
            for (entry, sum) in panel[k].iter_mut().zip(&sums) {
                *entry = divisor.balance(*sum);
            }
        }
    }

    /// Writes the columns of each lane's adjugate that the panel stands for.
    #[inline(always)]
    fn write_adjugate(&self, first: usize, panel: &[[V; AT_ONCE]], det: V, answers: &mut [Vec<u64>]) {
        let (n, scale) = (self.n, det.mul(V::splat(-1.0)));
        for (i, row) in panel.iter().enumerate() {
            let mut square = [Lanes::default(); AT_ONCE];
            for (lanes, entry) in square.iter_mut().zip(row) {
                self.fields.divisor.residues(entry.mul(scale)).store(lanes);
            }
            for (lane, answer) in answers.iter_mut().enumerate().take(V::LANES) {
                for (entry, lanes) in answer[i * n..][first..n].iter_mut().zip(&square) {
                    *entry = lanes[lane];
                }
            }
        }
    }
}
