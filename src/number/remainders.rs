//! Many integers to their residues modulo many primes, and back, both as exact matrix products.

use std::hint::select_unpredictable;
use std::ops::Range;

use num_bigint::{BigInt, Sign};
use num_traits::{One, Signed, ToPrimitive};

use super::{modulo, mul, to_word};
use crate::control::{parallel, poll, reserve};
use crate::matrix::Matrix;
use crate::word::product::{Prepared, exact};
use crate::word::recombining::{self, LIMB_BITS, Word};
use crate::word::{Isa, Modulus, primes, rows};

/// The most limbs in a column of [`Splitter`].
const MAX_LIMBS: usize = 256;
/// The most primes that one matrix recombines. The matrix is quadratic in them; above, a tree takes over.
const LEAF_PRIMES: usize = 256;
/// The most integers that one product recombines, few enough for their limbs to stay in the cache, and the width of a tile.
const BATCH: usize = 192;
const BATCH_GRAIN: usize = 24;

fn limbs(a: &BigInt) -> impl Iterator<Item = u64> {
    let (mut digits, mut held) = (a.iter_u64_digits(), 0);
    (0..limb_count(a)).map(move |k| {
        held = if k % (64 / LIMB_BITS) == 0 { digits.next().unwrap_or(0) } else { held >> LIMB_BITS };
        held & 0xFFFF
    })
}

fn limb_count(a: &BigInt) -> usize {
    (a.bits() as usize).div_ceil(LIMB_BITS)
}

/// Integers laid out for reduction modulo any of [`primes::descending`] and [`primes::short`].
pub enum Splitter {
    /// All are smaller than any of the primes.
    Small(Vec<i32>),
    /// Each column holds `depth` signed limbs. A longer integer takes several columns, so that one huge
    /// entry does not pad the rest; `columns` says how many each has.
    Limbs { table: Prepared, depth: usize, columns: Vec<usize> },
}

impl Splitter {
    /// Primes to reduce by at once: a strip of the product's kernel.
    pub const GROUP: usize = 8;

    pub fn new(integers: &[BigInt]) -> Self {
        let small = |a: &BigInt| Some(to_word(a).filter(|a| a.abs() < 1 << 15)? as i32);
        let mut words = Vec::with_capacity(integers.len());
        words.extend(integers.iter().map_while(small));
        if words.len() == integers.len() {
            return Self::Small(words);
        }
        let counts = integers.iter().map(limb_count);
        let mean = counts.clone().sum::<usize>() / integers.len();
        let depth = counts.clone().max().unwrap_or(1).min(2 * mean + 2).min(MAX_LIMBS);
        let columns: Vec<usize> = counts.map(|count| count.div_ceil(depth).max(1)).collect();
        let width = columns.iter().sum();
        let mut table = Matrix::filled(depth, width, 0);
        let mut first = 0;
        for (a, count) in integers.iter().zip(&columns) {
            poll();
            let (mut k, mut column) = (0, first);
            for limb in limbs(a) {
                table.entries_mut()[k * width + column] =
                    if a.is_negative() { limb.wrapping_neg() } else { limb };
                (k, column) = if k + 1 == depth { (0, column + 1) } else { (k + 1, column) };
            }
            first += count;
        }
        Self::Limbs { table: Prepared::exact(table.view()), depth, columns }
    }

    /// For each prime, the residues of all the integers.
    pub fn modulo(&self, primes: &[Modulus]) -> Vec<Vec<u64>> {
        match self {
            Self::Small(words) => {
                let residue = |a: i32, p: u64| (i64::from(a) + (i64::from(a >> 31) & p as i64)) as u64;
                primes.iter().map(|p| words.iter().map(|&a| residue(a, p.value())).collect()).collect()
            }
            Self::Limbs { table, depth, columns } => {
                let mut weights = Matrix::filled(primes.len(), depth + 1, 1);
                for k in 0..*depth {
                    for (i, p) in primes.iter().enumerate() {
                        weights[(i, k + 1)] = p.reduce(weights[(i, k)] << LIMB_BITS);
                    }
                }
                let sums = table.product(weights.view().block(0..primes.len(), 0..*depth));
                let residues = |(i, p): (usize, &Modulus)| {
                    let mut sums = sums.row(i).to_vec();
                    rows::reduce(p, &mut sums);
                    if sums.len() == columns.len() {
                        return sums;
                    }
                    let mut sums = &sums[..];
                    let horner = |high, low| p.mul_add(high, weights[(i, *depth)], low);
                    let integers = columns.iter().filter_map(|&count| sums.split_off(..count));
                    integers.map(|pieces| pieces.iter().rev().copied().fold(0, horner)).collect()
                };
                primes.iter().enumerate().map(residues).collect()
            }
        }
    }
}

