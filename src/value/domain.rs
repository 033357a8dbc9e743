//! The ring that some values live in, and the one that two such rings have in common.

use std::collections::BTreeSet;

use super::notation::Notation;
use crate::ring::BigModulo;
use crate::ring::polynomial::{Polynomial, Polynomials, Variable};
use crate::syntax::{Result, fail};

/// The most general kind of element, which decides how a matrix is stored.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Elements {
    /// Integers, or under a modulus, residues.
    #[default]
    Integers,
    Fractions,
    Polynomials,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Domain {
    pub ring: Polynomials,
    pub elements: Elements,
}

impl Domain {
    pub fn new(modulus: Option<BigModulo>, elements: Elements) -> Self {
        Self { ring: Polynomials::over(modulus), elements }
    }

    /// The smallest domain that both move to. Series keep the lower precision.
    pub fn join(mut self, other: &Self) -> Result<Self> {
        match (self.ring.modulus(), other.ring.modulus()) {
            (Some(first), Some(second)) if first != second => {
                let [first, second] = [first, second].map(|ring| Notation::brief().integer(ring.modulus()));
                fail!("the moduli {first} and {second} differ"; "`lift` turns a residue into an integer")
            }
            (None, Some(_)) => self.ring.coefficients = other.ring.coefficients.clone(),
            _ => {}
        }
        for (&variable, &precision) in &other.ring.precisions {
            self.ring
                .precisions
                .entry(variable)
                .and_modify(|own| *own = precision.min(*own))
                .or_insert(precision);
        }
        self.elements = self.elements.max(other.elements);
        Ok(self)
    }
}

/// The variables of some elements of a ring, with those that the ring truncates.
pub fn variables<'a>(
    ring: &Polynomials,
    elements: impl IntoIterator<Item = &'a Polynomial>,
) -> Vec<Variable> {
    let variables: BTreeSet<_> =
        Polynomial::degrees(elements).into_keys().chain(ring.precisions.keys().copied()).collect();
    variables.into_iter().collect()
}

/// The name of the smallest ring that holds some elements, such as `Z/26`, `Q[x, z]` or `Z[[z]]/(z^4)`.
pub fn name(ring: &Polynomials, elements: &[Polynomial], notation: &Notation) -> String {
    let list = |items: Vec<String>| items.join(", ");
    let free: Vec<_> = variables(ring, elements)
        .into_iter()
        .filter(|v| !ring.precisions.contains_key(v))
        .map(|v| v.name().to_owned())
        .collect();
    let mut name = match ring.modulus() {
        Some(residues) => format!("Z/{}", notation.integer(residues.modulus())),
        None if elements.iter().flat_map(Polynomial::coefficients).all(|value| value.is_integer()) => {
            "Z".into()
        }
        None => "Q".into(),
    };
    if !free.is_empty() {
        name += &format!("[{}]", list(free));
    }
    if ring.is_series() {
        let powers =
            ring.precisions.iter().map(|(&variable, &precision)| notation.power(variable, precision));
        name += &format!(
            "[[{}]]/({})",
            list(ring.precisions.keys().map(|v| v.name().into()).collect()),
            list(powers.collect())
        );
    }
    name
}
