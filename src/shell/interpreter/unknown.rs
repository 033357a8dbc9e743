//! Advice for a name that has no value. What is true advice depends on where the name stands.

use super::Interpreter;
use crate::engine::Method;
use crate::shell::builtins;
use crate::syntax::{Diagnostic, excerpt, nearest};

/// What the place of a name asks of it.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// Anything, so an indeterminate would do.
    Operand,
    Function,
    Exponent,
    Text,
    /// Something that an indeterminate is not, such as a matrix or an index.
    Other,
}

impl Role {
    /// The role of an argument of a builtin.
    pub fn of_parameter(parameter: &str) -> Self {
        match parameter {
            "method" | "format" | "path" | "text" | "name" | "message" => Self::Text,
            "e" | "p" | "a" | "b" | "g" | "power" | "variable" | "..." | "variable = ..." => Self::Operand,
            _ => Self::Other,
        }
    }
}

impl Interpreter<'_> {
    pub(super) fn unknown(&self, name: &str, role: Role) -> Diagnostic {
        Diagnostic::new(format!("unknown name `{}`", excerpt(name))).with_help(self.advice(name, role))
    }

    fn advice(&self, name: &str, role: Role) -> String {
        let shown = excerpt(name);
        if role == Role::Text || name.parse::<Method>().is_ok() {
            return format!("a string goes in double quotes: `\"{shown}\"`");
        }
        if let Some(advice) = foreign_name(name, role) {
            return advice.into();
        }
        if role == Role::Function
            && let Some(ours) = our_spelling(name)
        {
            return format!("write `{ours}`");
        }
        if let Some(advice) = self.similar_name(name, role) {
            return advice;
        }
        match role {
            Role::Function => "`:help` lists the functions".into(),
            Role::Operand => format!("assign it first, or make it an indeterminate with `var {shown}`"),
            _ => "assign it first".into(),
        }
    }

    fn similar_name(&self, name: &str, role: Role) -> Option<String> {
        let locals = self.frames.last().into_iter().flatten().map(|local| &*local.0);
        let own = locals.chain(self.session.globals.keys().map(|name| &**name));
        if role == Role::Function {
            return nearest(
                name,
                own.filter(|own| self.callee(own).is_ok_and(|own| own.is_function()))
                    .chain(builtins::names()),
            );
        }
        // Short names differ by a letter on purpose, as a1 and a2 do, so only their case can be a slip.
        let could_be_meant = |other: &&str| name.chars().count() > 2 || other.eq_ignore_ascii_case(name);
        nearest(name, own.chain(["true", "false"]).filter(could_be_meant))
    }
}

/// For a name that means something elsewhere.
fn foreign_name(name: &str, role: Role) -> Option<&'static str> {
    Some(match (name, role) {
        ("help", _) => "commands start with a colon: `:help`",
        ("quit" | "exit", _) => "commands start with a colon: `:quit`",
        ("T", Role::Exponent) => "the transpose is written `A'`",
        ("I" | "Id", Role::Operand | Role::Other) => {
            "the identity matrix is `identity(n)`, and a root of -1 is `var i; i = i mod i^2 + 1`"
        }
        ("pi" | "Pi" | "inf" | "Inf" | "oo" | "nan" | "NaN", Role::Operand)
        | ("sqrt" | "exp" | "log" | "ln" | "sin" | "cos" | "tan", Role::Function) => {
            "all values here are exact, and there are no real numbers"
        }
        _ => return None,
    })
}

/// For a function of PARI/GP, MATLAB, Mathematica or SymPy whose name is too far from ours to pass for a typo.
fn our_spelling(name: &str) -> Option<&'static str> {
    Some(match name.to_lowercase().as_str() {
        "matdet" | "determinant" => "det(A)",
        "matadjoint" => "adj(A)",
        "inverse" | "invert" => "inv(A)",
        "matrank" | "matrixrank" => "rank(A)",
        "matsolve" | "linsolve" | "linearsolve" => "solve(A, b)",
        "mattranspose" => "A'",
        "eye" | "matid" | "i" | "identitymatrix" => "identity(n)",
        "mod" => "a mod m",
        "float" | "double" | "evalf" | "round" => "decimal(e, digits)",
        "prod" => "product(A)",
        "tr" => "trace(A)",
        "size" | "shape" | "len" | "length" | "matsize" => "rows(A)` or `cols(A)",
        "eigenvectors" | "eigenvects" | "mateigen" | "eig" => {
            "eigenvalues(A)`, and for each, `kernel(A - c*identity(n))"
        }
        "cofactor" => "cofactors(A)[i, j]",
        "subst" | "substitute" | "eval" => "subs(p, variable = value)",
        "rand" | "randi" => "random(r, c, lo, hi)",
        _ => return None,
    })
}
