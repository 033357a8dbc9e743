//! Expressions.

use std::sync::Arc;

use num_traits::Signed;

use super::{Flow, Interpreter, Role};
use crate::control::{poll, reserve, reserve_for};
use crate::matrix::Matrix;
use crate::ring::Base;
use crate::shell::builtins;
use crate::syntax::tree::{Entries, Expr, Form, Operator, Row, Suffix};
use crate::syntax::{Diagnostic, Span, excerpt};
use crate::value::{AnyMatrix, Object, Scalar, operators};

/// Stack that a builtin may need, and the size by which the stack grows when less is left.
const STACK_RESERVE: usize = 256 << 10;
const STACK_SEGMENT: usize = 4 << 20;
/// Generously, the stack that one level of evaluation takes.
const STACK_PER_LEVEL: f64 = 2000.0;

fn is_integral_power(base: &Object, exponent: &Object) -> bool {
    base.tower().is_ok_and(|ring| ring.is_numbers() && *ring.base() == Base::Integers)
        && exponent.integer().is_ok_and(Signed::is_positive)
}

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
        self.evaluate_as(expr, Role::Operand)
    }

    /// The role serves only the advice for an unknown name.
    pub(super) fn evaluate_as(&mut self, expr: &Expr, role: Role) -> Flow {
        let here = |error: Diagnostic| error.at(&expr.span);
        match &expr.form {
            Form::Integer(integer) => Ok(integer.clone().into()),
            Form::Decimal(fraction) => Ok(Scalar::fraction(fraction.clone()).into()),
            Form::Text(text) => Ok(Object::Text(Arc::clone(text))),
            Form::Boolean(truth) => Ok(Object::Boolean(*truth)),
            Form::Name(name) => Ok(self.lookup(name, role).map_err(here)?),
            Form::Lambda(definition) => Ok(self.closure(definition, None).map_err(here)?),
            Form::Matrix(rows) => self.nested(|this| this.matrix(rows, &expr.span)),
            Form::Prefix(prefix, operand) => {
                self.nested(|this| Ok(operators::prefix(*prefix, &this.evaluate(operand)?).map_err(here)?))
            }
            Form::Chain(first, rest) => self.nested(|this| this.chain(first, rest)),
            Form::Suffixed(base, suffixes) => self.nested(|this| this.suffixed(base, suffixes, role)),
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
    pub(super) fn value(&mut self, expr: &Expr, role: Role) -> Flow {
        match self.evaluate_as(expr, role)? {
            Object::Nothing => {
                let help =
                    "a block has the value of its last expression, and an `if` needs an `else` to have one";
                Err(Diagnostic::new("this has no value").with_help(help.to_owned()).at(&expr.span).into())
            }
            value => Ok(value),
        }
    }

    /// `base^exponent mod modulus`, over Z. Reducing first gives the same, where the power itself may fit no memory.
    fn power_modulo(&mut self, start: usize, mut base: Object, exponent: &Object, modulus: &Expr) -> Flow {
        let m = self.evaluate_as(modulus, Role::Operand)?;
        self.check_modulus(modulus, &m);
        self.place = start..modulus.span.end;
        let mut steps = [(Operator::Power, exponent), (Operator::Mod, &m)];
        if m.integer().is_ok() {
            steps.reverse();
        }
        for (operator, right) in steps {
            base = operators::infix(operator, &base, right, self.session.method.into())
                .map_err(|error| error.at(&self.place))?;
        }
        Ok(base)
    }

    fn chain(&mut self, first: &Expr, rest: &[(Operator, Expr)]) -> Flow {
        let (mut value, mut rest) = (self.evaluate(first)?, rest.iter().peekable());
        while let Some((operator, operand)) = rest.next() {
            if matches!(
                (operator, &value),
                (Operator::And, Object::Boolean(false)) | (Operator::Or, Object::Boolean(true))
            ) {
                continue;
            }
            let role = match operator {
                Operator::Power => Role::Exponent,
                Operator::Add | Operator::Subtract | Operator::Multiply | Operator::Divide => Role::Operand,
                Operator::Equal | Operator::Unequal | Operator::Mod => Role::Operand,
                _ => Role::Other,
            };
            let right = self.evaluate_as(operand, role)?;
            if *operator == Operator::Power
                && let Some((_, modulus)) =
                    rest.next_if(|next| next.0 == Operator::Mod && is_integral_power(&value, &right))
            {
                value = self.power_modulo(first.span.start, value, &right, modulus)?;
                continue;
            }
            if *operator == Operator::Mod {
                self.check_modulus(operand, &right);
            }
            self.place = first.span.start..operand.span.end;
            poll();
            value = operators::infix(*operator, &value, &right, self.session.method.into())
                .map_err(|error| error.at(&self.place))?;
        }
        Ok(value)
    }

    fn suffixed(&mut self, base: &Expr, suffixes: &[(Suffix, Span)], role: Role) -> Flow {
        let mut value = match (&base.form, suffixes.first()) {
            (Form::Name(name), Some((Suffix::Call(_), _))) => {
                self.callee(name).map_err(|error| error.at(&base.span))?
            }
            // A path without its quotes, such as data.csv, parses as a field.
            (Form::Name(name), Some((Suffix::Field(_), span)))
                if role == Role::Text && self.find(name).is_none() =>
            {
                let whole = base.span.start..span.end;
                return Err(self.unknown(&self.source.text[whole.clone()], role).at(&whole).into());
            }
            _ => self.evaluate_as(base, Role::Other)?,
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
                        _ => {
                            if self.frames.is_empty() {
                                self.last_field = Some((whole, report.clone(), name.clone()));
                            }
                            report.field(name).map_err(|error| error.at(span))?
                        }
                    }
                }
                (Suffix::Field(name), Object::Factorisation(factored)) => {
                    factored.field(name).map_err(|error| error.at(span))?
                }
                (Suffix::Field(name), _) => {
                    let owner = excerpt(&self.source.text[base.span.start..span.start]);
                    let function = builtins::find(if &**name == "T" { "transpose" } else { name });
                    let help = function
                        .map(|builtin| format!("`{}` is a function: write `{0}({owner})`", builtin.name));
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
        for row in rows {
            if let Entries::Expressions(entries) = &row.entries
                && let [entry] = &entries[..]
            {
                self.check_lone_entry(entry);
            }
        }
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
