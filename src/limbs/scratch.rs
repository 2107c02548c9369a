//! Scratch limbs, on the stack where they are few.

use crate::buffer::Buffer;
use crate::error::Result;

/// Calls `action` with `len` limbs of any value.
#[inline]
pub fn with_scratch<R>(len: usize, action: impl FnOnce(&mut [u64]) -> Result<R>) -> Result<R> {
    // The stack's limbs must be cleared first. Past these sizes, that costs more than the pool.
    let (mut tiny, mut short, mut long);
    action(match len {
        ..=24 => {
            tiny = [0; 24];
            &mut tiny[..len]
        }
        25..=64 => {
            short = [0; 64];
            &mut short[..len]
        }
        _ => {
            long = Buffer::new(len)?;
            &mut long
        }
    })
}
