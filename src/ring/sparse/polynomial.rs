//! The data of a sparse polynomial, and what can be read off it without a ring.

use std::collections::BTreeMap;

use foldhash::HashMap;

use super::{Monomial, Variable};
use crate::control::{poll, reserve_for};
use crate::ring::Number;

pub type Term<C = Number> = (Monomial, C);

/// Terms by falling monomial, none of them zero. The default of a coefficient is its zero.
#[derive(Debug, Default, PartialEq)]
pub struct Polynomial<C = Number>(pub(super) Vec<Term<C>>);

impl<C: Clone> Clone for Polynomial<C> {
    // A derived one would be copied into each of its hundreds of callers.
    #[inline(never)]
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl Polynomial {
    pub fn power_of(variable: Variable, exponent: u64) -> Self {
        Self(vec![(Monomial::power(variable, exponent), Number::ONE)])
    }

    /// The bits of its longest coefficient.
    pub fn bits(&self) -> u64 {
        self.coefficients().map(Number::bits).max().unwrap_or(0)
    }
}

impl<C: Clone + Default + PartialEq> Polynomial<C> {
    /// From terms by falling monomial, some of which may be zero.
    #[inline(never)]
    pub fn from_sorted(mut terms: Vec<Term<C>>) -> Self {
        let zero = C::default();
        terms.retain(|term| term.1 != zero);
        Self(terms)
    }

    #[inline(never)]
    pub fn constant(value: C) -> Self {
        Self::from_sorted(vec![(Monomial::default(), value)])
    }

    pub fn terms(&self) -> &[Term<C>] {
        &self.0
    }

    pub fn coefficients(&self) -> impl Iterator<Item = &C> + Clone {
        self.0.iter().map(|term| &term.1)
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn is_constant(&self) -> bool {
        self.0.first().is_none_or(|term| term.0.is_one())
    }

    #[inline(never)]
    pub fn constant_term(&self) -> C {
        match self.0.last() {
            Some((monomial, value)) if monomial.is_one() => value.clone(),
            _ => C::default(),
        }
    }

    /// The highest exponent of each variable in some polynomials.
    pub fn degrees<'a>(polynomials: impl IntoIterator<Item = &'a Self>) -> BTreeMap<Variable, u64>
    where
        C: 'a,
    {
        let mut degrees = HashMap::default();
        polynomials.into_iter().for_each(|a| a.raise_degrees(&mut degrees));
        in_order(degrees)
    }

    fn raise_degrees(&self, degrees: &mut HashMap<Variable, u64>) {
        poll();
        // Terms fall, so most are below the last one that was looked up.
        let mut known = None;
        for &(variable, exponent) in self.0.iter().flat_map(|term| term.0.powers()) {
            if known.is_some_and(|(last, degree)| last == variable && degree >= exponent) {
                continue;
            }
            let degree = degrees.entry(variable).or_insert(0);
            *degree = exponent.max(*degree);
            known = Some((variable, *degree));
        }
    }

    pub fn degree(&self, variable: Variable) -> Option<u64> {
        self.0.iter().map(|term| term.0.exponent(variable)).max()
    }

    /// The lowest exponent of a variable.
    pub fn valuation(&self, variable: Variable) -> Option<u64> {
        self.0.iter().map(|term| term.0.exponent(variable)).min()
    }

    /// The coefficient of a power of one variable, as a polynomial in the others.
    pub fn coefficient(&self, variable: Variable, exponent: u64) -> Self {
        let terms = self.0.iter().filter(|term| term.0.exponent(variable) == exponent);
        Self(terms.map(|(monomial, value)| (monomial.without(variable), value.clone())).collect())
    }

    /// The coefficient of each power of one variable that occurs.
    pub fn sparse_in(&self, variable: Variable) -> BTreeMap<u64, Self> {
        reserve_for::<Term<C>>(self.0.len(), 2);
        let mut coefficients: BTreeMap<u64, Self> = BTreeMap::new();
        for (monomial, value) in &self.0 {
            let terms = &mut coefficients.entry(monomial.exponent(variable)).or_default().0;
            terms.push((monomial.without(variable), value.clone()));
        }
        coefficients
    }

    /// The coefficient of each power of one variable, up to its degree.
    pub fn dense_in(&self, variable: Variable) -> Vec<Self> {
        let mut coefficients = zeros::<Self>(self.degree(variable));
        for (monomial, value) in &self.0 {
            coefficients[monomial.exponent(variable) as usize]
                .0
                .push((monomial.without(variable), value.clone()));
        }
        coefficients
    }

    /// The dense form of a polynomial in this variable alone.
    pub fn to_dense(&self, variable: Variable) -> Vec<C> {
        let mut coefficients = zeros::<C>(self.0.first().map(|term| term.0.exponent(variable)));
        for (monomial, value) in &self.0 {
            coefficients[monomial.exponent(variable) as usize] = value.clone();
        }
        coefficients
    }

    pub fn from_dense(variable: Variable, coefficients: Vec<C>) -> Self {
        reserve_for::<Term<C>>(coefficients.len(), 1);
        let terms = coefficients.into_iter().enumerate().rev();
        Self::from_sorted(terms.map(|(k, value)| (Monomial::power(variable, k as u64), value)).collect())
    }

    /// The terms that a monomial divides, over it.
    pub fn over_monomial(&self, divisor: &Monomial) -> Self {
        if divisor.is_one() {
            return self.clone();
        }
        let lowered = |(monomial, value): &Term<C>| Some((monomial.divide(divisor)?, value.clone()));
        Self(self.0.iter().filter_map(lowered).collect())
    }

    pub fn map<D: Clone + Default + PartialEq>(&self, mut change: impl FnMut(&C) -> D) -> Polynomial<D> {
        reserve_for::<Term<D>>(self.0.len(), 1);
        let terms = self.0.iter().inspect(|_| poll());
        Polynomial::from_sorted(terms.map(|(monomial, value)| (monomial.clone(), change(value))).collect())
    }
}

fn in_order(degrees: HashMap<Variable, u64>) -> BTreeMap<Variable, u64> {
    degrees.into_iter().collect()
}

/// A zero for each power up to a degree.
fn zeros<T: Clone + Default>(degree: Option<u64>) -> Vec<T> {
    let len = degree.map_or(0, |degree| usize::try_from(degree).unwrap_or(usize::MAX).saturating_add(1));
    reserve_for::<T>(len, 1);
    vec![T::default(); len]
}
