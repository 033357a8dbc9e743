//! Products, quotients and powers that respect the memory budget and can be interrupted.

use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::control::{poll, reserve};
use crate::word::transform;

/// Operands of up to this many bits need no check at all.
const SMALL_BITS: u64 = 4096;

/// A transform takes up to ten times the memory of its product, so a longer one than this is first cut up.
const TRANSFORM_WORDS: usize = 1 << 20;

/// Whether num-bigint multiplies or divides numbers of these bit lengths within about 50 ms.
fn is_quick(a: u64, b: u64) -> bool {
    a.min(b) <= 256 || a.max(b) as f64 * (a.min(b) as f64).sqrt() < 2e9
}

/// a as a signed word, if its size has at most 63 bits. Signs are often random, so no branch depends on one.
#[inline]
pub fn to_word(a: &BigInt) -> Option<i64> {
    let mut digits = a.iter_u64_digits();
    let size = i64::try_from(digits.next().unwrap_or(0)).ok().filter(|_| digits.len() == 0)?;
    Some(std::hint::select_unpredictable(a.sign() == Sign::Minus, -size, size))
}

/// The high and low parts of `a` about bit `at`.
fn split(a: &BigUint, at: u64) -> (BigUint, BigUint) {
    let high = a >> at;
    let low = a - (&high << at);
    (high, low)
}

#[inline(never)]
pub fn mul(a: &BigInt, b: &BigInt) -> BigInt {
    let bits = a.bits() + b.bits();
    if bits <= SMALL_BITS {
        return a * b;
    }
    // Karatsuba's temporaries come to a few times the product.
    reserve(bits as f64 / 2.0);
    BigInt::from_biguint(a.sign() * b.sign(), mul_magnitudes(a.magnitude(), b.magnitude()))
}

/// The sum of `a[i] * b[i]`. Products of a few words are added up in place, since allocating each would take
/// several times as long as computing it.
pub fn dot(a: &[BigInt], b: &[BigInt]) -> BigInt {
    const SHORT_WORDS: usize = 8;
    // Positive and negative terms apart, each place with its own count of carries.
    let (mut sums, mut places, mut long_terms) = ([[(0u128, 0u64); 2 * SHORT_WORDS]; 2], 0, BigInt::ZERO);
    for (a, b) in a.iter().zip(b) {
        let (a_words, b_words) = (a.iter_u64_digits(), b.iter_u64_digits());
        if a_words.len().max(b_words.len()) > SHORT_WORDS {
            long_terms += mul(a, b);
            continue;
        }
        places = places.max(a_words.len() + b_words.len());
        let sums = &mut sums[usize::from(a.sign() != b.sign())];
        for (i, x) in a_words.enumerate() {
            for ((sum, carries), y) in sums[i..].iter_mut().zip(b.iter_u64_digits()) {
                let (next, carry) = sum.overflowing_add(u128::from(x) * u128::from(y));
                (*sum, *carries) = (next, *carries + u64::from(carry));
            }
        }
    }
    let [positive, negative] = sums.each_ref().map(|sums| {
        let (mut digits, mut carry) = ([0u32; 4 * SHORT_WORDS + 4], 0u128);
        for (k, pair) in digits.as_chunks_mut().0.iter_mut().enumerate().take(places + 2) {
            let (sum, carries) = sums.get(k).copied().unwrap_or_default();
            let low = u128::from(sum as u64) + u128::from(carry as u64);
            carry = (carry >> 64) + (sum >> 64) + (low >> 64) + (u128::from(carries) << 64);
            *pair = [low as u32, (low >> 32) as u32];
        }
        BigInt::from_slice(
            Sign::Plus,
            &digits[..digits.iter().rposition(|&digit| digit != 0).map_or(0, |last| last + 1)],
        )
    });
    positive - negative + long_terms
}

/// The nanoseconds that num-bigint takes for numbers of so many words.
fn classical_time(long: f64, short: f64) -> f64 {
    /// From this many words, it splits the factors.
    const SPLITTING_WORDS: f64 = 32.0;
    const ALLOCATION_TIME: f64 = 30.0;
    const WORD_PRODUCT_TIME: f64 = 1.2;
    let rows =
        if short < SPLITTING_WORDS { short } else { SPLITTING_WORDS * (short / SPLITTING_WORDS).powf(0.6) };
    ALLOCATION_TIME + WORD_PRODUCT_TIME * long * rows
}

/// About how many nanoseconds [`mul`] takes for numbers of these bit lengths.
pub fn mul_time(a_bits: f64, b_bits: f64) -> f64 {
    let [a, b] = [a_bits, b_bits].map(|bits| (bits / 64.0).clamp(1.0, 1e15));
    classical_time(a.max(b), a.min(b)).min(transform::time(a as usize, b as usize, u64::BITS))
}

