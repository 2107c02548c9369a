//! Allocation that reports failure, and casts between types that are only bits.

use std::alloc::{self, Layout};
use std::any::TypeId;
use std::mem::ManuallyDrop;
use std::ptr::NonNull;

use crate::cache::{on_this_thread, per_thread};
use crate::error::{Error, Result};
use crate::parallel::{checkpoint, has_stages, in_stages, paced};

/// The most terms or limbs in any operand or result. It leaves `usize` room for padding.
pub const MAX_TERMS: usize = 1 << if usize::BITS < 64 { 26 } else { 34 };

pub(super) const HUGE_PAGE: usize = 2 << 20;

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
plain!(i8, i16, i32, i64, i128, isize);
plain!(f64, num_complex::Complex64);
plain!(u8, u16, u32, u64, u128, usize);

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

/// A value whose type is known to be `T`. Panics if it is not.
#[inline(always)]
pub fn same_type<T: 'static, U: 'static>(value: U) -> T {
    assert!(TypeId::of::<T>() == TypeId::of::<U>());
    // SAFETY: the types are one, and only the copy is dropped.
    unsafe { std::mem::transmute_copy(&ManuallyDrop::new(value)) }
}

/// The same bytes as text, by a faster check than that for UTF-8. Panics unless they are ASCII.
#[inline]
pub fn ascii(bytes: Vec<u8>) -> String {
    assert!(bytes.is_ascii());
    // SAFETY: ASCII is UTF-8.
    unsafe { String::from_utf8_unchecked(bytes) }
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

pub(super) fn out_of_memory<T>(len: u128) -> Error {
    Error::OutOfMemory {
        bytes: len.saturating_mul(size_of::<T>() as u128),
    }
}

/// An empty vector with room for `len` values.
pub fn reserved<T>(len: usize) -> Result<Vec<T>> {
    let start = match Layout::array::<T>(len) {
        Ok(layout) if layout.size() == 0 => return Ok(Vec::new()),
        layout => layout.ok().and_then(bytes),
    };
    let start = start.ok_or_else(|| out_of_memory::<T>(len as u128))?;
    // SAFETY: from the global allocator with the layout of `len` values, of which it holds none.
    Ok(unsafe { Vec::from_raw_parts(start.as_ptr().cast(), 0, len) })
}

/// None if there are no bytes, or they cannot be had.
#[inline]
fn bytes(layout: Layout) -> Option<NonNull<u8>> {
    // SAFETY: the size is not zero.
    let start = NonNull::new((layout.size() > 0).then(|| unsafe { alloc::alloc(layout) })?)?;
    if layout.size() >= HUGE_PAGE {
        advise_huge_pages(start.as_ptr(), layout.size());
    }
    Some(start)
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
    per_thread!(static UNASKED: u32 = 0);
    let is_small = |unasked: &mut u32| {
        *unasked = (u128::from(*unasked) + bytes).min(STEP) as u32;
        u128::from(*unasked) < STEP
    };
    #[cold]
    fn ask(bytes: u128) -> Result<()> {
        checkpoint(STEP as usize);
        check_available(bytes + HEADROOM)?;
        on_this_thread(&UNASKED, |unasked| *unasked = 0);
        Ok(())
    }
    match on_this_thread(&UNASKED, is_small) {
        Some(true) => Ok(()),
        _ => ask(bytes),
    }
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
    match has_stages(len) {
        true => values.extend(paced(0..len, 1).map(|_| value.clone())),
        false => values.resize(len, value),
    }
    Ok(values)
}

/// The values of an iterator that knows its length.
#[inline]
pub fn collected<T>(source: impl ExactSizeIterator<Item = T>) -> Result<Vec<T>> {
    let mut values = reserved(source.len())?;
    values.extend(source);
    Ok(values)
}

/// A copy of `values`, cut or filled with zeros to `len`.
pub fn resized<T: Plain>(values: &[T], len: usize) -> Result<Vec<T>> {
    let mut copy = reserved(len)?;
    in_stages(len.min(values.len()), |part| {
        copy.extend_from_slice(&values[part])
    });
    lengthen(&mut copy, len);
    Ok(copy)
}

pub fn copied<T: Plain>(values: &[T]) -> Result<Vec<T>> {
    resized(values, values.len())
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
        lengthen(values, len);
    }
    Ok(())
}

/// Appends zeros up to `len`, which is no less than its length.
#[inline(always)]
fn lengthen<T: Plain>(values: &mut Vec<T>, len: usize) {
    let start = values.len();
    in_stages(len - start, |part| {
        values.resize(start + part.end, T::default())
    });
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
    if len == 0 {
        return Ok(Vec::new());
    }
    let start = Layout::array::<T>(len).ok().and_then(zeroed_bytes);
    let start = start.ok_or_else(|| out_of_memory::<T>(len as u128))?;
    // SAFETY: from the global allocator with the layout of `len` values, and zeros are a `T`.
    Ok(unsafe { Vec::from_raw_parts(start.as_ptr().cast(), len, len) })
}

/// None if there are no bytes, or they cannot be had.
#[inline]
pub(super) fn zeroed_bytes(layout: Layout) -> Option<NonNull<u8>> {
    // SAFETY: the size is not zero, and only the bytes just allocated are written.
    unsafe {
        match layout.size() {
            0 => None,
            // The allocator's fast path for small sizes does not zero. `black_box` keeps us on it.
            bytes @ ..=1024 => NonNull::new(std::hint::black_box(alloc::alloc(layout)))
                .inspect(|start| start.write_bytes(0, bytes)),
            bytes => NonNull::new(alloc::alloc_zeroed(layout))
                .inspect(|start| advise_huge_pages(start.as_ptr(), bytes)),
        }
    }
}

/// Asks for 2 MiB pages within an allocation: touching fresh 4 KiB pages costs as much as a transform.
#[inline(never)]
fn advise_huge_pages(start: *mut u8, bytes: usize) {
    let skipped = start.addr().wrapping_neg() % HUGE_PAGE;
    let whole_pages = bytes.saturating_sub(skipped) / HUGE_PAGE * HUGE_PAGE;
    if whole_pages > 0 {
        #[cfg(all(target_os = "linux", not(miri)))]
        {
            use std::ffi::{c_int, c_void};
            const MADV_HUGEPAGE: c_int = 14;
            unsafe extern "C" {
                fn madvise(start: *mut c_void, len: usize, advice: c_int) -> c_int;
            }
            // SAFETY: this advice leaves the contents of any memory alone.
            unsafe {
                madvise(
                    start.wrapping_add(skipped).cast(),
                    whole_pages,
                    MADV_HUGEPAGE,
                )
            };
        }
    }
}
