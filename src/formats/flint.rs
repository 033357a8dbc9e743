//! FLINT's text: the numbers of rows and columns, and then the entries, on any lines.

use super::cells::count;
use super::{Reader, Reading, data_lines, on_line};
use crate::control::poll;
use crate::matrix::Matrix;
use crate::syntax::{Result, fail};
use crate::value::AnyMatrix;
use crate::value::matrix::reserve_shape;

pub const READER: Reader = Reader { names: &["flint"], detect, read };

fn tokens(text: &str) -> impl Iterator<Item = (usize, &str)> {
    data_lines(text).flat_map(|(line, text)| text.split_whitespace().map(move |token| (line, token)))
}

fn shape(text: &str) -> Option<(usize, usize)> {
    let mut sizes = tokens(text).map(|(_, token)| count(token));
    sizes.next()?.zip(sizes.next()?)
}

fn detect(text: &str, reading: &mut Reading<'_>) -> Result<bool> {
    let (Some((rows, cols)), Some((line, first))) = (shape(text), data_lines(text).next()) else {
        return Ok(false);
    };
    let mut lengths = data_lines(text).map(|(_, line)| line.split_whitespace().count());
    let (first_len, lines) = (lengths.next().unwrap_or(0), data_lines(text).count());
    // FLINT itself prints one line, with two spaces after the size and one between entries.
    let is_printout = lines == 1
        && first.split_once("  ").is_some_and(|(size, entries)| {
            size.trim().split(' ').count() == 2 && !entries.trim().contains("  ")
        });
    let has_size_line = first_len == 2 && lines > 1;
    if is_printout || has_size_line && lengths.clone().all(|len| len != 2) {
        return Ok(true);
    }
    if !has_size_line && lines > 1
        || rows.checked_mul(cols) != Some(tokens(text).count() - 2)
        || rows * cols == 0
    {
        return Ok(false);
    }
    if lines > 1 && lengths.any(|len| len != 2) {
        return Ok(true);
    }
    // Hardly anyone means the row (3, 4) by the square of 1, 2, 3 and 4.
    if lines == 2 {
        reading
            .warnings
            .push(format!("line {line} is read as a row; if it is the size, pass `format = \"flint\"`"));
        return Ok(false);
    }
    fail!("line {line}: `{rows} {cols}` could be the size of the matrix, or its first entries"; "pass `format = \"flint\"` for the first, or `format = \"text\"` for the second")
}

fn read(text: &str, reading: &mut Reading<'_>) -> Result<AnyMatrix> {
    let Some((rows, cols)) = shape(text) else {
        fail!("the file must start with the numbers of rows and columns")
    };
    let (found, line) = (tokens(text).count() - 2, tokens(text).next().map_or(1, |token| token.0));
    if rows.checked_mul(cols) != Some(found) {
        fail!("line {line} gives the size {rows} by {cols}, but {found} entries follow, up to line {}", text.trim_end().lines().count();
            "the file may be cut off; if that is no size but data, pass `format = \"text\"`");
    }
    reserve_shape(rows, cols);
    let entries = tokens(text)
        .skip(2)
        .inspect(|_| poll())
        .map(|(line, token)| reading.required_number(token).map_err(on_line(line)));
    AnyMatrix::from_scalars(Matrix::new(rows, cols, entries.collect::<Result<_>>()?))
}
