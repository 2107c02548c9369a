//! The functions that the prover supplies. Values travel in two queues, one each way.

use std::mem::MaybeUninit;

unsafe extern "C" {
    fn prover_take(place: *mut u8, bytes: usize);
    fn prover_give(place: *const u8, bytes: usize);
    fn prover_apply(name: *const u8, bytes: usize);
    fn prover_forget(place: *mut u8, bytes: usize, value: u64);
}

/// The next argument, or the next result of a contract.
pub fn take<T>() -> T {
    let mut value = MaybeUninit::<T>::uninit();
    // SAFETY: the prover writes the whole value.
    unsafe {
        prover_take(value.as_mut_ptr().cast(), size_of::<T>());
        value.assume_init()
    }
}

pub fn take_text() -> &'static str {
    // SAFETY: the prover gives the address and the length of ASCII that lasts.
    unsafe { str::from_utf8_unchecked(std::slice::from_raw_parts(take(), take())) }
}

/// Hands over a result, or an argument of a contract.
pub fn give<T: ?Sized>(value: &T) {
    // SAFETY: the prover only reads the value.
    unsafe { prover_give((&raw const *value).cast(), size_of_val(value)) }
}

/// Has the prover check what was just given against a contract, and queue its result.
pub fn apply(contract: &str) {
    // SAFETY: the prover only reads the name.
    unsafe { prover_apply(contract.as_ptr(), contract.len()) }
}

/// What `make` gives, with the unknown modulus where it stored its argument. Its other words
/// become unreadable: the methods that need them are taken by their contracts.
pub fn with_unknown_value<T>(make: fn(u64) -> T) -> T {
    const PLACEHOLDER: u64 = 0x0123_4567_89ab_cdef;
    let mut value = make(PLACEHOLDER);
    // SAFETY: the prover writes only within the value.
    unsafe { prover_forget((&raw mut value).cast(), size_of::<T>(), PLACEHOLDER) };
    value
}
