//! The commands, in one table with their help.

use super::builtins::engine::parse_method;
use super::interpreter::Interpreter;
use super::{help, saving};
use crate::engine::Method;
use crate::formats::disk;
use crate::render::{Block, Document, Format, Output};
use crate::syntax::tokens::{self, Kind};
use crate::syntax::{Diagnostic, Result, excerpt, fail, nearest};
use crate::value::notation::Notation;
use crate::value::{Function, Object};

/// What follows a command's name.
#[derive(Clone, Copy, PartialEq)]
pub enum Takes {
    Nothing,
    Topic,
    Method,
    Format,
    File,
    Code,
}

pub struct Command {
    pub name: &'static str,
    pub takes: Takes,
    pub help: &'static str,
    run: fn(&mut Interpreter<'_>, &str) -> Result<()>,
}

impl Command {
    pub fn usage(&self) -> String {
        let argument = match self.takes {
            Takes::Nothing => "",
            Takes::Topic => " [name]",
            Takes::Method | Takes::Format => " NAME",
            Takes::File => " FILE",
            Takes::Code => " [CODE]",
        };
        format!(":{}{argument}", self.name)
    }
}

pub static ALL: [Command; 9] = [
    Command {
        name: "help",
        takes: Takes::Topic,
        help: "Explains a function, command or topic. So does ?name.",
        run: |interpreter, topic| {
            interpreter.output(Output::Document(help::page(interpreter.session, topic)?))
        },
    },
    Command { name: "vars", takes: Takes::Nothing, help: "Lists the variables and functions.", run: vars },
    Command {
        name: "time",
        takes: Takes::Code,
        help: "Reports the time and route of a statement. Alone, it toggles that report for every statement.",
        run: time,
    },
    Command {
        name: "method",
        takes: Takes::Method,
        help: "Sets the default: auto, kaltofen, berkowitz or autodiff.",
        run: method,
    },
    Command {
        name: "format",
        takes: Takes::Format,
        help: "Sets the output: pretty, plain, latex or json.",
        run: format,
    },
    Command { name: "load", takes: Takes::File, help: "Runs a script.", run: load },
    Command {
        name: "save",
        takes: Takes::File,
        help: "Writes a script that restores the variables and functions.",
        run: |interpreter, path| {
            disk::replace(&disk::expand(path), &saving::script(interpreter.session)?)
                .map_err(|error| error.about(format_args!("cannot write {path}")))
        },
    },
    Command {
        name: "reset",
        takes: Takes::Nothing,
        help: "Forgets all variables and functions.",
        run: |interpreter, _| {
            interpreter.session.globals.clear();
            Ok(())
        },
    },
    Command {
        name: "quit",
        takes: Takes::Nothing,
        help: "Leaves. So does Ctrl-D.",
        run: |_, _| Err(Diagnostic::quit()),
    },
];

pub fn find(name: &str) -> Option<&'static Command> {
    let name = if matches!(name, "q" | "exit") { "quit" } else { name };
    ALL.iter().find(|command| command.name == name)
}

pub fn run(interpreter: &mut Interpreter<'_>, name: &str, argument: &str) -> Result<()> {
    let Some(command) = find(name) else {
        let help = nearest(name, ALL.iter().map(|command| command.name))
            .unwrap_or_else(|| "`:help` lists the commands".into());
        return Err(Diagnostic::new(format!("unknown command `:{}`", excerpt(name))).with_help(help));
    };
    if command.takes == Takes::Code {
        return (command.run)(interpreter, argument.trim_end_matches([' ', '\t', '\r']));
    }
    // In quotes, a `#` starts no comment.
    let argument = match argument.trim().strip_prefix('"').and_then(|quoted| quoted.split_once('"')) {
        Some((quoted, _)) => quoted,
        None => argument.split_once(" #").map_or(argument, |(argument, _)| argument).trim(),
    };
    match (command.takes, argument) {
        (Takes::Nothing, "") | (Takes::Topic | Takes::Method | Takes::Format | Takes::Code, _) => {
            (command.run)(interpreter, argument)
        }
        (Takes::File, "") => fail!("`:{name}` needs a file"; "write `{}`", command.usage()),
        (Takes::File, _) => (command.run)(interpreter, argument),
        (Takes::Nothing, _) => fail!("`:{name}` takes no argument"),
    }
}

