//! Exact products of long lists of words, by number-theoretic transforms modulo up to three primes.

use std::sync::LazyLock;

use super::Modulus;
use crate::control::{poll, reserve_for};

/// Each is below 2^62, which leaves room for lazy reduction, and is 1 modulo 2^`MAX_LOG_LEN`.
const PRIMES: [u64; 3] = [(29 << 57) + 1, (69 << 55) + 1, (27 << 56) + 1];
const MAX_LOG_LEN: usize = 55;
/// A sum of at most so many bits is determined by the first one or two primes.
const BITS_HELD: [u32; 2] = [61, 122];
/// A block of this many words stays in the first-level cache through all its layers.
const CACHED_LEN: usize = 1024;

/// A prime, with Montgomery's product: a b / 2^64.
struct Field {
    p: Modulus,
    /// 1 / p modulo 2^64.
    inverse: u64,
    /// 2^64 modulo p, which stands for 1.
    one: u64,
    /// For each k, a root of unity of order 2^k; and the same for their inverses.
    roots: [Vec<u64>; 2],
}

static FIELDS: LazyLock<[Field; 3]> = LazyLock::new(|| PRIMES.map(Field::new));

impl Field {
    fn new(value: u64) -> Self {
        let p = Modulus::new(value);
        let mut inverse = 1u64;
        for _ in 0..6 {
            inverse = inverse.wrapping_mul(2u64.wrapping_sub(value.wrapping_mul(inverse)));
        }
        let one = p.reduce_pair(1, 0);
        let non_square = (2..).find(|&a| p.pow(a, value / 2) != 1).expect("half of all residues");
        let root = p.pow(non_square, value >> MAX_LOG_LEN);
        let roots = [root, p.pow(root, value - 2)].map(|root| {
            let squares = std::iter::successors(Some(root), |&root| Some(p.mul(root, root)));
            let mut roots: Vec<_> = squares.take(MAX_LOG_LEN + 1).map(|root| p.mul(root, one)).collect();
            roots.reverse();
            roots
        });
        Self { p, inverse, one, roots }
    }

    /// Below 2p, if a b is below 2^64 p.
    #[inline]
    fn mul(&self, a: u64, b: u64) -> u64 {
        let (wide, p) = (u128::from(a) * u128::from(b), self.p.value());
        let multiple = u128::from((wide as u64).wrapping_mul(self.inverse)) * u128::from(p);
        (wide >> 64) as u64 + p - (multiple >> 64) as u64
    }

    /// The root that splits each block of a transform, in the order in which a heap numbers them.
    fn twiddles(&self, roots: &[u64], len: usize) -> Vec<u64> {
        let mut twiddles = Vec::with_capacity(len / 2);
        twiddles.push(self.one);
        for &root in roots[2..].iter().take(len.ilog2().saturating_sub(1) as usize) {
            for i in 0..twiddles.len() {
                twiddles.push(below(self.mul(twiddles[i], root), self.p.value()));
            }
        }
        twiddles
    }

    /// Splits a block in two, with values below 4p.
    #[inline]
    fn split(&self, block: &mut [u64], twiddle: u64) {
        let (twice, (low, high)) = (2 * self.p.value(), block.split_at_mut(block.len() / 2));
        for (x, y) in low.iter_mut().zip(high) {
            let (kept, turned) = (below(*x, twice), self.mul(*y, twiddle));
            (*x, *y) = (kept + turned, kept + twice - turned);
        }
    }

    /// Undoes [`Self::split`] but for a factor 2, with values below 2p.
    #[inline]
    fn join(&self, block: &mut [u64], twiddle: u64) {
        let (twice, (low, high)) = (2 * self.p.value(), block.split_at_mut(block.len() / 2));
        for (x, y) in low.iter_mut().zip(high) {
            (*x, *y) = (below(*x + *y, twice), self.mul(*x + twice - *y, twiddle));
        }
    }

    fn forward(&self, block: &mut [u64], index: usize, twiddles: &[u64]) {
        if block.len() > CACHED_LEN {
            poll();
            self.split(block, twiddles[index]);
            let (low, high) = block.split_at_mut(block.len() / 2);
            self.forward(low, 2 * index, twiddles);
            return self.forward(high, 2 * index + 1, twiddles);
        }
        for layer in 0..block.len().ilog2() {
            for (part, &twiddle) in
                block.chunks_exact_mut(block.len() >> layer).zip(&twiddles[index << layer..])
            {
                self.split(part, twiddle);
            }
        }
    }

    fn backward(&self, block: &mut [u64], index: usize, twiddles: &[u64]) {
        if block.len() > CACHED_LEN {
            poll();
            let (low, high) = block.split_at_mut(block.len() / 2);
            self.backward(low, 2 * index, twiddles);
            self.backward(high, 2 * index + 1, twiddles);
            return self.join(block, twiddles[index]);
        }
        for layer in (0..block.len().ilog2()).rev() {
            for (part, &twiddle) in
                block.chunks_exact_mut(block.len() >> layer).zip(&twiddles[index << layer..])
            {
                self.join(part, twiddle);
            }
        }
    }

