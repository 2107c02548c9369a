//! Two integers that change together: the operands of a gcd, or a row of a matrix.

use crate::buffer::Block;
use crate::error::Result;
use crate::limbs::arithmetic::{assign, clear, trimmed};

/// Both have the limbs that the larger one needs.
pub struct Pair {
    /// Each value is at the start of its half.
    halves: Block,
    len: usize,
}

impl Pair {
    pub fn new(first: &[u64], second: &[u64]) -> Result<Self> {
        let values = [trimmed(first), trimmed(second)];
        Self::with_room(values, values[0].len().max(values[1].len()))
    }

    fn with_room(values: [&[u64]; 2], room: usize) -> Result<Self> {
        // Rows grow a limb at a time.
        let halves = Block::new(2 * (room + room.clamp(3, 64)))?;
        let len = values[0].len().max(values[1].len());
        let mut pair = Self { halves, len };
        for (limbs, value) in pair.first_limbs(len).into_iter().zip(values) {
            assign(limbs, value);
        }
        Ok(pair)
    }

    #[inline]
    fn first_limbs(&mut self, len: usize) -> [&mut [u64]; 2] {
        let half = self.halves.len() / 2;
        let (first, second) = self.halves.split_at_mut(half);
        [&mut first[..len], &mut second[..len]]
    }

    pub fn len(&self) -> usize {
        self.len
    }

    /// Each in [`len`](Self::len) limbs.
    #[inline]
    pub fn padded(&self) -> [&[u64]; 2] {
        [
            &self.halves[..self.len],
            &self.halves[self.halves.len() / 2..][..self.len],
        ]
    }

    /// Each without zero limbs on top.
    pub fn values(&self) -> [&[u64]; 2] {
        self.padded().map(trimmed)
    }

    /// Lets `change` work on both, padded to `len` limbs, which is no fewer than they have.
    #[inline]
    pub fn update<R>(
        &mut self,
        len: usize,
        change: impl FnOnce([&mut [u64]; 2]) -> Result<R>,
    ) -> Result<R> {
        if len > self.halves.len() / 2 {
            *self = Self::with_room(self.padded(), len)?;
        }
        let (known, [first, second]) = (self.len, self.first_limbs(len));
        clear(&mut first[known..]);
        clear(&mut second[known..]);
        let result = change([first, second]);
        let top = first.iter().zip(second).rposition(|(x, y)| *x | *y != 0);
        self.len = top.map_or(0, |top| top + 1);
        result
    }
}
