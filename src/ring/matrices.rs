//! Arithmetic on elements, rows and matrices that is the same for every ring.

use num_bigint::BigUint;

use super::Ring;
use crate::control::poll;
use crate::matrix::Matrix;

pub fn sum<R: Ring + ?Sized>(ring: &R, terms: impl Iterator<Item = R::Element>) -> R::Element {
    terms.reduce(|sum, term| ring.add(&sum, &term)).unwrap_or_else(|| ring.zero())
}

/// (-1)^`exponent` a.
pub fn signed<R: Ring>(ring: &R, exponent: usize, a: R::Element) -> R::Element {
    if exponent % 2 == 1 { ring.neg(&a) } else { a }
}

/// Binary powering with any product; `None` for the exponent 0.
pub fn power_by<T: Clone>(base: &T, exponent: &BigUint, mul: impl Fn(&T, &T) -> T) -> Option<T> {
    let bits = 0..exponent.bits().checked_sub(1)?;
    Some(bits.rev().fold(base.clone(), |power, bit| {
        poll();
        let square = mul(&power, &power);
        if exponent.bit(bit) { mul(&square, base) } else { square }
    }))
}

pub fn power<R: Ring>(ring: &R, base: &R::Element, exponent: impl Into<BigUint>) -> R::Element {
    power_by(base, &exponent.into(), |a, b| ring.mul(a, b)).unwrap_or_else(|| ring.one())
}

pub fn add_to<R: Ring + ?Sized>(ring: &R, row: &mut [R::Element], other: &[R::Element]) {
    poll();
    for (entry, other) in row.iter_mut().zip(other) {
        *entry = ring.add(entry, other);
    }
}

pub fn zeros<R: Ring + ?Sized>(ring: &R, rows: usize, cols: usize) -> Matrix<R::Element> {
    Matrix::filled(rows, cols, ring.zero())
}

pub fn identity<R: Ring>(ring: &R, n: usize) -> Matrix<R::Element> {
    Matrix::from_fn(n, n, |i, j| if i == j { ring.one() } else { ring.zero() })
}

pub fn add<R: Ring + ?Sized>(ring: &R, a: &Matrix<R::Element>, b: &Matrix<R::Element>) -> Matrix<R::Element> {
    a.zip_map(b, |a, b| ring.add(a, b))
}

pub fn sub<R: Ring + ?Sized>(ring: &R, a: &Matrix<R::Element>, b: &Matrix<R::Element>) -> Matrix<R::Element> {
    a.zip_map(b, |a, b| ring.sub(a, b))
}

pub fn scale<R: Ring>(ring: &R, factor: &R::Element, a: &Matrix<R::Element>) -> Matrix<R::Element> {
    a.map(|a| ring.mul(factor, a))
}

pub fn trace<R: Ring>(ring: &R, a: &Matrix<R::Element>) -> R::Element {
    sum(ring, (0..a.rows()).map(|i| a[(i, i)].clone()))
}

pub fn product_by_dots<R: Ring + ?Sized>(
    ring: &R,
    a: &Matrix<R::Element>,
    b: &Matrix<R::Element>,
) -> Matrix<R::Element> {
    assert_eq!(a.cols(), b.rows(), "the shapes of the factors do not match");
    let columns = b.transpose();
    Matrix::from_fn(a.rows(), b.cols(), |i, j| {
        poll();
        ring.dot(a.row(i), columns.row(j))
    })
}

/// The companion matrix of the monic polynomial with these lower coefficients, in the paper's form: ones
/// above the diagonal, and the negated coefficients in the last row.
pub fn companion<R: Ring>(ring: &R, lower: &[R::Element]) -> Matrix<R::Element> {
    let n = lower.len();
    Matrix::from_fn(n, n, |i, j| match () {
        () if i == n - 1 => ring.neg(&lower[j]),
        () if j == i + 1 => ring.one(),
        () => ring.zero(),
    })
}

/// The paper's sigma_k for each k: the sums of the entries whose indices add up to k.
pub fn antidiagonal_sums<R: Ring>(ring: &R, a: &Matrix<R::Element>) -> Vec<R::Element> {
    let mut sums = vec![ring.zero(); if a.entries().is_empty() { 0 } else { a.rows() + a.cols() - 1 }];
    for i in 0..a.rows().min(sums.len()) {
        add_to(ring, &mut sums[i..], a.row(i));
    }
    sums
}

/// Overwrites `target` with the negatives of `source`.
pub fn set_negated<R: Ring>(ring: &R, target: &mut [R::Element], source: &[R::Element]) {
    target.iter_mut().zip(source).for_each(|(entry, x)| *entry = ring.neg(x));
}

/// A polynomial at a matrix, in about 2 sqrt(degree) matrix products (Paterson and Stockmeyer).
pub fn polynomial_at<R: Ring>(
    ring: &R,
    coefficients: &[R::Element],
    a: &Matrix<R::Element>,
) -> Matrix<R::Element> {
    let (n, step) = (a.rows(), coefficients.len().isqrt().max(1));
    let mut powers = vec![identity(ring, n), a.clone()];
    while powers.len() <= step {
        powers.push(ring.matrix_product(&powers[powers.len() - 1], a));
    }
    let pieces = coefficients.chunks(step).rev().map(|piece| {
        Matrix::from_fn(n, n, |i, j| {
            let terms = piece.iter().zip(&powers).skip(1).map(|(c, power)| ring.mul(c, &power[(i, j)]));
            sum(ring, terms.chain((i == j).then(|| piece[0].clone())))
        })
    });
    let horner = |high: Matrix<R::Element>, low| add(ring, &ring.matrix_product(&high, &powers[step]), &low);
    pieces.reduce(horner).unwrap_or_else(|| a.clone())
}

/// The matrix that has the rows of each part at that part's places, and zeros elsewhere.
pub fn scattered<R: Ring>(
    ring: &R,
    rows: usize,
    parts: &[(&[usize], &Matrix<R::Element>)],
) -> Matrix<R::Element> {
    let mut whole = zeros(ring, rows, parts[0].1.cols());
    for (places, part) in parts {
        for (i, &place) in places.iter().enumerate() {
            poll();
            whole.row_mut(place).clone_from_slice(part.row(i));
        }
    }
    whole
}
