//! Scratch limbs, on the stack where they are few.

use crate::buffer::Buffer;
use crate::error::Result;

/// A place for scratch limbs. It is made empty and then asked for them, so that they never move.
pub struct Scratch {
    // Limbs on the stack must be cleared first. Past these sizes, that costs more than the pool.
    tiny: Option<[u64; 32]>,
    short: Option<[u64; 96]>,
    pooled: Option<Buffer>,
}

impl Scratch {
    #[inline]
    pub fn new() -> Self {
        Self {
            tiny: None,
            short: None,
            pooled: None,
        }
    }

    /// `len` limbs of any value.
    #[inline(always)]
    pub fn limbs(&mut self, len: usize) -> Result<&mut [u64]> {
        Ok(match len {
            ..=32 => &mut self.tiny.insert([0; _])[..len],
            33..=96 => &mut self.short.insert([0; _])[..len],
            _ => pooled(&mut self.pooled, len)?,
        })
    }
}

#[inline(never)]
fn pooled(place: &mut Option<Buffer>, len: usize) -> Result<&mut [u64]> {
    Ok(place.insert(Buffer::new(len)?))
}
