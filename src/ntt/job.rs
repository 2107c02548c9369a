//! A call on columns, checked.

use super::order::Order;
use crate::error::{Error, Result};
use crate::modular::WordModulus;
use crate::transform::Shift;

#[derive(Clone, Copy, Debug)]
pub enum Step {
    Forward,
    Inverse,
    /// From the values in so many rows, which are the first of the matrix.
    Extend(usize),
}

/// A coset's shift, which is neither 0 nor 1, and its inverse.
#[derive(Debug)]
pub struct Coset {
    pub forward: Shift,
    pub inverse: Shift,
}

impl Coset {
    pub fn new(prime: &WordModulus, shift: u64) -> Result<Option<Self>> {
        Ok(match prime.reduce(shift) {
            0 => return Err(Error::ZeroShift),
            1 => None,
            shift => Some(Self {
                forward: Shift::new(prime, shift),
                inverse: Shift::new(prime, prime.inverse(shift)?),
            }),
        })
    }
}

/// What to do to each column of a matrix that has a plan's rows.
#[derive(Clone, Copy, Debug)]
pub struct Job<'a> {
    pub step: Step,
    /// Not 0.
    pub width: usize,
    pub order: Order,
    pub coset: Option<&'a Coset>,
}