fn mul_by_transform(a: &BigUint, b: &BigUint) -> BigUint {
    let left = a.to_u64_digits();
    let right = if std::ptr::eq(a, b) { &left } else { &b.to_u64_digits() };
    let (mut digits, mut carry) = (Vec::with_capacity(2 * (left.len() + right.len())), 0u128);
    transform::convolution(&left, right, u64::BITS, |low, high| {
        let sum = carry + u128::from(low);
        digits.extend([sum as u32, (sum >> 32) as u32]);
        carry = (sum >> 64) + high;
    });
    digits.extend([carry as u32, (carry >> 32) as u32]);
    BigUint::new(digits)
}

fn mul_magnitudes(a: &BigUint, b: &BigUint) -> BigUint {
    poll();
    let (long, short) = if a.bits() >= b.bits() { (a, b) } else { (b, a) };
    let [long_words, short_words] = [long, short].map(|a| a.iter_u64_digits().len());
    let by_transform = transform::time(long_words, short_words, u64::BITS);
    if long_words + short_words <= TRANSFORM_WORDS
        && by_transform < classical_time(long_words as f64, short_words as f64)
    {
        return mul_by_transform(a, b);
    }
    if is_quick(long.bits(), short.bits()) {
        return long * short;
    }
    let half = (long.bits() / 2).next_multiple_of(64);
    let (a1, a0) = split(long, half);
    if short.bits() <= half {
        return (mul_magnitudes(&a1, short) << half) + mul_magnitudes(&a0, short);
    }
    let (b1, b0) = split(short, half);
    let (high, low) = (mul_magnitudes(&a1, &b1), mul_magnitudes(&a0, &b0));
    let middle = mul_magnitudes(&(a1 + a0), &(b1 + b0)) - &high - &low;
    (((high << half) + middle) << half) + low
}

pub(super) fn div_rem_magnitudes(a: &BigUint, b: &BigUint) -> (BigUint, BigUint) {
    let quotient_bits = a.bits().saturating_sub(b.bits());
    if a.bits() > SMALL_BITS {
        reserve(a.bits() as f64 / 2.0);
    }
    if is_quick(2 * quotient_bits, b.bits()) {
        return a.div_rem(b);
    }
    if b.bits() > quotient_bits + 128 {
        // The leading bits give the quotient, or one more.
        let dropped = b.bits() - quotient_bits - 64;
        let quotient = div_rem_magnitudes(&(a >> dropped), &(b >> dropped)).0;
        let taken = mul_magnitudes(&quotient, b);
        return if taken > *a { (quotient - 1u32, a + b - taken) } else { (quotient, a - taken) };
    }
    let half = quotient_bits / 2;
    let (a1, a0) = split(a, half);
    let (high, rest) = div_rem_magnitudes(&a1, b);
    let (low, rest) = div_rem_magnitudes(&((rest << half) + a0), b);
    ((high << half) + low, rest)
}

/// The quotient, rounded towards zero.
pub fn div(a: &BigInt, b: &BigInt) -> BigInt {
    BigInt::from_biguint(a.sign() * b.sign(), div_rem_magnitudes(a.magnitude(), b.magnitude()).0)
}

/// a / b, if that is an integer.
pub fn exact_quotient(a: &BigInt, b: &BigInt) -> Option<BigInt> {
    if b.is_zero() {
        return None;
    }
    let (quotient, rest) = div_rem_magnitudes(a.magnitude(), b.magnitude());
    rest.is_zero().then(|| BigInt::from_biguint(a.sign() * b.sign(), quotient))
}

/// The residue of `a`, from 0 to |m| - 1.
pub fn modulo(a: &BigInt, m: &BigInt) -> BigInt {
    let rest = div_rem_magnitudes(a.magnitude(), m.magnitude()).1;
    if a.is_negative() && !rest.is_zero() { m.magnitude() - rest } else { rest }.into()
}

/// log2 |a|, to about fifteen digits.
pub fn log2(a: &BigInt) -> f64 {
    let mut digits = a.iter_u64_digits();
    let below = 64.0 * (digits.len() as f64 - 1.0);
    let mut next = || digits.next_back().unwrap_or(0) as f64;
    (next() + next() / 2f64.powi(64)).log2() + below
}

pub fn pow(base: &BigInt, exponent: &BigUint) -> BigInt {
    if exponent.is_zero() || base.magnitude().bits() <= 1 {
        return base.pow(if exponent.is_zero() { 0 } else { 2 - u32::from(exponent.is_odd()) });
    }
    reserve(log2(base) * exponent.to_f64().unwrap_or(f64::INFINITY) / 4.0);
    let exponent = exponent.to_u64().expect("no budget has room for 2^64 bits");
    let twos = base.trailing_zeros().unwrap_or(0);
    let odd = base >> twos;
    let power = (0..exponent.ilog2()).rev().fold(odd.clone(), |power, bit| {
        let square = mul(&power, &power);
        if exponent >> bit & 1 == 1 { mul(&square, &odd) } else { square }
    });
    power << (twos * exponent)
}

