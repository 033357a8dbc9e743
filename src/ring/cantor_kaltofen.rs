//! A nearly linear product of polynomials that divides by nothing, after Cantor and Kaltofen, *On fast multiplication of
//! polynomials over arbitrary algebras*.
//!
//! Modulo the cyclotomic polynomial of order p^k, y is a root of unity, and multiplying by it moves coefficients and no
//! more. So a Fourier transform there takes only sums. Undoing it would divide by a power of p. It is left undone, once with
//! p = 2 and once with p = 3, and an integer combination of the two multiples is the product itself.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Signed;

use super::Ring;
use super::matrices::{add, add_to, sub, zeros};
use crate::matrix::Matrix;

type Coefficients<E> = Vec<Matrix<E>>;

/// The whole product of two short polynomials.
pub type Plain<'a, E> = dyn Fn(&[Matrix<E>], &[Matrix<E>]) -> Coefficients<E> + 'a;

/// How a product is cut up.
#[derive(Clone, Copy)]
struct Shape {
    radix: usize,
    /// The order of y, and the length of the transform, which divides it. Both are powers of the radix.
    order: usize,
    points: usize,
}

impl Shape {
    /// The least that holds a product of `len` coefficients.
    fn new(radix: usize, len: usize) -> Self {
        let mut shape = Self { radix, order: radix, points: 1 };
        while shape.piece() * shape.order < len + shape.piece() {
            shape.order *= radix;
        }
        while shape.piece() * shape.points < len + shape.piece() {
            shape.points *= radix;
        }
        shape
    }

    fn degree(&self) -> usize {
        self.order / self.radix * (self.radix - 1)
    }

    /// The product of two pieces is of lower degree than the cyclotomic polynomial, so it comes back whole.
    fn piece(&self) -> usize {
        self.degree().div_ceil(2)
    }
}

/// The operations of Karatsuba's method on two factors of this length, for each entry of a coefficient, where a product of
/// coefficients takes `weight`.
fn karatsuba_count(len: usize, weight: f64) -> f64 {
    if len == 1 {
        return weight;
    }
    let (long, short) = (len.div_ceil(2), len / 2);
    let products = karatsuba_count(long, weight) * (2.0 + (short as f64 / long as f64).powf(3f64.log2()));
    products + 4.0 * len as f64
}

/// The same for one radix with so many levels of transforms.
fn count(radix: usize, len: usize, levels: u32, weight: f64) -> f64 {
    let Some(lower) = levels.checked_sub(1) else { return karatsuba_count(len, weight) };
    let shape = Shape::new(radix, 2 * len - 1);
    let layers = shape.points.ilog(radix) as usize * (radix - 1);
    shape.points as f64
        * ((3 * layers + 4) as f64 * shape.order as f64 + count(radix, shape.degree(), lower, weight))
}

/// The cheapest number of levels, and its count.
fn cheapest(len: usize, terms: usize) -> (u32, f64) {
    let weight = 2.0 * terms as f64;
    let both =
        |levels| (levels, count(2, len, levels, weight) + count(3, len, levels, weight) + 6.0 * len as f64);
    (1..=len.max(2).ilog2().ilog2().max(1))
        .map(both)
        .min_by(|a, b| a.1.total_cmp(&b.1))
        .expect("there is a level")
}

/// Whether it takes fewer operations than Karatsuba's method, for coefficients whose products have so many terms in each
/// entry.
pub fn pays(len: usize, terms: usize) -> bool {
    /// Below this it never does, which spares short products the counting.
    const LEAST_LEN: usize = 1000;
    len >= LEAST_LEN && cheapest(len, terms).1 < karatsuba_count(len, 2.0 * terms as f64)
}

/// The whole product of two polynomials that are not empty.
pub fn product<R: Ring + ?Sized>(
    ring: &R,
    a: &[Matrix<R::Element>],
    b: &[Matrix<R::Element>],
    plain: &Plain<'_, R::Element>,
) -> Coefficients<R::Element> {
    with_levels(ring, a, b, cheapest(a.len().max(b.len()), a[0].cols()).0, plain)
}

