//! Linear systems of any shape.

use super::engine::named_method;
use super::{Builtin, Call};
use crate::engine::Method;
use crate::syntax::{Diagnostic, Result, fail};
use crate::value::systems::{self, Solved};
use crate::value::{Object, lattices, solving};

pub const ALL: &[Builtin] = &[
    Builtin {
        name: "solve",
        parameters: &["A", "B", "method?", "integral?"],
        help: "An X with A * X = B, for any shape, rank and modulus. Over Z it is over Q, and over polynomials, over \
               their fractions, unless `integral = true`. Over a field, free unknowns are 0. A warning says if there \
               are more solutions. A `method` takes the adjugate, and needs an invertible A.",
        examples: &[
            ("solve([1, 2; 3, 4], [5; 6])", "[-4; 9/2]"),
            ("solve([1, 1; 1, 0; 1, 0], [3; 1; 1])", "[1; 2]"),
        ],
        run: solve,
        ..Builtin::PLAIN
    },
    Builtin {
        name: "kernel",
        aliases: &["nullspace"],
        parameters: &["A", "integral?"],
        help: "Columns that span the X with A * X = 0. Over a field, there is one for each column of `rref(A)` without a \
               pivot. Modulo a composite they are generators, and with `integral = true`, a basis of the lattice.",
        examples: &[("kernel([1, 2, 3; 4, 5, 6])", "[1; -2; 1]")],
        run: |call| {
            let kernel = if is_integral(call)? { lattices::kernel } else { systems::kernel };
            call.get("A", |a| kernel(a.matrix()?)).map(Object::from)
        },
    },
    Builtin {
        name: "rref",
        parameters: &["A"],
        help: "The reduced row echelon form over a field: Q for integers, and the fractions for polynomials.",
        examples: &[("rref([1, 2, 3; 4, 5, 6; 7, 8, 9])", "[1, 0, -1; 0, 1, 2; 0, 0, 0]")],
        run: |call| call.get("A", |a| systems::rref(a.matrix()?)).map(Object::from),
        ..Builtin::PLAIN
    },
    Builtin {
        name: "rank",
        parameters: &["A"],
        help: "The rank. A modulus must be prime, and a relation irreducible.",
        examples: &[("rank([1, 2, 3; 2, 4, 6])", "1")],
        run: |call| call.get("A", |a| solving::rank(a.matrix()?)).map(Object::from),
        ..Builtin::PLAIN
    },
];

fn is_integral(call: &Call<'_, '_>) -> Result<bool> {
    Ok(call.optional("integral", Object::boolean)?.unwrap_or(false))
}

fn solve(call: &mut Call<'_, '_>) -> Result<Object> {
    let (a, b) = (call.matrix()?, call.get("B", Object::matrix)?);
    let Solved { x, is_unique } =
        match (is_integral(call)?, call.optional("method", named_method)?.unwrap_or_default()) {
            (true, Method::Auto) => systems::solve_integrally(a, b)?,
            (true, _) => fail!("`integral = true` takes no method"; "leave out `method`"),
            (false, method) => systems::solve(a, b, method.into())?,
        };
    if !is_unique {
        let kernel = if is_integral(call)? { "kernel(A, integral = true)" } else { "kernel(A)" };
        let warning = Diagnostic::new("this is one of several solutions")
            .with_help(format!("the others differ from it by `{kernel}`"));
        call.interpreter.warn(&call.interpreter.place(), warning);
    }
    Ok(x.into())
}
