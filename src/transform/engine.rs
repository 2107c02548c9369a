//! The transform's loops behind one interface, so that all above them is compiled once for all CPUs.

use std::panic::RefUnwindSafe;

use super::shape::{ALIGNMENT, Geometry};
use crate::buffer::MAX_TERMS;
use crate::error::Result;
use crate::modular::{Constant, WordModulus, Words, WordsMut};

/// The loops of the transform modulo one prime. Their data is whole, aligned vectors, seen as words.
pub trait Engine: Send + Sync + RefUnwindSafe + 'static {
    fn modulus(&self) -> &WordModulus;
    fn geometry(&self) -> Geometry;
    /// Prepares a reduced `w` as a multiplier.
    fn constant(&self, w: u64) -> Constant;
    /// Undoes what a product over `2^levels` leaves multiplies by.
    fn scale(&self, levels: u32) -> Constant;
    /// The twiddle `w_node`, or its inverse.
    fn twiddle(&self, direction: Direction, node: usize) -> Constant;

    /// Fills `out` with whole vectors of terms, loose.
    fn read(&self, terms: Input<'_>, out: &mut [u64]);
    /// Fills whole vectors of `out` with the terms of `data`, times `scale` and reduced.
    fn write(&self, data: &[u64], scale: Constant, out: WordsMut<'_>);
    /// One step of Garner's algorithm, on `data` times `scale`. `out` has whole runs of terms.
    fn garner_step(&self, data: &[u64], scale: Constant, lower: LowerDigits<'_>, out: &mut [u64]);

    /// Takes each column `[x, y]` of two rows through a step, with the multiplier `w`.
    fn columns(&self, step: ColumnStep, rows: [&mut [u64]; 2], w: Constant);
    /// Replaces each tight vector of `data` by its sum with that of `other`.
    fn add_vectors(&self, data: &mut [u64], other: &[u64]);
    /// Two levels, down the columns of a node's quarters.
    fn quads(&self, direction: Direction, rows: [&mut [u64]; 4], node: usize);
    /// The top three levels of a cyclic tree, down the columns of its eighths. Forward, the upper
    /// half counts as zero.
    fn top(&self, direction: Direction, rows: [&mut [u64]; 8]);
    /// Takes a node that fits the first cache through `steps` and its product.
    fn chunk(&self, data: &mut [u64], multiplicand: Multiplicand<'_>, node: usize, steps: Steps);

    /// Makes the table that [`transform`](Self::transform) needs for rows that are not whole vectors.
    fn prepare_twists(&self, direction: Direction) -> Result<()>;
    /// Transforms each column of `words`, which are as wide as the lanes, and need not be aligned.
    fn transform(&self, matrix: &Matrix<'_>, words: WordsMut<'_>);
    /// Multiplies each word of `out` by that of `b`, or adds to it the product of `a`'s and `b`'s.
    /// They fill whole vectors.
    fn multiply_pointwise(&self, out: WordsMut<'_>, a: Option<Words<'_>>, b: Words<'_>);
}

/// A row-major matrix whose rows are one node of the tree, and the way that it goes.
#[derive(Clone, Copy, Debug)]
pub struct Matrix<'a> {
    pub direction: Direction,
    pub node: usize,
    /// A power of two.
    pub rows: usize,
    /// Not 0.
    pub width: usize,
    /// What the points are multiplied by, or for the way back its inverse.
    pub shift: Option<&'a Shift>,
    /// For the way back: what the result is multiplied by, and that times the node's shifted twiddle.
    pub scales: [Constant; 2],
}

/// The powers of a coset's shift s that a transform uses.
#[derive(Debug)]
pub struct Shift {
    /// `s^(2^k)`.
    pub squares: [u64; MAX_TERMS.ilog2() as usize + 1],
    /// `s^k`.
    pub powers: [u64; ALIGNMENT],
}

impl Shift {
    pub fn new(prime: &WordModulus, shift: u64) -> Self {
        let (mut squares, mut powers) = ([shift; _], [1; _]);
        for k in 1..squares.len() {
            squares[k] = prime.mul(squares[k - 1], squares[k - 1]);
        }
        for k in 1..powers.len() {
            powers[k] = prime.mul(powers[k - 1], shift);
        }
        Self { squares, powers }
    }
}

/// Which way the levels run.
#[derive(Clone, Copy, Debug)]
pub enum Direction {
    Forward,
    Inverse,
}

/// Terms on their way into a field's lanes.
#[derive(Clone, Copy, Debug)]
pub enum Input<'a> {
    Words(Words<'a>),
    /// Two's complement words in `(−p, p)`.
    Small(&'a [u64]),
    /// Words that are 2^63 too large.
    Biased(&'a [u64]),
    /// A step of Horner's rule: what has been read is multiplied by 2^64, and these words are added.
    NextLimb(&'a [u64]),
}

/// What a column `[x, y]` becomes. The inputs and results are tight, unless it says loose.
#[derive(Clone, Copy, Debug)]
pub enum ColumnStep {
    /// `[x + y, x − y]`, from loose to loose.
    ForwardAtRoot,
    /// `[x + w·y, x − w·y]`, from loose to loose.
    ForwardBoth,
    /// `[x + w·y, y]`, from loose to loose.
    ForwardLeft,
    /// `[x + y, x − y]`.
    InverseAtRoot,
    /// `[x + y, (x − y)·w]`.
    InverseBoth,
    /// `[x + w·y, y]`.
    AddMultiple,
    /// `[x − w·y, y]`.
    SubMultiple,
    /// `[x + w·y, 2y]`.
    AddMultipleAndDouble,
    /// `[x − w·y, 2y]`.
    SubMultipleAndDouble,
    /// `[y, 2y]`.
    CopyAndDouble,
    /// `[2x − w·y, x − w·y]`.
    Sibling,
    /// `[w·x, w·y]`.
    Scale,
}

/// The digits that [`Engine::garner_step`] builds on.
#[derive(Clone, Copy, Debug)]
pub struct LowerDigits<'a> {
    /// A row for each smaller prime, each as long as the new row.
    pub digits: &'a [u64],
    /// Those primes' inverses.
    pub inverses: &'a [Constant],
}

/// What the data is multiplied by at the leaves.
#[derive(Debug)]
pub enum Multiplicand<'a> {
    Nothing,
    Itself,
    /// Data that has been through the forward transform.
    Transformed(&'a [u64]),
    /// Data that has only been loaded. It goes down the tree beside the other.
    Loaded(&'a mut [u64]),
    /// None: the product of two transformed factors replaces the data, or if `true` is added to
    /// that product.
    Others([&'a [u64]; 2], bool),
}

/// Which transforms the data goes through, before and after the leaves.
#[derive(Clone, Copy, Debug)]
pub enum Steps {
    Neither,
    Forward,
    Inverse,
    Both,
}

impl Steps {
    pub fn has(self, direction: Direction) -> bool {
        self as u8 >> direction as u8 & 1 == 1
    }
}

impl Multiplicand<'_> {
    pub fn split_at(self, middle: usize) -> (Self, Self) {
        match self {
            Self::Nothing => (Self::Nothing, Self::Nothing),
            Self::Itself => (Self::Itself, Self::Itself),
            Self::Transformed(data) => {
                let (left, right) = data.split_at(middle);
                (Self::Transformed(left), Self::Transformed(right))
            }
            Self::Loaded(data) => {
                let (left, right) = data.split_at_mut(middle);
                (Self::Loaded(left), Self::Loaded(right))
            }
            Self::Others([a, b], adds) => {
                let (a, b) = (a.split_at(middle), b.split_at(middle));
                let others = |factors| Self::Others(factors, adds);
                (others([a.0, b.0]), others([a.1, b.1]))
            }
        }
    }
}
