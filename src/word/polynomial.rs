//! Products of matrix polynomials modulo a word: evaluate, multiply at each point, interpolate.

use std::ops::Range;

use super::Modulus;
use super::helper_primes::{self, recombine, reduced};
use super::points::Points;
use super::product::{Prepared, Write, multiply, product};
use crate::control::parallel;
use crate::matrix::{Matrix, MatrixPolynomial, Pairing, ProductPlan, View, ViewMut};

type Poly = MatrixPolynomial<u64>;

/// Words of a factor's values that are held at once: 20 MiB. All its values would be a table that the
/// allocator gets afresh from the system, whose pages cost more to fault in than to fill.
const GROUP_WORDS: usize = 20 << 17;

/// The product modulo one modulus, as three linear maps around a product at each point.
struct Scheme {
    modulus: Modulus,
    left_map: Matrix<u64>,
    /// Acts on the right factor's coefficients in `right_powers`.
    right_map: Matrix<u64>,
    right_powers: Range<usize>,
    interpolation: Matrix<u64>,
}

impl Scheme {
    /// One for the modulus itself, or if it has too few points, as 26 has, one for each helper prime.
    fn all(modulus: &Modulus, right: &Poly, plan: &ProductPlan) -> Vec<Self> {
        Self::new(modulus, right.len(), plan).map(|scheme| vec![scheme]).unwrap_or_else(|| {
            let helpers = helper_primes::covering(
                modulus,
                plan.pairing.terms(right.shape()) * plan.left_len.min(right.len()),
                plan.left_len + right.len(),
            );
            helpers
                .iter()
                .map(|prime| Self::new(prime, right.len(), plan).expect("a helper prime has enough points"))
                .collect()
        })
    }

    fn new(
        modulus: &Modulus,
        right_len: usize,
        &ProductPlan { left_len, ref window, .. }: &ProductPlan,
    ) -> Option<Self> {
        // If every coefficient of the left meets one of the right at each power in the window, that is a
        // middle product: the transpose of a plain product, which needs fewer points.
        let is_middle = window.start + 1 >= left_len && window.end <= right_len && left_len > 1;
        let count = (left_len + if is_middle { window.len() } else { right_len }).saturating_sub(1).max(1);
        let points = Points::new(modulus, count)?;
        let (modulus, powers) = (*modulus, |len| points.powers(0..count, len));
        let left_map = powers(left_len);
        Some(match is_middle {
            true => Self {
                modulus,
                left_map: Matrix::from_fn(count, left_len, |i, k| left_map[(i, left_len - 1 - k)]),
                right_map: points.inverse(0..count).transpose(),
                right_powers: window.end - count..window.end,
                interpolation: powers(window.len()).transpose(),
            },
            false => Self {
                modulus,
                left_map,
                right_map: powers(right_len),
                right_powers: 0..right_len,
                interpolation: points.inverse(window.clone()),
            },
        })
    }

    fn count(&self) -> usize {
        self.left_map.rows()
    }

    /// How many points to take at a time, where a value has `words` words and all take `work`.
    fn group_len(&self, words: usize, work: f64) -> usize {
        let groups = self.count().div_ceil((GROUP_WORDS / words.max(1)).max(8));
        self.count().div_ceil(groups.next_multiple_of(parallel::width(work)))
    }

    fn transform(&self, map: View<'_, u64>, table: View<'_, u64>) -> Matrix<u64> {
        // A constant is its own value.
        if map.rows == 1 && map.row(0) == [1] {
            table.to_matrix()
        } else {
            product(&self.modulus, map, table)
        }
    }

    fn left_values(&self, table: &Matrix<u64>, points: Range<usize>) -> Matrix<u64> {
        self.transform(self.left_map.view().block(points, 0..table.rows()), table.view())
    }

    fn right_values(&self, table: &Matrix<u64>, points: Range<usize>) -> Matrix<u64> {
        let map = self.right_map.view().block(points, 0..self.right_powers.len());
        self.transform(map, table.view().block(self.right_powers.clone(), 0..table.cols()))
    }

    fn pair(&self, pairing: Pairing, out: &mut [u64], left: View<'_, u64>, right: View<'_, u64>) {
        if pairing == Pairing::Hankel {
            return hankel_product(&self.modulus, out, left.row(0), right.row(0));
        }
        multiply(&self.modulus, ViewMut::dense(out, left.rows, right.cols), Write::Set, left, right);
        if pairing == Pairing::BothOrders {
            multiply(&self.modulus, ViewMut::dense(out, left.rows, right.cols), Write::Add, right, left);
        }
    }
}

/// The window of a product, where `fill` gives each scheme's products at all its points, one in each row.
fn interpolated(
    modulus: &Modulus,
    schemes: &[Scheme],
    (rows, cols): (usize, usize),
    fill: impl Fn(usize, &mut [u64]),
) -> Poly {
    let table = |(index, scheme): (usize, &Scheme)| {
        let mut products = Matrix::filled(scheme.count(), rows * cols, 0);
        if rows * cols > 0 {
            fill(index, products.entries_mut());
        }
        scheme.transform(scheme.interpolation.view(), products.view())
    };
    let moduli: Vec<_> = schemes.iter().map(|scheme| scheme.modulus).collect();
    MatrixPolynomial::from_table(
        rows,
        cols,
        recombine(*modulus, &moduli, schemes.iter().enumerate().map(table).collect()),
    )
}

