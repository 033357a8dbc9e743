//! The values of numbers and strings.

use num_bigint::BigInt;

use super::{Diagnostic, Result, excerpt, fail};
use crate::control::poll;
use crate::number::decimal::{self, Decimal};

pub fn integer_row(text: &str) -> Vec<BigInt> {
    text.split([',', ' ', '\t', '\r', '\u{a0}'])
        .inspect(|_| poll())
        .filter_map(decimal::parse_signed)
        .collect()
}

/// The error for a decimal, with the exact number that it spells.
pub fn refuse_decimal(text: &str) -> Diagnostic {
    let exact = Decimal::parse(text, '.').filter(|_| text.len() < 60).map(|decimal| match decimal.exponent {
        -20..=6 => decimal.value().to_string(),
        exponent => format!("{} * 10^{exponent}", decimal.digits),
    });
    let help = format!("write `{}`", exact.as_deref().unwrap_or("1/2"));
    Diagnostic::new(format!("`{}` is a decimal, and all numbers here are exact", excerpt(text)))
        .with_help(help)
}

/// The text between the quotes, with its escapes resolved.
pub fn string(quoted: &str) -> Result<String> {
    let (mut text, mut rest) = (String::new(), &quoted[1..quoted.len() - 1]);
    while let Some((plain, escape)) = rest.split_once('\\') {
        let code_point = || {
            let (digits, _) = escape.strip_prefix("u{")?.split_once('}')?;
            Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, digits.len() + 3))
        };
        let (c, len) = match (escape.chars().next().unwrap_or('\\'), code_point()) {
            (_, Some(found)) => found,
            ('n', _) => ('\n', 1),
            ('t', _) => ('\t', 1),
            ('r', _) => ('\r', 1),
            (c @ ('"' | '\\'), _) => (c, 1),
            (c, _) => {
                fail!("unknown escape `\\{c}`"; "write `\\\\` for a backslash; in a path, `/` works everywhere")
            }
        };
        text += plain;
        text.push(c);
        rest = &escape[len..];
    }
    Ok(text + rest)
}
