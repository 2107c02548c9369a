//! Memory: fallible allocation, and aligned scratch that is reused up to a cap.
#![allow(unsafe_code)]

use std::alloc::{self, Layout};
use std::cell::{Cell, RefCell};
use std::mem;
use std::ops::{Deref, DerefMut};
use std::sync::{Mutex, PoisonError};

use crate::error::{Error, Result};
use crate::parallel;

/// The most terms or limbs in any operand or result. It leaves `usize` room for padding.
pub const MAX_TERMS: usize = 1 << if usize::BITS < 64 { 26 } else { 34 };

/// Scratch that one thread keeps for itself, in words (1 MiB).
const THREAD_POOL_WORDS: usize = 1 << 17;
/// Scratch that all threads keep together, in words (68 MiB).
const SHARED_POOL_WORDS: usize = 68 << 17;
/// The most allocations in a pool, so that a search stays short.
const POOL_ENTRIES: usize = 24;
/// The words of a thread's [`Spare`] (16 KiB).
const SPARE_WORDS: usize = 2048;
const CACHE_LINE: usize = 64;
const HUGE_PAGE: usize = 2 << 20;

/// A type that is only bits.
///
/// # Safety
/// It has no padding, and every bit pattern is a value.
pub unsafe trait Plain: Copy + Default + Send + Sync + 'static {}

macro_rules! plain {
    ($($type:ty),*) => {$(
        // SAFETY: a primitive number, or a `repr(C)` pair of them.
        unsafe impl Plain for $type {}
    )*};
}
plain!(
    i8,
    u8,
    i16,
    u16,
    isize,
    usize,
    u32,
    i32,
    u64,
    i64,
    u128,
    i128,
    f64,
    num_complex::Complex64
);

/// The same bytes as another type. Panics if they are not aligned for it.
#[inline(always)]
pub fn cast<T: Plain, U: Plain>(slice: &[T]) -> &[U] {
    let start = slice.as_ptr().cast::<U>();
    assert!(start.is_aligned());
    // SAFETY: aligned, within `slice`, and any bits are a `U`.
    unsafe { std::slice::from_raw_parts(start, size_of_val(slice) / size_of::<U>()) }
}

/// As [`cast`], for writing.
#[inline(always)]
pub fn cast_mut<T: Plain, U: Plain>(slice: &mut [T]) -> &mut [U] {
    let start = slice.as_mut_ptr().cast::<U>();
    assert!(start.is_aligned());
    // SAFETY: aligned, within `slice`, and any bits are both a `T` and a `U`.
    unsafe { std::slice::from_raw_parts_mut(start, size_of_val(slice) / size_of::<U>()) }
}

/// `terms` as a length, unless it is past [`MAX_TERMS`].
#[inline]
pub fn checked_len(terms: u128) -> Result<usize> {
    if terms > MAX_TERMS as u128 {
        return Err(Error::TooLarge {
            unit: "terms or limbs",
            needed: terms,
            limit: MAX_TERMS as u64,
        });
    }
    Ok(terms as usize)
}

fn out_of_memory<T>(len: u128) -> Error {
    Error::OutOfMemory {
        bytes: len.saturating_mul(size_of::<T>() as u128),
    }
}

/// An empty vector with room for `len` values.
pub fn reserved<T>(len: usize) -> Result<Vec<T>> {
    let mut values = Vec::new();
    values
        .try_reserve_exact(len)
        .map_err(|_| out_of_memory::<T>(len as u128))?;
    advise_huge_pages(&mut values);
    Ok(values)
}

/// Fails where `bytes` cannot be had now. It stands in front of allocations that would abort.
#[inline]
pub fn check_available(bytes: u128) -> Result<()> {
    const TOO_SMALL_TO_ASK: u128 = 1 << 17;
    if bytes < TOO_SMALL_TO_ASK {
        return Ok(());
    }
    let mut probe: Vec<u8> = Vec::new();
    let reserved = probe.try_reserve_exact(bytes.try_into().unwrap_or(usize::MAX));
    // Otherwise the compiler may drop an allocation that nothing uses.
    std::hint::black_box(&probe);
    reserved.map_err(|_| Error::OutOfMemory { bytes })
}

/// Stands in front of `bytes` that are one of many such requests, each too small to ask about.
///
/// It asks once they add up, for more than a thread takes before it asks again.
#[inline]
pub fn check_headroom(bytes: u128) -> Result<()> {
    const STEP: u128 = 1 << 17;
    /// An allocator takes about this much from the system at a time.
    const HEADROOM: u128 = 1 << 20;
    thread_local!(static UNASKED: Cell<u32> = const { Cell::new(0) });
    let unasked = u128::from(UNASKED.get()) + bytes;
    if unasked < STEP {
        UNASKED.set(unasked as u32);
        return Ok(());
    }
    check_available(bytes + HEADROOM).map(|()| UNASKED.set(0))
}