/// The plan's window of one product.
pub fn polynomial_product(modulus: &Modulus, left: &Poly, right: &Poly, plan: &ProductPlan) -> Poly {
    let (schemes, shape) =
        (Scheme::all(modulus, right, plan), plan.pairing.shape(left.shape(), right.shape()));
    let size = shape.0 * shape.1;
    interpolated(modulus, &schemes, shape, |index, products| {
        let scheme = &schemes[index];
        let [a, b] = [left, right].map(|factor| reduced(factor.table(), modulus, &scheme.modulus));
        let work = products.len() as f64 * left.cols() as f64;
        let group = scheme.group_len(a.cols().max(b.cols()), work);
        parallel::for_each(work, products.chunks_mut(group * size).enumerate(), |(g, outs)| {
            let points = g * group..g * group + outs.len() / size;
            let (lefts, rights) = (scheme.left_values(&a, points.clone()), scheme.right_values(&b, points));
            for (i, out) in outs.chunks_exact_mut(size).enumerate() {
                scheme.pair(
                    plan.pairing,
                    out,
                    View::dense(lefts.row(i), left.rows(), left.cols()),
                    View::dense(rights.row(i), right.rows(), right.cols()),
                );
            }
        });
    })
}

/// A right factor, evaluated once for many products with few rows.
pub struct Multiplier {
    modulus: Modulus,
    pairing: Pairing,
    right_shape: (usize, usize),
    schemes: Vec<Scheme>,
    /// For each scheme, the value at each point.
    values: Vec<Vec<Value>>,
}

enum Value {
    Packed(Prepared),
    Plain(Matrix<u64>),
}

impl Multiplier {
    pub fn new(modulus: &Modulus, right: &Poly, plan: &ProductPlan) -> Self {
        let schemes = Scheme::all(modulus, right, plan);
        let values = |scheme: &Scheme| {
            let (table, count) = (reduced(right.table(), modulus, &scheme.modulus), scheme.count());
            let work = (count * table.cols()) as f64 * (table.rows() + 20) as f64;
            let group = scheme.group_len(table.cols(), work);
            let groups = parallel::map(work, count.div_ceil(group), |g| {
                let values = scheme.right_values(&table, g * group..count.min((g + 1) * group));
                let keep = |i| match (plan.pairing, View::dense(values.row(i), right.rows(), right.cols())) {
                    (Pairing::Matrices, value) => Value::Packed(Prepared::new(&scheme.modulus, value)),
                    (_, value) => Value::Plain(value.to_matrix()),
                };
                (0..values.rows()).map(keep).collect::<Vec<_>>()
            });
            groups.into_iter().flatten().collect()
        };
        let values = schemes.iter().map(values).collect();
        Self { modulus: *modulus, pairing: plan.pairing, right_shape: right.shape(), schemes, values }
    }

    /// The plan's window of `left` times the right factor.
    pub fn times(&self, left: &Poly) -> Poly {
        let (rows, cols) = self.pairing.shape(left.shape(), self.right_shape);
        interpolated(&self.modulus, &self.schemes, (rows, cols), |index, products| {
            let scheme = &self.schemes[index];
            let lefts =
                scheme.left_values(&reduced(left.table(), &self.modulus, &scheme.modulus), 0..scheme.count());
            let work = products.len() as f64 * left.cols() as f64 * 2.0;
            parallel::for_each(work, products.chunks_exact_mut(rows * cols).enumerate(), |(i, out)| {
                let left = View::dense(lefts.row(i), left.rows(), left.cols());
                match &self.values[index][i] {
                    Value::Packed(right) => right.multiply(ViewMut::dense(out, rows, cols), Write::Set, left),
                    Value::Plain(right) => scheme.pair(self.pairing, out, left, right.view()),
                }
            });
        })
    }
}

/// `out[i]` is the sum of `a[j] * h[i + j]`. Folded into rows, this is a product of two matrices that are
/// overlapping views of h and of a, so it runs at the kernel's speed.
fn hankel_product(modulus: &Modulus, out: &mut [u64], a: &[u64], h: &[u64]) {
    /// The width of the widest tile.
    const FOLD: usize = 24;
    if a.len().min(out.len()) < FOLD {
        out.iter_mut().enumerate().for_each(|(i, out)| *out = modulus.dot(a, &h[i..]));
        return;
    }
    let (rows, terms) = (out.len().div_ceil(FOLD), a.len() + FOLD - 1);
    let a = [&[0; FOLD - 1], a, &[0; FOLD - 1]].concat();
    let h = [h, &[0; FOLD]].concat();
    let mut folded = Matrix::filled(rows, FOLD, 0);
    let (left, right) = (View::strided(&h, rows, terms, FOLD), View::strided(&a, terms, FOLD, 1));
    multiply(modulus, folded.view_mut(), Write::Set, left, right);
    for (i, out) in out.iter_mut().enumerate() {
        *out = folded[(i / FOLD, FOLD - 1 - i % FOLD)];
    }
}
