//! The polynomials in one variable over Q or a proven prime, as a Euclidean ring. No other tower may come here.

use super::euclidean::{Euclidean, Scaled};
use crate::engine::fields::certificate::Certified;
use crate::engine::fields::echelon::others;
use crate::engine::fields::elimination;
use crate::engine::{self, Algorithm, Job};
use crate::matrix::Matrix;
use crate::ring::sparse::{Polynomial, Variable};
use crate::ring::tower::Element;
use crate::ring::{Number, Polynomials, Ring, Tower, Units};

const IN_A_FIELD: &str = "the coefficients are in a field";

fn variable(ring: &Tower) -> Variable {
    *ring.free_variables().first().expect("there is one variable")
}

fn dense(ring: &Tower, a: &Element) -> Vec<Number> {
    let coefficients = a.numerator().dense_in(variable(ring));
    Polynomials(ring.base().clone()).trimmed(coefficients.iter().map(Polynomial::constant_term).collect())
}

fn sparse(ring: &Tower, coefficients: Vec<Number>) -> Element {
    ring.in_powers_of(variable(ring), coefficients.into_iter().map(Element::from).collect())
}

fn answer(ring: &Tower, job: Job, a: &Matrix<Element>) -> Vec<Element> {
    let a = a.map(|entry| entry.numerator().clone());
    engine::polynomials::run(ring.polynomials(), job, Algorithm::Auto, &a)
        .into_iter()
        .map(Element::from)
        .collect()
}

impl Euclidean for Tower {
    fn integer(&self, a: u64) -> Element {
        self.base().integer(a.into()).into()
    }

    fn normaliser(&self, a: &Element) -> Element {
        match a.numerator().coefficients().next() {
            Some(leading) => self.base().inverse(leading).expect(IN_A_FIELD).into(),
            None => self.one(),
        }
    }

    fn div_rem(&self, a: &Element, b: &Element) -> [Element; 2] {
        if a.numerator().degree(variable(self)) < b.numerator().degree(variable(self)) {
            return [self.zero(), a.clone()];
        }
        let parts = Polynomials(self.base().clone()).div_rem(&dense(self, a), &dense(self, b));
        parts.expect(IN_A_FIELD).map(|part| sparse(self, part))
    }

    fn gcd(&self, a: &Element, b: &Element) -> Element {
        let gcd = self.polynomials().gcd(a.numerator(), b.numerator()).expect(IN_A_FIELD);
        self.normal(&gcd.into())
    }

    fn bezout(&self, a: &Element, b: &Element) -> [Element; 2] {
        let found =
            Polynomials(self.base().clone()).bezout(&dense(self, b), &dense(self, a)).expect(IN_A_FIELD);
        [found.gcd, found.cofactor].map(|part| sparse(self, part))
    }

    fn det(&self, a: &Matrix<Element>) -> Element {
        answer(self, Job::Det, a).remove(0)
    }

    fn left_quotient(&self, a: &Matrix<Element>, b: Option<&Matrix<Element>>) -> Scaled<Self> {
        let (adjugate, det) = Job::split_adjugate(answer(self, Job::Adjugate, a));
        match b {
            Some(b) => (self.matrix_product(&adjugate, b), det),
            None => (adjugate, det),
        }
    }

    fn profile(&self, a: &Matrix<Element>) -> Certified<Element> {
        if let Some(Certified { rows, pivots, numerators, denominator }) =
            engine::polynomials::echelon(self.polynomials(), &a.map(|entry| entry.numerator().clone()))
        {
            let numerators = numerators.map(|entry| entry.clone().into());
            return Certified { rows, pivots, numerators, denominator: denominator.into() };
        }
        let reduced = elimination::forward(&self.with_fractions().expect(IN_A_FIELD), a.clone());
        let (mut rows, pivots) = (reduced.pivot_rows().to_vec(), reduced.pivot_columns());
        rows.sort_unstable();
        let free = a.select(&rows, &others(&pivots, a.cols()));
        let (numerators, denominator) = self.left_quotient(&a.select(&rows, &pivots), Some(&free));
        Certified { rows, pivots, numerators, denominator }
    }
}
