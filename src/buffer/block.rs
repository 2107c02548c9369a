//! Limbs on the heap. A thread keeps the short blocks that it frees, since the allocator takes
//! longer than a short sum or product does.

use std::mem::take;
use std::ops::{Deref, DerefMut};
use std::ptr::{NonNull, slice_from_raw_parts_mut};

use super::allocation::{checked_len, zeroed};
use crate::cache::{on_this_thread, per_thread};
use crate::error::Result;

/// The longest block that is kept (32 KiB).
pub const MAX_KEPT_LIMBS: usize = 1 << 12;
/// All that a thread keeps, in words (1 MiB).
const POOL_WORDS: usize = 1 << 17;
/// The words that a kept block takes beside its limbs: the allocator's header.
const OVERHEAD: usize = 2;
const CLASSES: usize = size_class(MAX_KEPT_LIMBS).0 + 1;

/// The index and the length of the least class that holds `len` limbs. Zero has none.
///
/// There are four classes to each doubling, and none is finer than four limbs.
#[inline(always)]
const fn size_class(len: usize) -> (usize, usize) {
    let last = len.wrapping_sub(1);
    if last < 32 {
        return (last / 4, (last | 3) + 1);
    }
    let shift = last.ilog2() as usize - 2;
    (
        4 * (shift - 2) + (last >> shift),
        (last | ((1 << shift) - 1)).wrapping_add(1),
    )
}

/// An idle block, which starts with the link to the next of its class.
type Link = Option<NonNull<u64>>;

/// It has no destructor, which each use would have to ask about. [`Sweeper`] stands in for one.
struct Pool {
    idle: [Link; CLASSES],
    /// The words that it may still take: none unless this thread has a sweeper.
    room: usize,
}

/// Frees the pool's blocks when its thread ends.
struct Sweeper;

per_thread!(static POOL: Pool = Pool { idle: [None; CLASSES], room: 0 });
per_thread!(static SWEEPER: Sweeper = Sweeper);

impl Drop for Sweeper {
    fn drop(&mut self) {
        on_this_thread(&POOL, |pool| pool.clear(0));
    }
}

impl Pool {
    #[inline(always)]
    fn take(&mut self, len: usize) -> Option<Box<[u64]>> {
        let (class, len) = size_class(len);
        let first = self.idle.get_mut(class)?;
        let start = (*first)?;
        self.room += len + OVERHEAD;
        // SAFETY: `keep` gave up a box of this class's length there, and wrote its link.
        unsafe {
            *first = start.cast::<Link>().read();
            Some(Box::from_raw(slice_from_raw_parts_mut(start.as_ptr(), len)))
        }
    }

    /// Takes the limbs, if they have a class's length and there is room. Returns whether it did.
    #[inline(always)]
    fn keep(&mut self, limbs: &mut Box<[u64]>) -> bool {
        let (class, len) = size_class(limbs.len());
        let fits = class < CLASSES && len == limbs.len() && len + OVERHEAD <= self.room;
        if fits {
            let start = NonNull::from(Box::leak(take(limbs))).cast::<u64>();
            // SAFETY: the block is ours, and a link is no larger than a limb.
            unsafe { start.cast::<Link>().write(self.idle[class]) };
            (self.idle[class], self.room) = (Some(start), self.room - len - OVERHEAD);
        }
        fits
    }

    fn clear(&mut self, room: usize) {
        let mut len = 1;
        while len <= MAX_KEPT_LIMBS {
            while self.take(len).is_some() {}
            len = size_class(len).1 + 1;
        }
        self.room = room;
    }
}

/// Limbs that start with whatever their last user left.
#[derive(Debug)]
pub struct Block(Box<[u64]>);

impl Block {
    /// At least `len` limbs, and at most a quarter more, or four.
    #[inline(always)]
    pub fn new(len: usize) -> Result<Self> {
        let mut kept = None;
        on_this_thread(&POOL, |pool| kept = pool.take(len));
        kept.map_or_else(|| Self::allocate(len), |limbs| Ok(Self(limbs)))
    }

    #[inline(never)]
    fn allocate(len: usize) -> Result<Self> {
        let len = match len {
            1..=MAX_KEPT_LIMBS => size_class(len).1,
            _ => checked_len(len as u128)?,
        };
        Ok(Self(zeroed(len)?.into_boxed_slice()))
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
fn release(mut limbs: Box<[u64]>) {
    if on_this_thread(&POOL, |pool| pool.keep(&mut limbs)) != Some(true) {
        make_room_or_free(limbs);
    }
}

/// A full pool starts afresh, so that sizes which are no longer in use do not hold it.
#[cold]
#[inline(never)]
fn make_room_or_free(mut limbs: Box<[u64]>) {
    on_this_thread(&POOL, |pool| {
        if (1..=MAX_KEPT_LIMBS).contains(&limbs.len())
            && pool.room < limbs.len() + OVERHEAD
            && on_this_thread(&SWEEPER, |_| ()).is_some()
        {
            pool.clear(POOL_WORDS);
            pool.keep(&mut limbs);
        }
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_block_is_long_enough_and_wastes_little() {
        // A block of the caller's own length must not be taken for one of its class.
        drop(Block::from(vec![0; 5]));
        assert_eq!(on_this_thread(&POOL, |pool| pool.take(5)), Some(None));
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
            let held = |pool: &mut Pool| std::iter::from_fn(|| pool.take(len)).count() * len;
            assert!((1..=POOL_WORDS).contains(&on_this_thread(&POOL, held).unwrap()));
        }
    }
}
