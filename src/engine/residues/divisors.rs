//! Hessenberg's method modulo any m. Where a column has no unit, Euclid's algorithm on two rows at a time brings up an
//! entry that divides the others.

use crate::engine::fields::hessenberg::{self, subtract, swap};
use crate::matrix::Matrix;
use crate::number::{div, exact_quotient, gcd, inverse_mod, mul};
use crate::ring::Residues;

/// Lowest power first.
pub fn charpoly<R: Residues>(ring: &R, a: Matrix<R::Element>) -> Vec<R::Element> {
    hessenberg::charpoly(ring, a, &|h, next| Some(quotients(ring, h, next)))
        .expect("a divisor is always found")
}

fn quotients<R: Residues>(ring: &R, h: &mut Matrix<R::Element>, next: usize) -> Vec<R::Element> {
    let (n, col, m) = (h.rows(), next - 1, ring.characteristic());
    let mut divisor = gcd(&m, &ring.lift(&h[(next, col)]));
    for i in next + 1..n {
        if exact_quotient(&ring.lift(&h[(i, col)]), &divisor).is_some() {
            continue;
        }
        while !ring.is_zero(&h[(i, col)]) {
            swap(h, next, i);
            let quotient = ring.residue(&div(&ring.lift(&h[(i, col)]), &ring.lift(&h[(next, col)])));
            subtract(ring, h, next, i, &[quotient]);
        }
        divisor = gcd(&m, &ring.lift(&h[(next, col)]));
    }
    let pivot = div(&ring.lift(&h[(next, col)]), &divisor);
    let inverse = inverse_mod(&pivot, &div(&m, &divisor)).expect("their common factor is gone");
    (next + 1..n).map(|i| ring.residue(&mul(&div(&ring.lift(&h[(i, col)]), &divisor), &inverse))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::Job;
    use crate::engine::division_free::berkowitz;
    use crate::ring::Modulo;
    use crate::ring::testing::awkward_matrices;
    use crate::word::Random;

    #[test]
    fn agrees_with_berkowitz_where_no_pivot_is_a_unit() {
        let mut random = Random::new(54);
        for m in [4, 360, 13 * 13 * 8, 1 << 63] {
            let ring = Modulo::new(m).unwrap();
            for a in (0..10).flat_map(|n| awkward_matrices(&mut random, n, 64)) {
                let a = a.map(|entry| ring.reduce(entry));
                assert_eq!(charpoly(&ring, a.clone()), berkowitz::run(&ring, Job::Charpoly, &a));
            }
        }
    }
}
