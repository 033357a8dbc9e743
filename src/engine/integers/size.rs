//! What the estimates need to know of an integer matrix.

use num_bigint::BigInt;

use crate::matrix::Matrix;

pub struct Size {
    pub n: usize,
    pub nonzeros: usize,
    pub mean_bits: f64,
    pub most_bits: u64,
    /// Near Hadamard's bound, but cheaper, and no proof.
    pub det_bits: f64,
}

pub fn most_bits(a: &Matrix<BigInt>) -> u64 {
    a.entries().iter().map(BigInt::bits).max().unwrap_or(0)
}

impl Size {
    pub fn of(a: &Matrix<BigInt>) -> Self {
        Self::below(a, u64::MAX)
    }

    /// As if every entry of more than `limit` bits were zero.
    pub fn below(a: &Matrix<BigInt>, limit: u64) -> Self {
        let (mut nonzeros, mut total_bits, mut most_bits, mut det_bits) = (0, 0, 0, 0.0);
        for i in 0..a.rows() {
            let (mut longest, mut nonzero) = (0, 0);
            for bits in a.row(i).iter().map(BigInt::bits).filter(|&bits| bits <= limit) {
                (total_bits, longest, nonzero) =
                    (total_bits + bits, bits.max(longest), nonzero + usize::from(bits > 0));
            }
            (nonzeros, most_bits) = (nonzeros + nonzero, most_bits.max(longest));
            det_bits += (longest as f64 - 1.0).max(0.0) + f64::from(nonzero.max(1).ilog2() + 1) / 2.0;
        }
        Self {
            n: a.rows(),
            nonzeros,
            mean_bits: total_bits as f64 / a.entries().len().max(1) as f64,
            most_bits,
            det_bits,
        }
    }
}
