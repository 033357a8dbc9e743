//! Rows of cells, however they were separated, to a matrix. Also the reader of whitespace text.

use std::borrow::Cow;

use super::cells::{is_number, not_a_number};
use super::{Reader, Reading, data_lines, labels, on_line};
use crate::control::{poll, reserve, reserve_for};
use crate::matrix::Matrix;
use crate::syntax::{Result, excerpt, fail};
use crate::value::{AnyMatrix, Scalar};

pub const TEXT_READER: Reader = Reader { names: &["text"], detect: |_, _| Ok(true), read: read_text };

/// The trimmed cells of a line.
pub struct Record<'a> {
    pub line: usize,
    pub cells: Vec<Cow<'a, str>>,
}

fn read_text(text: &str, reading: &mut Reading<'_>) -> Result<AnyMatrix> {
    fn record((line, text): (usize, &str)) -> Record<'_> {
        reserve(12.0 * text.len() as f64);
        let data = text
            .split_once('#')
            .filter(|(data, _)| data.ends_with(' '))
            .map_or(text, |(data, _comment)| data);
        Record { line, cells: data.split_whitespace().map(|cell| cell.trim_matches('"').into()).collect() }
    }
    matrix(data_lines(text).map(record).collect(), ' ', reading)
}

pub fn matrix(mut records: Vec<Record<'_>>, separator: char, reading: &mut Reading<'_>) -> Result<AnyMatrix> {
    records.retain(|record| record.cells.iter().any(|cell| !cell.is_empty()));
    if records
        .iter()
        .flat_map(|record| &record.cells)
        .all(|cell| !cell.contains(|c: char| c.is_ascii_digit()))
    {
        fail!("there are no numbers in it");
    }
    let header_line = labels::strip(&mut records, reading)?;
    let Some(first) = records.first() else { fail!("there are no rows of numbers") };
    let filled = |record: &Record<'_>| {
        record.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
    };
    let cols = header_line.map_or(filled(first), |(_, cols)| cols);
    let mark = decimal_mark(&records, separator, reading)?;

    let mut entries = Vec::new();
    for record in &records {
        reserve_for::<Scalar>(2, entries.len() + record.cells.len());
        let mut read_row = || -> Result<()> {
            for (j, cell) in record.cells.iter().enumerate().take(filled(record).max(cols)) {
                if cell.is_empty() {
                    fail!("the cell in column {} is empty", j + 1; "write 0 for a zero");
                }
                entries.push(reading.number(cell, mark)?.ok_or_else(|| {
                    let error = not_a_number(cell);
                    let is_first = record.line == first.line && error.help().is_none() && cell.contains(char::is_alphabetic);
                    error.with_help(is_first.then(|| "if this row is a header, pass `header = true`; if the first column holds labels, `labels = true`".into()))
                })?);
            }
            Ok(())
        };
        read_row().map_err(on_line(record.line))?;
        if filled(record) != cols {
            let expected = header_line
                .map_or(format!("line {}", first.line), |(line, _)| format!("the header on line {line}"));
            let entries = if filled(record) == 1 { "entry" } else { "entries" };
            fail!("line {} has {} {entries}, but {expected} has {cols}", record.line, filled(record));
        }
    }
    AnyMatrix::from_scalars(Matrix::new(records.len(), cols, entries))
}

/// The decimal mark of a table. `1,000` is 1 or a thousand, so unless another cell tells which, that is an error.
fn decimal_mark(records: &[Record<'_>], separator: char, reading: &Reading<'_>) -> Result<char> {
    if let Some(mark) = reading.options.decimal_mark {
        return Ok(mark);
    }
    let cells = || {
        records
            .iter()
            .inspect(|_| poll())
            .flat_map(|record| record.cells.iter().map(|cell| (record.line, &**cell)))
    };
    let marked = |mark: char| cells().filter(move |(_, cell)| cell.contains(mark) && is_number(cell));
    let could_be_thousands = |cell: &str| {
        let (whole, rest) = cell.trim_start_matches(['-', '+']).split_once(['.', ',']).unwrap_or_default();
        (1..=3).contains(&whole.len())
            && !whole.starts_with('0')
            && rest
                .split(['.', ','])
                .all(|group| group.len() == 3 && group.bytes().all(|byte| byte.is_ascii_digit()))
    };
    let mark = if marked(',').next().is_some() { ',' } else { '.' };
    let Some((line, cell)) = marked(mark).next() else { return Ok(mark) };
    // Points beside separating commas are English, and so are three decimals on every number.
    let is_english = mark == '.'
        && (separator == ','
            || separator != ';' && cells().all(|(_, cell)| cell.contains('.') || cell.is_empty()));
    if !is_english && marked(mark).all(|(_, cell)| could_be_thousands(cell)) {
        let other = if mark == ',' { '.' } else { ',' };
        fail!("line {line}: in `{}`, the `{mark}` could be a decimal mark or separate thousands", excerpt(cell);
            "pass `decimal_mark = \"{mark}\"` for the first, or `decimal_mark = \"{other}\"` for the second");
    }
    Ok(mark)
}
