//! Help pages, made from the tables of builtins, commands and fields.

use super::builtins::{self, Builtin};
use super::{Session, commands};
use crate::render::{Block, Document};
use crate::syntax::{Diagnostic, Result, excerpt, nearest, tokens};
use crate::value::report::fields;
use crate::value::{Function, Object};

pub const TOPICS: [&str; 2] = ["syntax", "fields"];

const TASTE: &str = "\
K = [6, 24, 1; 13, 16, 10; 20, 17, 15] mod 26
inv(K)
adj([z, 1; 2, z^2 + 1], method = \"kaltofen\")";

const SYNTAX: &str = "\
1/2;  7 mod 26;  z^2 + 1;  1 + z + O(z^4)    # numbers, polynomials, series
var a, b                                     # more indeterminates than z, x, t
A = [1, 2; 3, 4];  A';  A^-1                 # a matrix, transpose, inverse
A[1, 2];  A[1, ..];  A[1..2, 2] = [a; b]     # indices start at 1
fn f(n) = if n < 2 { 1 } else { n * f(n - 1) }
fn g(n) { s = 0; for i in 1..n { s = s + i }; s }
while not false { break }                    # also continue, and return
matrix(2, 2, (i, j) -> i + j);               # a semicolon hides a result";

pub fn page(session: &Session, topic: &str) -> Result<Document> {
    let topic = topic.trim_end_matches("()");
    let field = topic.rsplit_once('.').map(|(_, field)| field);
    let command = || commands::find(topic.trim_start_matches(':'));
    Ok(Document(match (topic, session.globals.get(topic)) {
        ("", _) => overview(),
        (_, Some(Object::Function(Function::Closure(closure)))) => {
            vec![Block::Code(format!("fn {topic}{} = {}", closure.parameters(), closure.body()))]
        }
        _ if let Some(builtin) = builtins::find(topic) => function(builtin),
        _ if let Some(command) = command() => {
            vec![Block::Title(command.usage()), Block::Prose(command.help.into())]
        }
        ("fields", _) => field_table(),
        _ if topic == "syntax" || tokens::KEYWORDS.contains(&topic) => {
            vec![Block::Title("The language".into()), Block::Code(SYNTAX.into())]
        }
        (_, Some(value)) => vec![Block::Prose(format!("`{topic}` is {}.", value.described()))],
        _ if let Some(field) = fields::find(field.unwrap_or(topic)) => {
            vec![Block::Title(format!("run.{}", field.usage())), Block::Prose(field.meaning.into())]
        }
        _ => {
            let help = nearest(topic, topics()).unwrap_or_else(|| "`:help` alone lists the topics".into());
            return Err(Diagnostic::new(format!("there is no help on `{}`", excerpt(topic))).with_help(help));
        }
    }))
}

pub fn topics<'a>() -> impl Iterator<Item = &'a str> {
    builtins::names().chain(commands::ALL.iter().map(|command| command.name)).chain(TOPICS)
}

fn overview() -> Vec<Block> {
    let names = |group: &[Builtin]| group.iter().map(|builtin| builtin.name).collect::<Vec<_>>().join(" ");
    let functions = builtins::GROUPS.iter().map(|(group, members)| vec![group.to_string(), names(members)]);
    let commands = vec![
        "commands".into(),
        commands::ALL.iter().map(|command| format!(":{}", command.name)).collect::<Vec<_>>().join(" "),
    ];
    vec![
        Block::Title("adjsh: exact linear algebra over Z, Q, Z/m and polynomials".into()),
        Block::Code(TASTE.into()),
        Block::table(&[], functions.chain([commands])),
        Block::Hint("`?det` explains a function, `?save` a command, `?syntax` the language, and `?fields` what `inspect` keeps.".into()),
    ]
}

fn examples(builtin: &Builtin) -> String {
    let example = |&(code, output): &(&str, &str)| {
        if output.is_empty() { format!("> {code}") } else { format!("> {code}\n{output}") }
    };
    builtin.examples.iter().map(example).collect::<Vec<_>>().join("\n")
}

fn description(builtin: &Builtin) -> String {
    match builtin.aliases {
        [] => builtin.help.into(),
        aliases => format!("{} Also called `{}`.", builtin.help, aliases.join("` and `")),
    }
}

fn function(builtin: &Builtin) -> Vec<Block> {
    vec![
        Block::Title(builtin.signature()),
        Block::Prose(description(builtin)),
        Block::Code(examples(builtin)),
    ]
}

fn field_table() -> Vec<Block> {
    let row = |field: &fields::Field| {
        vec![field.step.map_or("", |step| step.name()).into(), field.usage(), field.meaning.into()]
    };
    vec![
        Block::Title("The fields of `run = inspect(A)`".into()),
        Block::table(&["step", "field", "meaning"], fields::ALL.iter().map(row)),
        Block::Hint(
            "Subscripts in round brackets start at 0. Without one, the field is the whole family.".into(),
        ),
    ]
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::*;

    fn reference() -> String {
        let mut page = String::from(
            "# Functions\n\n<!-- Made from src/shell/builtins by `UPDATE_DOCS=1 cargo test --lib reference`. -->\n\n\
             A parameter with `?` is optional, and `...` takes any more arguments. Any parameter can be given by name.\n\
             `?det` shows these entries in the shell.\n",
        );
        for (group, members) in &builtins::GROUPS {
            page += &format!("\n## {}{}\n", group[..1].to_uppercase(), &group[1..]);
            for builtin in *members {
                page += &format!(
                    "\n### `{}`\n\n{}\n\n```adjsh\n{}\n```\n",
                    builtin.signature(),
                    description(builtin),
                    examples(builtin)
                );
            }
        }
        page + "\n## Commands\n\n| command | what it does |\n|---|---|\n"
            + &commands::ALL
                .iter()
                .map(|command| format!("| `{}` | {} |\n", command.usage(), command.help))
                .collect::<String>()
    }

    /// The tests of the docs then run its examples.
    #[test]
    fn the_reference_page_is_current() {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/functions.md");
        if std::env::var_os("UPDATE_DOCS").is_some() {
            std::fs::write(&path, reference()).unwrap();
        }
        assert!(
            std::fs::read_to_string(path).unwrap() == reference(),
            "run `UPDATE_DOCS=1 cargo test --lib reference`"
        );
    }

    #[test]
    fn every_builtin_has_help_and_an_example() {
        for builtin in builtins::GROUPS.iter().flat_map(|group| group.1) {
            assert!(builtin.help.ends_with('.'), "{}", builtin.name);
            assert!(
                builtin
                    .examples
                    .iter()
                    .any(|(code, output)| code.contains(builtin.name) && !output.is_empty()),
                "{}",
                builtin.name
            );
        }
    }

    #[test]
    fn the_code_in_the_help_runs() {
        for code in [TASTE, SYNTAX] {
            assert!(Session::new().run(code).error().is_none(), "{code}");
        }
    }
}