pub fn with_levels<R: Ring + ?Sized>(
    ring: &R,
    a: &[Matrix<R::Element>],
    b: &[Matrix<R::Element>],
    levels: u32,
    plain: &Plain<'_, R::Element>,
) -> Coefficients<R::Element> {
    let [(by_twos, twos), (by_threes, threes)] =
        [2, 3].map(|radix| multiple(ring, radix, levels, [a, b], plain));
    let bezout = twos.extended_gcd(&threes);
    let [x, y] = [bezout.x, bezout.y].map(|factor| integer(ring, &factor));
    let combined =
        |(a, b): (&Matrix<R::Element>, _)| a.zip_map(b, |a, b| ring.add(&ring.mul(&x, a), &ring.mul(&y, b)));
    by_twos.iter().zip(&by_threes).map(combined).collect()
}

fn integer<R: Ring + ?Sized>(ring: &R, value: &BigInt) -> R::Element {
    let mut element = ring.zero();
    for bit in (0..value.bits()).rev() {
        element = ring.add(&element, &element);
        if value.magnitude().bit(bit) {
            element = ring.add(&element, &ring.one());
        }
    }
    if value.is_negative() { ring.neg(&element) } else { element }
}

/// The product times a power of the radix, and that power.
fn multiple<R: Ring + ?Sized>(
    ring: &R,
    radix: usize,
    levels: u32,
    [a, b]: [&[Matrix<R::Element>]; 2],
    plain: &Plain<'_, R::Element>,
) -> (Coefficients<R::Element>, BigInt) {
    let Some(lower) = levels.checked_sub(1) else { return (plain(a, b), 1.into()) };
    let (len, shape) = (a.len() + b.len() - 1, Shape::new(radix, a.len() + b.len() - 1));
    let root = shape.order / shape.points;
    let [a_values, b_values] = [a, b].map(|factor| {
        let zero = zeros(ring, factor[0].rows(), factor[0].cols());
        let mut pieces = vec![vec![zero; shape.order]; shape.points];
        pieces
            .iter_mut()
            .zip(factor.chunks(shape.piece()))
            .for_each(|(room, piece)| room[..piece.len()].clone_from_slice(piece));
        transform(ring, radix, pieces, root)
    });

    let (mut products, mut scale) = (Vec::with_capacity(shape.points), BigInt::ZERO);
    for (a, b) in a_values.into_iter().zip(b_values) {
        let mut product;
        (product, scale) =
            multiple(ring, radix, lower, [&reduced(ring, shape, a), &reduced(ring, shape, b)], plain);
        // y to the order is 1.
        let high = product.split_off(shape.order.min(product.len()));
        product.iter_mut().zip(high).for_each(|(low, high)| add_to(ring, low.entries_mut(), high.entries()));
        product.resize(shape.order, zeros(ring, product[0].rows(), product[0].cols()));
        products.push(product);
    }

    let mut whole = vec![zeros(ring, products[0][0].rows(), products[0][0].cols()); len];
    for (k, piece) in transform(ring, radix, products, shape.order - root).into_iter().enumerate() {
        for (sum, term) in whole.iter_mut().skip(k * shape.piece()).zip(reduced(ring, shape, piece)) {
            add_to(ring, sum.entries_mut(), term.entries());
        }
    }
    (whole, scale * shape.points)
}

/// From modulo y^order - 1 to modulo the cyclotomic polynomial, whose terms are the powers of y^(order / radix).
fn reduced<R: Ring + ?Sized>(
    ring: &R,
    shape: Shape,
    mut a: Coefficients<R::Element>,
) -> Coefficients<R::Element> {
    let top = a.split_off(shape.degree());
    a.iter().zip(top.iter().cycle()).map(|(low, top)| sub(ring, low, top)).collect()
}

/// The values of a polynomial at the powers of y^`root`. Its coefficients are polynomials modulo y^order - 1.
fn transform<R: Ring + ?Sized>(
    ring: &R,
    radix: usize,
    terms: Vec<Coefficients<R::Element>>,
    root: usize,
) -> Vec<Coefficients<R::Element>> {
    let (points, order) = (terms.len(), terms[0].len());
    if points == 1 {
        return terms;
    }
    let mut parts = vec![Vec::new(); radix];
    terms.into_iter().enumerate().for_each(|(k, term)| parts[k % radix].push(term));
    let parts: Vec<_> =
        parts.into_iter().map(|part| transform(ring, radix, part, root * radix % order)).collect();

    let value = |point: usize| {
        let at = point % (points / radix);
        let coefficient = |k: usize| {
            let turned = |j: usize| &parts[j][at][(k + order - j * point * root % order) % order];
            (2..radix).fold(add(ring, turned(0), turned(1)), |sum, j| add(ring, &sum, turned(j)))
        };
        (0..order).map(coefficient).collect()
    };
    (0..points).map(value).collect()
}