/// `base^exponent`, from 0 to m - 1, for a positive m.
pub fn pow_mod(base: &BigInt, exponent: &BigUint, m: &BigInt) -> BigInt {
    let base = modulo(base, m);
    if (m.bits() as f64 + 256.0).powi(2) * (exponent.bits() as f64) < 5e10 {
        return BigInt::from_biguint(Sign::Plus, base.magnitude().modpow(exponent, m.magnitude()));
    }
    (0..exponent.bits()).rev().fold(modulo(&BigInt::one(), m), |power, bit| {
        poll();
        let square = modulo(&mul(&power, &power), m);
        if exponent.bit(bit) { modulo(&mul(&square, &base), m) } else { square }
    })
}

/// The product of `factor(i)` over a range, by halves, so that the big products are balanced.
pub fn product(range: std::ops::Range<u64>, factor: &impl Fn(u64) -> BigInt) -> BigInt {
    match range.end - range.start {
        0 => BigInt::one(),
        1 => factor(range.start),
        count => {
            let middle = range.start + count / 2;
            mul(&product(range.start..middle, factor), &product(middle..range.end, factor))
        }
    }
}

/// n (n - 1) ... (n - k + 1).
fn falling_power(n: &BigInt, k: &BigUint) -> BigInt {
    let count = k.to_f64().unwrap_or(f64::INFINITY);
    reserve(count * (log2(n).max(count.log2()).max(0.0) + 1.0) / 2.0);
    product(0..k.to_u64().expect("no budget has room for 2^64 factors"), &|i| n - i)
}

pub fn factorial(n: &BigUint) -> BigInt {
    falling_power(&n.clone().into(), n)
}

/// The binomial coefficient, for any integers: zero for a negative k.
pub fn binomial(n: &BigInt, k: &BigInt) -> BigInt {
    if n.is_negative() && !k.is_negative() {
        let size = binomial(&(k - n - 1), k);
        return if k.is_odd() { -size } else { size };
    }
    match k.min(&(n - k)).to_biguint() {
        Some(k) => div(&falling_power(n, &k), &factorial(&k)),
        None => BigInt::zero(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::random_bits;
    use crate::word::Random;

    #[test]
    fn words_end_at_63_bits() {
        for a in
            [0, 1, i64::MAX.into(), 1 << 63, 1 << 64, (1 << 64) + 5i128].into_iter().flat_map(|a| [a, -a])
        {
            assert_eq!(to_word(&a.into()), i64::try_from(a).ok().filter(|&a| a > i64::MIN));
        }
    }

    #[test]
    fn split_operations_agree_with_whole_ones() {
        let mut random = Random::new(3);
        for (a_bits, b_bits) in [(1_700_000, 1_650_000), (9_000_000, 70_000)] {
            assert!(!is_quick(a_bits, b_bits));
            let (a, b) = (-random_bits(&mut random, a_bits), random_bits(&mut random, b_bits));
            let product = mul(&a, &b);
            assert!(product == &a * &b);
            assert!(div(&product, &a) == b);
            assert!(div(&(&product + 1), &a) == &b - 1);
            assert!(modulo(&(product + 5), &b) == 5.into());
        }
    }

    #[test]
    fn dot_products_carry_at_every_length() {
        for bits in (0..600).step_by(32) {
            let top: BigInt = (BigInt::one() << bits) - 1;
            let (a, b) = (
                vec![top.clone(); 40],
                (0..40u32)
                    .map(|k| if k % 7 == 0 { -(&top >> k) } else { top.clone() })
                    .collect::<Vec<BigInt>>(),
            );
            assert_eq!(dot(&a, &b), a.iter().zip(&b).map(|(a, b)| a * b).sum());
        }
    }

    #[test]
    fn powers_agree_with_repeated_products() {
        for base in (-6..=6).map(BigInt::from) {
            for exponent in 0..20u32 {
                assert_eq!(pow(&base, &exponent.into()), base.pow(exponent));
            }
        }
        let (m, exponent) = (BigInt::from(3).pow(30_000) + 1, BigUint::from(0x1234_5678_9abcu64));
        assert_eq!(pow_mod(&(-7).into(), &exponent, &m), BigInt::from(-7).modpow(&exponent.into(), &m));
    }

    #[test]
    fn binomials_obey_pascals_rule() {
        let choose = |n: i32, k: i32| binomial(&n.into(), &k.into());
        for n in -9..9 {
            assert_eq!((choose(n, 0), choose(n, -1)), (1.into(), 0.into()));
            for k in 1..12 {
                assert_eq!(choose(n, k), choose(n - 1, k) + choose(n - 1, k - 1));
            }
        }
    }
}
