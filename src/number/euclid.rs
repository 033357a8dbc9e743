//! Euclid's algorithm with Lehmer's speed-up, and what it yields.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::{div, modulo, mul};
use crate::control::poll;

/// Leading bits that steer a batch of steps. They and the cofactors then fit a signed word.
const LEADING_BITS: u64 = 62;

/// Long remainders lose about this many bits at a leap, since a product by many words is faster than many by one. It is steered
/// by twice as many leading bits and a margin.
const LEAP_BITS: u64 = 1024;
const MARGIN_BITS: u64 = 128;
/// Shorter remainders do not repay a leap.
const LONG_BITS: u64 = 8 * LEAP_BITS;

/// Two consecutive remainders, and if they are tracked, their multiples of the second input.
struct Euclid {
    remainders: [BigInt; 2],
    cofactors: Option<[BigInt; 2]>,
}

impl Euclid {
    fn extended(m: &BigInt, a: &BigInt) -> Self {
        Self { remainders: [m.clone(), modulo(a, m)], cofactors: Some([BigInt::zero(), BigInt::one()]) }
    }

    /// Runs to the first remainder of at most `bits` bits, and no further.
    fn run_to(&mut self, bits: u64) {
        while self.remainders[1].bits() > LONG_BITS.max(bits + LEAP_BITS + MARGIN_BITS) {
            if !self.leap() {
                self.walk_to(self.remainders[1].bits() - LEAP_BITS);
            }
        }
        self.walk_to(bits);
    }

    /// Takes the steps that the leading bits would take alone, unless they are not the true ones.
    fn leap(&mut self) -> bool {
        let dropped = self.remainders[0].bits() - (2 * LEAP_BITS + MARGIN_BITS);
        let [x, y] = self.remainders.each_ref().map(|remainder| remainder >> dropped);
        let mut leading = Self::extended(&x, &y);
        leading.walk_to(LEAP_BITS + MARGIN_BITS);
        let of_y = leading.cofactors.expect("tracked from the start");
        let of_x = [0, 1].map(|i| div(&(&leading.remainders[i] - &of_y[i] * &y), &x));
        let moved = |[x, y]: &[BigInt; 2]| [0, 1].map(|i| mul(&of_x[i], x) + mul(&of_y[i], y));

        // Positive quotients that lead to falling positive remainders are Euclid's.
        let remainders = moved(&self.remainders);
        let is_true = !of_y[0].is_zero() && remainders[1].is_positive() && remainders[0] > remainders[1];
        if is_true {
            (self.remainders, self.cofactors) = (remainders, self.cofactors.as_ref().map(moved));
        }
        is_true
    }

    /// The same as `run_to`, half a word at a time.
    fn walk_to(&mut self, bits: u64) {
        while self.remainders[1].bits() > bits {
            poll();
            let batch = if self.remainders[1].bits() > bits + LEADING_BITS + 2 { self.batch() } else { None };
            let quotient =
                if batch.is_none() { div(&self.remainders[0], &self.remainders[1]) } else { BigInt::ZERO };
            for pair in std::iter::once(&mut self.remainders).chain(&mut self.cofactors) {
                let [x, y] = std::mem::take(pair);
                *pair = match batch {
                    Some([a, b, c, d]) => [&x * a + &y * b, x * c + y * d],
                    None => {
                        let next = x - mul(&quotient, &y);
                        [y, next]
                    }
                };
            }
        }
    }

    /// The matrix of as many steps as the leading bits determine (Knuth's Algorithm 4.5.2 L).
    fn batch(&self) -> Option<[i64; 4]> {
        let dropped = self.remainders[0].bits() - LEADING_BITS;
        let (mut x, mut y) =
            ((&self.remainders[0] >> dropped).to_i64()?, (&self.remainders[1] >> dropped).to_i64()?);
        let [mut a, mut b, mut c, mut d] = [1, 0, 0, 1];
        while y + c > 0 && y + d > 0 {
            let quotient = (x + a) / (y + c);
            if quotient != (x + b) / (y + d) {
                break;
            }
            (a, b, c, d) = (c, d, a - quotient * c, b - quotient * d);
            (x, y) = (y, x - quotient * y);
        }
        (b != 0).then_some([a, b, c, d])
    }
}

