//! Where all exponents of a variable are multiples of one number, its power serves as the variable.

use std::collections::BTreeMap;

use num_integer::Integer;

use crate::matrix::Matrix;
use crate::ring::sparse::{Monomial, Polynomial, Term};

/// The answer that `solve` gives with the exponents divided, unless that changes none, or one would pass a word.
pub fn shortened(
    a: &Matrix<Polynomial>,
    solve: &dyn Fn(&Matrix<Polynomial>) -> Vec<Polynomial>,
) -> Option<Vec<Polynomial>> {
    let mut strides = BTreeMap::new();
    for &(variable, exponent) in
        a.entries().iter().flat_map(Polynomial::terms).flat_map(|term| term.0.powers())
    {
        exponent.checked_mul(a.rows() as u64)?;
        let stride = strides.entry(variable).or_insert(exponent);
        if *stride > 1 {
            *stride = exponent.gcd(stride);
        }
    }
    if strides.values().all(|&stride| stride == 1) {
        return None;
    }
    // Scaling exponents keeps the order of the terms.
    let scaled = |entry: &Polynomial, scale: fn(u64, u64) -> u64| {
        let term = |(monomial, value): &Term| {
            let powers = monomial
                .powers()
                .iter()
                .map(|&(variable, exponent)| (variable, scale(exponent, strides[&variable])));
            (Monomial::new(powers), value.clone())
        };
        Polynomial::from_sorted(entry.terms().iter().map(term).collect())
    };
    let answer = solve(&a.map(|entry| scaled(entry, |exponent, stride| exponent / stride)));
    Some(answer.iter().map(|entry| scaled(entry, |exponent, stride| exponent * stride)).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::Job;
    use crate::engine::division_free::berkowitz;
    use crate::ring::sparse::{Multivariate, Variable};
    use crate::ring::{Base, Ring};

    #[test]
    fn agrees_with_the_whole_exponents() {
        let (ring, [x, z]) = (Multivariate::over(Base::Integers), ["x", "z"].map(Variable::new));
        let solve = |a: &Matrix<Polynomial>| berkowitz::run(&ring, Job::Adjugate, a);
        let entry = |i: usize, j: usize| {
            ring.add(&Polynomial::power_of(x, (i + j) as u64), &Polynomial::power_of(z, 600 * (i * j) as u64))
        };
        let a = Matrix::from_fn(4, 4, entry);
        assert_eq!(shortened(&a, &solve), Some(solve(&a)));
        assert_eq!(shortened(&a.block(0..2, 0..1), &solve), None);
    }
}