fn time(interpreter: &mut Interpreter<'_>, code: &str) -> Result<()> {
    match tokens::code(code).next() {
        None => {
            interpreter.session.timing ^= true;
            interpreter.remark(if interpreter.session.timing { "timing is on" } else { "timing is off" });
            return Ok(());
        }
        Some(first) if first.kind == Kind::Command => fail!("`:time` takes a statement, and no command"),
        Some(_) => check_depth(interpreter)?,
    }
    let was_timing = std::mem::replace(&mut interpreter.session.timing, true);
    let outcome = interpreter.script_within(code);
    interpreter.session.timing = was_timing;
    outcome.map(drop)
}

fn method(interpreter: &mut Interpreter<'_>, name: &str) -> Result<()> {
    if name.is_empty() {
        let (current, all) = (interpreter.session.method, Method::ALL.map(Method::name).join(", "));
        return interpreter.output(Output::Printed(format!("the method is {current}, out of {all}")));
    }
    interpreter.session.method = parse_method(name)?;
    Ok(())
}

fn format(interpreter: &mut Interpreter<'_>, name: &str) -> Result<()> {
    let all = Format::ALL.map(Format::name).join(", ");
    match Format::named(name) {
        Some(format) => interpreter.session.format = format,
        None if name.is_empty() => interpreter.output(Output::Printed(format!(
            "the format is {}, out of {all}",
            interpreter.session.format.name()
        )))?,
        None => fail!("unknown format `{}`", excerpt(name); "the formats are {all}"),
    }
    Ok(())
}

fn check_depth(interpreter: &Interpreter<'_>) -> Result<()> {
    const MAX_LOAD_DEPTH: usize = 50;
    if interpreter.scripts.len() > MAX_LOAD_DEPTH {
        fail!("scripts load each other more deeply than the limit of {MAX_LOAD_DEPTH}"; "a script may be loading itself");
    }
    Ok(())
}

fn load(interpreter: &mut Interpreter<'_>, path: &str) -> Result<()> {
    check_depth(interpreter)?;
    let (source, warning) = saving::open_script(&interpreter.resolve(path))?;
    warning.inspect(|warning| interpreter.remark(warning));
    interpreter.script(&source).map(drop)
}

fn vars(interpreter: &mut Interpreter<'_>, _: &str) -> Result<()> {
    let (globals, declared) = interpreter.session.sorted_globals();
    let notation = Notation::plain().limited(30, 3);
    let summary = |value: &Object| match value {
        Object::Matrix(a) => format!("{}×{} over {}", a.rows(), a.cols(), a.ring_name(&notation)),
        Object::Report(report) => format!("from {}", report.kind()),
        Object::Function(Function::Closure(closure)) => {
            format!("{} -> {}", closure.parameters(), excerpt(closure.body()))
        }
        Object::Text(text) => format!("\"{}\"", excerpt(text)),
        _ => notation.object(value),
    };
    let rows =
        globals.iter().map(|&(name, value)| vec![name.into(), value.kind_name().into(), summary(value)]);
    let mut blocks = vec![if globals.is_empty() {
        Block::Prose("There are no variables.".into())
    } else {
        Block::table(&["name", "kind", "value"], rows)
    }];
    blocks.extend(
        (!declared.is_empty())
            .then(|| Block::Hint(format!("Declared indeterminates: {}", declared.join(", ")))),
    );
    interpreter.output(Output::Document(Document(blocks)))
}

/// Whether a line starts with one of the commands.
pub fn is_command(line: &str) -> bool {
    let name = line.trim_start().strip_prefix(':').and_then(|rest| rest.split_whitespace().next());
    name.is_some_and(|name| find(name).is_some())
}
