//! Two integers that change together: the operands of a gcd, or a row of a matrix.

use crate::buffer;
use crate::error::Result;
use crate::limbs::arithmetic::trimmed;

/// Both have the limbs that the larger one needs.
pub struct Pair([Vec<u64>; 2]);

impl Pair {
    pub fn new(first: &[u64], second: &[u64]) -> Result<Self> {
        let values = [trimmed(first), trimmed(second)];
        let mut pair = Self([Vec::new(), Vec::new()]);
        pair.update(values[0].len().max(values[1].len()), |limbs| {
            for (limbs, value) in limbs.into_iter().zip(values) {
                limbs[..value.len()].copy_from_slice(value);
            }
            Ok(())
        })?;
        Ok(pair)
    }

    pub fn len(&self) -> usize {
        self.0[0].len()
    }

    /// Each in [`len`](Self::len) limbs.
    pub fn padded(&self) -> [&[u64]; 2] {
        [&self.0[0], &self.0[1]]
    }

    /// Each without zero limbs on top.
    pub fn values(&self) -> [&[u64]; 2] {
        self.padded().map(trimmed)
    }

    /// Each in [`len`](Self::len) limbs.
    pub fn into_padded(self) -> [Vec<u64>; 2] {
        self.0
    }

    /// Lets `change` work on both, padded to `len` limbs, which is no fewer than they have.
    #[inline]
    pub fn update<R>(
        &mut self,
        len: usize,
        change: impl FnOnce([&mut [u64]; 2]) -> Result<R>,
    ) -> Result<R> {
        self.pad(len)?;
        let [first, second] = &mut self.0;
        let result = change([first, second]);
        while let (Some(0), Some(0)) = (first.last(), second.last()) {
            first.pop();
            second.pop();
        }
        result
    }

    fn pad(&mut self, len: usize) -> Result<()> {
        for limbs in &mut self.0 {
            if limbs.capacity() < len {
                // Rows grow a limb at a time.
                let mut larger = buffer::reserved(len + len.min(64))?;
                larger.extend_from_slice(limbs);
                *limbs = larger;
            }
            limbs.resize(len, 0);
        }
        Ok(())
    }
}
