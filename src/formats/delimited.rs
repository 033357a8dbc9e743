//! CSV and TSV.

use super::cells::{is_number, without_groups};
use super::table::{self, Record};
use super::{Reader, Reading, data_lines, is_blank_or_comment, require_integers};
use crate::control::reserve;
use crate::syntax::{Diagnostic, Result, fail};
use crate::value::AnyMatrix;
use crate::value::notation::{Notation, joined};

pub const TSV_READER: Reader = Reader {
    names: &["tsv"],
    detect: |text, _| Ok(has_tab_columns(text)),
    read: |text, reading| read(text, b'\t', reading),
};

pub const CSV_READER: Reader = Reader {
    names: &["csv"],
    detect,
    read: |text, reading| read(text, separator(text).unwrap_or(b','), reading),
};

/// The last lines with their quoted parts left out. Titles and headers come first, so these are data.
fn sample(text: &str) -> Vec<String> {
    const LINES: usize = 8;
    let lines = text
        .lines()
        .rev()
        .filter(|line| !is_blank_or_comment(line) && line.contains(|c: char| c.is_ascii_digit()));
    let unquoted = |line: &str| line.split('"').step_by(2).collect::<Vec<_>>().join("0");
    let is_prose = |line: &String| {
        line.chars().filter(|c| c.is_alphabetic()).count() > line.chars().filter(char::is_ascii_digit).count()
    };
    lines
        .map(unquoted)
        .take(LINES)
        .enumerate()
        .filter(|(i, line)| *i == 0 || !is_prose(line))
        .map(|(_, line)| line)
        .collect()
}

/// Whether tabs make columns, so that two in a row mean an empty cell. Where they only pad other separators
/// or line text up, they are mere whitespace.
fn has_tab_columns(text: &str) -> bool {
    let lines = sample(text);
    let is_cell = |cell: &str| {
        let cell = cell.trim();
        let has_several = cell.contains(' ')
            && without_groups(cell, '.').is_none()
            && cell.split([' ', ',']).filter(|part| is_number(part)).count() > 1;
        !(cell.ends_with(',') || cell.contains(';') || has_several)
    };
    let tabs = |line: &String| line.matches('\t').count();
    let is_padded = lines.iter().all(|line| {
        line.trim().contains("\t\t") && line.split_whitespace().count() == lines[0].split_whitespace().count()
    });
    lines
        .first()
        .is_some_and(|last| last.trim().contains('\t') || tabs(last) > 0 && !last.contains([',', ';', ' ']))
        && lines.iter().all(|line| line.split('\t').all(is_cell))
        && !(is_padded && lines.iter().any(|line| tabs(line) != tabs(&lines[0])))
}

fn detect(text: &str, _: &mut Reading<'_>) -> Result<bool> {
    let found = separator(text);
    if found == Some(b';') && data_lines(text).count() == 1 && sample(text).concat().contains(',') {
        fail!("this one line could be rows that `;` separates, or one row with decimal commas"; "put it in square brackets for the first, or pass `format = \"csv\"` for the second");
    }
    Ok(found.is_some())
}

fn separator(text: &str) -> Option<u8> {
    if let Some(&[declared]) =
        text.lines().next().and_then(|line| line.trim_matches('"').strip_prefix("sep=")).map(str::as_bytes)
    {
        return Some(declared);
    }
    let lines = sample(text);
    let uses =
        |separator: char| lines.iter().any(|line| line.trim_end().trim_end_matches(';').contains(separator));
    // In `2,0 -3,0` the commas are decimal marks.
    let is_spaced = |line: &String| {
        line.split_whitespace().count() > 1
            && line
                .split_whitespace()
                .all(|cell| is_number(cell) && !cell.starts_with(',') && !cell.ends_with(','))
    };
    let found = [';', '|', ',']
        .into_iter()
        .find(|&separator| uses(separator) && !(separator == ',' && lines.iter().all(is_spaced)));
    let is_one_column =
        || !lines.is_empty() && lines.iter().all(|line| line.trim().strip_suffix(';').is_some_and(is_number));
    found.or_else(|| is_one_column().then_some(';')).map(|separator| separator as u8)
}

fn read(text: &str, separator: u8, reading: &mut Reading<'_>) -> Result<AnyMatrix> {
    let mut parser = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(separator)
        .from_reader(text.as_bytes());
    let (mut fields, mut records) = (csv::StringRecord::new(), Vec::new());
    let (mut line, mut counted) = (1, 0);
    while parser.read_record(&mut fields).map_err(|error| Diagnostic::new(error.to_string()))? {
        // The parser's position is before the blank lines that it skipped.
        let rest =
            text[fields.position().map_or(0, |position| position.byte() as usize)..].trim_start_matches('\n');
        let start = text.len() - rest.len();
        (line, counted) = (line + text[counted..start].matches('\n').count(), start);
        let raw = &text[start..parser.position().byte() as usize];
        if raw.matches('"').count() % 2 == 1 && raw.trim_end().contains('\n') {
            fail!("line {line}: a quote is never closed");
        }
        if !is_blank_or_comment(raw) && !raw.trim_start_matches('"').starts_with("sep=") {
            reserve(64.0 * fields.len() as f64);
            let cells =
                fields.iter().map(|cell| unquoted(cell.strip_suffix(';').unwrap_or(cell)).to_owned().into());
            records.push(Record { line, cells: cells.collect() });
        }
    }
    table::matrix(records, separator.into(), reading)
}

/// Quotes after a space are no quotes to a CSV parser. `="12"` and `'12` make a spreadsheet keep digits as text.
fn unquoted(cell: &str) -> &str {
    let cell = cell.trim();
    let inner = ["\"", "=\""].iter().find_map(|opening| cell.strip_prefix(opening)?.strip_suffix('"'));
    inner
        .or_else(|| cell.strip_prefix('\'').map(|text| text.strip_suffix('\'').unwrap_or(text)))
        .unwrap_or(cell)
        .trim()
}

/// Integers only: a spreadsheet takes `1/2` for a date, and `-1/2` or `-z` for a formula.
pub fn write(a: &AnyMatrix) -> Result<String> {
    require_integers("CSV", a)?;
    if a.rows().min(a.cols()) == 0 {
        fail!("CSV cannot hold a matrix with no entries"; "use the extension .adj");
    }
    Ok(joined(a.shape(), [",", "\n"], Notation::plain().entries(a)) + "\n")
}
