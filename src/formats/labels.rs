//! Telling a table's titles, header and labels from its data. Nothing is skipped that could be data with a
//! typo, and all that is skipped is reported.

use super::Reading;
use super::cells::is_number;
use super::table::Record;
use crate::syntax::{Result, excerpt, fail};

/// Names of a first column that numbers the rows.
const INDEX_NAMES: [&str; 9] = ["id", "index", "idx", "row", "no", "no.", "nr", "#", "unnamed: 0"];

/// Whether a cell is text that no slip of a finger or scanner makes from a number, as `1O` and `l` are made.
fn is_word(cell: &str) -> bool {
    const NOT_NUMBERS: [&str; 9] = ["nan", "na", "n/a", "#n/a", "inf", "null", "none", "true", "false"];
    cell.contains(|c: char| c.is_alphabetic() || c == '#')
        && !cell.starts_with(|c: char| c.is_ascii_digit() || "+-.=".contains(c))
        && !is_number(&cell.replace(['O', 'o', 'l', 'I'], "0"))
        && !NOT_NUMBERS.iter().any(|name| cell.eq_ignore_ascii_case(name))
}

/// Where the cells start, if they count up from 0 or 1.
fn counts_up<'a>(cells: impl Iterator<Item = &'a str> + Clone) -> Option<usize> {
    [0, 1].into_iter().find(|&start| cells.clone().zip(start..).all(|(cell, k)| cell.parse() == Ok(k)))
}

impl Record<'_> {
    fn filled(&self) -> impl Iterator<Item = &str> + Clone {
        self.cells.iter().map(|cell| &**cell).filter(|cell| !cell.is_empty())
    }

    fn first(&self) -> &str {
        self.cells.first().map_or("", |cell| cell)
    }

    fn text(&self) -> String {
        excerpt(&self.filled().take(20).collect::<Vec<_>>().join(" "))
    }

    /// Whether it is words, beside rows of data like `last`. A title may hold a year or a size, if one typo
    /// could not have made it from such a row.
    fn is_heading(&self, last: &Self) -> bool {
        let (words, cells) = (self.filled().filter(|cell| is_word(cell)).count(), self.filled().count());
        let has_prose =
            |cell: &str| cell.split(|c: char| !c.is_alphabetic()).any(|word| word.chars().count() >= 3);
        let only_words = words > 0
            && self
                .filled()
                .all(|cell| is_word(cell) || !cell.contains(|c: char| c.is_ascii_digit()) && cell.len() == 1);
        let is_unlike_data = cells != last.filled().count() || words > 1 + usize::from(is_word(last.first()));
        let is_mostly_words = cells == 1 || 2 * words >= cells && self.filled().next().is_some_and(is_word);
        only_words || is_unlike_data && is_mostly_words && self.filled().any(has_prose)
    }
}

/// Leaves only the data in `records`. Returns the header's line and its number of data columns, if it is wider
/// than the rows, since then they lack something.
pub fn strip(records: &mut Vec<Record<'_>>, reading: &mut Reading<'_>) -> Result<Option<(usize, usize)>> {
    let options = reading.options;
    let Some(last) = records.last() else { return Ok(None) };
    let len = last.filled().count();
    let mut headings =
        records.iter().take_while(|record| options.header != Some(false) && record.is_heading(last)).count();
    if headings == records.len() {
        // With no data at all, the first cell is reported as no number.
        return Ok(None);
    }
    // A table need not start in a sheet's first column.
    let margin = records[headings..]
        .iter()
        .map(|record| record.cells.iter().take_while(|cell| cell.is_empty()).count())
        .min()
        .unwrap_or(0);
    for record in
        records.iter_mut().filter(|record| record.cells.iter().take(margin).all(|cell| cell.is_empty()))
    {
        record.cells.drain(..margin);
    }

    let is_header = |record: &Record<'_>| {
        record.filled().count() + 1 >= len
            && (record.filled().count() > 1 || len == 1 || record.first().is_empty())
    };
    let mut has_header = headings > 0 && is_header(&records[headings - 1]);
    if !has_header && options.header.unwrap_or_else(|| is_numbered_header(&records[headings..])) {
        (headings, has_header) = (headings + 1, true);
    }
    let skipped: Vec<_> = records.drain(..headings).collect();
    for (i, record) in skipped.iter().enumerate() {
        let role = if has_header && i + 1 == headings { "header" } else { "title" };
        reading.warnings.push(format!("skipped the {role} on line {}: {}", record.line, record.text()));
    }
    let header = skipped.last().filter(|_| has_header);

    let has_labels = options.labels.map_or_else(|| has_labels(header, records, len), Ok)?;
    if has_labels && !records.is_empty() {
        let labels: Vec<_> = records.iter().take(10).map(Record::first).collect();
        reading
            .warnings
            .push(format!("skipped the first column, as labels: {}", excerpt(&labels.join(", "))));
        records.iter_mut().for_each(|record| drop(record.cells.remove(0)));
    }
    if options.header.is_none()
        && header.is_none()
        && len >= 3
        && records.len() == len + 1
        && counts_up(records[0].filled()).is_some()
    {
        reading.warnings.push(format!(
            "line {} is read as data; if it numbers the columns, pass `header = true`",
            records[0].line
        ));
    }
    // Rows that all end in an empty cell have a trailing separator, unless the header names that column.
    let width =
        header.and_then(|header| header.cells.iter().rposition(|cell| !cell.is_empty())).map(|last| last + 1);
    let named = width.filter(|&width| {
        width > len && records.iter().all(|record| record.cells.len() + usize::from(has_labels) >= width)
    });
    Ok(header.zip(named).map(|(header, width)| (header.line, width - usize::from(has_labels))))
}

/// Whether the first record numbers the columns, as pandas and R write it: with an empty corner, above row
/// labels that are words or count in the same way.
fn is_numbered_header(records: &[Record<'_>]) -> bool {
    let [header, rows @ ..] = records else { return false };
    let labels = rows.iter().map(Record::first);
    let has_corner = rows.first().is_some_and(|row| {
        header.filled().count() + 1 == row.filled().count() && (header.first().is_empty() || rows.len() > 1)
    });
    let numbering = counts_up(header.filled());
    let above_words = labels.clone().all(is_word) && (header.first().is_empty() || numbering.is_some());
    has_corner && (above_words || numbering.is_some() && numbering == counts_up(labels))
}

fn has_labels(header: Option<&Record<'_>>, records: &[Record<'_>], len: usize) -> Result<bool> {
    let labels = records.iter().map(Record::first);
    let Some(header) = header else { return Ok(len > 1 && records.len() > 1 && labels.clone().all(is_word)) };
    let is_numbered = counts_up(labels.clone()).is_some();
    if len > 1 && (header.first().is_empty() || labels.clone().all(is_word)) {
        return Ok(true);
    }
    let looks_like_index = INDEX_NAMES.contains(&header.first().to_lowercase().as_str())
        || records.len() + 1 == len && records.len() > 1;
    match header.filled().count() + 1 == len {
        true if is_numbered => Ok(true),
        false if is_numbered && len > 1 && looks_like_index => {
            fail!("line {}: the column `{}` could be data, or just number the rows", header.line, excerpt(header.first());
                "pass `labels = false` to keep it, or `labels = true` to skip it")
        }
        _ => Ok(false),
    }
}
