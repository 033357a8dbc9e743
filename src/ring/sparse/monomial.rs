//! Variables and products of their powers.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash, Hasher};
use std::sync::Mutex;

use smallvec::SmallVec;

use crate::control::{Halt, halt, lock};

/// An indeterminate. Each name is stored once for good, so that equal variables are nearly always one pointer.
/// Only nearly: evcxr may link a copy of this crate, with its own store, into each cell.
#[derive(Clone, Copy, Debug)]
pub struct Variable(&'static Name);

/// Ordered as a dictionary is, whatever the letter case.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Name {
    /// The first bytes of `folded`, which nearly always settle the order.
    prefix: [u8; 8],
    folded: String,
    written: String,
    digest: u64,
}

impl Variable {
    pub fn new(name: &str) -> Self {
        static KNOWN: Mutex<BTreeMap<&str, Variable>> = Mutex::new(BTreeMap::new());
        let mut known = lock(&KNOWN);
        known.get(name).copied().unwrap_or_else(|| {
            let digest = BuildHasherDefault::<DefaultHasher>::new().hash_one(name);
            let (folded, mut prefix) = (name.to_lowercase(), [0; 8]);
            prefix.iter_mut().zip(folded.bytes()).for_each(|(place, byte)| *place = byte);
            let variable = Self(Box::leak(Box::new(Name { prefix, folded, written: name.into(), digest })));
            known.insert(variable.name(), variable);
            variable
        })
    }

    pub fn name(self) -> &'static str {
        &self.0.written
    }

    /// The first of `stem`, `t`, `stem1`, `stem2`, ... that is not in `used`.
    pub fn fresh(stem: &str, used: &[Self]) -> Self {
        let names = [stem.into(), "t".into()].into_iter().chain((1..).map(|i| format!("{stem}{i}")));
        names.map(|name| Self::new(&name)).find(|variable| !used.contains(variable)).expect("endless names")
    }
}

impl PartialEq for Variable {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0) || self.0.digest == other.0.digest && self.0.written == other.0.written
    }
}

impl Eq for Variable {}

impl Hash for Variable {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.digest);
    }
}

impl Ord for Variable {
    fn cmp(&self, other: &Self) -> Ordering {
        if self == other { Ordering::Equal } else { self.0.cmp(other.0) }
    }
}

impl PartialOrd for Variable {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Variables in order, each with a positive exponent. Monomials compare lexicographically.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Monomial(SmallVec<[(Variable, u64); 1]>);

impl Monomial {
    /// From variables in order, with any exponents.
    pub fn new(powers: impl IntoIterator<Item = (Variable, u64)>) -> Self {
        Self(powers.into_iter().filter(|&(_, exponent)| exponent > 0).collect())
    }

    #[inline]
    pub fn power(variable: Variable, exponent: u64) -> Self {
        if exponent == 0 { Self::default() } else { Self(SmallVec::from_buf([(variable, exponent)])) }
    }

    pub fn powers(&self) -> &[(Variable, u64)] {
        &self.0
    }

    pub fn is_one(&self) -> bool {
        self.0.is_empty()
    }

    pub fn exponent(&self, variable: Variable) -> u64 {
        self.0.iter().find(|power| power.0 == variable).map_or(0, |power| power.1)
    }

    pub fn without(&self, variable: Variable) -> Self {
        Self::new(self.0.iter().copied().filter(|power| power.0 != variable))
    }

    pub fn mul(&self, other: &Self) -> Self {
        let mut product = self.0.clone();
        for &(variable, exponent) in &other.0 {
            match product.binary_search_by(|power| power.0.cmp(&variable)) {
                Ok(at) => {
                    product[at].1 = product[at].1.checked_add(exponent).unwrap_or_else(|| halt(Halt::Degree))
                }
                Err(at) => product.insert(at, (variable, exponent)),
            }
        }
        Self(product)
    }

    pub fn divide(&self, divisor: &Self) -> Option<Self> {
        let divides = divisor.0.iter().all(|&(variable, exponent)| self.exponent(variable) >= exponent);
        divides.then(|| {
            Self::new(
                self.0.iter().map(|&(variable, exponent)| (variable, exponent - divisor.exponent(variable))),
            )
        })
    }
}

impl Ord for Monomial {
    fn cmp(&self, other: &Self) -> Ordering {
        let key = |&(variable, exponent): &(Variable, u64)| (std::cmp::Reverse(variable), exponent);
        self.0.iter().map(key).cmp(other.0.iter().map(key))
    }
}

impl PartialOrd for Monomial {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
