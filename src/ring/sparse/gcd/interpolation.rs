//! A gcd from its images, after R. Zippel, *Probabilistic algorithms for sparse polynomials*.
//!
//! One variable is added at a time. The terms that have shown so far are taken for all that there are, so each new
//! value of that variable needs only as many images as there are terms.

use num_bigint::BigInt;

use super::images::{Table, image_gcd, monomial_values};
use crate::control::poll;
use crate::matrix::Matrix;
use crate::ring::finite_field::FiniteField;
use crate::ring::sparse::{Monomial, Multivariate, Polynomial, Variable};
use crate::ring::{Base, Modulo, Ring, Units, matrices};
use crate::word::{Random, primes};

/// Points that are tried before bad luck is put down to an earlier choice.
const TRIES: usize = 4;
/// Coefficients this many bits below the modulus are probably complete.
const SPARE_BITS: u64 = 12;

/// The multiple of a gcd whose leading coefficient in the main variable is `scale`.
pub struct Target<'a> {
    pub tables: &'a [Table<'a>; 2],
    pub scale: &'a Table<'a>,
    pub main: usize,
    pub bounds: &'a [usize],
}

/// A row of exponents for each term that is known, by rising power of the main variable.
type Skeleton = Matrix<u32>;

impl Target<'_> {
    /// What `verify` makes of the first candidate that it accepts. `None` after bad luck.
    pub fn find(
        &self,
        ring: &Multivariate,
        variables: &[Variable],
        field: FiniteField,
        random: &mut Random,
        verify: &dyn Fn(Polynomial) -> Option<Polynomial>,
    ) -> Option<Polynomial> {
        let (skeleton, residues) = self.in_field(&field, random)?;
        let candidate = |coefficients: &[BigInt]| {
            let monomial = |term: usize| {
                Monomial::new(variables.iter().zip(skeleton.row(term)).map(|(&v, &e)| (v, e.into())))
            };
            ring.collect(
                coefficients.iter().enumerate().map(|(term, c)| (monomial(term), c.clone().into())).collect(),
            )
        };
        if ring.coefficients != Base::Integers {
            let is_rational =
                ring.coefficients.modulus().is_some_and(|p| residues.iter().all(|&c| p > c.into()));
            let coefficients: Vec<_> = residues.into_iter().map(BigInt::from).collect();
            return if is_rational { verify(candidate(&coefficients)) } else { None };
        }

        let (mut coefficients, mut modulus) = (vec![BigInt::ZERO; residues.len()], BigInt::from(1));
        combine(&mut coefficients, &mut modulus, &Modulo::new(field.size())?, &residues);
        let mut later = (0..).map(primes::long).filter(|p| p.value() < field.size());
        loop {
            let is_small = coefficients.iter().all(|c| c.bits() + SPARE_BITS < modulus.bits());
            if is_small && let Some(gcd) = verify(candidate(&coefficients)) {
                return Some(gcd);
            }
            if modulus.bits() > self.most_bits() + 2 * SPARE_BITS {
                return None;
            }
            let prime = Modulo(later.next()?);
            let residues = self.on_skeleton(
                &FiniteField::Prime(prime),
                &skeleton,
                &vec![None; variables.len()],
                random,
            )?;
            combine(&mut coefficients, &mut modulus, &prime, &residues);
        }
    }

    /// The target divides the scale times an operand, so Mahler's bound on a factor holds for it.
    fn most_bits(&self) -> u64 {
        let bits =
            |table: &Table<'_>| table.polynomial.bits() + table.degrees.iter().sum::<usize>() as u64 + 32;
        bits(self.scale) + bits(&self.tables[0]).min(bits(&self.tables[1]))
    }

    /// Its terms, with their coefficients in a field.
    fn in_field(&self, field: &FiniteField, random: &mut Random) -> Option<(Skeleton, Vec<u64>)> {
        let count = self.bounds.len();
        let mut fixed: Vec<_> = (0..count).map(|_| Some(field.random_unit(random))).collect();
        let mut skeleton =
            Matrix::from_fn(
                self.bounds[self.main] + 1,
                count,
                |k, i| if i == self.main { k as u32 } else { 0 },
            );
        let mut coefficients = self.on_skeleton(field, &skeleton, &fixed, random)?;
        for i in (0..count).filter(|&i| i != self.main) {
            let len = self.bounds[i] + self.scale.degrees[i] + 1;
            let (mut points, mut values, mut failures) = (vec![fixed[i]?], vec![coefficients], 0);
            while points.len() < len {
                let point = field.random_unit(random);
                fixed[i] = Some(point);
                let found = if points.contains(&point) {
                    None
                } else {
                    self.on_skeleton(field, &skeleton, &fixed, random)
                };
                match found {
                    Some(found) => values.push(found),
                    None if failures > TRIES + len => return None,
                    None => failures += 1,
                }
                points.resize(values.len(), point);
            }
            fixed[i] = None;
            (skeleton, coefficients) = extended(&skeleton, i, &interpolate(field, &points, values)?);
        }
        Some((skeleton, coefficients))
    }

    /// The coefficient of each term of a skeleton, with the variables that it does not have yet `fixed`.
    fn on_skeleton(
        &self,
        field: &FiniteField,
        skeleton: &Skeleton,
        fixed: &[Option<u64>],
        random: &mut Random,
    ) -> Option<Vec<u64>> {
        let start: Vec<_> = fixed
            .iter()
            .enumerate()
            .map(|(i, value)| value.filter(|_| i != self.main).unwrap_or(1))
            .collect();
        let powers: Vec<_> = (0..skeleton.rows()).map(|term| skeleton[(term, self.main)] as usize).collect();
        let count = powers.chunk_by(|a, b| a == b).map(<[_]>::len).max()?;
        (0..TRIES).find_map(|_| {
            let mut coordinate =
                |i: usize| if i == self.main || fixed[i].is_some() { 1 } else { field.random_unit(random) };
            let ratio: Vec<_> = (0..fixed.len()).map(&mut coordinate).collect();
            let (images, nodes) =
                (self.along(field, &start, &ratio, count)?, monomial_values(field, skeleton, &ratio));
            let mut coefficients = Vec::with_capacity(powers.len());
            for group in powers.chunk_by(|a, b| a == b) {
                let sums: Vec<_> = images.iter().take(group.len()).map(|image| image[group[0]]).collect();
                coefficients.extend(solve_power_sums(
                    field,
                    &nodes[coefficients.len()..][..group.len()],
                    &sums,
                )?);
            }
            Some(coefficients)
        })
    }

    /// Its images at `start` times the first `count` powers of `ratio`. Each takes one product for each term.
    fn along(
        &self,
        field: &FiniteField,
        start: &[u64],
        ratio: &[u64],
        count: usize,
    ) -> Option<Vec<Vec<u64>>> {
        let tables = [&self.tables[0], &self.tables[1], self.scale];
        let (mut values, steps) =
            (tables.map(|t| t.term_values(field, start)), tables.map(|t| t.monomial_values(field, ratio)));
        let next_image = |_| {
            poll();
            for (values, steps) in values.iter_mut().zip(&steps) {
                values.iter_mut().zip(steps).for_each(|(value, step)| *value = field.mul(value, step));
            }
            let [a, b, scale] = [0, 1, 2].map(|which| tables[which].image(field, &values[which], self.main));
            let mut gcd = image_gcd(field, [a, b]).filter(|gcd| gcd.len() == self.bounds[self.main] + 1)?;
            field.scale(&mut gcd, &scale[0]);
            Some(gcd)
        };
        (0..count).map(next_image).collect()
    }
}