/// The primes that determine any integer of size at most 2^`bits`, skipping those that `usable` rejects.
pub fn primes_for(bits: f64, usable: impl FnMut(&Modulus) -> bool) -> Option<Vec<Modulus>> {
    // One bit for the sign, and one that keeps `Leaf`'s rounding far from a tie.
    primes::covering(bits + 2.0, primes::descending().filter(usable))
}

/// About how many nanoseconds it takes to set up a [`Recombiner`], and to find some integers with it.
pub fn recombining_time(primes: f64, integers: f64) -> f64 {
    /// For each prime: its weight, and its share of each integer. Then the same for each pair of primes in a leaf.
    const FOR_EACH_PRIME: [f64; 2] = [250.0, 6.0];
    const FOR_EACH_PAIR: [f64; 2] = [5.0, 0.3];
    let leaves = (primes / LEAF_PRIMES as f64).max(1.0);
    let [setup, each] = [0, 1].map(|i| primes * (FOR_EACH_PRIME[i] + primes / leaves * FOR_EACH_PAIR[i]));
    let half_bits = 12.0 * primes;
    let tree = 3.0 * leaves.log2() * super::mul_time(half_bits, half_bits);
    setup + 3.0 * tree + integers * (each + tree)
}

/// The Chinese remainder theorem for a fixed list of primes.
pub struct Recombiner {
    product: BigInt,
    node: Node,
}

enum Node {
    Leaf(Leaf),
    Halves(usize, Box<[Recombiner; 2]>),
}

/// With M the product of its primes, gives the sum of y_i M / p_i, less the nearest multiple of M.
struct Leaf {
    primes: Vec<Modulus>,
    /// y_i is the residue times this: one over the product of all other primes, in the whole tree.
    weights: Vec<u64>,
    /// A column for the limbs of each M / p_i, and last for those of -M.
    cofactors: Matrix<u64>,
}

fn product_of(primes: &[Modulus]) -> BigInt {
    super::product(0..primes.len() as u64, &|i| primes[i as usize].value().into())
}

impl Recombiner {
    pub fn new(primes: &[Modulus]) -> Self {
        Self::within(primes, product_of(primes), &BigInt::one())
    }

    /// `outside` is the product of the tree's other primes, modulo `product`.
    fn within(primes: &[Modulus], product: BigInt, outside: &BigInt) -> Self {
        if primes.len() <= LEAF_PRIMES {
            return Self { node: Node::Leaf(Leaf::new(primes, &product, outside)), product };
        }
        let middle = primes.len() / 2;
        let halves = [&primes[..middle], &primes[middle..]];
        let products = halves.map(product_of);
        let half = |i: usize| {
            let outside = modulo(&mul(&modulo(outside, &products[i]), &products[1 - i]), &products[i]);
            Self::within(halves[i], products[i].clone(), &outside)
        };
        Self { product, node: Node::Halves(middle, Box::new([half(0), half(1)])) }
    }

    /// The product of the primes.
    pub fn modulus(&self) -> &BigInt {
        &self.product
    }

    /// The integers with these residues, one list for each prime, given primes from [`primes_for`].
    /// With too few primes, the results still have the residues.
    pub fn integers(&self, residues: &[Vec<u64>]) -> Vec<BigInt> {
        self.some(residues, 0..residues.first().map_or(0, Vec::len))
    }

    /// The same for a stretch of each list.
    pub fn some<W: Word>(&self, residues: &[Vec<W>], places: Range<usize>) -> Vec<BigInt> {
        let count = places.len();
        reserve(count as f64 * (self.product.bits() / 8 + 48) as f64);
        let len = count.div_ceil(count.div_ceil(BATCH).max(1)).max(1).next_multiple_of(BATCH_GRAIN);
        let mut batches = parallel::map(self.work(count), count.div_ceil(len), |batch| {
            let start = places.start + batch * len;
            let sums = self.sums(residues, start..places.end.min(start + len));
            if matches!(self.node, Node::Leaf(_)) {
                return sums;
            }
            let half = &self.product >> 1;
            sums.into_iter().map(|sum| modulo(&(sum + &half), &self.product) - &half).collect()
        });
        let mut integers = Vec::with_capacity(count);
        batches.iter_mut().for_each(|batch| integers.append(batch));
        integers
    }

