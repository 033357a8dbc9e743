//! The evaluator: a walk over the tree.

mod calls;
mod expressions;
mod indexing;
mod statements;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

use super::{Host, Session, builtins, commands};
use crate::formats::disk;
use crate::render::Output;
use crate::syntax::tree::{Action, Item, Name};
use crate::syntax::{self, Diagnostic, Result, Source, Span, excerpt, nearest, printable};
use crate::value::Object;

/// How the evaluation of something can end, other than with its value.
enum Exit {
    Error(Diagnostic),
    Break,
    Continue,
    Return(Object),
}

type Flow<T = Object> = Result<T, Exit>;

impl From<Diagnostic> for Exit {
    fn from(error: Diagnostic) -> Self {
        Self::Error(error)
    }
}

impl Exit {
    /// The error, where nothing is left to break out of or return from.
    fn into_error(self) -> Diagnostic {
        match self {
            Self::Error(error) => error,
            Self::Break | Self::Continue => Diagnostic::new("`break` and `continue` belong in a loop"),
            Self::Return(_) => Diagnostic::new("`return` belongs in a function"),
        }
    }
}

pub struct Interpreter<'a> {
    pub session: &'a mut Session,
    host: &'a mut dyn Host,
    /// The variables of each running function, innermost last.
    frames: Vec<Vec<(Name, Object)>>,
    /// What is being evaluated. A halt unwinds without a place of its own, and is given this one.
    source: Arc<Source>,
    place: Span,
    /// Expressions under evaluation, one inside another, across all calls.
    depth: usize,
    /// Scripts that are running, each loaded by the one before.
    pub scripts: Vec<Arc<Source>>,
}

impl<'a> Interpreter<'a> {
    pub fn new(session: &'a mut Session, host: &'a mut dyn Host, source: &Arc<Source>) -> Self {
        Self {
            session,
            host,
            frames: Vec::new(),
            source: Arc::clone(source),
            place: 0..0,
            depth: 0,
            scripts: Vec::new(),
        }
    }

    /// Runs a whole source, once all of it has parsed, and gives the value of its last statement.
    pub fn script(&mut self, source: &Arc<Source>) -> Result<Object> {
        let control = self.session.control().clone();
        let items = control.run(|| syntax::parse(source))??;
        self.scripts.push(Arc::clone(source));
        let mut last = Object::Nothing;
        for item in &items {
            self.source = Arc::clone(source);
            let outcome = control.run(|| self.item(item)).unwrap_or_else(|halt| Err(halt.into()));
            last = outcome.map_err(|error| error.at(&self.place).in_source(&self.source))?;
        }
        self.scripts.pop();
        Ok(last)
    }

    fn item(&mut self, item: &Item) -> Result<Object> {
        let (statement, silent) = match item {
            Item::Command { name, argument, span } => {
                self.place = span.clone();
                let source = Arc::clone(&self.source);
                return commands::run(self, name, argument)
                    .map(|()| Object::Nothing)
                    .map_err(|error| error.at(span).in_source(&source));
            }
            Item::Statement { statement, silent } => (statement, *silent),
        };
        self.session.control().take_routes();
        let start = Instant::now();
        let value = self.statement(statement).map_err(Exit::into_error)?;
        let elapsed = start.elapsed();
        if !matches!(value, Object::Nothing) {
            self.place = statement.span.clone();
            self.session.globals.insert("ans".into(), value.clone());
            if !silent {
                self.output(Output::Value(value.clone()))?;
            }
        }
        if self.session.timing && !matches!(statement.action, Action::Declare(_) | Action::Define(..)) {
            let routes = self.session.control().take_routes();
            let route = if routes.is_empty() { String::new() } else { format!(", by {}", routes.join("; ")) };
            self.remark(&format!("time: {elapsed:.1?}{route}"));
        }
        Ok(value)
    }

    pub fn output(&mut self, output: Output) -> Result<()> {
        self.host.output(output, self.session.format)
    }

    pub fn remark(&mut self, text: &str) {
        self.host.remark(&printable(text));
    }

    /// A path to read: beside the running script if it is there, and else from the working folder.
    pub fn resolve(&self, path: &str) -> PathBuf {
        let path = disk::expand(path);
        let folders = [Some(&self.source), self.scripts.last()]
            .into_iter()
            .flatten()
            .filter_map(|source| source.folder.as_deref());
        folders.map(|folder: &Path| folder.join(&path)).find(|beside| beside.exists()).unwrap_or(path)
    }

    fn local(&self, name: &str) -> Option<&Object> {
        self.frames.last()?.iter().find(|local| &*local.0 == name).map(|local| &local.1)
    }

    fn lookup(&self, name: &str) -> Result<Object> {
        self.local(name)
            .cloned()
            .or_else(|| self.session.lookup(name))
            .ok_or_else(|| self.unknown(name, false))
    }

    fn unknown(&self, name: &str, is_called: bool) -> Diagnostic {
        let locals = self.frames.last().into_iter().flatten().map(|local| &*local.0);
        let own: Vec<_> = locals.chain(self.session.globals.keys().map(|name| &**name)).collect();
        let known = own.iter().copied().chain(builtins::names()).chain(["true", "false"]);
        let help = match name {
            "help" | "quit" | "exit" => {
                format!("commands start with a colon: `:{}`", if name == "help" { name } else { "quit" })
            }
            _ if is_called && let Some(ours) = our_spelling(name) => format!("write `{ours}`"),
            _ if is_called => nearest(name, known).unwrap_or_else(|| "`:help` lists the functions".into()),
            _ => nearest(name, known).unwrap_or_else(|| {
                format!("assign it first, or make it an indeterminate with `var {}`", excerpt(name))
            }),
        };
        Diagnostic::new(format!("unknown name `{}`", excerpt(name))).with_help(help)
    }

    /// In a function, every assignment is to a variable of its own.
    fn assign(&mut self, name: &Name, value: Object) {
        match self.frames.last_mut() {
            None => drop(self.session.globals.insert(Arc::clone(name), value)),
            Some(frame) => match frame.iter_mut().find(|local| local.0 == *name) {
                Some(local) => local.1 = value,
                None => frame.push((Arc::clone(name), value)),
            },
        }
    }
}

/// For a function of PARI/GP, MATLAB, Mathematica or SymPy whose name is too far from ours to pass for a typo.
fn our_spelling(name: &str) -> Option<&'static str> {
    Some(match name {
        "matdet" => "det(A)",
        "matadjoint" => "adj(A)",
        "matrank" | "MatrixRank" => "rank(A)",
        "matsolve" | "linsolve" | "LinearSolve" => "solve(A, b)",
        "mattranspose" => "A'",
        "eye" | "matid" => "identity(n)",
        "Mod" => "a mod m",
        _ => return None,
    })
}
