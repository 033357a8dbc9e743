//! Modulo 2, on packed bits.

use crate::control::{note_route, reserve_for};
use crate::engine::Job;
use crate::engine::fields::echelon::{Echelon, others};
use crate::matrix::Matrix;
use crate::ring::Residues;
use crate::word::bits::{Bits, WORD_BITS};

/// Below this order, clearing the tables takes longer than an elimination on words.
const LEAST_ORDER: usize = 12;

pub fn applies<R: Residues>(ring: &R, a: &Matrix<R::Element>) -> bool {
    ring.word().is_some_and(|modulus| modulus.value() == 2) && a.rows().min(a.cols()) >= LEAST_ORDER
}

fn packed<R: Residues>(ring: &R, a: &Matrix<R::Element>, spare: usize) -> Bits {
    note_route("packed bits");
    Bits::new(a, spare, |entry| !ring.is_zero(entry))
}

fn element<R: Residues>(ring: &R, bit: bool) -> R::Element {
    if bit { ring.one() } else { ring.zero() }
}

pub fn rank<R: Residues>(ring: &R, a: &Matrix<R::Element>) -> usize {
    packed(ring, a, 0).eliminate(a.cols(), false).len()
}

pub fn echelon<R: Residues>(ring: &R, a: &Matrix<R::Element>) -> Echelon<R::Element> {
    let mut bits = packed(ring, a, 0);
    let pivots = bits.eliminate(a.cols(), true);
    let free = others(&pivots, a.cols());
    Echelon {
        rest: Matrix::from_fn(pivots.len(), free.len(), |i, k| element(ring, bits.get(i, free[k]))),
        pivots,
    }
}

/// The determinant or the adjugate.
pub fn run<R: Residues>(ring: &R, job: Job, a: &Matrix<R::Element>) -> Vec<R::Element> {
    let n = a.rows();
    if job == Job::Det {
        return vec![element(ring, rank(ring, a) == n)];
    }
    let start = n.next_multiple_of(WORD_BITS);
    let mut bits = packed(ring, a, start);
    (0..n).for_each(|i| bits.set(i, start + i));
    let pivots = bits.eliminate(n, true);

    // At rank n - 1, the adjugate is the one column of the kernel times the one row of the left kernel. So in any
    // case, each of its rows is zero or a row of the transform.
    let mut sources = vec![None; n];
    match others(&pivots, n)[..] {
        [] => sources = (0..n).map(Some).collect(),
        [free] => {
            sources[free] = Some(n - 1);
            for (i, &pivot) in pivots.iter().enumerate() {
                sources[pivot] = bits.get(i, free).then_some(n - 1);
            }
        }
        _ => {}
    }
    reserve_for::<R::Element>(n + 1, n);
    let entries_of = |byte: u8| std::array::from_fn(|bit| element(ring, byte >> bit & 1 == 1));
    let bytes: Vec<_> = (0..=u8::MAX).map(entries_of).collect();
    let mut answer = Vec::with_capacity(job.answer_len(n));
    for source in sources {
        match source {
            Some(i) => bits.unpack(i, start..start + n, &bytes, &mut answer),
            None => answer.resize(answer.len() + n, ring.zero()),
        }
    }
    answer.push(element(ring, pivots.len() == n));
    answer
}

#[cfg(test)]
mod tests {
    use super::super::composite;
    use super::*;
    use crate::engine::fields::echelon;
    use crate::ring::Modulo;
    use crate::word::Random;

    #[test]
    fn agrees_with_elimination_on_words() {
        let (ring, mut random) = (Modulo::new(2).unwrap(), Random::new(50));
        for n in [1, 7, 8, 31, 32, 33, 63, 64, 65, 100, 300] {
            for share in [2, 2, 2, 2, 2, 9, 40] {
                let mut draw = |cols| Matrix::from_fn(n, cols, |_, _| u64::from(random.below(share) == 0));
                let (a, wide) = (draw(n), draw(n + 41));
                for job in [Job::Det, Job::Adjugate] {
                    assert!(
                        run(&ring, job, &a) == composite::run(&ring, job, a.clone()),
                        "{job:?} at order {n}"
                    );
                }
                for a in [wide.transpose(), wide] {
                    assert!(Ok(echelon(&ring, &a)) == echelon::of(&ring, a));
                }
            }
        }
    }
}
