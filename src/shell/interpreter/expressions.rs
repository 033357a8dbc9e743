//! Expressions.

use std::sync::Arc;

use super::{Flow, Interpreter};
use crate::control::{poll, reserve, reserve_for};
use crate::matrix::Matrix;
use crate::syntax::tree::{Entries, Expr, Form, Operator, Row, Suffix};
use crate::syntax::{Diagnostic, Span};
use crate::value::{AnyMatrix, Object, Scalar, operators};

/// Stack that a builtin may need, and the size by which the stack grows when less is left.
const STACK_RESERVE: usize = 256 << 10;
const STACK_SEGMENT: usize = 4 << 20;
/// Generously, the stack that one level of evaluation takes.
const STACK_PER_LEVEL: f64 = 2000.0;

impl Interpreter<'_> {
    /// Goes one level deeper. The stack grows on demand, against the memory budget.
    pub(super) fn nested(&mut self, work: impl FnOnce(&mut Self) -> Flow) -> Flow {
        self.depth += 1;
        if self.depth.is_multiple_of(512) {
            reserve(self.depth as f64 * STACK_PER_LEVEL);
        }
        let result = stacker::maybe_grow(STACK_RESERVE, STACK_SEGMENT, || work(self));
        self.depth -= 1;
        result
    }

    pub(super) fn evaluate(&mut self, expr: &Expr) -> Flow {
        let here = |error: Diagnostic| error.at(&expr.span);
        match &expr.form {
            Form::Integer(integer) => Ok(integer.clone().into()),
            Form::Text(text) => Ok(Object::Text(Arc::clone(text))),
            Form::Boolean(truth) => Ok(Object::Boolean(*truth)),
            Form::Name(name) => Ok(self.lookup(name).map_err(here)?),
            Form::Lambda(definition) => Ok(self.closure(definition, None).map_err(here)?),
            Form::Matrix(rows) => self.nested(|this| this.matrix(rows, &expr.span)),
            Form::Prefix(prefix, operand) => {
                self.nested(|this| Ok(operators::prefix(*prefix, &this.evaluate(operand)?).map_err(here)?))
            }
            Form::Chain(first, rest) => self.nested(|this| this.chain(first, rest)),
            Form::Suffixed(base, suffixes) => self.nested(|this| this.suffixed(base, suffixes)),
            Form::Block(statements) => self.nested(|this| this.block(statements)),
            Form::If { branches, otherwise } => self.nested(|this| {
                for (condition, body) in branches {
                    if this.condition(condition)? {
                        return this.block(body);
                    }
                }
                this.block(otherwise)
            }),
        }
    }

    /// Evaluates an expression that must have a value.
    pub(super) fn value(&mut self, expr: &Expr) -> Flow {
        match self.evaluate(expr)? {
            Object::Nothing => {
                let help =
                    "a block has the value of its last expression, and an `if` needs an `else` to have one";
                Err(Diagnostic::new("this has no value").with_help(help.to_owned()).at(&expr.span).into())
            }
            value => Ok(value),
        }
    }

    fn chain(&mut self, first: &Expr, rest: &[(Operator, Expr)]) -> Flow {
        let mut value = self.evaluate(first)?;
        for (operator, operand) in rest {
            if matches!(
                (operator, &value),
                (Operator::And, Object::Boolean(false)) | (Operator::Or, Object::Boolean(true))
            ) {
                continue;
            }
            let right = self.evaluate(operand)?;
            self.place = first.span.start..operand.span.end;
            poll();
            value = operators::infix(*operator, &value, &right, self.session.method)
                .map_err(|error| error.at(&self.place))?;
        }
        Ok(value)
    }

    fn suffixed(&mut self, base: &Expr, suffixes: &[(Suffix, Span)]) -> Flow {
        let mut value = match (&base.form, suffixes.first()) {
            (Form::Name(name), Some((Suffix::Call(_), _))) => {
                self.callee(name).map_err(|error| error.at(&base.span))?
            }
            _ => self.evaluate(base)?,
        };
        let mut suffixes = suffixes.iter().peekable();
        while let Some((suffix, span)) = suffixes.next() {
            let whole = base.span.start..span.end;
            self.place = whole.clone();
            value = match (suffix, &value) {
                (Suffix::Call(arguments), _) => self.call_written(&value, arguments, &whole)?,
                (Suffix::Index(selectors), _) => self.index(&value, selectors, &whole)?,
                (Suffix::Transpose, _) => {
                    value.matrix().map_err(|error| error.at(&whole))?.transpose().into()
                }
                (Suffix::Field(name), Object::Report(report)) => {
                    match suffixes.next_if(|next| matches!(next.0, Suffix::Call(_))) {
                        Some((Suffix::Call(arguments), call)) => {
                            let [only] = &arguments[..] else {
                                return Err(Diagnostic::new("give one subscript").at(call).into());
                            };
                            let subscript = self.evaluate(&only.value)?;
                            subscript
                                .integer()
                                .and_then(|subscript| report.member(name, subscript))
                                .map_err(|error| error.at(&(span.start..call.end)))?
                        }
                        _ => report.field(name).map_err(|error| error.at(span))?,
                    }
                }
                (Suffix::Field(name), _) => {
                    let help = crate::shell::builtins::find(name)
                        .map(|builtin| format!("`{}` is a function: write `{0}(A)`", builtin.name));
                    return Err(Diagnostic::new(format!("{} has no fields", value.described()))
                        .with_help(help)
                        .at(&whole)
                        .into());
                }
            };
        }
        Ok(value)
    }

    fn matrix(&mut self, rows: &[Row], span: &Span) -> Flow {
        let len = |row: &Row| match &row.entries {
            Entries::Integers(entries) => entries.len(),
            Entries::Expressions(entries) => entries.len(),
        };
        let cols = rows.first().map_or(0, len);
        if let Some((i, row)) = rows.iter().enumerate().find(|(_, row)| len(row) != cols) {
            let entries = if len(row) == 1 { "entry" } else { "entries" };
            return Err(Diagnostic::new(format!(
                "row {} has {} {entries}, but row 1 has {cols}",
                i + 1,
                len(row)
            ))
            .at(&row.span)
            .into());
        }
        reserve_for::<Scalar>(rows.len(), cols);
        let mut scalars = Vec::with_capacity(rows.len() * cols);
        for row in rows {
            match &row.entries {
                Entries::Integers(integers) => scalars.extend(integers.iter().cloned().map(Scalar::Integer)),
                Entries::Expressions(entries) => {
                    for entry in entries {
                        let value = self.evaluate(entry)?;
                        let help = value.matrix().ok().map(|_| "`hcat` and `vcat` join matrices".to_owned());
                        scalars.push(
                            value.scalar().map_err(|error| error.with_help(help).at(&entry.span))?.clone(),
                        );
                    }
                }
            }
        }
        self.place = span.clone();
        Ok(AnyMatrix::from_scalars(Matrix::new(rows.len(), cols, scalars))
            .map_err(|error| error.at(span))?
            .into())
    }
}
