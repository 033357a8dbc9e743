//! A ring that computes nothing, but writes down a straight-line program.

use std::cell::RefCell;

use super::Ring;
use crate::control::{reserve, reserve_for};

/// The place of an instruction in a program, which also names its result: the paper's delta_i.
pub type Slot = u32;

#[derive(Clone, Copy)]
pub enum Instruction {
    Zero,
    One,
    Input(u32),
    Add(Slot, Slot),
    Sub(Slot, Slot),
    Mul(Slot, Slot),
}

pub struct Recording(RefCell<Vec<Instruction>>);

impl Recording {
    pub fn new() -> Self {
        Self(RefCell::new(vec![Instruction::Zero, Instruction::One]))
    }

    pub fn push(&self, instruction: Instruction) -> Slot {
        let mut program = self.0.borrow_mut();
        if program.len() == program.capacity() {
            reserve_for::<Instruction>(program.len(), 2);
        }
        program.push(instruction);
        Slot::try_from(program.len() - 1).unwrap_or_else(|_| {
            reserve(f64::INFINITY);
            unreachable!("no budget is infinite")
        })
    }

    pub fn into_program(self) -> Vec<Instruction> {
        self.0.into_inner()
    }
}

impl Ring for Recording {
    type Element = Slot;

    fn zero(&self) -> Slot {
        0
    }

    fn one(&self) -> Slot {
        1
    }

    fn add(&self, a: &Slot, b: &Slot) -> Slot {
        self.push(Instruction::Add(*a, *b))
    }

    fn sub(&self, a: &Slot, b: &Slot) -> Slot {
        self.push(Instruction::Sub(*a, *b))
    }

    fn mul(&self, a: &Slot, b: &Slot) -> Slot {
        self.push(Instruction::Mul(*a, *b))
    }
}
