//! Scratch limbs, on the stack where they are few.

use crate::buffer::{Block, Buffer, MAX_KEPT_LIMBS};
use crate::error::Result;

/// Limbs on the stack must be cleared first. Past this many, that costs more than a kept block.
const ON_STACK: usize = 32;

/// A place for scratch limbs. It is made empty and then asked for them, so that they never move.
pub struct Scratch {
    tiny: Option<[u64; ON_STACK]>,
    short: Option<Block>,
    long: Option<Buffer>,
}

impl Scratch {
    #[inline]
    pub fn new() -> Self {
        Self {
            tiny: None,
            short: None,
            long: None,
        }
    }

    /// `len` limbs of any value.
    #[inline(always)]
    pub fn limbs(&mut self, len: usize) -> Result<&mut [u64]> {
        match len {
            ..=ON_STACK => Ok(&mut self.tiny.insert([0; _])[..len]),
            _ => self.on_heap(len),
        }
    }

    /// A copy of `limbs`.
    #[inline(always)]
    pub fn copied(&mut self, limbs: &[u64]) -> Result<&mut [u64]> {
        let copy = self.limbs(limbs.len())?;
        copy.copy_from_slice(limbs);
        Ok(copy)
    }

    /// The limbs that were last asked for, which were `len`, as they were left.
    pub fn written(&self, len: usize) -> &[u64] {
        let limbs = match len {
            ..=ON_STACK => self.tiny.as_ref().map(|limbs| &limbs[..]),
            _ if len <= MAX_KEPT_LIMBS => self.short.as_deref(),
            _ => self.long.as_deref(),
        };
        limbs.map_or(&[], |limbs| &limbs[..len])
    }

    #[inline(never)]
    fn on_heap(&mut self, len: usize) -> Result<&mut [u64]> {
        Ok(match len {
            ..=MAX_KEPT_LIMBS => &mut self.short.insert(Block::new(len)?)[..len],
            _ => self.long.insert(Buffer::new(len)?),
        })
    }
}
