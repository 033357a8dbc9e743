//! LaTeX: an `array` or one of amsmath's matrices.

use super::{Reader, Reading, brackets};
use crate::render::latex;
use crate::syntax::{Result, fail};
use crate::value::notation::greek;
use crate::value::{AnyMatrix, Object};

pub const READER: Reader =
    Reader { names: &["tex"], detect: |text, _| Ok(environment(text).is_some()), read };

/// What precedes the matrix, its body, and what follows.
fn environment(text: &str) -> Option<(&str, &str, &str)> {
    ["array", "pmatrix", "bmatrix", "vmatrix", "matrix"].iter().find_map(|name| {
        let (before, rest) = text.split_once(&format!("\\begin{{{name}}}"))?;
        let rest = if *name == "array" { rest.split_once('}')?.1 } else { rest };
        rest.split_once(&format!("\\end{{{name}}}")).map(|(body, after)| (before, body, after))
    })
}

/// Rewrites the markup as a bracket form. Anything unknown keeps its backslash, and so is refused there.
fn read(text: &str, reading: &mut Reading<'_>) -> Result<AnyMatrix> {
    let Some((before, body, after)) = environment(text) else {
        fail!("there is no `array` or `pmatrix` from begin to end")
    };
    if environment(after).is_some() {
        fail!("there is more than one matrix");
    }
    let opening = before.rsplit(['\n', '$', '=']).next().unwrap_or("").replace("\\left", "");
    if opening.contains(|c: char| c.is_ascii_digit() || c == '-') {
        fail!("line {}: a factor stands before the matrix", before.matches('\n').count() + 1);
    }
    let mut rows = body.replace("\\\\", ";").replace('&', ",");
    for (letter, name) in greek() {
        rows = rows.replace(&format!("{{\\{name}}}"), &letter.to_string());
    }
    let rows = ["\\textit{", "\\mathit{", "_{"].iter().fold(rows, |rows, opening| {
        let mut pieces = rows.split(opening);
        let first = pieces.next().unwrap_or_default().to_owned();
        pieces.fold(first, |text, piece| text + &piece.replacen('}', "", 1))
    });
    let rows = [("\\_", "_"), ("\\frac", ""), ("}{", ")/("), ("{", "("), ("}", ")")]
        .iter()
        .fold(rows, |rows, (from, to)| rows.replace(from, to));
    let modulus = after
        .split_once("\\pmod{")
        .and_then(|(_, rest)| rest.split_once('}'))
        .map(|(m, _)| format!(" mod {m}"));
    brackets::read(
        &format!("{}[{rows}]{}", "\n".repeat(before.matches('\n').count()), modulus.unwrap_or_default()),
        true,
        reading,
    )
}

/// A file that compiles alone, and that another document can `\input`.
pub fn write(a: &AnyMatrix) -> Result<String> {
    if a.rows().min(a.cols()) == 0 {
        fail!("LaTeX cannot hold a matrix with no entries"; "use the extension .adj");
    }
    let formula = latex::value(&Object::from(a.clone())).replace(" \\\\ ", " \\\\\n");
    Ok(format!(
        "% This compiles alone, and can be \\input into a document.\n\
         \\ifdefined\\section \\def\\matrixend{{}}\\else\n\
         \\documentclass{{article}}\\begin{{document}}\\def\\matrixend{{\\end{{document}}}}\\fi\n\
         \\[\n{formula}\n\\]\n\\matrixend\n"
    ))
}
