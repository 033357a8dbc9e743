use super::*;
use crate::control::Control;
use crate::word::{Random, primes};

fn schoolbook(m: u64, before: &Matrix<u64>, a: &Matrix<u64>, b: &Matrix<u64>) -> Matrix<u64> {
    Matrix::from_fn(a.rows(), b.cols(), |i, j| {
        let term = |k| u128::from(a[(i, k)]) * u128::from(b[(k, j)]);
        (0..a.cols()).fold(u128::from(before[(i, j)]), |sum, k| (sum + term(k)) % u128::from(m)) as u64
    })
}

/// The kernel that would be chosen, and those for small or large sizes or other processors that can take this modulus.
fn kernels(modulus: &Modulus) -> Vec<Box<dyn Kernel>> {
    let mut kernels = vec![kernel_for(modulus, 1)];
    kernels.extend(halves::Halves::modulo(modulus).map(|kernel| Box::new(kernel) as _));
    kernels.extend(toom::Toom::modulo(modulus).map(|kernel| Box::new(kernel) as _));
    kernels
}

fn check(m: u64, before: &Matrix<u64>, a: &Matrix<u64>, b: &Matrix<u64>) {
    let (added, set) = (schoolbook(m, before, a, b), schoolbook(m, &before.map(|_| 0), a, b));
    for isa in Isa::available() {
        let (modulus, mut c) = (Modulus::new(m).with_isa(isa), before.clone());
        let case = format!("{:?} by {:?} modulo {m} on {}", a.shape(), b.shape(), isa.name());
        multiply(&modulus, c.view_mut(), Write::Add, a.view(), b.view());
        assert!(c == added, "{case}");
        for (k, kernel) in kernels(&modulus).into_iter().enumerate() {
            let (prepared, mut c) = (Prepared::with_kernel(kernel, b.view()), before.clone());
            for (write, expected) in [(Write::Add, &added), (Write::Set, &set)] {
                prepared.multiply(c.view_mut(), write, a.view());
                assert!(c == *expected, "kernel {k}, {case}");
            }
        }
    }
}

fn check_random(m: u64, (rows, terms, cols): (usize, usize, usize)) {
    let mut random = Random::new(m);
    let mut matrix = |rows, cols| Matrix::from_fn(rows, cols, |_, _| random.below(m));
    check(m, &matrix(rows, cols), &matrix(rows, terms), &matrix(terms, cols));
}

/// Both sides of each power of two, and of each change of kernel, limbs or depth.
fn edge_moduli() -> Vec<u64> {
    let powers = (1..64).flat_map(|bits| [(1 << bits) - 1, 1 << bits, (1 << bits) + 1]);
    let last_with_depth = |depth: u64| 2 * ((1 << 53) / depth).isqrt();
    let depths =
        [24, 256].into_iter().flat_map(|depth| last_with_depth(depth) - 6..last_with_depth(depth) + 2);
    powers
        .chain(depths)
        .chain([
            26,
            4094,
            4096,
            65521,
            primes::CEILING,
            998_244_353,
            1_000_000_007,
            1_150_000_001,
            5 << 60,
            u64::MAX,
        ])
        .filter(|&m| m >= 2)
        .collect()
}

#[test]
fn sums_at_the_edge_of_overflow_are_exact() {
    for m in edge_moduli() {
        // The largest residues, plain and balanced, and those whose limbs are both largest.
        let limb_edges = (12..17).map(|bits| (m / 2).saturating_sub((1 << (bits - 1)) - 1) | 1);
        let radix = 1u64 << Modulus::new(m).bits().div_ceil(3);
        let below_two_limbs = m / 2 / radix / radix * radix * radix;
        let thirds = [
            below_two_limbs.saturating_sub((radix + 1) * radix / 2),
            below_two_limbs + (radix + 1) * (radix / 2 - 1),
        ];
        let extremes: Vec<u64> = [m - 1, m / 2, m / 2 + 1, (m / 2).saturating_sub(1), (1 << 51) - 1]
            .into_iter()
            .chain(limb_edges)
            .chain(thirds.into_iter().flat_map(|x| [x, m - x % m]))
            .map(|x| x % m)
            .collect();
        for kernel in kernels(&Modulus::new(m)) {
            let a = Matrix::from_fn(extremes.len(), kernel.depth(), |i, _| extremes[i]);
            let b = a.transpose().beside(&a.transpose());
            check(m, &Matrix::filled(a.rows(), b.cols(), m - 1), &a, &b);
        }
    }
}

#[test]
fn every_tile_and_block_shape_is_right() {
    for m in [26, 65521, primes::CEILING, 1_000_000_007, (1 << 52) - 47, u64::MAX - 58] {
        for rows in 0..=13 {
            for cols in [0, 1, 2, 3, 7, 8, 9, 15, 16, 17, 23, 24, 25, 49] {
                check_random(m, (rows, (rows + cols) % 11, cols));
            }
        }
        for shape in
            [(15, 255, 97), (41, 40, 110), (3, 256, 193), (17, 257, 31), (2, 600, 400), (1, 3, 20_000)]
        {
            check_random(m, shape);
        }
    }
}

#[test]
fn short_products_are_exact_at_their_edges() {
    let (top, terms) = ((1i64 << 15) - 1, 1300);
    let a = Matrix::from_fn(2, terms, |i, _| [top, -top][i] as u64);
    for isa in Isa::available() {
        let prepared = Prepared::with_kernel(short_kernel(isa), a.transpose().view());
        let sum = top * top * terms as i64;
        assert_eq!(prepared.product(a.view()).map(|&x| x as i64), Matrix::from([[sum, -sum], [-sum, sum]]));
    }
}

#[test]
fn rounded_products_of_short_fractions_are_exact() {
    let a = Matrix::from_fn(13, 300, |i, j| (i * j % 17) as f64 / 8.0 - 1.0);
    let expected = Matrix::from_fn(13, 13, |i, j| a.row(i).iter().zip(a.row(j)).map(|(x, y)| x * y).sum());
    assert_eq!(approximate(&a, &a.transpose()), expected);
}

#[test]
fn threads_share_rows_or_columns() {
    for shape in [(200, 130, 170), (5, 250, 4000), (490, 9, 700), (3000, 40, 1)] {
        Control::new().with_threads(3).run(|| check_random(65521, shape)).unwrap();
    }
}

#[test]
fn exact_products_keep_signs_and_pass_53_bits() {
    let (big, terms) = ((1i64 << 21) - 1, 5000);
    let a = Matrix::from_fn(2, terms, |i, _| [big, -big][i] as u64);
    for isa in Isa::available() {
        let prepared = Prepared::with_kernel(Box::new(doubles::Doubles::exact(isa)), a.transpose().view());
        let sum = big * big * terms as i64;
        assert_eq!(prepared.product(a.view()).map(|&x| x as i64), Matrix::from([[sum, -sum], [-sum, sum]]));
    }
}
