//! Words for a syntax error, which the parser only locates.

use super::nesting::{Imbalance, closer, imbalance};
use super::tokens::{self, Kind, Token};
use super::{Diagnostic, excerpt};

/// Explains why parsing stopped at byte `at`.
pub fn explain(source: &str, at: usize) -> Diagnostic {
    let previous = tokens::code(source)
        .take_while(|token| token.span().end <= at)
        .filter(|token| token.kind != Kind::Newline)
        .last();
    let found = tokens::code(source).find(|token| token.span().end > at);
    let at_end = tokens::code(source).all(|token| token.span().end <= at || token.kind == Kind::Newline);
    match imbalance(source) {
        Some(Imbalance::Unclosed(opening))
            if at_end
                || opening.kind == Kind::UnclosedString && opening.start <= at
                || opening.text == "(" && source[opening.start.min(at)..at].contains('\n') =>
        {
            let (first, closer) = (&opening.text[..1], closer(opening.text));
            return Diagnostic::new(format!("this `{first}` is never closed"))
                .with_help(format!("add the matching `{closer}`"))
                .at(&(opening.start..opening.start + 1));
        }
        Some(Imbalance::Stray(closing, opening)) if closing.start <= at => {
            let help = opening.map(|opening| {
                format!("the `{}` before it needs a `{}`", opening.text, closer(opening.text))
            });
            return Diagnostic::new(format!("this `{}` closes nothing", closing.text))
                .with_help(help)
                .at(&closing.span());
        }
        _ => {}
    }
    let before = previous.map_or("", |token| token.text);
    match found.filter(|token| !at_end && token.kind != Kind::Newline) {
        Some(token) => Diagnostic::new(format!("unexpected `{}`", excerpt(token.text)))
            .with_help(help(previous, token))
            .at(&token.span()),
        None => Diagnostic::new(format!("something is missing after `{}`", excerpt(before)))
            .with_help(form_of(source, at).map(str::to_owned))
            .at(&previous.map_or(0..0, |token| token.span())),
    }
}

/// How to write the statement on the line that ends at `at`.
fn form_of(source: &str, at: usize) -> Option<&'static str> {
    let line = source[..at].trim_end().rsplit('\n').next()?;
    match tokens::code(line).next()?.text {
        "fn" => Some("write `fn f(a, b) = a + b`, or `fn f(a) { ... }`"),
        "for" => Some("write `for i in 1..n { ... }`"),
        "while" => Some("write `while condition { ... }`"),
        "if" => Some("write `if condition { ... } else { ... }`"),
        _ => None,
    }
}

fn help(previous: Option<Token<'_>>, found: Token<'_>) -> Option<String> {
    let (before, kind) = previous.map_or(("", Kind::Newline), |token| (token.text, token.kind));
    let advice = match (before, found.text) {
        ("*", "*") => "write powers with `^`",
        ("/", "/") => "`/` is exact, and `#` starts a comment",
        (_, "%") => "write `a mod m` for a residue, or `lift(a mod m)` for the remainder",
        (_, "&") => "write `and`",
        (_, "|") => "write `or`",
        (_, "!") if previous.is_some_and(|token| token.ends_operand()) => "write `factorial(n)`",
        (_, "!") => "write `not`",
        (_, "~") => "write `'` for the transpose",
        (_, "'" | "\u{201c}" | "\u{201d}" | "\u{2018}" | "\u{2019}") => "strings take straight double quotes",
        (_, "\u{2013}" | "\u{2014}") => "this is a dash; write `-`",
        (_, "\u{d7}" | "\u{b7}") => "write `*`",
        (_, ":") => "write a range as `1..n`, a whole row as `A[i, ..]`, and a body in braces",
        ("+" | "-" | "*" | "/", "=") => return Some(format!("write it out, as in `a = a {before} 1`")),
        (_, "=") if kind == Kind::Keyword => {
            return Some(format!("`{before}` is a reserved word, so choose another name"));
        }
        (_, "=") => "write `==` to compare",
        (_, ",") if kind == Kind::Number || kind == Kind::Name => "a matrix is written `[1, 2; 3, 4]`",
        ("def" | "function" | "func", _) => "write `fn f(a, b) = a + b`",
        ("", ">") => "this is the manual's prompt, so leave it out",
        _ if kind == Kind::Number && found.kind == Kind::Number => {
            "put `*` between factors, and `,` between entries; `parse(\"...\")` reads a pasted table"
        }
        ("let" | "const", _) => "just assign: `a = 1`",
        _ if found.kind == Kind::Command => "a command stands on a line of its own, outside all brackets",
        _ if found.kind == Kind::Keyword => return Some(format!("`{}` is a reserved word", found.text)),
        _ if previous.is_some_and(|token| token.ends_operand())
            && matches!(found.kind, Kind::Name | Kind::Number) =>
        {
            "put `*` between factors, and `,` between entries"
        }
        _ => return None,
    };
    Some(advice.into())
}