    fn convolution(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        let (count, p) = (a.len() + b.len() - 1, self.p.value());
        let len = count.next_power_of_two();
        let twiddles = self.twiddles(&self.roots[0], len);
        let transformed = |words: &[u64]| {
            let mut values = Vec::with_capacity(len);
            values.extend(words.iter().map(|&word| self.p.reduce(word)));
            values.resize(len, 0);
            self.forward(&mut values, 0, &twiddles);
            values
        };
        let mut values = transformed(a);
        let others = if std::ptr::eq(a, b) { values.clone() } else { transformed(b) };
        for (x, y) in values.iter_mut().zip(others) {
            *x = self.mul(below(*x, 2 * p), below(y, 2 * p));
        }
        self.backward(&mut values, 0, &self.twiddles(&self.roots[1], len));

        // Undoes the factors 2, and two of Montgomery's divisions.
        let scale = self.p.mul(p - (p - 1) / len as u64, self.p.mul(self.one, self.one));
        values.truncate(count);
        values.iter_mut().for_each(|x| *x = below(self.mul(*x, scale), p));
        values
    }
}

/// Reduces a number below twice the bound.
#[inline]
fn below(a: u64, bound: u64) -> u64 {
    a.min(a.wrapping_sub(bound))
}

fn primes_needed(bits: u32, shorter: usize) -> usize {
    1 + BITS_HELD.iter().filter(|&&held| 2 * bits + shorter.ilog2() + 1 > held).count()
}

/// About how many nanoseconds [`convolution`] takes.
pub fn time(a_len: usize, b_len: usize, bits: u32) -> f64 {
    /// For each value and layer, in three transforms together.
    const LAYER_TIME: f64 = 2.6;
    let len = (a_len + b_len).next_power_of_two() as f64;
    primes_needed(bits, a_len.min(b_len).max(1)) as f64 * (400.0 + len * (len.log2() + 4.0) * LAYER_TIME)
}

/// Passes `visit` each sum of `a[i] * b[k - i]` in turn, as its low word and the rest. The words have at most
/// `bits` bits, and neither list is empty.
pub fn convolution(a: &[u64], b: &[u64], bits: u32, mut visit: impl FnMut(u64, u128)) {
    let fields = &FIELDS[..primes_needed(bits, a.len().min(b.len()))];
    reserve_for::<u64>(fields.len() + 2, (a.len() + b.len()).next_power_of_two());
    let images: Vec<_> = fields.iter().map(|field| field.convolution(a, b)).collect();
    let [first, rest @ ..] = &images[..] else { return };
    if rest.is_empty() {
        return first.iter().for_each(|&sum| visit(sum, 0));
    }

    // Garner's digits: the sum is x + p (y + q z).
    let ([p, q, _], [_, second, third]) = (PRIMES, FIELDS.each_ref().map(|field| field.p));
    let inverse = |m: Modulus, a: u64| m.inverse(m.reduce(a)).expect("different primes");
    let (p_in_second, p_in_third, q_in_third) = (inverse(second, p), inverse(third, p), inverse(third, q));
    for (k, &x) in first.iter().enumerate() {
        let y = second.mul(second.sub(rest[0][k], second.reduce(x)), p_in_second);
        let z = rest.get(1).map_or(0, |image| {
            let above_x = third.mul(third.sub(image[k], third.reduce(x)), p_in_third);
            third.mul(third.sub(above_x, third.reduce(y)), q_in_third)
        });
        let upper = u128::from(y) + u128::from(q) * u128::from(z);
        let low = u128::from(x) + u128::from(p) * u128::from(upper as u64);
        visit(low as u64, (low >> 64) + u128::from(p) * (upper >> 64));
    }
}

/// The product of two polynomials modulo a word, neither of which is empty.
pub fn product_modulo(m: &Modulus, a: &[u64], b: &[u64]) -> Vec<u64> {
    let mut product = Vec::with_capacity(a.len() + b.len());
    convolution(a, b, m.bits(), |low, high| {
        product.push(if high == 0 { m.reduce(low) } else { m.reduce_pair(m.reduce_wide(high), low) });
    });
    product
}

#[cfg(test)]
mod tests {
    use num_bigint::BigUint;

    use super::*;
    use crate::word::{Random, primes};

    #[test]
    fn agrees_with_the_definition_at_the_edge_of_each_prime() {
        assert!(PRIMES.into_iter().all(primes::is_prime));
        let mut random = Random::new(31);
        for (a_len, b_len) in [(1, 1), (1, 2), (7, 7), (15, 18), (3, 2100)] {
            for bits in [1, 28, 29, 30, 58, 59, 60, 64] {
                let top = u64::MAX >> (64 - bits);
                let [a, b] =
                    [a_len, b_len].map(|len| (0..len).map(|_| top - random.below(2)).collect::<Vec<_>>());
                let mut expected = vec![BigUint::ZERO; a_len + b_len - 1];
                for (i, &x) in a.iter().enumerate() {
                    expected[i..].iter_mut().zip(&b).for_each(|(sum, &y)| *sum += BigUint::from(x) * y);
                }
                let mut sums = Vec::new();
                convolution(&a, &b, bits, |low, high| sums.push((BigUint::from(high) << 64) + low));
                assert_eq!(sums, expected);
            }
        }
    }
}
