//! A matrix that is block triangular after reordering has the determinant and characteristic polynomial of
//! its diagonal blocks.

use crate::control::{note_route, poll};
use crate::engine::Job;
use crate::matrix::Matrix;
use crate::ring::Units;

/// The answer from that of `solve` on each block.
pub fn run<R: Units>(
    ring: &R,
    job: Job,
    a: &Matrix<R::Element>,
    solve: impl Fn(&Matrix<R::Element>) -> Vec<R::Element>,
) -> Vec<R::Element> {
    let blocks = if job == Job::Adjugate {
        Vec::new()
    } else {
        components(a.rows(), |i, j| !ring.is_zero(&a[(i, j)]))
    };
    if blocks.len() < 2 {
        return solve(a);
    }
    note_route("diagonal blocks");
    // A determinant is a polynomial of degree 0.
    blocks.iter().fold(vec![ring.one()], |product, block| {
        let factor = solve(&a.select(block, block));
        let mut next = vec![ring.zero(); product.len() + factor.len() - 1];
        for (i, x) in factor.iter().enumerate() {
            poll();
            next[i..].iter_mut().zip(&product).for_each(|(sum, y)| *sum = ring.add(sum, &ring.mul(x, y)));
        }
        next
    })
}

/// The strongly connected components of a graph, by Kosaraju's two searches.
fn components(n: usize, edge: impl Fn(usize, usize) -> bool) -> Vec<Vec<usize>> {
    if n > 0 && (1..n).all(|j| edge(0, j) && edge(j, 0)) {
        return vec![(0..n).collect()];
    }
    let mut seen = vec![false; n];
    let finished: Vec<usize> = (0..n).flat_map(|root| search(root, &mut seen, &edge)).collect();
    seen.fill(false);
    let components = finished.into_iter().rev().map(|root| search(root, &mut seen, |i, j| edge(j, i)));
    components.filter(|component| !component.is_empty()).collect()
}

/// The unseen vertices that `root` reaches, in the order that a depth-first search leaves them.
fn search(root: usize, seen: &mut [bool], edge: impl Fn(usize, usize) -> bool) -> Vec<usize> {
    let (mut finished, mut path) = (Vec::new(), Vec::new());
    if !std::mem::replace(&mut seen[root], true) {
        path.push((root, 0..seen.len()));
    }
    while let Some((i, candidates)) = path.last_mut() {
        match candidates.find(|&j| !seen[j] && edge(*i, j)) {
            Some(j) => {
                seen[j] = true;
                path.push((j, 0..seen.len()));
            }
            None => finished.extend(path.pop().map(|(i, _)| i)),
        }
    }
    finished
}

#[cfg(test)]
mod tests {
    use super::*;
    #[test]
    fn components_are_the_cycles_whatever_joins_them() {
        let edges = [(0, 3), (3, 0), (0, 1), (1, 4), (4, 2), (2, 1), (5, 0)];
        let mut found = components(6, |i, j| edges.contains(&(i, j)));
        found.iter_mut().for_each(|component| component.sort_unstable());
        assert_eq!(found, [vec![5], vec![0, 3], vec![1, 2, 4]]);
    }
}
