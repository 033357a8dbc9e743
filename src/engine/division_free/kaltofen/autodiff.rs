//! The adjugate by the reverse mode of automatic differentiation (section 3): Det is recorded as a
//! straight-line program, which is run forwards and then swept backwards.

use super::{Schedule, det};
use crate::control::{Task, reserve_for};
use crate::engine::Job;
use crate::matrix::Matrix;
use crate::ring::Ring;
use crate::ring::counting::{Counting, ZeroRing};
use crate::ring::recording::{Instruction, Recording, Slot};

/// Instructions between two reports of progress.
const STRIDE: usize = 256;

/// From order 12 on, Det executes more than this times N^3 sqrt(d) operations.
pub const LEAST_OPERATIONS: usize = 20;

/// Det for matrices of one order, over any ring.
pub struct Program {
    n: usize,
    instructions: Vec<Instruction>,
    result: usize,
}

impl Program {
    /// Refuses at once an order whose program, with a value and a derivative of type `E` for each
    /// instruction, cannot fit.
    pub fn record<E>(schedule: Schedule) -> Self {
        let n = schedule.N();
        // Counting the operations takes a while.
        reserve_for::<Instruction>(n, n);
        reserve_for::<(Instruction, E, Option<E>)>(n * n, LEAST_OPERATIONS * n * schedule.d().isqrt());
        let counting = Counting::new(ZeroRing);
        det::division_free(&counting, &Matrix::filled(n, n, ()), schedule, &|_| ()).det(&counting);
        let len = counting.take().total() as usize + n * n;
        reserve_for::<(Instruction, E, Option<E>)>(len, 1);

        let recording = Recording::with_room(len);
        let A = Matrix::from_fn(n, n, |i, j| recording.push(Instruction::Input((i * n + j) as u32)));
        let result = det::division_free(&recording, &A, schedule, &|_| ()).det(&recording) as usize;
        Self { n, instructions: recording.into_program(), result }
    }

    /// The adjugate and the determinant, in the layout of [`Job::Adjugate`].
    pub fn adjugate<R: Ring>(&self, ring: &R, A: &Matrix<R::Element>) -> Vec<R::Element> {
        let len = self.instructions.len();
        reserve_for::<(R::Element, Option<R::Element>)>(len, 1);
        let task = Task::begin("the recorded Det, forwards", 2 * len);
        let report = |i: usize| {
            if i.is_multiple_of(STRIDE) {
                task.advance(STRIDE);
            }
        };

        let mut values: Vec<R::Element> = Vec::with_capacity(len);
        for (i, &instruction) in self.instructions.iter().enumerate() {
            report(i);
            let value = |slot: Slot| &values[slot as usize];
            values.push(match instruction {
                Instruction::Zero => ring.zero(),
                Instruction::One => ring.one(),
                Instruction::Input(at) => A.entries()[at as usize].clone(),
                Instruction::Add(a, b) => ring.add(value(a), value(b)),
                Instruction::Sub(a, b) => ring.sub(value(a), value(b)),
                Instruction::Mul(a, b) => ring.mul(value(a), value(b)),
            });
        }

        task.rename("the recorded Det, backwards");
        // `None` is a derivative that nothing has been added to yet.
        let mut derivatives: Vec<Option<R::Element>> = vec![None; len];
        derivatives[self.result] = Some(ring.one());
        let mut adjugate = Matrix::filled(self.n, self.n, ring.zero());
        for (i, &instruction) in self.instructions.iter().enumerate().rev() {
            report(i);
            let Some(derivative) = derivatives[i].take() else { continue };
            let terms = match instruction {
                Instruction::Zero | Instruction::One => continue,
                Instruction::Input(at) => {
                    adjugate[(at as usize % self.n, at as usize / self.n)] = derivative;
                    continue;
                }
                Instruction::Add(a, b) => [(a, derivative.clone()), (b, derivative)],
                Instruction::Sub(a, b) => [(b, ring.neg(&derivative)), (a, derivative)],
                Instruction::Mul(a, b) => {
                    [(a, b), (b, a)].map(|(a, b)| (a, ring.mul(&derivative, &values[b as usize])))
                }
            };
            for (slot, term) in terms {
                let sum = &mut derivatives[slot as usize];
                *sum = Some(sum.as_ref().map(|sum| ring.add(sum, &term)).unwrap_or(term));
            }
        }
        Job::adjugate(adjugate, values.swap_remove(self.result))
    }
}
