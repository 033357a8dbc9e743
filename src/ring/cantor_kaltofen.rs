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

/// The ring operations for a product of two coefficients, for a sum in each factor, and for a sum in the result.
#[derive(Clone, Copy)]
pub struct Weights {
    pub product: f64,
    pub factors: f64,
    pub result: f64,
}

impl Weights {
    /// The operations of Karatsuba's method on two factors of this length, and of the next.
    fn karatsuba(&self, len: usize) -> [f64; 2] {
        let sums = |len: usize| (len / 2) as f64 * self.factors + (3 * len - 4) as f64 * self.result;
        if len == 1 {
            return [self.product, 3.0 * self.product + sums(2)];
        }
        let [short, long] = self.karatsuba(len / 2);
        let products = if len.is_multiple_of(2) {
            [3.0 * short, short + 2.0 * long]
        } else {
            [short + 2.0 * long, 3.0 * long]
        };
        [products[0] + sums(len), products[1] + sums(len + 1)]
    }

    fn in_radix(&self, radix: usize, len: usize, levels: u32) -> f64 {
        let Some(lower) = levels.checked_sub(1) else { return self.karatsuba(len)[0] };
        let shape = Shape::new(radix, 2 * len - 1);
        let transform = (shape.points.ilog(radix) as usize * (radix - 1) * shape.order) as f64;
        let sums = (transform + shape.degree() as f64) * (self.factors + self.result);
        shape.points as f64 * (sums + self.in_radix(radix, shape.degree(), lower))
    }

    /// The operations with so many levels of transforms, which may be none.
    pub fn count(&self, len: usize, levels: u32) -> f64 {
        match levels {
            0 => self.karatsuba(len)[0],
            _ => {
                self.in_radix(2, len, levels) + self.in_radix(3, len, levels) + 6.0 * len as f64 * self.result
            }
        }
    }

    /// The levels that take the fewest operations.
    pub fn levels(&self, len: usize) -> u32 {
        /// Below this it is always none, which spares short products the counting.
        const LEAST_LEN: usize = 1000;
        let most = if len < LEAST_LEN { 0 } else { len.ilog2().ilog2() };
        (0..=most).min_by(|&a, &b| self.count(len, a).total_cmp(&self.count(len, b))).unwrap_or(0)
    }
}

/// The whole product of two polynomials that are not empty, with at least one level of transforms.
pub fn product<R: Ring + ?Sized>(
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