/// The most that `num-bigint` takes for a value of so many limbs, with the allocator's header.
#[inline]
pub fn integer_bytes(limbs: usize) -> u128 {
    8 * limbs as u128 + 24
}

/// `len` copies of `value`.
#[inline]
pub fn filled<T: Clone>(len: usize, value: T) -> Result<Vec<T>> {
    let mut values = reserved(len)?;
    values.resize(len, value);
    Ok(values)
}

/// The values of an iterator that knows its length.
#[inline]
pub fn collected<T>(source: impl ExactSizeIterator<Item = T>) -> Result<Vec<T>> {
    let mut values = reserved(source.len())?;
    values.extend(source);
    Ok(values)
}

/// The values of any iterator, or its first error.
#[inline]
pub fn try_collected<T>(source: impl Iterator<Item = Result<T>>) -> Result<Vec<T>> {
    let mut values = reserved(source.size_hint().0)?;
    for value in source {
        push(&mut values, value?)?;
    }
    Ok(values)
}

/// As [`Vec::reserve`].
#[inline(always)]
pub fn make_room<T>(values: &mut Vec<T>, more: usize) -> Result<()> {
    #[cold]
    fn grow<T>(values: &mut Vec<T>, more: usize) -> Result<()> {
        let len = (values.len() as u128 + more as u128).max(2 * values.capacity() as u128);
        (values.try_reserve(more)).map_err(|_| out_of_memory::<T>(len))
    }
    if values.capacity() - values.len() < more {
        grow(values, more)?;
    }
    Ok(())
}

/// As [`Vec::push`].
#[inline(always)]
pub fn push<T>(values: &mut Vec<T>, value: T) -> Result<()> {
    make_room(values, 1)?;
    values.push(value);
    Ok(())
}

/// Appends `more`.
#[inline(always)]
pub fn extend<T>(values: &mut Vec<T>, more: impl ExactSizeIterator<Item = T>) -> Result<()> {
    make_room(values, more.len())?;
    values.extend(more);
    Ok(())
}

/// Appends zeros, if there are fewer than `len` values.
#[inline(always)]
pub fn pad<T: Plain>(values: &mut Vec<T>, len: usize) -> Result<()> {
    if values.len() < len {
        make_room(values, len - values.len())?;
        values.resize(len, T::default());
    }
    Ok(())
}

/// Gives back the spare capacity, if it can. Even [`Vec::shrink_to_fit`] may abort.
pub fn shrink<T>(values: &mut Vec<T>) {
    if let Ok(mut smaller) = reserved(values.len()) {
        smaller.append(values);
        *values = smaller;
    }
}

/// `len` zeros. Large runs of them come from the system untouched.
#[inline]
pub fn zeroed<T: Plain>(len: usize) -> Result<Vec<T>> {
    let failure = || out_of_memory::<T>(len as u128);
    let layout = Layout::array::<T>(len).map_err(|_| failure())?;
    if layout.size() == 0 {
        return Ok(Vec::new());
    }
    // The allocator's fast path for small sizes does not zero. `black_box` keeps us on it.
    let is_small = layout.size() <= 1024;
    // SAFETY: the size is not zero.
    let start = unsafe {
        match is_small {
            true => std::hint::black_box(alloc::alloc(layout)),
            false => alloc::alloc_zeroed(layout),
        }
    };
    if start.is_null() {
        return Err(failure());
    }
    if is_small {
        // SAFETY: these are the bytes just allocated.
        unsafe { start.write_bytes(0, layout.size()) };
    }
    // SAFETY: from the global allocator with the layout of `len` values, and zeros are a `T`.
    let mut values = unsafe { Vec::from_raw_parts(start.cast(), len, len) };
    advise_huge_pages(&mut values);
    Ok(values)
}

/// A list that several threads add to, where none can return an error.
pub struct Gathered<T>(Mutex<Result<Vec<T>>>);

impl<T> Gathered<T> {
    pub fn new() -> Self {
        Self(Mutex::new(Ok(Vec::new())))
    }

    pub fn push(&self, value: T) {
        let mut list = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Ok(values) = &mut *list
            && let Err(error) = push(values, value)
        {
            *list = Err(error);
        }
    }

