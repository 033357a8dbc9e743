//! The kernel for any modulus on any processor: dot products in three words.

use super::{Kernel, MAX_DEPTH, Strip, Target, Write};
use crate::matrix::View;
use crate::word::Modulus;

pub struct Scalar(pub Modulus);

impl Kernel for Scalar {
    fn depth(&self) -> usize {
        MAX_DEPTH
    }

    fn packed_len(&self, depth: usize, cols: usize) -> usize {
        depth * cols
    }

    fn pack(&self, right: View<'_, u64>, packed: &mut [u64]) {
        for k in 0..right.rows {
            for (&entry, column) in right.row(k).iter().zip(packed.chunks_exact_mut(right.rows)) {
                column[k] = entry;
            }
        }
    }

    fn sweep(&self, left: View<'_, u64>, packed: &[u64], target: Target<'_, '_>, _: &mut Strip) {
        for (column, j) in packed.chunks_exact(left.cols).zip(target.cols) {
            for (i, row) in target.rows.iter_mut().enumerate() {
                let sum = self.0.dot(left.row(i), column);
                row[j] = if target.write == Write::Add { self.0.add(row[j], sum) } else { sum };
            }
        }
    }
}
