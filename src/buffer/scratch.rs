//! Aligned scratch, which is reused up to a cap.

use std::alloc::Layout;
use std::mem;
use std::ops::{Deref, DerefMut};
use std::ptr::NonNull;

use super::allocation::{HUGE_PAGE, out_of_memory, zeroed, zeroed_bytes};
use crate::cache::{Shared, on_this_thread, per_thread};
use crate::error::Result;

/// Scratch that one thread keeps for itself, in words (1 MiB).
const THREAD_POOL_WORDS: usize = 1 << 17;
/// Scratch that all threads keep together while none is in use, in words (68 MiB).
const SHARED_POOL_WORDS: usize = 68 << 17;
/// The most allocations in a pool, so that a search stays short.
const POOL_ENTRIES: usize = 24;
/// The words of a thread's [`Spare`] (16 KiB).
const SPARE_WORDS: usize = 2048;
const CACHE_LINE: usize = 64;

/// Idle allocations, oldest first, and their total. Nothing that changes a pool can panic.
struct Pool {
    idle: Vec<Vec<u64>>,
    words: usize,
    /// The words of the huge allocations that are in use. So many more may lie idle, since a job
    /// that holds a spectrum will soon want scratch for a product by it.
    lent: usize,
}

per_thread!(static THREAD_POOL: Pool = Pool::EMPTY);
static SHARED_POOL: Shared<Pool> = Shared::new(Pool::EMPTY);

impl Pool {
    const EMPTY: Self = Self {
        idle: Vec::new(),
        words: 0,
        lent: 0,
    };

    /// Runs `action` on the pool that keeps allocations of `words`, with that pool's cap.
    #[inline]
    fn with<R>(words: usize, action: impl FnOnce(&mut Self, usize) -> R) -> Option<R> {
        if words <= THREAD_POOL_WORDS / 16 {
            on_this_thread(&THREAD_POOL, |pool| action(pool, THREAD_POOL_WORDS))
        } else {
            SHARED_POOL.with(|pool| action(pool, SHARED_POOL_WORDS))
        }
    }

    /// The newest allocation that fits. One far too large would be lost to a long-lived owner.
    #[inline]
    fn take(&mut self, words: usize) -> Option<Vec<u64>> {
        let fits = |idle: &Vec<u64>| words <= idle.len() && idle.len() / 2 <= words;
        let storage = match self.idle.pop_if(|newest| fits(newest)) {
            Some(newest) => newest,
            None => self.idle.remove(self.idle.iter().rposition(fits)?),
        };
        self.words -= storage.len();
        self.lent += counted(storage.len());
        Some(storage)
    }

    /// Storage that is past the cap by itself empties the pool: a huge job leaves nothing behind.
    #[inline]
    fn keep(&mut self, storage: Vec<u64>, cap: usize) {
        self.lent = self.lent.saturating_sub(counted(storage.len()));
        if self.idle.try_reserve(1).is_err() {
            return;
        }
        self.words += storage.len();
        self.idle.push(storage);
        self.trim(cap + self.lent);
    }

    #[inline]
    fn trim(&mut self, cap: usize) {
        while self.idle.len() > POOL_ENTRIES || self.words > cap {
            self.words -= self.idle.remove(0).len();
        }
    }
}

/// The words of an allocation, if it is huge.
#[inline]
fn counted(words: usize) -> usize {
    if words >= HUGE_PAGE / 4 { words } else { 0 }
}

/// A new allocation. What lies idle past the cap did not fit, and makes way for it.
#[cold]
fn fresh(words: usize) -> Result<Vec<u64>> {
    if counted(words) == 0 {
        return zeroed(words);
    }
    SHARED_POOL.with(|pool| pool.trim(SHARED_POOL_WORDS.max(pool.words.saturating_sub(words))));
    let storage = zeroed(words)?;
    SHARED_POOL.with(|pool| pool.lent += words);
    Ok(storage)
}

/// Frees the oldest of the scratch that all threads share, until at most `bytes` lie idle.
pub fn trim_scratch(bytes: usize) {
    SHARED_POOL.with(|pool| pool.trim(bytes / 8));
}

/// Scratch words, aligned for any vector. They start with whatever their last user left.
#[derive(Debug)]
pub struct Buffer {
    storage: Vec<u64>,
    start: usize,
    len: usize,
}

impl Buffer {
    /// `len` words.
    pub fn new(len: usize) -> Result<Self> {
        let is_huge = len >= HUGE_PAGE / 4;
        let alignment = if is_huge { HUGE_PAGE } else { CACHE_LINE };
        // Small requests share one size, so that they find each other in the pool.
        let words = len.saturating_add(alignment / 8).max(1024);
        let storage = match Pool::with(words, |pool, _| pool.take(words)).flatten() {
            Some(storage) => storage,
            None => fresh(words)?,
        };
        let start = (storage.as_ptr().addr().wrapping_neg() & (alignment - 1)) / 8;
        Ok(Self {
            storage,
            start,
            len,
        })
    }

