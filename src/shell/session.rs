//! The state behind every front end.

use std::collections::HashMap;
use std::io::{Write, stderr, stdout};
use std::sync::Arc;
use std::time::Instant;

use foldhash::fast::FixedState;

use super::interpreter::Interpreter;
use super::{StandardInput, Transcript};
use crate::control::Control;
use crate::engine::Method;
use crate::render::{Format, Output};
use crate::ring::Tower;
use crate::ring::sparse::Variable;
use crate::syntax::tree::Name;
use crate::syntax::{Diagnostic, Result, Source};
use crate::value::{Function, Object, Scalar, Value};

/// Names that are indeterminates until they are assigned.
pub const DEFAULT_VARIABLES: [&str; 3] = ["t", "x", "z"];

/// Where a script's output goes. Both calls run under the session's control, so they can be interrupted.
pub trait Host {
    fn output(&mut self, output: Output, format: Format) -> Result<()>;

    /// A warning or a timing, for standard error.
    fn remark(&mut self, text: &str);
}

/// Variables and functions that last from one piece of code to the next.
///
/// ```
/// let mut session = adjsh::Session::new();
/// session.eval("K = [3, 3; 2, 5] mod 26")?;
/// assert_eq!(session.eval("inv(K)")?.to_string(), "[15, 17; 20, 9] mod 26");
/// # Ok::<(), adjsh::Diagnostic>(())
/// ```
pub struct Session {
    /// The seed is fixed because each evcxr cell is a library of its own, and would draw another.
    pub(super) globals: HashMap<Name, Object, FixedState>,
    pub(crate) method: Method,
    pub(crate) format: Format,
    pub(crate) input: StandardInput,
    pub(super) timing: bool,
    pub(super) started: Instant,
    control: Control,
}

impl Session {
    /// A session with no variables.
    pub fn new() -> Self {
        Self {
            globals: HashMap::default(),
            method: Method::Auto,
            format: Format::Pretty,
            input: StandardInput::Absent,
            timing: false,
            started: Instant::now(),
            control: Control::new(),
        }
    }

    /// Runs under `control`. After an interrupt, call [`Control::resume`] to go on.
    #[must_use]
    pub fn with_control(self, control: Control) -> Self {
        Self { control, ..self }
    }

    /// The handle that interrupts this session and shows its progress.
    pub fn control(&self) -> &Control {
        &self.control
    }

    /// Runs code, and gives the value of its last statement, which is empty unless that is an expression.
    /// `print` goes to standard output, and warnings to standard error. Output that cannot be written is an
    /// error, and a warning that cannot is dropped.
    pub fn eval(&mut self, code: &str) -> Result<Value, Diagnostic> {
        struct Prints;
        impl Host for Prints {
            fn output(&mut self, output: Output, _: Format) -> Result<()> {
                if output.is_value() {
                    return Ok(());
                }
                let text = output.text(Format::Plain, crate::render::Terminal::PLAIN);
                writeln!(stdout(), "{text}")
                    .map_err(|error| Diagnostic::new(format!("cannot write the output: {error}")))
            }

            fn remark(&mut self, text: &str) {
                let _ = writeln!(stderr(), "{text}");
            }
        }
        match self.execute(&Source::new("code", code), &mut Prints) {
            Err(error) if error.ending() == crate::syntax::Ending::Quit => Ok(Value(Object::Nothing)),
            result => result.map(Value),
        }
    }

    /// Runs code as a notebook cell does, and collects all that it shows, and any error.
    pub fn run(&mut self, code: &str) -> Transcript {
        let mut transcript = Transcript::default();
        let result = self.execute(&Source::new("cell", code), &mut transcript);
        transcript.finish(result.err())
    }

    /// The value of a variable.
    pub fn get(&self, name: &str) -> Option<Value> {
        self.globals.get(name).cloned().map(Value)
    }

    /// Assigns a variable. Code can refer to it only if `name` is a name of the language.
    pub fn set(&mut self, name: &str, value: impl Into<Value>) {
        self.globals.insert(name.into(), value.into().0);
    }

    pub(crate) fn execute(&mut self, source: &Arc<Source>, host: &mut dyn Host) -> Result<Object> {
        // A bug of ours must not cost the user a session's variables.
        let attempt = std::panic::AssertUnwindSafe(|| Interpreter::new(self, host, source).script(source));
        std::panic::catch_unwind(attempt).unwrap_or_else(|_| {
            Err(Diagnostic::new("internal error")
                .with_help("this is a bug in adjsh; the variables are intact".to_owned()))
        })
    }

    /// A session that starts as this one stands, and whose changes do not reach it.
    pub(crate) fn scratch_copy(&self) -> Self {
        Self { globals: self.globals.clone(), control: self.control.clone(), ..*self }
    }

    /// Does `work`, and then puts `ans` back as it was.
    pub(crate) fn keeping_ans<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let ans = self.globals.get("ans").cloned();
        let outcome = work(self);
        match ans {
            Some(ans) => self.globals.insert("ans".into(), ans),
            None => self.globals.remove("ans"),
        };
        outcome
    }

    /// What a name means at the top level.
    pub(super) fn lookup(&self, name: &str) -> Option<Object> {
        let variable =
            || DEFAULT_VARIABLES.contains(&name).then(|| Scalar::variable(Variable::new(name)).into());
        let builtin =
            || super::builtins::find(name).map(|builtin| Object::Function(Function::Builtin(builtin.name)));
        self.globals.get(name).cloned().or_else(variable).or_else(builtin)
    }

    /// Declares those of some indeterminates whose names are free, so that the user can refer to them, and
    /// returns their names.
    pub(super) fn declare_new(&mut self, variables: impl IntoIterator<Item = Variable>) -> Vec<&'static str> {
        let new: Vec<_> =
            variables.into_iter().filter(|variable| self.lookup(variable.name()).is_none()).collect();
        self.globals
            .extend(new.iter().map(|&variable| (variable.name().into(), Scalar::variable(variable).into())));
        new.into_iter().map(Variable::name).collect()
    }

    /// The variables by name, apart from the indeterminates; and the names of those.
    pub(super) fn sorted_globals(&self) -> (Vec<(&str, &Object)>, Vec<&str>) {
        let mut globals: Vec<_> = self.globals.iter().map(|(name, value)| (&**name, value)).collect();
        globals.sort_by_key(|global| global.0);
        let is_itself = |(name, value): &mut (&str, &Object)| {
            value.scalar().is_ok_and(|a| {
                a.as_power() == Some((Variable::new(name), 1))
                    && a.tower().has_relations_of(&Tower::default())
            })
        };
        let declared = globals.extract_if(.., is_itself).map(|global| global.0).collect();
        (globals, declared)
    }
}

impl Default for Session {
    fn default() -> Self {
        Self::new()
    }
}

impl std::fmt::Debug for Session {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Session").field("variables", &self.globals.keys()).finish_non_exhaustive()
    }
}
