//! JSON. Rows are a bracket form, which keeps their integers from any parser's floats. The object that
//! `--format json` prints is read here.

use serde_json::Value as Json;

use super::cells::count;
use super::{Reader, Reading, cannot_hold, sparse};
use crate::control::reserve;
use crate::matrix::Matrix;
use crate::syntax::{Diagnostic, Result, fail};
use crate::value::AnyMatrix;
use crate::value::notation::{Notation, joined};

pub const READER: Reader = Reader {
    names: &["json-object"],
    detect: |text, _| {
        Ok(text.trim_start().strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"')))
    },
    read,
};

/// The most digits of an integer that every JSON reader takes exactly.
const SAFE_DIGITS: usize = 15;

fn read(text: &str, reading: &mut Reading<'_>) -> Result<AnyMatrix> {
    reserve(30.0 * text.len() as f64);
    let object: Json = serde_json::from_str(text).map_err(|error| Diagnostic::new(error.to_string()))?;
    let size = |name: &str| object[name].as_str().and_then(count);
    let texts = || -> Option<Matrix<&str>> {
        let (rows, cols, lists) = (size("rows")?, size("cols")?, object["entries"].as_array()?);
        let lists: Vec<_> =
            lists.iter().map(|row| row.as_array().filter(|row| row.len() == cols)).collect::<Option<_>>()?;
        Matrix::from_entries(
            rows,
            cols,
            lists.into_iter().flatten().map(Json::as_str).collect::<Option<_>>()?,
        )
    };
    let Some(texts) = texts() else {
        fail!("this JSON object is not a matrix as `--format json` prints one"; "give just the list of rows")
    };
    let entries = if texts.entries().is_empty() {
        sparse::zeros(texts.rows(), texts.cols())
    } else {
        texts.try_map(|text| reading.entry(text))?
    };
    let a = reading.matrix(entries)?;
    match &object["modulus"] {
        Json::Null => Ok(a),
        modulus => reading.reduced(a, modulus.as_str().unwrap_or("null")),
    }
}

/// Rows, in which any entry but a short integer is a string.
pub fn write(a: &AnyMatrix) -> Result<String> {
    if a.domain().ring.modulus().is_some() {
        return cannot_hold("a list of JSON rows", a);
    }
    let notation = Notation::plain();
    let entry = notation.entries(a);
    let cell = |i, j| match entry(i, j) {
        text if text.len() <= SAFE_DIGITS && text.parse::<i64>().is_ok() => text,
        text => format!("\"{text}\""),
    };
    Ok(match a.shape() {
        (0, 0) => "[]\n".into(),
        (0, _) => fail!("a list of JSON rows cannot hold columns without rows"; "use the extension .adj"),
        (rows, 0) => format!("[{}]\n", vec!["[]"; rows].join(", ")),
        shape => format!("[[{}]]\n", joined(shape, [", ", "],\n ["], cell)),
    })
}