    /// `rows` runs of `len` words each.
    pub fn with_rows(rows: usize, len: usize) -> Result<Self> {
        let words = rows.checked_mul(len);
        Self::new(words.ok_or_else(|| out_of_memory::<u64>(rows as u128 * len as u128))?)
    }
}

impl Deref for Buffer {
    type Target = [u64];

    #[inline]
    fn deref(&self) -> &[u64] {
        &self.storage[self.start..][..self.len]
    }
}

impl DerefMut for Buffer {
    #[inline]
    fn deref_mut(&mut self) -> &mut [u64] {
        &mut self.storage[self.start..][..self.len]
    }
}

impl Drop for Buffer {
    #[inline(never)]
    fn drop(&mut self) {
        let storage = mem::take(&mut self.storage);
        Pool::with(storage.len(), |pool, cap| pool.keep(storage, cap));
    }
}

/// A thread's scratch for the shortest jobs, which take no longer than a search of its pool.
#[repr(align(64))]
struct Spare([u64; SPARE_WORDS]);

per_thread!(static SPARE: Option<Box<Spare>> = None);

/// Lends `job` what [`Buffer::new`] would give.
#[inline(always)]
pub fn with_scratch(len: usize, job: impl FnOnce(&mut [u64])) -> Result<()> {
    let (mut spare, mut pooled) = (Spare::take(len), None);
    job(match &mut spare {
        Some(spare) => &mut spare.0[..len],
        None => pooled.insert(Buffer::new(len)?),
    });
    spare.map(Spare::keep);
    Ok(())
}

impl Spare {
    #[inline]
    fn take(len: usize) -> Option<Box<Self>> {
        // SAFETY: from the global allocator with the layout of a `Spare`, and zeros are one.
        let own = |start: NonNull<u8>| unsafe { Box::from_raw(start.as_ptr().cast()) };
        let new = || zeroed_bytes(Layout::new::<Self>()).map(own);
        let take = |kept: &mut Option<_>| kept.take().or_else(new);
        (len <= SPARE_WORDS).then(|| on_this_thread(&SPARE, take))??
    }

    #[inline]
    fn keep(self: Box<Self>) -> Option<()> {
        on_this_thread(&SPARE, |kept| *kept = Some(self))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::buffer::reserved;
    use crate::error::Error;

    #[test]
    fn buffers_are_aligned_and_as_long_as_asked() {
        for len in [0, 1, 1016, 1017, 70_000, HUGE_PAGE / 4 - 1, HUGE_PAGE / 4] {
            let buffer = Buffer::new(len).unwrap();
            assert_eq!((buffer.len(), buffer.as_ptr().addr() % 64), (len, 0));
        }
    }

    #[test]
    fn nested_loans_are_aligned_and_apart() {
        for len in [1, 1, SPARE_WORDS, SPARE_WORDS + 1] {
            let outer = |words: &mut [u64]| {
                assert_eq!((words.len(), words.as_ptr().addr() % 64), (len, 0));
                words.fill(1);
                with_scratch(len, |inner| inner.fill(2)).unwrap();
                assert!(words.iter().all(|&word| word == 1));
            };
            with_scratch(len, outer).unwrap();
        }
    }

    #[test]
    fn impossible_sizes_are_errors() {
        let refused = |result: Result<Buffer>| matches!(result, Err(Error::OutOfMemory { .. }));
        assert!(refused(Buffer::new(usize::MAX)));
        assert!(refused(Buffer::with_rows(usize::MAX, 2)));
        assert!(reserved::<u64>(usize::MAX).is_err());
    }

    #[test]
    #[cfg(unix)]
    fn a_forked_child_does_without_a_pool_that_was_locked() {
        let in_child = || assert!(Buffer::new(THREAD_POOL_WORDS).is_ok());
        let locked = SHARED_POOL.with(|_| crate::common::fork::in_child(in_child));
        assert!(locked.is_some());
    }

    #[test]
    fn as_much_more_lies_idle_as_is_in_use() {
        let (mut pool, huge) = (Pool::EMPTY, HUGE_PAGE / 4);
        (0..2).for_each(|_| pool.keep(vec![0; huge], usize::MAX));
        let [spectrum, scratch] = [(); 2].map(|()| pool.take(huge).unwrap());
        pool.keep(scratch, 100);
        assert_eq!((pool.words, pool.lent), (huge, huge));
        pool.keep(spectrum, 100);
        assert_eq!((pool.words, pool.lent), (0, 0));
    }

    #[test]
    fn a_pool_stays_under_its_cap() {
        let mut pool = Pool::EMPTY;
        for len in [10, 101, 40, 50, 30] {
            pool.keep(vec![0; len], 100);
        }
        assert_eq!(pool.idle.iter().map(Vec::len).collect::<Vec<_>>(), [50, 30]);
        assert_eq!(pool.take(20).map(|storage| storage.len()), Some(30));
        assert_eq!(pool.take(20), None);
        pool.keep(vec![0; 101], 100);
        assert_eq!((pool.idle.len(), pool.words), (0, 0));
    }
}
