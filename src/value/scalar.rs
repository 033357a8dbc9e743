//! Numbers, residues, polynomials and series.

use std::borrow::Cow;
use std::sync::{Arc, LazyLock};

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Signed;

use super::notation::Notation;
use super::rings;
use crate::number;
use crate::ring::sparse::{Monomial, Polynomial, Variable};
use crate::ring::tower::{Element, Kind, NoImage};
use crate::ring::{Base, Number, Ring, Tower};
use crate::syntax::{Result, fail};

/// An element with the smallest ring that holds it.
#[derive(Clone, Debug)]
pub enum Scalar {
    Integer(BigInt),
    General(Arc<(Tower, Element)>),
}

impl Scalar {
    /// Of the ring, only the modulus, the relation and the precisions count.
    pub fn new(ring: &Tower, value: impl Into<Element>) -> Self {
        Self::narrowed(ring, value.into())
    }

    fn narrowed(ring: &Tower, value: Element) -> Self {
        let tower = ring.narrowed(std::slice::from_ref(&value));
        if tower.kind() == Kind::Integer {
            return Self::Integer(value.numerator().constant_term().numerator().into_owned());
        }
        Self::General(Arc::new((tower, value)))
    }

    pub fn fraction(value: BigRational) -> Self {
        if value.is_integer() {
            return Self::Integer(value.into_raw().0);
        }
        Self::new(&Tower::default(), Number::from(value))
    }

    pub fn variable(variable: Variable) -> Self {
        Self::new(&Tower::default(), Polynomial::power_of(variable, 1))
    }

    pub fn tower(&self) -> &Tower {
        static INTEGERS: LazyLock<Tower> = LazyLock::new(Tower::default);
        if let Self::General(general) = self { &general.0 } else { &INTEGERS }
    }

