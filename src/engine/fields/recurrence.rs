//! Berlekamp and Massey's form of the extended Euclidean scheme, which need not be normal.

use crate::control::poll;
use crate::engine::ZeroDivisor;
use crate::ring::Units;

/// The monic polynomial f of least degree that annihilates some terms, and with it g. Both list the lowest power first.
pub struct Recurrence<E> {
    pub f: Vec<E>,
    pub g: Vec<E>,
}

/// f is that of the whole sequence, if there are twice as many terms as its degree.
pub fn of<R: Units>(ring: &R, h: &[R::Element]) -> Result<Recurrence<R::Element>, ZeroDivisor> {
    // g is the f before the last change of degree. Times `scale`, it fails by exactly 1 where it did, just before `g_end`.
    let (mut f, mut g, mut g_end, mut scale) = (vec![ring.one()], Vec::new(), 0, ring.one());
    for k in 0..h.len() {
        poll();
        let shift = k + 1 - f.len();
        let discrepancy = ring.dot(&f, &h[shift..=k]);
        if ring.is_zero(&discrepancy) {
            continue;
        }
        let factor = ring.neg(&ring.mul(&discrepancy, &scale));
        if shift < g_end {
            ring.add_multiple(&mut f[g_end - 1 - shift..], &factor, &g);
            continue;
        }
        let mut longer = Vec::with_capacity(k + 2 - g_end);
        longer.resize(shift + 1 - g_end, ring.zero());
        longer.extend_from_slice(&f);
        ring.add_multiple(&mut longer, &factor, &g);
        (g, g_end) = (std::mem::replace(&mut f, longer), shift + 1);
        scale = ring.inverse(&discrepancy).ok_or(ZeroDivisor)?;
    }
    ring.scale(&mut g, &scale);
    Ok(Recurrence { f, g })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ring::Modulo;
    use crate::word::{Modulus, Random};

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
            assert_eq!(of(&Modulo(p), &terms).unwrap().f, [lower, vec![1]].concat());
        }
    }
}