/// The skeleton with variable i, and its coefficients, from those of each power of that variable.
fn extended(skeleton: &Skeleton, i: usize, by_power: &[Vec<u64>]) -> (Skeleton, Vec<u64>) {
    let (mut exponents, mut coefficients) = (Vec::new(), Vec::new());
    for term in 0..skeleton.rows() {
        for (power, row) in by_power.iter().enumerate().filter(|(_, row)| row[term] != 0) {
            exponents.extend(
                skeleton
                    .row(term)
                    .iter()
                    .enumerate()
                    .map(|(j, &own)| if j == i { power as u32 } else { own }),
            );
            coefficients.push(row[term]);
        }
    }
    (Matrix::new(coefficients.len(), skeleton.cols(), exponents), coefficients)
}

/// Newton's interpolation of many polynomials at once: from a row of values at each point to a row of coefficients
/// for each power.
fn interpolate(field: &FiniteField, points: &[u64], mut rows: Vec<Vec<u64>>) -> Option<Vec<Vec<u64>>> {
    let minus_one = field.neg(&1);
    for done in 1..points.len() {
        poll();
        let (earlier, later) = rows.split_at_mut(done);
        for (row, point) in later.iter_mut().zip(&points[done..]) {
            field.add_multiple(row, &minus_one, &earlier[done - 1]);
            field.scale(row, &field.inverse(&field.sub(point, &points[done - 1]))?);
        }
    }
    for start in (0..points.len() - 1).rev() {
        poll();
        for k in start..points.len() - 1 {
            let (lower, higher) = rows.split_at_mut(k + 1);
            field.add_multiple(&mut lower[k], &field.neg(&points[start]), &higher[0]);
        }
    }
    Some(rows)
}

/// The c for which `sums[t]` is the sum of c_j `nodes[j]`^(t + 1), unless two nodes are equal.
fn solve_power_sums(field: &FiniteField, nodes: &[u64], sums: &[u64]) -> Option<Vec<u64>> {
    let mut vanishing = vec![1];
    for node in nodes {
        poll();
        let mut next = [&[0], &vanishing[..]].concat();
        field.add_multiple(&mut next, &field.neg(node), &vanishing);
        vanishing = next;
    }
    // The polynomial that vanishes at all other nodes picks one term out of the sums.
    let coefficient = |node: &u64| {
        poll();
        let (mut others, mut at_node) = (vec![0; nodes.len()], 0);
        let mut carry = 0;
        for k in (0..nodes.len()).rev() {
            carry = field.add(&field.mul(&carry, node), &vanishing[k + 1]);
            (others[k], at_node) = (carry, field.add(&field.mul(&at_node, node), &carry));
        }
        let picked = matrices::sum(field, others.iter().zip(sums).map(|(a, b)| field.mul(a, b)));
        field.quotient(&picked, &field.mul(&at_node, node))
    };
    nodes.iter().map(coefficient).collect()
}

/// Extends balanced residues modulo `modulus` by those modulo one more prime.
fn combine(known: &mut [BigInt], modulus: &mut BigInt, prime: &Modulo, residues: &[u64]) {
    let (p, inverse) = (prime.modulus(), prime.inverse(&prime.reduce(modulus)).expect("a new prime"));
    for (known, residue) in known.iter_mut().zip(residues) {
        poll();
        let digit = prime.mul(&prime.sub(residue, &prime.reduce(known)), &inverse);
        *known += &*modulus * prime.0.balanced(digit);
    }
    *modulus *= p;
}
