//! The bracket forms that adjsh, PARI/GP, MATLAB, Mathematica, NumPy, SymPy, Sage, NTL and fplll print, and
//! JSON rows. They come in three shapes: `[1, 2; 3, 4]`, `[[1, 2], [3, 4]]`, and `[1 2]` above `[3 4]`.

use super::cells::count;
use super::{Reader, Reading, is_blank_or_comment, sparse};
use crate::control::{poll, reserve_for};
use crate::matrix::Matrix;
use crate::syntax::{Diagnostic, Result, excerpt, fail};
use crate::value::{AnyMatrix, Scalar};

pub const READER: Reader = Reader {
    names: &["brackets", "adj", "gp", "json"],
    detect: |text, _| Ok(start(text).is_some()),
    read: |text, reading| read(text, false, reading),
};

/// Calls that wrap a list of rows or give a shape.
const WRAPPERS: [&str; 5] = ["array", "matrix", "mat", "immutabledensematrix", "zeros"];

/// From the opening bracket or call to the end, after any title, prompt or `name =`.
fn start(text: &str) -> Option<&str> {
    const TITLE_LINES: usize = 6;
    let lines = text
        .lines()
        .filter(|line| !is_blank_or_comment(line) || line.contains("= [") || line.contains("= Mat"));
    let is_title =
        |line: &str| !line.trim_start().starts_with(|c: char| c.is_ascii_digit() || "+-,;\"".contains(c));
    lines.take(TITLE_LINES).take_while(|line| is_title(line)).find_map(|line| {
        let label_end = line
            .find(['=', ':'])
            .filter(|&at| at < 40 && !line[..at].contains(['(', '{']) && !line.trim_start().starts_with('['));
        let body = line[label_end.map_or(0, |at| at + 1)..].trim_start_matches([' ', '\t', '=']);
        let is_call = body.split_once('(').is_some_and(|(name, _)| {
            WRAPPERS.contains(&name.rsplit('.').next().unwrap_or(name).to_lowercase().as_str())
        });
        (body.starts_with(['[', '{']) || is_call).then(|| &text[offset(text, body)..])
    })
}

fn offset(text: &str, part: &str) -> usize {
    part.as_ptr().addr() - text.as_ptr().addr()
}

/// The pieces of a text between separators that are outside all brackets.
fn split_outside(text: &str, mut is_separator: impl FnMut(char) -> bool) -> impl Iterator<Item = &str> {
    let mut depth = 0;
    text.split(move |c| {
        depth += i64::from(matches!(c, '(' | '[' | '{')) - i64::from(matches!(c, ')' | ']' | '}'));
        is_separator(c) && depth == 0
    })
}

struct Parser<'a, 'b, 'c> {
    text: &'a str,
    /// Whether a space between factors multiplies them, as in Mathematica and LaTeX.
    spaces_multiply: bool,
    reading: &'b mut Reading<'c>,
}

pub fn read(text: &str, spaces_multiply: bool, reading: &mut Reading<'_>) -> Result<AnyMatrix> {
    // Comments go. MATLAB's continuation becomes a vertical tab: a blank that still counts as a line.
    let cleaned: Vec<_> = text
        .lines()
        .map(|line| line.split_once('#').or_else(|| line.split_once(" %")).map_or(line, |(code, _)| code))
        .collect();
    let text = &cleaned.join("\n").replace(" ...\n", " \u{b}");
    let Some(body) = start(text) else { fail!("there is no opening bracket") };
    let title = text[..offset(text, body)]
        .rsplit_once('\n')
        .map_or("", |(above, _)| above)
        .lines()
        .find(|line| !is_blank_or_comment(line) && !line.trim_end().ends_with('='));
    reading.warnings.extend(title.map(|title| format!("skipped the title: {}", excerpt(title))));
    Parser { text, spaces_multiply: spaces_multiply || body.starts_with('{'), reading }.matrix(body)
}