pub fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    let (large, small) = if a.magnitude() >= b.magnitude() { (a, b) } else { (b, a) };
    let mut euclid = Euclid { remainders: [large.abs(), small.abs()], cofactors: None };
    euclid.run_to(64);
    match euclid.remainders {
        [large, small] if small.is_zero() => large,
        [large, small] => {
            let word = |a: &BigInt| a.to_u64().expect("at most 64 bits");
            word(&small).gcd(&word(&(large % &small))).into()
        }
    }
}

/// The least common multiple of two positive numbers.
pub fn lcm(a: &BigInt, b: &BigInt) -> BigInt {
    if b.is_one() { a.clone() } else { mul(a, &div(b, &gcd(a, b))) }
}

/// The inverse of `a` modulo a positive m, if it is a unit.
pub fn inverse_mod(a: &BigInt, m: &BigInt) -> Option<BigInt> {
    let mut euclid = Euclid::extended(m, a);
    euclid.run_to(0);
    euclid.cofactors.filter(|_| euclid.remainders[0].is_one()).map(|[cofactor, _]| modulo(&cofactor, m))
}

/// The denominator of the reduced fraction that equals `residue` modulo m. The caller must know that there
/// is one, with a numerator below 2^`numerator_bits` and a denominator below m / 2^(`numerator_bits` + 1).
pub fn reconstruct_denominator(residue: &BigInt, m: &BigInt, numerator_bits: u64) -> BigInt {
    let mut euclid = Euclid::extended(m, residue);
    euclid.run_to(numerator_bits);
    let [_, cofactor] = euclid.cofactors.expect("tracked from the start");
    div(&cofactor, &gcd(&cofactor, &euclid.remainders[1])).abs()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::random_bits;
    use crate::word::Random;

    #[test]
    fn agrees_with_the_binary_algorithm() {
        let mut random = Random::new(4);
        for _ in 0..500 {
            let [a, b, common] = [600, 600, 130].map(|most| {
                let bits = random.below(most);
                random_bits(&mut random, bits)
            });
            assert_eq!(gcd(&(-&a * &common), &(&b * &common)), (&a * &common).gcd(&(&b * &common)));
            let m = b + 2;
            assert_eq!(inverse_mod(&a, &m), a.modinv(&m));
        }
    }

    /// A huge quotient, a common factor and quotients of 1 each defeat or strain a leap.
    #[test]
    fn leaps_land_on_the_same_remainders() {
        let mut random = Random::new(6);
        for (huge_at, huge_bits, most) in
            [(0, 2, 50), (300, 100, 50), (1500, 700, 9), (2900, 3000, 9), (2999, 200, 1)]
        {
            let (mut x, mut y) = (random_bits(&mut random, LONG_BITS) + 1u8, BigInt::zero());
            for step in 0..3000 {
                let quotient = if step == huge_at {
                    random_bits(&mut random, huge_bits)
                } else {
                    random.below(most).into()
                };
                (x, y) = ((quotient + 1u8) * &x + y, x);
            }
            for bits in [0, LONG_BITS + 500] {
                let [mut leaping, mut walking] = [(); 2].map(|()| Euclid::extended(&x, &y));
                leaping.run_to(bits);
                walking.walk_to(bits);
                assert_eq!((leaping.remainders, leaping.cofactors), (walking.remainders, walking.cofactors));
            }
        }
    }

    #[test]
    fn fractions_are_recovered_at_the_bound() {
        let (mut random, m) = (Random::new(5), BigInt::from(65521).pow(50));
        for numerator_bits in (0..798).step_by(7) {
            let top = -random_bits(&mut random, numerator_bits);
            let bottom = random_bits(&mut random, 798 - numerator_bits) | BigInt::one();
            let residue = &top * inverse_mod(&bottom, &m).unwrap();
            assert_eq!(reconstruct_denominator(&residue, &m, numerator_bits), &bottom / top.gcd(&bottom));
        }
    }
}
