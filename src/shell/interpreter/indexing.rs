//! Reading and assigning parts of a matrix.

use std::ops::Range;

use num_bigint::BigInt;

use super::{Flow, Interpreter};
use crate::syntax::tree::{Expr, Name, Selector};
use crate::syntax::{Diagnostic, Result, Span, fail};
use crate::value::notation::Notation;
use crate::value::{AnyMatrix, Object};

/// A selector's value, before it meets a matrix.
enum Choice {
    One(BigInt),
    Several([Option<BigInt>; 2]),
}

/// The rows and columns that are chosen, and whether they were single indices.
struct Part {
    rows: Range<usize>,
    cols: Range<usize>,
    is_entry: bool,
}

impl Choice {
    fn within(&self, len: usize, what: &str) -> Result<Range<usize>> {
        let (from, to) = match self {
            Self::One(index) => (index.clone(), index.clone()),
            Self::Several([from, to]) => (from.clone().unwrap_or(1.into()), to.clone().unwrap_or(len.into())),
        };
        if from > to {
            return Ok(0..0);
        }
        let position = |index: &BigInt| -> Result<usize> {
            match usize::try_from(index) {
                Ok(position) if (1..=len).contains(&position) => Ok(position),
                _ => {
                    fail!("there is no {what} {}", Notation::brief().integer(index); "indices run from 1 to {len}")
                }
            }
        };
        Ok(position(&from)? - 1..position(&to)?)
    }
}

impl Part {
    fn of(a: &AnyMatrix, choices: &[Choice]) -> Result<Self> {
        let (rows, cols) = match (choices, a.shape()) {
            ([i, j], (rows, cols)) => (i.within(rows, "row")?, j.within(cols, "column")?),
            ([j], (1, cols)) => (0..1, j.within(cols, "entry")?),
            ([i], (rows, 1)) => (i.within(rows, "entry")?, 0..1),
            (_, (rows, cols)) => {
                fail!("a {rows} by {cols} matrix takes two indices"; "write `A[i, j]`, or `A[i, ..]` for a row")
            }
        };
        Ok(Self { rows, cols, is_entry: choices.iter().all(|choice| matches!(choice, Choice::One(_))) })
    }
}

impl Interpreter<'_> {
    fn end(&mut self, expr: &Option<Expr>) -> Flow<Option<BigInt>> {
        let Some(expr) = expr else { return Ok(None) };
        Ok(Some(self.evaluate(expr)?.integer().map_err(|error| error.at(&expr.span))?.clone()))
    }

    fn choices(&mut self, selectors: &[Selector]) -> Flow<Vec<Choice>> {
        let choice = |selector: &Selector| {
            Ok(match selector {
                Selector::Open { from, to } => Choice::Several([self.end(from)?, self.end(to)?]),
                Selector::At(expr) => match self.evaluate(expr)? {
                    Object::Range(ends) => Choice::Several((*ends).clone().map(Some)),
                    index => Choice::One(index.integer().map_err(|error| error.at(&expr.span))?.clone()),
                },
            })
        };
        selectors.iter().map(choice).collect()
    }

    pub(super) fn index(&mut self, value: &Object, selectors: &[Selector], span: &Span) -> Flow {
        let (choices, here) = (self.choices(selectors)?, |error: Diagnostic| error.at(span));
        let a = value.matrix().map_err(here)?;
        let Part { rows, cols, is_entry } = Part::of(a, &choices).map_err(here)?;
        Ok(if is_entry { a.get(rows.start, cols.start).into() } else { a.block(rows, cols).into() })
    }

    pub(super) fn assign_part(
        &mut self,
        name: &Name,
        selectors: &[Selector],
        value: &Object,
        span: &Span,
    ) -> Flow<()> {
        let choices = self.choices(selectors)?;
        self.place = span.clone();
        Ok(self.replace_part(name, &choices, value).map_err(|error| error.at(span))?)
    }

    fn replace_part(&mut self, name: &Name, choices: &[Choice], value: &Object) -> Result<()> {
        let whole = self.lookup(name)?;
        let Part { rows, cols, is_entry } = Part::of(whole.matrix()?, choices)?;
        // In a function, this makes a global matrix its own. Either way it drops the second reference, so
        // that the entry can be set in place.
        self.assign(name, whole);
        let slot = match self.frames.last_mut() {
            Some(frame) => frame.iter_mut().find(|local| local.0 == *name).map(|local| &mut local.1),
            None => self.session.globals.get_mut(name),
        };
        let Some(Object::Matrix(a)) = slot else { unreachable!("a matrix was just assigned") };
        match value {
            _ if is_entry => AnyMatrix::set(a, rows.start, cols.start, value.scalar()?)?,
            Object::Matrix(block) if block.shape() == (rows.len(), cols.len()) => {
                *a = a.with_block(rows.start, cols.start, block)?.into()
            }
            _ => value.unexpected(&format!("a {} by {} matrix", rows.len(), cols.len()))?,
        }
        Ok(())
    }
}