impl<'a> Parser<'a, '_, '_> {
    fn at(&self, part: &str) -> impl Fn(Diagnostic) -> Diagnostic + use<'a> {
        let before = &self.text[..offset(self.text, part.trim_start())];
        move |error| super::on_line(before.matches(['\n', '\u{b}']).count() + 1)(error)
    }

    fn fault<T>(&self, part: &str, message: String) -> Result<T> {
        Err(self.at(part)(Diagnostic::new(message)))
    }

    /// What the bracket at the start of `part` encloses, and what follows it.
    fn group(&self, part: &'a str) -> Result<(&'a str, &'a str)> {
        let mut open = Vec::new();
        for (at, byte) in part.bytes().enumerate() {
            match byte {
                b'(' => open.push(b')'),
                b'[' | b'{' => open.push(byte + 2),
                b')' | b']' | b'}' if open.pop() != Some(byte) => {
                    return self.fault(&part[at..], format!("this `{}` closes nothing", byte as char));
                }
                _ => {}
            }
            if open.is_empty() {
                return Ok((&part[1..at], &part[at + 1..]));
            }
        }
        self.fault(part, "a bracket opens here and is never closed, so the file may be cut off".into())
    }

    /// The insides of the groups at the start of `part`, and what follows them.
    fn groups(&self, mut part: &'a str) -> Result<(Vec<&'a str>, &'a str)> {
        let mut groups = Vec::new();
        while let next = part.trim_start_matches(|c: char| c.is_whitespace() || c == ',' || c == ';')
            && next.starts_with(['[', '{'])
        {
            poll();
            let (inside, rest) = self.group(next)?;
            groups.push(inside);
            part = rest;
        }
        Ok((groups, part))
    }

    fn matrix(&mut self, body: &'a str) -> Result<AnyMatrix> {
        let (a, rest) = if body.starts_with(['[', '{']) { self.rows(body)? } else { self.call(body)? };
        match rest.trim().trim_end_matches(';') {
            "" => Ok(a),
            "~" | "'" => Ok(a.transpose()),
            suffix if let Some(modulus) = suffix.strip_prefix("mod") => {
                self.reading.reduced(a, modulus.trim()).map_err(self.at(suffix))
            }
            suffix => self.fault(suffix, format!("`{}` follows the matrix", excerpt(suffix))),
        }
    }

    /// `array([[1, 2]], dtype=int64)`, `Mat(5)`, `zeros(0, 3)` and the like.
    fn call(&mut self, body: &'a str) -> Result<(AnyMatrix, &'a str)> {
        let (inside, rest) = self.group(&body[body.find('(').unwrap_or(0)..])?;
        let is_decoration = |argument: &&str| {
            ["dtype", "shape"].iter().any(|name| argument.starts_with(name))
                || matches!(*argument, "" | "ZZ" | "QQ")
        };
        let arguments: Vec<_> = split_outside(inside, |c| c == ',')
            .map(str::trim)
            .filter(|argument| !is_decoration(argument))
            .collect();
        let a = match arguments[..] {
            [list] if list.starts_with('[') => self.matrix(list)?,
            [entry] if body.starts_with("Mat(") => self.assemble(&[entry])?,
            [rows, cols] | [rows, cols, "[]"] if let Some((rows, cols)) = count(rows).zip(count(cols)) => {
                AnyMatrix::from_scalars(sparse::zeros(rows, cols))?
            }
            _ => {
                return self.fault(
                    body,
                    format!("`{}` has arguments that are not understood; give just the rows", excerpt(body)),
                );
            }
        };
        Ok((a, rest))
    }

    fn rows(&mut self, body: &'a str) -> Result<(AnyMatrix, &'a str)> {
        let (mut rows, rest) = self.groups(body)?;
        if let [inside] = rows[..] {
            rows = match self.groups(inside)? {
                (nested, _) if nested.is_empty() => {
                    // After a comma, a line end only wraps a long row.
                    let mut after_comma = false;
                    let ends_row = |c: char| {
                        let ends = c == ';' || c == '\n' && !after_comma && !self.spaces_multiply;
                        after_comma = c == ',' || after_comma && c.is_whitespace();
                        ends
                    };
                    split_outside(inside, ends_row).collect()
                }
                (nested, extra) if extra.trim_matches([',', ' ', '\t', '\n']).is_empty() => {
                    return Ok((self.assemble(&nested)?, rest));
                }
                (_, extra) => {
                    return self.fault(
                        extra,
                        format!("expected a row in brackets, but found `{}`", excerpt(extra.trim())),
                    );
                }
            };
        }
        rows.retain(|row| !row.trim().is_empty());
        Ok((self.assemble(&rows)?, rest))
    }

    fn assemble(&mut self, rows: &[&'a str]) -> Result<AnyMatrix> {
        let (mut entries, mut cols) = (Vec::new(), None);
        for (i, row) in rows.iter().enumerate() {
            let cells = self.cells(row);
            reserve_for::<Scalar>(2, entries.len() + cells.len());
            for cell in &cells {
                entries.push(self.cell(cell).map_err(self.at(cell))?);
            }
            let cols = *cols.get_or_insert(cells.len());
            if cols != cells.len() {
                return self
                    .fault(row, format!("row {} has {} entries, but row 1 has {cols}", i + 1, cells.len()));
            }
        }
        self.reading.matrix(Matrix::new(rows.len(), cols.unwrap_or(0), entries))
    }

    fn cells(&self, row: &'a str) -> Vec<&'a str> {
        let mut cells: Vec<_> = split_outside(row, |c| c == ',').map(str::trim).collect();
        if cells.len() == 1 && !self.spaces_multiply {
            return terms(row);
        }
        cells.pop_if(|last| last.is_empty());
        cells
    }

    fn cell(&mut self, cell: &str) -> Result<Scalar> {
        poll();
        let cell = cell.strip_prefix('"').and_then(|quoted| quoted.strip_suffix('"')).unwrap_or(cell);
        if cell.is_empty() {
            fail!("an entry is empty"; "write 0 for a zero");
        }
        if !cell.contains(char::is_whitespace)
            || cell.starts_with("Mod(") && cell.find(')') == Some(cell.len() - 1)
        {
            return self.reading.entry(cell);
        }
        let factors = terms(cell);
        let follows_as_factor = |factor: &&str| factor.starts_with(|c: char| c.is_alphabetic() || c == '(');
        if factors.len() > 1 && !(self.spaces_multiply && factors[1..].iter().all(follows_as_factor)) {
            fail!("`{}` could be one entry or several", excerpt(cell); "separate all entries by commas");
        }
        self.reading.entry(&factors.join("*").replace(['\n', '\u{b}'], " "))
    }
}

/// The expressions in a text that spaces separate. A space beside a binary operator does not, so `1 - 2` is
/// one, and `1 -2` two.
fn terms(text: &str) -> Vec<&str> {
    let (mut terms, mut awaits_operand): (Vec<&str>, _) = (Vec::new(), false);
    for word in split_outside(text, char::is_whitespace).filter(|word| !word.is_empty()) {
        let is_operator = matches!(word, "+" | "-" | "mod") || word.starts_with(['*', '/', '^']);
        match terms.last_mut() {
            Some(last) if awaits_operand || is_operator => {
                *last = &text[offset(text, last)..offset(text, word) + word.len()]
            }
            _ => terms.push(word),
        }
        awaits_operand = word == "mod" || word.ends_with(['+', '-', '*', '/', '^']);
    }
    terms
}
