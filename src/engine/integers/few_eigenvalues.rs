//! The characteristic polynomial f over Z from a minimum polynomial g of low degree d, and the first d traces.
//!
//! f' / f is the sum of trace(A^k) / x^(k+1). Its poles are simple and are roots of g, so it is N / g for a polynomial N
//! that those traces fix. Then f' g = N f gives each coefficient of f from the d above it.

use num_bigint::BigInt;

use super::size::Size;
use crate::control::{note_route, poll};
use crate::engine::estimate::VECTOR_PRODUCT;
use crate::matrix::Matrix;
use crate::number::{div, dot, mul};
use crate::ring::{Integers, Ring, matrices};
use crate::word::primes;

/// With the proof of a minimum polynomial of this degree.
pub fn time(size: &Size, degree: usize) -> f64 {
    /// For each entry and power, apart from the products.
    const ENTRY_TIME: f64 = 10.0;
    let (n, degree) = (size.n as f64, degree as f64);
    let count = primes::count_for(degree * (size.most_bits as f64 + n.log2()));
    count * n * n * (3.0 * degree.sqrt() * n * VECTOR_PRODUCT + (degree + 4.0) * ENTRY_TIME)
}

/// The traces of the first `count` powers, in about 2 sqrt(count) matrix products.
fn traces(a: &Matrix<BigInt>, count: usize) -> Vec<BigInt> {
    let (mut traces, step) = (vec![a.rows().into()], count.isqrt().max(1));
    let mut babies = vec![a.clone()];
    while babies.len() < step {
        babies.push(Integers.matrix_product(&babies[babies.len() - 1], a));
    }
    traces.extend(babies.iter().map(|power| matrices::trace(&Integers, power)));
    let mut giant: Option<Matrix<BigInt>> = None;
    while traces.len() < count {
        let power = giant.map_or_else(
            || babies[step - 1].clone(),
            |giant| Integers.matrix_product(&giant, &babies[step - 1]),
        );
        let transposed = power.transpose();
        traces.extend(
            babies.iter().take(count - traces.len()).map(|baby| dot(baby.entries(), transposed.entries())),
        );
        giant = Some(power);
    }
    traces.truncate(count);
    traces
}

/// Both polynomials go from the lowest power up.
pub fn charpoly(a: &Matrix<BigInt>, minimum: &[BigInt]) -> Vec<BigInt> {
    note_route("a minimum polynomial and traces");
    let (n, degree) = (a.rows(), minimum.len() - 1);
    // From here on the leading coefficient comes first, and that of N is n.
    let g: Vec<_> = minimum.iter().rev().cloned().collect();
    let mut numerator = Integers.convolution(&g, &traces(a, degree));
    numerator[degree] = BigInt::ZERO;
    let mut f = vec![BigInt::from(1)];
    for k in 1..=n {
        poll();
        let term = |i: usize| mul(&(&g[i] * (n + i - k) - &numerator[i]), &f[k - i]);
        f.push(div(&(1..=k.min(degree)).map(term).sum(), &k.into()));
    }
    f.reverse();
    f
}

#[cfg(test)]
mod tests {
    use super::super::minimum_polynomial;
    use super::*;
    use crate::engine::Job;
    use crate::engine::division_free::berkowitz;
    use crate::ring::testing::awkward_matrices;
    use crate::word::Random;

    #[test]
    fn agrees_with_berkowitz() {
        let mut random = Random::new(58);
        for block in (1..=7).flat_map(|n| awkward_matrices(&mut random, n, 9)) {
            let size = block.rows();
            let twice = |i: usize, j: usize| {
                if i / size == j / size { block[(i % size, j % size)].clone() } else { 0.into() }
            };
            let a = Matrix::from_fn(2 * size, 2 * size, twice);
            let Some(minimum_polynomial::Found::Polynomial(g)) = minimum_polynomial::run(&a) else {
                panic!("{a}")
            };
            assert_eq!(charpoly(&a, &g), berkowitz::run(&Integers, Job::Charpoly, &a));
        }
    }
}