    pub fn element(&self) -> Cow<'_, Element> {
        match self {
            Self::Integer(integer) => Cow::Owned(Number::from(integer.clone()).into()),
            Self::General(general) => Cow::Borrowed(&general.1),
        }
    }

    pub fn kind(&self) -> Kind {
        self.tower().kind()
    }

    pub fn is_zero(&self) -> bool {
        self.element().is_zero()
    }

    /// The numerator and the denominator, which have integer coefficients.
    pub fn parts(&self) -> [Self; 2] {
        let [top, bottom] = self.element().integral_parts();
        [Self::new(self.tower(), top), Self::new(&Tower::over(self.tower().base().clone()), bottom)]
    }

    pub fn variables(&self) -> Vec<Variable> {
        self.tower().variables()
    }

    /// An integer, a fraction, or the lift of a residue.
    pub fn number(&self) -> Option<Number> {
        match self {
            Self::Integer(integer) => Some(integer.clone().into()),
            Self::General(general) => general.0.is_numbers().then(|| general.1.numerator().constant_term()),
        }
    }

    pub fn rational(&self) -> Option<BigRational> {
        if self.tower().base().has_modulus() { None } else { Some(self.number()?.to_rational()) }
    }

    /// The variable and exponent, if this is a plain power of a variable.
    pub fn as_power(&self) -> Option<(Variable, u64)> {
        let element = self.element();
        let value = element.as_polynomial()?;
        let &(variable, exponent) = value.terms().first()?.0.powers().first()?;
        (*value == Polynomial::power_of(variable, exponent)).then_some((variable, exponent))
    }

    /// The image of a number, in a base that its own moves to.
    pub fn number_in(&self, base: &Base) -> Result<Number> {
        let number = self.number().unwrap_or_default();
        base.image(&number)
            .ok_or_else(|| rings::no_image(NoImage::Number(number), &Tower::over(base.clone())))
    }

    /// Its image in a ring that its own moves to.
    pub fn in_ring(&self, ring: &Tower) -> Result<Cow<'_, Element>> {
        if ring.has_relations_of(self.tower()) {
            return Ok(self.element());
        }
        ring.image_of(&self.element()).map(Cow::Owned).map_err(|why| rings::no_image(why, ring))
    }

    /// The same as a value.
    pub fn moved_to(&self, ring: &Tower) -> Result<Self> {
        Ok(Self::new(ring, self.in_ring(ring)?.into_owned()))
    }

    /// Both in their common ring.
    pub fn paired<'a>(&'a self, other: &'a Self) -> Result<(Tower, Cow<'a, Element>, Cow<'a, Element>)> {
        let ring = self.tower().clone().join(other.tower())?;
        let (a, b) = (self.in_ring(&ring)?, other.in_ring(&ring)?);
        Ok((ring, a, b))
    }

    fn combine(
        &self,
        other: &Self,
        integers: impl FnOnce(&BigInt, &BigInt) -> BigInt,
        general: fn(&Tower, &Element, &Element) -> Element,
    ) -> Result<Self> {
        if let (Self::Integer(a), Self::Integer(b)) = (self, other) {
            return Ok(Self::Integer(integers(a, b)));
        }
        let (ring, a, b) = self.paired(other)?;
        Ok(Self::new(&ring, general(&ring, &a, &b)))
    }

    pub fn add(&self, other: &Self) -> Result<Self> {
        self.combine(other, |a, b| a + b, Ring::add)
    }

    pub fn sub(&self, other: &Self) -> Result<Self> {
        self.combine(other, |a, b| a - b, Ring::sub)
    }

    pub fn mul(&self, other: &Self) -> Result<Self> {
        for (series, fraction) in [(self, other), (other, self)] {
            // The denominator may cancel against the series, though the fraction alone has a pole.
            if series.tower().is_series() && fraction.kind() == Kind::RationalFunction {
                let [top, bottom] = fraction.parts();
                return series.mul(&top)?.div(&bottom);
            }
        }
        self.combine(other, number::mul, Ring::mul)
    }

    pub fn equals(&self, other: &Self) -> Result<bool> {
        if let (Self::Integer(a), Self::Integer(b)) = (self, other) {
            return Ok(a == b);
        }
        self.paired(other).map(|(_, a, b)| a == b)
    }

    pub fn div(&self, other: &Self) -> Result<Self> {
        let (common, mut a, mut b) = self.paired(other)?;
        if other.is_zero() {
            fail!("division by zero");
        }
        if b.is_zero() {
            fail!("division by zero in {}", Notation::brief().ring(&common.narrowed(&[])));
        }
        // A power of the series variable cancels, at the price of as much precision.
        let mut ring = common.clone();
        for (&variable, &precision) in common.precisions() {
            if let Some(lowest @ 1..) =
                [&a, &b].iter().filter_map(|c| c.numerator().valuation(variable)).min()
            {
                let power = Monomial::power(variable, lowest);
                let lowered = |c: &Element| {
                    Cow::Owned(common.over_denominator_of(c, c.numerator().over_monomial(&power)))
                };
                (a, b, ring) = (lowered(&a), lowered(&b), ring.with_precision(variable, precision - lowest));
            }
        }
        match ring.divide(&a, &b) {
            Some(quotient) => Ok(Self::new(&ring, quotient)),
            None => Err(rings::not_a_unit(&Self::new(&ring, b.into_owned()), "the divisor")),
        }
    }

    pub fn pow(&self, exponent: &BigInt) -> Result<Self> {
        let base = if exponent.is_negative() { &Self::Integer(1.into()).div(self)? } else { self };
        Ok(match base {
            Self::Integer(base) => Self::Integer(number::pow(base, exponent.magnitude())),
            Self::General(general) => {
                Self::new(&general.0, general.0.power(&general.1, exponent.magnitude()))
            }
        })
    }

    /// The zero of the series modulo this power of a variable: `O(z^4)`.
    pub fn order_term(&self) -> Result<Self> {
        let Some(power) = self.as_power() else {
            let name = self.variables().first().map_or("z", |variable| variable.name());
            fail!("`O` takes a positive power of a variable"; "write `O({name}^4)`")
        };
        let ring = self.tower().clone().without_precisions();
        Ok(Self::new(&ring.join(&Tower::default().with_precision(power.0, power.1))?, Element::default()))
    }
}