    /// The multiply-adds that so many integers are worth.
    pub fn work(&self, count: usize) -> f64 {
        /// For each integer, for each prime, and for each pair of primes.
        const WORK: [f64; 3] = [400.0, 30.0, 2.0];
        let primes = primes::count_for(self.product.bits() as f64);
        count as f64 * (WORK[0] + primes * (WORK[1] + WORK[2] * primes))
    }

    fn sums<W: Word>(&self, residues: &[Vec<W>], batch: Range<usize>) -> Vec<BigInt> {
        match &self.node {
            Node::Leaf(leaf) => leaf.sums(residues, batch),
            Node::Halves(middle, halves) => {
                let [left, right] = &**halves;
                let lefts = left.sums(&residues[..*middle], batch.clone());
                let rights = right.sums(&residues[*middle..], batch);
                lefts
                    .iter()
                    .zip(&rights)
                    .map(|(a, b)| mul(a, &right.product) + mul(b, &left.product))
                    .collect()
            }
        }
    }
}

impl Leaf {
    fn new(primes: &[Modulus], product: &BigInt, outside: &BigInt) -> Self {
        let mut table = Matrix::filled(primes.len() + 1, limb_count(product).next_multiple_of(2), 0);
        let mut weights = Vec::with_capacity(primes.len());
        for (i, p) in primes.iter().enumerate() {
            let cofactor = product / p.value();
            let residue = |a: &BigInt| (a.magnitude() % p.value() as u32).to_u64().unwrap_or(0);
            weights.push(p.inverse(p.mul(residue(&cofactor), residue(outside))).expect("different primes"));
            table.row_mut(i).iter_mut().zip(limbs(&cofactor)).for_each(|(cell, limb)| *cell = limb);
        }
        table
            .row_mut(primes.len())
            .iter_mut()
            .zip(limbs(product))
            .for_each(|(cell, limb)| *cell = limb.wrapping_neg());
        Self { primes: primes.to_vec(), weights, cofactors: table.map_transposed(|&limb| limb) }
    }

    fn sums<W: Word>(&self, residues: &[Vec<W>], batch: Range<usize>) -> Vec<BigInt> {
        let (isa, residues) = (
            Isa::chosen(),
            Vec::from_iter(residues[..self.primes.len()].iter().map(|list| &list[batch.clone()])),
        );
        let factors = recombining::factors(isa, &self.primes, &self.weights, &residues);
        let (digits, is_negative) = recombining::carried(isa, &exact(self.cofactors.view(), factors.view()));
        let digits = digits.map_transposed(|&digit| digit);
        let sign = |j: usize| select_unpredictable(is_negative[j], Sign::Minus, Sign::Plus);
        (0..batch.len()).map(|j| BigInt::from_slice(sign(j), digits.row(j))).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::random_bits;
    use crate::word::Random;

    #[test]
    fn residues_are_right_and_recombine() {
        let mut random = Random::new(6);
        for bits in [0, 1, 14, 15, 16, 22, 64, 300, 4096, 6010, 6020, 20_000] {
            let top = BigInt::one() << bits;
            let mut integers = vec![-&top, &top - 1, top, -random_bits(&mut random, bits)];
            integers.extend((-70..70).map(|a: i32| BigInt::from(a.signum())));
            let primes = primes_for(bits as f64, |_| true).unwrap();
            let residues = Splitter::new(&integers).modulo(&primes);
            for (p, residues) in primes.iter().zip(&residues) {
                assert!(
                    integers.iter().zip(residues).all(|(a, &r)| modulo(a, &p.value().into()) == r.into())
                );
            }
            let recombiner = Recombiner::new(&primes);
            assert_eq!(recombiner.integers(&residues), integers, "{bits} bits");
            assert_eq!(recombiner.some(&residues, 2..140), integers[2..140]);
        }
    }
}
