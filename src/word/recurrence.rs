//! Berlekamp and Massey's algorithm, modulo a word prime.

use super::{Modulus, rows};
use crate::control::poll;

/// The monic polynomial of least degree that annihilates these terms, lowest power first. It is that of the whole
/// sequence, if there are twice as many terms as its degree.
pub fn minimum_polynomial(p: &Modulus, terms: &[u64]) -> Vec<u64> {
    let reversed: Vec<_> = terms.iter().rev().copied().collect();
    // Both polynomials are held from the highest power down. `earlier` is the last one of a lower degree.
    let (mut current, mut earlier) = (vec![1], vec![1]);
    let (mut earlier_scale, mut gap) = (1, 1);
    for k in 0..terms.len() {
        poll();
        let error = p.dot(&current, &reversed[terms.len() - 1 - k..]);
        if error == 0 {
            gap += 1;
            continue;
        }
        let (degree, factor) = (current.len() - 1, p.neg(p.mul(error, earlier_scale)));
        if 2 * degree > k {
            rows::add_multiple(p, &mut current[gap..], factor, &earlier);
            gap += 1;
        } else {
            let mut longer = current.clone();
            longer.resize(k + 2 - degree, 0);
            rows::add_multiple(p, &mut longer[gap..], factor, &earlier);
            earlier = std::mem::replace(&mut current, longer);
            (earlier_scale, gap) = (p.inverse(error).expect("the modulus is prime"), 1);
        }
    }
    current.reverse();
    current
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::word::Random;

    /// The sequence that starts 0, ..., 0, 1 has no shorter recurrence than the one that makes it.
    #[test]
    fn finds_a_planted_recurrence() {
        let mut random = Random::new(51);
        for (p, degree) in
            [2, 3, 65521].into_iter().flat_map(|p| (0..30).map(move |degree| (Modulus::new(p), degree)))
        {
            let lower: Vec<_> = (0..degree).map(|_| random.below(p.value())).collect();
            let mut terms: Vec<_> = (0..degree).map(|k| u64::from(k + 1 == degree)).collect();
            for k in 0..degree + degree % 3 {
                terms.push(p.neg(p.dot(&lower, &terms[k..])));
            }
            assert_eq!(minimum_polynomial(&p, &terms), [lower, vec![1]].concat());
        }
    }
}
