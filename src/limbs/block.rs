//! Limbs on the heap. A thread keeps the short blocks that it frees, since the allocator takes
//! longer than a short sum or product does.

use std::mem::take;
use std::ops::{Deref, DerefMut};

use crate::buffer;
use crate::cache::{on_this_thread, per_thread};
use crate::error::Result;

/// The longest block that is kept (32 KiB).
pub const MAX_KEPT_LIMBS: usize = 1 << 12;
/// All that a thread keeps, in words (1 MiB).
const POOL_WORDS: usize = 1 << 17;
/// The words that a kept block takes beside its limbs: the allocator's header, and its entry.
const OVERHEAD: usize = 6;
const CLASSES: usize = size_class(MAX_KEPT_LIMBS).0 + 1;

/// The index and the length of the least class that holds `len ≥ 1` limbs.
///
/// There are four classes to each doubling, and none is finer than four limbs.
#[inline(always)]
const fn size_class(len: usize) -> (usize, usize) {
    let shift = ((len - 1) | 16).ilog2() as usize - 2;
    let steps = (len - 1) >> shift;
    (4 * (shift - 2) + steps, (steps + 1) << shift)
}

struct Pool {
    idle: [Vec<Box<[u64]>>; CLASSES],
    words: usize,
}

per_thread!(static POOL: Pool = Pool::EMPTY);

impl Pool {
    const EMPTY: Self = Self {
        idle: [const { Vec::new() }; CLASSES],
        words: 0,
    };

    #[inline(always)]
    fn take(&mut self, class: usize) -> Option<Box<[u64]>> {
        let limbs = self.idle.get_mut(class)?.pop()?;
        self.words -= limbs.len() + OVERHEAD;
        Some(limbs)
    }

    #[inline(always)]
    fn keep(&mut self, class: usize, limbs: Box<[u64]>) {
        let idle = &mut self.idle[class];
        if self.words < POOL_WORDS && idle.len() < idle.capacity() {
            self.words += limbs.len() + OVERHEAD;
            idle.push(limbs);
        } else {
            self.make_room_and_keep(class, limbs);
        }
    }

    /// A full pool starts afresh, so that sizes which are no longer in use do not hold it.
    #[cold]
    #[inline(never)]
    fn make_room_and_keep(&mut self, class: usize, limbs: Box<[u64]>) {
        if self.words >= POOL_WORDS {
            *self = Self::EMPTY;
        }
        if self.idle[class].try_reserve(1).is_ok() {
            self.keep(class, limbs);
        }
    }
}

/// Limbs that start with whatever their last user left.
#[derive(Debug)]
pub struct Block(Box<[u64]>);

impl Block {
    /// At least `len` limbs, and at most a quarter more, or four.
    #[inline]
    pub fn new(len: usize) -> Result<Self> {
        let class = size_class(len.max(1)).0;
        match on_this_thread(&POOL, |pool| pool.take(class)).flatten() {
            Some(limbs) => Ok(Self(limbs)),
            None => Self::allocate(len),
        }
    }

    #[inline(never)]
    fn allocate(len: usize) -> Result<Self> {
        let len = match len {
            ..=MAX_KEPT_LIMBS => size_class(len.max(1)).1,
            _ => buffer::checked_len(len as u128)?,
        };
        Ok(Self(buffer::zeroed(len)?.into_boxed_slice()))
    }

    /// As [`new`](Self::new), starting with `limbs`.
    #[inline]
    pub fn copied(limbs: &[u64], len: usize) -> Result<Self> {
        let mut block = Self::new(len)?;
        block[..limbs.len()].copy_from_slice(limbs);
        Ok(block)
    }
}

impl From<Vec<u64>> for Block {
    /// Takes the whole capacity, so nothing is allocated.
    fn from(mut limbs: Vec<u64>) -> Self {
        limbs.resize(limbs.capacity(), 0);
        Self(limbs.into_boxed_slice())
    }
}

impl Deref for Block {
    type Target = [u64];

    #[inline(always)]
    fn deref(&self) -> &[u64] {
        &self.0
    }
}

impl DerefMut for Block {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [u64] {
        &mut self.0
    }
}

impl Drop for Block {
    #[inline(always)]
    fn drop(&mut self) {
        release(take(&mut self.0));
    }
}

#[inline(never)]
fn release(limbs: Box<[u64]>) {
    let (class, len) = size_class(limbs.len().max(1));
    if class < CLASSES && len == limbs.len() {
        on_this_thread(&POOL, |pool| pool.keep(class, limbs));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_block_is_long_enough_and_wastes_little() {
        // A block of the caller's own length must not be taken for one of its class.
        drop(Block::from(vec![0; 5]));
        for len in (0..MAX_KEPT_LIMBS + 9).rev() {
            let found = Block::new(len).unwrap().len();
            assert!(len <= found && found <= len + (len / 4).max(4), "{len}");
        }
    }

    #[test]
    fn the_pool_stays_under_its_cap() {
        for len in [3, 100, MAX_KEPT_LIMBS] {
            drop(Vec::from_iter(
                (0..3 * POOL_WORDS / len).map(|_| Block::new(len)),
            ));
            let held = |pool: &mut Pool| pool.idle.iter().flatten().map(|limbs| limbs.len()).sum();
            let held: usize = on_this_thread(&POOL, held).unwrap();
            assert!(0 < held && held <= POOL_WORDS + MAX_KEPT_LIMBS);
        }
    }
}
