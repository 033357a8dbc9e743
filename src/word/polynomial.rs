//! Products of matrix polynomials modulo a word: evaluate, multiply at each point, interpolate.

use std::ops::Range;

use super::helper_primes::{self, recombine, reduced};
use super::points::Points;
use super::product::{Prepared, Write, multiply, product};
use super::{Modulus, transform};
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
            return hankel_product(&self.modulus, out, left, right);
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
    // The maps of a scheme are quadratic in the length, which a single pair of polynomials does not repay.
    if plan.pairing == Pairing::Matrices
        && [left, right].iter().all(|factor| factor.shape() == (1, 1) && factor.len() > 0)
    {
        let product = transform::product_modulo(modulus, left.table().entries(), right.table().entries());
        let coefficient = |k, _, _| product.get(plan.window.start + k).copied().unwrap_or(0);
        return MatrixPolynomial::from_fn(plan.window.len(), (1, 1), coefficient);
    }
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

/// Block i of `out` is the sum of a_j h_(i+j). Several i at a time, this is a product of two matrices that are made of
/// overlapping stretches of h and of a, so it runs at the kernel's speed.
fn hankel_product(modulus: &Modulus, out: &mut [u64], a: View<'_, u64>, h: View<'_, u64>) {
    /// The width of the widest tile.
    const WIDTH: usize = 24;
    let (m, cols) = (a.rows, out.len() / a.rows);
    if m == 1 && a.cols.min(cols) < WIDTH {
        out.iter_mut().enumerate().for_each(|(i, out)| *out = modulus.dot(a.row(0), &h.row(0)[i..]));
        return;
    }
    let fold = WIDTH.div_ceil(m).min(cols / m);
    let (groups, span) = ((cols / m).div_ceil(fold), a.cols / m + fold - 1);
    // For each inner index of the blocks: zeros, and then that column of each a_j. Each row moves on by one block.
    let mut spread = vec![0; (m * span + fold - 1) * m];
    for row in 0..m {
        for (j, block) in a.row(row).chunks_exact(m).enumerate() {
            block
                .iter()
                .enumerate()
                .for_each(|(inner, &entry)| spread[(inner * span + fold - 1 + j) * m + row] = entry);
        }
    }
    let mut stretches = Matrix::filled(groups * m, m * span, 0);
    let mut terms = vec![0; groups * fold + span];
    for (inner, col) in (0..m).flat_map(|inner| (0..m).map(move |col| (inner, col))) {
        h.row(inner).chunks_exact(m).enumerate().for_each(|(k, block)| terms[k] = block[col]);
        for group in 0..groups {
            stretches.row_mut(group * m + col)[inner * span..][..span]
                .copy_from_slice(&terms[group * fold..][..span]);
        }
    }
    let folded = product(modulus, stretches.view(), View::strided(&spread, m * span, fold * m, m));
    for (row, out) in out.chunks_exact_mut(cols).enumerate() {
        for (i, block) in out.chunks_exact_mut(m).enumerate() {
            let (first, place) = (i / fold * m, (fold - 1 - i % fold) * m + row);
            block.iter_mut().enumerate().for_each(|(col, entry)| *entry = folded[(first + col, place)]);
        }
    }
}
