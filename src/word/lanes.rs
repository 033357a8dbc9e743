//! Determinants of many small matrices at once, one in each lane of a vector.
//!
//! A small matrix spends its time on pivots and edges, not on products. Side by side there are no edges,
//! and eliminating without fractions leaves one inversion for each matrix.

use super::Modulus;
use super::simd::{Aligned, Divisor, Vector, Vectorized};
use crate::control::poll;

/// The largest prime for which a double holds a sum of two products of balanced residues.
pub const MAX_PRIME: u64 = 1 << 26;

/// Past this order the lanes outgrow the cache, and block elimination wins.
pub const MAX_ORDER: usize = 56;

/// The determinant of each n by n matrix, given row by row, modulo its own prime.
pub fn determinants(n: usize, batch: &[(Modulus, &[u64])]) -> Vec<u64> {
    batch.first().map_or_else(Vec::new, |(prime, _)| prime.isa().run(Batch { n, batch }))
}

struct Batch<'a> {
    n: usize,
    batch: &'a [(Modulus, &'a [u64])],
}

/// Room for a vector of the most lanes.
type Lanes = [u64; 8];

impl Vectorized for Batch<'_> {
    type Output = Vec<u64>;

    #[inline(always)]
    fn run<V: Vector>(self) -> Vec<u64> {
        let mut storage = Aligned::default();
        let cells = storage.sized(self.n * self.n * V::LANES);
        let mut dets = Vec::with_capacity(self.batch.len());
        for group in self.batch.chunks(V::LANES) {
            poll();
            let (mut primes, mut reciprocals) = (Lanes::default(), Lanes::default());
            for lane in 0..V::LANES {
                let (prime, entries) = group[lane.min(group.len() - 1)];
                debug_assert!(prime.value() <= MAX_PRIME);
                primes[lane] = (prime.value() as f64).to_bits();
                reciprocals[lane] = (1.0 / prime.value() as f64).to_bits();
                for (cell, &entry) in cells.chunks_exact_mut(V::LANES).zip(entries) {
                    cell[lane] = entry;
                }
            }
            let [tops, bottoms] =
                eliminate(self.n, cells, Divisor::new(V::load(&primes), V::load(&reciprocals)));
            for (lane, (prime, _)) in group.iter().enumerate() {
                // The denominator vanishes only with a pivot, and then the determinant does too.
                dets.push(prime.mul(tops[lane], prime.inverse(bottoms[lane]).unwrap_or(0)));
            }
        }
        dets
    }
}

/// The determinants, as numerators and denominators.
#[inline(always)]
fn eliminate<V: Vector>(n: usize, cells: &mut [u64], divisor: Divisor<V>) -> [Lanes; 2] {
    for cell in cells.chunks_exact_mut(V::LANES) {
        divisor.balance(V::load_integers(cell)).store(cell);
    }
    let line = n * V::LANES;
    let (mut pivots, mut scalings) = (V::splat(1.0), V::splat(1.0));
    for k in 0..n {
        let start = k * V::LANES;
        for lane in 0..V::LANES {
            mend_pivot(&mut cells[k * line..], line, start + lane, V::LANES);
        }
        let (top, below) = cells[k * line..].split_at_mut(line);
        let pivot = V::load(&top[start..]);
        // Row k has been scaled by every earlier pivot.
        scalings = divisor.balance(scalings.mul(pivots));
        pivots = divisor.balance(pivots.mul(pivot));
        for row in below.chunks_exact_mut(line) {
            let factor = V::load(&row[start..]).mul(V::splat(-1.0));
            let rest = start + V::LANES;
            for (cell, above) in
                row[rest..].chunks_exact_mut(V::LANES).zip(top[rest..].chunks_exact(V::LANES))
            {
                divisor.balance(V::load(above).mul_add(factor, V::load(cell).mul(pivot))).store(cell);
            }
        }
    }
    let mut fraction = [Lanes::default(); 2];
    divisor.residues(pivots).store(&mut fraction[0]);
    divisor.residues(scalings).store(&mut fraction[1]);
    fraction
}

/// If one lane's pivot, at `at` in the first of `rows`, is zero, swaps in a row where it is not. One of the
/// two is negated, which keeps the determinant.
#[inline(always)]
fn mend_pivot(rows: &mut [u64], line: usize, at: usize, lanes: usize) {
    let usable = |row: &[u64]| f64::from_bits(row[at]) != 0.0;
    if usable(rows) {
        return;
    }
    let (top, below) = rows.split_at_mut(line);
    if let Some(other) = below.chunks_exact_mut(line).find(|row| usable(row)) {
        for j in (at..line).step_by(lanes) {
            (top[j], other[j]) = (other[j], (-f64::from_bits(top[j])).to_bits());
        }
    }
}