    /// Fails if any value was lost.
    pub fn into_list(self) -> Result<Vec<T>> {
        self.0.into_inner().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Asks for 2 MiB pages: touching fresh 4 KiB pages costs as much as a transform.
#[inline]
fn advise_huge_pages<T>(values: &mut Vec<T>) {
    let start = values.as_mut_ptr().cast::<u8>();
    let skipped = start.addr().wrapping_neg() % HUGE_PAGE;
    let bytes = (values.capacity() * size_of::<T>()).saturating_sub(skipped);
    if bytes >= HUGE_PAGE {
        #[cfg(all(target_os = "linux", not(miri)))]
        {
            use std::ffi::{c_int, c_void};
            const MADV_HUGEPAGE: c_int = 14;
            unsafe extern "C" {
                fn madvise(start: *mut c_void, len: usize, advice: c_int) -> c_int;
            }
            let whole_pages = bytes - bytes % HUGE_PAGE;
            // SAFETY: the range lies within `values`, and this advice leaves its contents alone.
            unsafe { madvise(start.add(skipped).cast(), whole_pages, MADV_HUGEPAGE) };
        }
    }
}

/// Idle allocations, oldest first, and their total. Nothing that changes a pool can panic.
struct Pool {
    idle: Vec<Vec<u64>>,
    words: usize,
}

thread_local! {
    static THREAD_POOL: RefCell<Pool> = const { RefCell::new(Pool::EMPTY) };
}
static SHARED_POOL: Mutex<Pool> = Mutex::new(Pool::EMPTY);

impl Pool {
    const EMPTY: Self = Self {
        idle: Vec::new(),
        words: 0,
    };

    /// Runs `action` on the pool that keeps allocations of `words`, with that pool's cap.
    #[inline]
    fn with<R>(words: usize, action: impl FnOnce(&mut Self, usize) -> R) -> Option<R> {
        if words <= THREAD_POOL_WORDS / 16 {
            THREAD_POOL
                .try_with(|pool| action(&mut pool.borrow_mut(), THREAD_POOL_WORDS))
                .ok()
        } else {
            let mut pool = parallel::lock(&SHARED_POOL)?;
            Some(action(&mut pool, SHARED_POOL_WORDS))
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
        Some(storage)
    }

    /// Storage that is past the cap by itself empties the pool: a huge job leaves nothing behind.
    #[inline]
    fn keep(&mut self, storage: Vec<u64>, cap: usize) {
        if self.idle.try_reserve(1).is_err() {
            return;
        }
        self.words += storage.len();
        self.idle.push(storage);
        while self.idle.len() > POOL_ENTRIES || self.words > cap {
            self.words -= self.idle.remove(0).len();
        }
    }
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
    #[inline]
    pub fn new(len: usize) -> Result<Self> {
        let alignment = if len >= HUGE_PAGE / 4 {
            HUGE_PAGE
        } else {
            CACHE_LINE
        };
        // Small requests share one size, so that they find each other in the pool.
        let words = len.saturating_add(alignment / 8).max(1024);
        let storage = match Pool::with(words, |pool, _| pool.take(words)).flatten() {
            Some(storage) => storage,
            None => zeroed(words)?,
        };
        let start = (storage.as_ptr().addr().wrapping_neg() & (alignment - 1)) / 8;
        Ok(Self {
            storage,
            start,
            len,
        })
    }

    /// `rows` runs of `len` words each.
    #[inline]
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
    #[inline]
    fn drop(&mut self) {
        let storage = mem::take(&mut self.storage);
        Pool::with(storage.len(), |pool, cap| pool.keep(storage, cap));
    }
}

/// A thread's scratch for the shortest jobs, which take no longer than a search of its pool.
#[repr(align(64))]
struct Spare([u64; SPARE_WORDS]);

thread_local! {
    static SPARE: Cell<Option<Box<Spare>>> = const { Cell::new(None) };
}

/// Lends `job` what [`Buffer::new`] would give.
#[inline(always)]
pub fn with_scratch(len: usize, job: impl FnOnce(&mut [u64])) -> Result<()> {
    let (mut spare, mut pooled) = (None, None);
    if len <= SPARE_WORDS {
        spare = SPARE.try_with(Cell::take).ok().flatten().or_else(new_spare);
    }
    job(match &mut spare {
        Some(spare) => &mut spare.0[..len],
        None => pooled.insert(Buffer::new(len)?),
    });
    if spare.is_some() {
        let _ = SPARE.try_with(|cell| cell.set(spare));
    }
    Ok(())
}

#[cold]
fn new_spare() -> Option<Box<Spare>> {
    // SAFETY: the size is not zero.
    let start = unsafe { alloc::alloc_zeroed(Layout::new::<Spare>()) };
    // SAFETY: from the global allocator with the layout of a `Spare`, and zeros are one.
    (!start.is_null()).then(|| unsafe { Box::from_raw(start.cast()) })
}

#[cfg(test)]
mod tests {
    use super::*;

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
        let _held = parallel::lock(&SHARED_POOL);
        crate::common::fork::in_child(|| {
            assert_eq!(
                Buffer::new(THREAD_POOL_WORDS).unwrap().len(),
                THREAD_POOL_WORDS
            );
        });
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
