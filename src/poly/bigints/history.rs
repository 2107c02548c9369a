//! The latest terms of a recurrence, side by side in one allocation.

use std::ops::Range;

use crate::bigint::accumulator::SignedLimbs;
use crate::buffer;
use crate::error::Result;

pub struct History {
    /// How many terms must stay.
    depth: usize,
    limbs: Vec<u64>,
    /// Each term's sign and limbs, oldest first.
    terms: Vec<(bool, Range<usize>)>,
    widest: usize,
}

impl History {
    pub fn new(depth: usize) -> Result<Self> {
        Ok(Self {
            depth,
            limbs: buffer::reserved(2 * depth)?,
            terms: buffer::reserved(2 * depth)?,
            widest: 0,
        })
    }

    pub fn clear(&mut self) {
        self.limbs.clear();
        self.terms.clear();
        self.widest = 0;
    }

    pub fn push(&mut self, term: SignedLimbs<'_>) -> Result<()> {
        // Dropping many terms at once keeps the moves few.
        if self.terms.len() == 2 * self.depth + 8 {
            self.terms.drain(..self.depth + 8);
            let dropped = self.terms[0].1.start;
            self.widest = 0;
            self.limbs.drain(..dropped);
            for (_, limbs) in &mut self.terms {
                *limbs = limbs.start - dropped..limbs.end - dropped;
                self.widest = self.widest.max(limbs.len());
            }
        }
        let start = self.limbs.len();
        self.widest = self.widest.max(term.magnitude.len());
        buffer::extend(&mut self.limbs, term.magnitude.iter().copied())?;
        buffer::push(&mut self.terms, (term.negative, start..self.limbs.len()))
    }

    /// The latest term is one step back, and none is more than the depth.
    #[inline]
    pub fn back(&self, steps: usize) -> SignedLimbs<'_> {
        let (negative, limbs) = self.terms[self.terms.len() - steps].clone();
        SignedLimbs {
            negative,
            magnitude: &self.limbs[limbs],
        }
    }

    /// No term has more limbs.
    pub fn widest(&self) -> usize {
        self.widest
    }
}
