//! Numbers as files spell them. None passes through a float.

use num_traits::Zero;

use super::Reading;
use crate::number::decimal::{self, Decimal};
use crate::ring::rationals::fraction;
use crate::syntax::{Diagnostic, Result, excerpt, fail};
use crate::value::Scalar;

/// Significant digits that a double, and so a spreadsheet, is sure to keep.
const DOUBLE_DIGITS: u32 = 15;

/// Whether a cell has the form of a number, with either decimal mark and any thousands separators.
pub fn is_number(cell: &str) -> bool {
    let bare = cell.strip_prefix(['-', '+']).unwrap_or(cell);
    let (mantissa, exponent) = bare.split_once(['e', 'E', 'd', 'D', '/']).unwrap_or((bare, "0"));
    exponent.strip_prefix(['-', '+']).unwrap_or(exponent).bytes().all(|byte| byte.is_ascii_digit())
        && !exponent.is_empty()
        && mantissa.bytes().any(|byte| byte.is_ascii_digit())
        && mantissa.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'.' | b','))
}

impl Reading<'_> {
    /// The number in a cell; `None` if it is something else.
    pub fn number(&mut self, cell: &str, mark: char) -> Result<Option<Scalar>> {
        if let Some(integer) = decimal::parse_signed(cell) {
            return Ok(Some(Scalar::Integer(integer)));
        }
        if let Some((top, bottom)) = cell
            .split_once('/')
            .and_then(|(top, bottom)| decimal::parse_signed(top).zip(decimal::parse_signed(bottom)))
        {
            return if bottom.is_zero() {
                fail!("`{}` divides by zero", excerpt(cell))
            } else {
                Ok(Some(Scalar::fraction(fraction(top, &bottom))))
            };
        }
        let ungrouped = self.options.decimal_mark.and_then(|mark| without_groups(cell, mark));
        let Some(decimal) = Decimal::parse(ungrouped.as_deref().unwrap_or(cell), mark) else {
            return Ok(None);
        };
        if decimal.exponent < 0 && !self.options.decimals {
            fail!("`{}` is not an integer", excerpt(cell); "pass `decimals = true` to read such numbers as exact fractions");
        }
        let value = decimal.value();
        // A number was rounded if its last written digit is above the units, and it is long enough for a
        // spreadsheet to have chosen that form; or if it came from a double too large to hold every integer.
        let exceeds =
            |digits: u32| value.is_integer() && *value.numer().magnitude() >= 10u64.pow(digits).into();
        let suspect =
            ungrouped.is_none() && (decimal.last_place > 0 && exceeds(5) || exceeds(DOUBLE_DIGITS + 1));
        if suspect && !self.warnings.iter().any(|warning| warning.contains("rounded")) {
            self.warnings.push(format!(
                "`{}` may have been rounded when the file was saved; it is read as exact",
                excerpt(cell)
            ));
        }
        Ok(Some(Scalar::fraction(value)))
    }

    /// The number that a cell must hold.
    pub fn required_number(&mut self, cell: &str) -> Result<Scalar> {
        self.number(cell, self.options.decimal_mark.unwrap_or('.'))?.ok_or_else(|| not_a_number(cell))
    }
}

/// The cell without its thousands separators, if it has some and they are in their places.
pub fn without_groups(cell: &str, mark: char) -> Option<String> {
    let (whole, rest) = cell.split_at(cell.find(mark).unwrap_or(cell.len()));
    let mut groups = whole.split(['.', ',', ' ', '\'', '\u{2019}']);
    let first = groups.next()?.trim_start_matches(['-', '+']);
    let well_placed =
        (1..=3).contains(&first.len()) && groups.clone().count() > 0 && groups.all(|group| group.len() == 3);
    well_placed.then(|| whole.replace(['.', ',', ' ', '\'', '\u{2019}'], "") + rest)
}

pub fn not_a_number(cell: &str) -> Diagnostic {
    let help = match ['.', ',']
        .into_iter()
        .find(|&mark| without_groups(cell, mark).is_some_and(|plain| is_number(&plain)))
    {
        Some(mark) => Some(format!("if it has thousands separators, pass `decimal_mark = \"{mark}\"`")),
        None if cell.contains("...") || cell.contains('…') => {
            Some("the printout was shortened; save the whole matrix".into())
        }
        None if cell.contains([' ', ',', ';']) => Some("the file seems to mix separators".into()),
        None if cell.contains('^') || matches!(cell.trim_start_matches('-'), "x" | "z" | "t") => {
            Some("polynomial entries need brackets, as in `[z, 1; 2, z^2]`".into())
        }
        None => None,
    };
    Diagnostic::new(format!("`{}` is not a number", excerpt(cell))).with_help(help)
}

/// A row or column count in a header.
pub fn count(cell: &str) -> Option<usize> {
    decimal::parse(cell).map(|count| count.try_into().unwrap_or(usize::MAX))
}
