//! A ring that computes nothing, but writes down a straight-line program.

use std::cell::RefCell;

use super::Ring;
use crate::control::reserve_for;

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
    /// For a program of `len` instructions. Halts if slots cannot number them.
    pub fn with_room(len: usize) -> Self {
        let constants = [Instruction::Zero, Instruction::One];
        reserve_for::<Instruction>(
            if len + constants.len() < Slot::MAX as usize { len } else { usize::MAX },
            1,
        );
        let mut program = Vec::with_capacity(len + constants.len());
        program.extend(constants);
        Self(RefCell::new(program))
    }

    pub fn push(&self, instruction: Instruction) -> Slot {
        let mut program = self.0.borrow_mut();
        program.push(instruction);
        (program.len() - 1) as Slot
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
