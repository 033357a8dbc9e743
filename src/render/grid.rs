//! Which rows and columns of a large matrix to show.

pub const DOTS: [&str; 3] = ["⋯", "⋮", "⋱"];

/// Indices from both ends of `0..len`, at most `most` in all, with `None` for the gap between them.
pub fn ends(len: usize, most: usize) -> Vec<Option<usize>> {
    if len <= most {
        return (0..len).map(Some).collect();
    }
    let tail = most / 3;
    (0..most - tail).map(Some).chain([None]).chain((len - tail..len).map(Some)).collect()
}

/// The cells at those rows and columns. `dots` are the marks for a gap across, down, and both ways.
pub fn cells(
    rows: &[Option<usize>],
    cols: &[Option<usize>],
    dots: [&str; 3],
    entry: impl Fn(usize, usize) -> String,
) -> Vec<Vec<String>> {
    let cell = |i: Option<usize>, j: Option<usize>| match (i, j) {
        (Some(i), Some(j)) => entry(i, j),
        (Some(_), None) => dots[0].into(),
        (None, Some(_)) => dots[1].into(),
        (None, None) => dots[2].into(),
    };
    rows.iter().map(|&i| cols.iter().map(|&j| cell(i, j)).collect()).collect()
}
