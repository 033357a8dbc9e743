//! Block elimination over a quotient modulo a word. Its products run on the word kernels, power by power.

use crate::control::note_route;
use crate::engine::Job;
use crate::engine::estimate::{NEVER, VECTOR_PRODUCT};
use crate::engine::fields::{elimination, hessenberg};
use crate::matrix::Matrix;
use crate::ring::sparse::Polynomial;
use crate::ring::tower::Relation;
use crate::ring::{Base, Modulo, Number, Quotient};

/// A relation and its elements as lists of words.
pub struct OnWords<'a> {
    relation: &'a Relation,
    pub ring: Quotient<Modulo>,
}

impl<'a> OnWords<'a> {
    /// Modulo the relation's own modulus, or if it has none, any word. `None` if a denominator is no unit there.
    pub fn new(relation: &'a Relation, modulus: Modulo) -> Option<Self> {
        let ring = Quotient::new(modulus, words(modulus, relation.ring.relation())?)?;
        Some(Self { relation, ring })
    }

    pub fn entries(&self, a: &Matrix<Polynomial>) -> Option<Matrix<Vec<u64>>> {
        let element = |entry: &Polynomial| {
            let list = words(*self.ring.coefficients(), &entry.to_dense(self.relation.variable)).ok_or(())?;
            Ok::<_, ()>(self.ring.reduce(list))
        };
        a.try_map(element).ok()
    }

    pub fn polynomial(&self, a: &[u64]) -> Polynomial {
        Polynomial::from_dense(self.relation.variable, a.iter().map(|&word| word.into()).collect())
    }
}

fn words(modulus: Modulo, numbers: &[Number]) -> Option<Vec<u64>> {
    numbers.iter().map(|number| Some(Base::Words(modulus).image(number)?.word())).collect()
}

pub fn time(relation: &Relation, job: Job, n: usize) -> f64 {
    /// Allocating an element, and passing over each of its coefficients.
    const ELEMENT_TIME: f64 = 150.0;
    const COEFFICIENT_TIME: f64 = 25.0;
    /// How often an entry is taken apart and put together, and the scalar products that go with a pivot.
    const PASSES: f64 = 6.0;
    const PRODUCTS_PER_PIVOT: f64 = 40.0;
    if !matches!(relation.ring.coefficients(), Base::Words(_)) {
        return NEVER;
    }
    let (n, degree) = (n as f64, relation.ring.degree() as f64);
    let (pass, product) = (
        ELEMENT_TIME + degree * COEFFICIENT_TIME,
        ELEMENT_TIME + degree * (degree.min(200.0) + COEFFICIENT_TIME),
    );
    let blocks = n * n * (n * degree * VECTOR_PRODUCT + PASSES * pass)
        + n * (PRODUCTS_PER_PIVOT * product + 5.0 * degree * degree);
    match job {
        Job::Det => blocks,
        Job::Adjugate => 3.0 * blocks,
        Job::Charpoly => n.powi(3) * product,
    }
}

/// What unit pivots leave over goes to `finish`. `None` for a characteristic polynomial that meets no unit.
pub fn run(
    relation: &Relation,
    job: Job,
    a: &Matrix<Polynomial>,
    finish: &dyn Fn(&Matrix<Polynomial>) -> Vec<Polynomial>,
) -> Option<Vec<Polynomial>> {
    let Base::Words(modulus) = relation.ring.coefficients() else { return None };
    let words = OnWords::new(relation, *modulus)?;
    let (ring, a) = (&words.ring, words.entries(a)?);
    let answer = if job == Job::Charpoly {
        hessenberg::charpoly(ring, a, &|_, _| None)?
    } else {
        note_route("block elimination");
        let reduced =
            if job == Job::Det { elimination::forward(ring, a) } else { elimination::whole(ring, a) };
        let rest = Matrix::row_vector(finish(&reduced.leftover().map(|entry| words.polynomial(entry))));
        reduced.answer(ring, job, words.entries(&rest)?.into_entries())
    };
    Some(answer.iter().map(|entry| words.polynomial(entry)).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::{Algorithm, division_free};
    use crate::ring::testing::{element, upper_towers};
    use crate::word::Random;

    #[test]
    fn agrees_with_berkowitz() {
        let (mut random, mut answered) = (Random::new(44), 0);
        for tower in upper_towers().iter().filter(|tower| tower.variables().len() == 1) {
            let relation = tower.relation().unwrap();
            for (n, job) in [1, 5, 19].into_iter().flat_map(|n| Job::ALL.map(|job| (n, job))) {
                let a = Matrix::from_fn(n, n, |_, _| element(tower, &mut random).into_numerator());
                let expected =
                    |a: &Matrix<Polynomial>| division_free::in_the_tower(tower, job, Algorithm::Berkowitz, a);
                if let Some(answer) = run(relation, job, &a, &expected) {
                    assert_eq!(answer, expected(&a));
                    answered += 1;
                }
            }
        }
        assert!(answered >= 9);
    }
}
