//! A WebAssembly module that multiplies, for `check.mjs`. Words go in and out one call at a time.

use std::cell::RefCell;

thread_local!(static WORDS: RefCell<Vec<u64>> = RefCell::default());

#[unsafe(no_mangle)]
pub extern "C" fn push(word: u64) {
    WORDS.with_borrow_mut(|words| words.push(word));
}

#[unsafe(no_mangle)]
pub extern "C" fn pop() -> u64 {
    WORDS.with_borrow_mut(Vec::pop).unwrap()
}

/// Replaces the words with the product of two integers: the first `len` limbs, and the rest.
#[unsafe(no_mangle)]
pub extern "C" fn mul(len: usize) {
    let words = WORDS.take();
    let mut product = vec![0; words.len()];
    exact_ntt::limbs::mul(&mut product, &words[..len], &words[len..]).unwrap();
    WORDS.set(product);
}

/// The same for two polynomials.
#[unsafe(no_mangle)]
pub extern "C" fn convolve_mod(len: usize, modulus: u64) {
    let words = WORDS.take();
    WORDS.set(exact_ntt::convolve_mod(&words[..len], &words[len..], modulus).unwrap());
}
