//! Documents and errors for notebooks. No colour of text or page is set, so any theme reads well.

use std::fmt::Display;

use super::document::{Block, Cell, Document, is_numeric};
use super::{grid, svg};
use crate::matrix::Matrix;
use crate::syntax::{Diagnostic, printable};

/// Notebooks also look for formulas in HTML, between dollars or after a backslash, except in these classes.
const NO_FORMULAS: &str = "class=\"tex2jax_ignore mathjax_ignore\"";
/// Within those, they look again in these.
const FORMULAS: &str = "class=\"tex2jax_process mathjax_process\"";

pub fn escape(text: &str) -> String {
    printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

fn prose(text: &str) -> String {
    let parts = text.split('`').map(escape).enumerate();
    parts
        .map(|(i, part)| if i % 2 == 1 { format!("<code>{part}</code>") } else { part.replace('\n', "<br>") })
        .collect()
}

pub fn preformatted(text: &str) -> String {
    format!("<pre {NO_FORMULAS}>{}</pre>", escape(text))
}

pub fn error(error: &Diagnostic) -> String {
    format!(
        "<div style=\"border-left:3px solid #d9534f;padding-left:0.8em\">{}</div>",
        preformatted(&error.to_string())
    )
}

/// HTML or a formula, as part of a page.
pub fn part(markup: &str) -> String {
    if markup.starts_with('$') { format!("<p>{}</p>", escape(markup)) } else { markup.into() }
}

/// A matrix of any entries, as text and as HTML, without the middle of a large one.
pub fn matrix<T: Display>(a: &Matrix<T>) -> (String, String) {
    const MOST_SHOWN: usize = 16;
    let cells = grid::cells(
        &grid::ends(a.rows(), MOST_SHOWN),
        &grid::ends(a.cols(), MOST_SHOWN),
        grid::DOTS,
        |i, j| a[(i, j)].to_string(),
    );
    let text = format!("[{}]", cells.iter().map(|row| row.join(", ")).collect::<Vec<_>>().join(";\n "));
    let row = |row: &Vec<String>| {
        row.iter().map(|cell| format!("<span>{}</span>", escape(cell))).collect::<String>()
    };
    let markup = format!(
        "<div {NO_FORMULAS} style=\"display:inline-grid;grid-template-columns:repeat({},auto);gap:0.2em 1.2em;padding:0.2em 0.7em;\
         text-align:right;font-family:monospace;border:solid;border-width:0 1px;border-radius:0.6em\">{}</div>",
        cells.first().map_or(1, Vec::len),
        cells.iter().map(row).collect::<String>()
    );
    (printable(&text).into(), markup)
}

fn cell(cell: &Cell) -> String {
    match &cell.formula {
        Some(formula) => format!("<span {FORMULAS}>$\\displaystyle {}$</span>", escape(formula)),
        None => escape(&cell.text),
    }
}

fn table(header: &[String], rows: &[Vec<Cell>]) -> String {
    let row = |tag: &str, cells: &[Cell]| {
        let cell = |(j, content): (usize, &Cell)| {
            let style = if tag == "td" { ";font-family:monospace" } else { "" };
            format!(
                "<{tag} style=\"text-align:{}{style}\">{}</{tag}>",
                if is_numeric(rows, j) { "right" } else { "left" },
                cell(content)
            )
        };
        format!("<tr>{}</tr>", cells.iter().enumerate().map(cell).collect::<String>())
    };
    let header: Vec<_> = header.iter().cloned().map(Cell::from).collect();
    let head =
        if header.is_empty() { String::new() } else { format!("<thead>{}</thead>", row("th", &header)) };
    format!(
        "<table style=\"margin-left:0;table-layout:auto\">{head}<tbody>{}</tbody></table>",
        rows.iter().map(|cells| row("td", cells)).collect::<String>()
    )
}

pub fn document(document: &Document) -> String {
    let block = |block: &Block| match block {
        Block::Title(title) => format!("<p><strong>{}</strong></p>", prose(title)),
        Block::Prose(text) => format!("<p>{}</p>", prose(text)),
        Block::Hint(hint) => format!("<p style=\"opacity:0.75\">{}</p>", prose(hint)),
        Block::Code(code) => preformatted(code),
        Block::Display(Cell { text, formula: None }) => preformatted(text),
        Block::Formula(formula) | Block::Display(formula) => format!("<p>{}</p>", cell(formula)),
        Block::Table { header, rows } => table(header, rows),
        Block::Bars(bars) => svg::bars(bars),
        Block::Strip(strip) => svg::strip(strip),
        Block::Growth(growth) => svg::growth(growth),
    };
    format!(
        "<div {NO_FORMULAS} style=\"max-width:52em\">{}</div>",
        document.0.iter().map(block).collect::<String>()
    )
}
